//! Rows (3) and (4): an operation starts once its job has arrived, after its release or transfer.

use good_lp::constraint;

use super::grid::Grid;
use super::stage::Stage;
use crate::highs::Program;

/// Adds the rows of job `j` at `stage`, which comes after the `earlier` ones.
pub(super) fn add_rows(
    program: &mut Program,
    grid: &Grid,
    (earlier, stage): (&[Stage], &Stage),
    j: usize,
) {
    let (i, c, p) = (earlier.len(), stage.c[j], &stage.p[j]);
    let Some(before) = earlier.last() else {
        let release = grid.length(grid.release(j));
        return program.row(format_args!("r3(1,{})", j + 1), constraint!(c >= p.clone() + release));
    };
    let least = grid.least_transfer(i, j);
    let earliest = before.c[j] + p.clone() + grid.length(least);
    program.row(format_args!("r4({},{})", i + 1, j + 1), constraint!(c >= earliest.clone()));

    // A way from machine h to machine k that is slower than the quickest has a row of its own.
    let Some(from) = grid.stage_before(i, j) else { return };
    for (h, k) in grid.ways(i, j) {
        let (Some(&leaves), Some(&reaches)) = (earlier[from].x[j].get(&h), stage.x[j].get(&k))
        else {
            continue;
        };
        let at = format!("{},{},{},{}", i + 1, j + 1, h + 1, k + 1);
        match grid.transfer(i, j, h, k) {
            None => program.row(format_args!("closed({at})"), constraint!(leaves + reaches <= 1)),
            Some(steps) if steps > least => {
                let more = grid.length(steps - least) * (leaves + reaches - 1);
                program.row(format_args!("r4({at})"), constraint!(c >= earliest.clone() + more));
            }
            Some(_) => {}
        }
    }
}
