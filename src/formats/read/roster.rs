//! A list of the stages with their numbers of machines, under a wide table or on another sheet.

use super::grid::{Grid, Row};
use super::words::{self, Role};
use super::{number, order};

/// The column of the stages, if the row is the list's header: `Stage,Machines`.
pub(super) fn header(row: Row) -> Option<usize> {
    let column = row.span().start;
    let is_header = row.cells().len() == 2
        && matches!(words::role(row.cell(column).text), Some(Role::Stage | Role::Station))
        && words::is_machine_count(row.cell(column + 1).text);
    is_header.then_some(column)
}

/// The count for each of these stages, if the list under the row at `index` has them all.
pub(super) fn counts(grid: &Grid, index: usize, stages: &[&str]) -> Option<Vec<usize>> {
    let column = header(grid.row(index))?;
    let mut counts = vec![None; stages.len()];
    for row in grid.rows().skip(index + 1).take(stages.len()) {
        let count = number::whole(row.cell(column + 1).text).filter(|&count| count > 0);
        counts[order::find(stages, row.cell(column).text)?] = count;
    }
    counts.into_iter().collect()
}
