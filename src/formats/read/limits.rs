//! The largest files that are read. Within these limits, reading needs under 2 GB of memory.

use super::error::{ReadError, ReadErrorKind};

const MIB: usize = 1 << 20;

/// How many filled rows may stand above a table's header.
pub(crate) const PREAMBLE: usize = 200;

/// A limit, and the words that name it.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub most: usize,
    what: &'static str,
}

pub(crate) const FILE: Limit = Limit { most: 128 * MIB, what: "for the size of a file" };
pub(crate) const UNPACKED: Limit = Limit { most: 128 * MIB, what: "for an unpacked workbook" };
pub(crate) const STYLES: Limit = Limit { most: 16 * MIB, what: "for a workbook's cell styles" };
pub(crate) const TEXT: Limit = Limit { most: 128 * MIB, what: "for the text in a file's cells" };
pub(crate) const CELLS: Limit = Limit { most: 26_000_000, what: "filled cells" };
pub(crate) const ROWS: Limit = Limit { most: 5_500_000, what: "filled rows" };
pub(crate) const COLUMNS: Limit = Limit { most: 200_000, what: "columns" };
pub(crate) const SHEETS: Limit = Limit { most: 1_000, what: "sheets or files" };
pub(crate) const TABLES: Limit = Limit { most: 2_000, what: "tables" };
/// The sheets of these two formats are unpacked whole, empty cells included.
pub(crate) const AREA: Limit =
    Limit { most: 5_000_000, what: "cells, filled or not, in an xls or ods workbook" };
pub(crate) const JOBS: Limit = Limit { most: crate::limits::JOBS, what: "jobs" };
pub(crate) const STAGES: Limit = Limit { most: crate::limits::STAGES, what: "stages" };
pub(crate) const MACHINES: Limit = Limit { most: crate::limits::MACHINES, what: "machines" };
pub(crate) const TRANSFERS: Limit = Limit { most: crate::limits::TRANSFERS, what: "transfers" };
pub(crate) const BREAKS: Limit = Limit { most: crate::limits::BREAKS, what: "breaks" };
pub(crate) const SETUPS: Limit =
    Limit { most: crate::limits::SETUP_TIMES, what: "times in setup tables" };
pub(crate) const TIMES: Limit =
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
