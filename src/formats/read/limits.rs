//! The largest files that are read. Within these limits, reading needs under 2 GB of memory.

use super::error::{ReadError, ReadErrorKind};

const MIB: usize = 1 << 20;

/// A limit, and the words that name it.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub most: usize,
    what: &'static str,
}

pub(super) const FILE: Limit = Limit { most: 128 * MIB, what: "for the size of a file" };
pub(super) const UNPACKED: Limit = Limit { most: 128 * MIB, what: "for an unpacked workbook" };
pub(super) const STYLES: Limit = Limit { most: 16 * MIB, what: "for a workbook's cell styles" };
pub(super) const TEXT: Limit = Limit { most: 128 * MIB, what: "for the text in a file's cells" };
pub(super) const CELLS: Limit = Limit { most: 20_000_000, what: "filled cells" };
pub(super) const ROWS: Limit = Limit { most: 5_000_000, what: "filled rows" };
pub(super) const COLUMNS: Limit = Limit { most: 200_000, what: "columns" };
pub(super) const SHEETS: Limit = Limit { most: 1_000, what: "sheets" };
/// The sheets of these two formats are unpacked whole, empty cells included.
pub(super) const AREA: Limit =
    Limit { most: 5_000_000, what: "cells, filled or not, in an xls or ods workbook" };
pub(super) const JOBS: Limit = Limit { most: crate::limits::JOBS, what: "jobs" };
pub(super) const STAGES: Limit = Limit { most: crate::limits::STAGES, what: "stages" };
pub(super) const MACHINES: Limit = Limit { most: crate::limits::MACHINES, what: "machines" };
pub(super) const TIMES: Limit =
    Limit { most: crate::limits::CELLS, what: "for jobs times machines" };

impl Limit {
    pub fn check(self, count: usize) -> Result<(), ReadError> {
        if count <= self.most { Ok(()) } else { Err(self.passed()) }
    }

    pub fn passed(self) -> ReadError {
        let Self { most, what } = self;
        let most = if most % MIB == 0 { format!("{} MiB", most / MIB) } else { most.to_string() };
        ReadErrorKind::Limit.because(format!("past the limit of {most} {what}"))
    }
}
