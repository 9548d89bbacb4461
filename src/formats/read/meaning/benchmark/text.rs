//! The lines of one instance.

use super::blocks::{Line, count};
use crate::formats::read::cells::grid::Cell;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Unrecognised;

/// One instance's lines.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub jobs: usize,
    /// Stages, or in FJSPLIB machines.
    pub stages: usize,
    /// The one or two lines that give those sizes.
    pub sizes: &'a [Line<'a>],
    pub body: &'a [Line<'a>],
}

impl<'a> Text<'a> {
    pub fn new(lines: &'a [Line<'a>]) -> Result<Self, ReadError> {
        let (sizes, body) =
            lines.split_at(lines.len().min(if lines[0].length == 1 { 2 } else { 1 }));
        let mut cells = sizes.iter().flat_map(|line| line.cells());
        let mut next = || match cells.next().map(count) {
            Some(Ok(size @ 1..)) => Ok(size),
            _ => Err(Unrecognised
                .because("benchmark text must start with the numbers of jobs and of stages")
                .at(lines[0].place())),
        };
        Ok(Self { jobs: next()?, stages: next()?, sizes, body })
    }

    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.body.iter().flat_map(|line| line.cells())
    }
}
