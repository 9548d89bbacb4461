//! Where a wide table has its names and its times, whichever way round it lies.

use crate::formats::read::cells::grid::{Cell, Grid};

/// A table as *lines*, one for each job, across *lanes*, one for each machine. Lines are rows and
/// lanes are columns, unless it is flipped.
pub(crate) struct Frame<'a> {
    pub grid: &'a Grid,
    pub is_flipped: bool,
    /// The lines that hold the stages' names, the machines' names, and the units.
    pub stage_line: Option<usize>,
    pub name_line: Option<usize>,
    pub unit_line: Option<usize>,
    /// The lane that holds the jobs' names.
    pub label_lane: Option<usize>,
    pub lines: Vec<usize>,
    pub lanes: Vec<usize>,
}

impl<'a> Frame<'a> {
    pub fn cell(&self, line: usize, lane: usize) -> Cell<'a> {
        let (row, column) = if self.is_flipped { (lane, line) } else { (line, lane) };
        self.grid.row(row).cell(column)
    }

    /// The text where a line and a lane cross, if the table has both.
    pub fn text(&self, line: Option<usize>, lane: Option<usize>) -> &'a str {
        line.zip(lane).map_or("", |(line, lane)| self.cell(line, lane).text)
    }
}
