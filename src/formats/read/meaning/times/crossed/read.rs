//! From a crossed table's cells to a draft.

use std::collections::HashSet;

use crate::formats::read::meaning::times::collector::{Collector};
use crate::formats::read::meaning::times::long::{order_stages, shared_machine};
use crate::formats::read::meaning::times::{spelling, grouping, order};
use super::blocks::{Block};
use super::{Crossed, Key};
use crate::formats::read::error::{ReadError};
use crate::formats::read::error::ReadErrorKind::{Unrecognised};
use crate::formats::read::cells::grid::{Cell};
use crate::formats::read::tables::figures::{TimeReader};
use crate::formats::read::notation::units::{Unit};
use crate::formats::read::meaning::times::found::{Found};
use crate::formats::read::options::{ReadOptions};
use crate::formats::read::{limits};
use crate::shop::Time;

impl<'a> Crossed<'a> {
    /// Each cell, with the names of its job, stage and machine.
    fn cells(
        &self,
        blocks: &[Block<'a>],
    ) -> impl Iterator<Item = ([&'a str; 3], Cell<'a>, Option<Unit>)> {
        let lanes_are_stages = matches!(self.key, Key::Machine(_));
        let rows = blocks.iter().flat_map(|block| block.rows.iter().map(move |row| (block, row)));
        rows.flat_map(move |(block, &(row, [job, key]))| {
            block.lanes.iter().map(move |&(column, lane, unit)| {
                let names = if lanes_are_stages { [job, lane, key] } else { [job, key, lane] };
                (names, row.cell(column), unit)
            })
        })
    }

    pub fn read(&self, options: &ReadOptions) -> Result<Found, ReadError> {
        let mut notes = Notes::default();
        let blocks = self.blocks(options, &mut notes)?;
        let survey = self.cells(&blocks).map(|(_, cell, unit)| (cell, unit));
        let times = TimeReader::survey(survey, self.grid.delimiter, options);
        notes.extend(times.note());
        // A stage has only the machines that can do some job there.
        let (mut machines, mut jobs) = (HashSet::new(), HashSet::new());
        for ([job, stage, machine], cell, unit) in self.cells(&blocks) {
            if times.read(cell, unit)? > Some(Time::ZERO) {
                machines.insert([stage, machine]);
                jobs.insert(job);
                limits::MACHINES.check(machines.len())?;
            }
        }
        if machines.is_empty() {
            return Err(Unrecognised.because("the table has a header, but no times"));
        }
        let mut collector = Collector::new(self.grid, limits::STAGES);
        for (names @ [job, stage, machine], cell, unit) in self.cells(&blocks) {
            // A job without a time is kept, to be refused by name.
            if machines.contains(&[stage, machine]) || !jobs.contains(job) {
                collector.add(names, times.read(cell, unit)?, cell.place)?;
            }
        }
        let mut draft = collector.draft;
        if !options.exact_names {
            spelling::unify(&mut draft, &mut notes);
        }

        let (title, layout) = match self.key {
            Key::Stage(k) => (self.grid.row(self.header).cell(k).text, "a row per job and stage"),
            Key::Machine(_) => ("stage", "a row per job and machine"),
            Key::Title => ("stage", "a block per stage"),
        };
        if let Key::Machine(_) = self.key {
            let column =
                |&i: &usize| blocks[0].lanes.iter().position(|lane| lane.1 == draft.stages[i]);
            let mut by_columns: Vec<_> = (0..draft.stages.len()).collect();
            by_columns.sort_by_cached_key(column);
            draft.reorder(&order::by_numbers(&draft.stages).unwrap_or(by_columns));
        } else {
            order_stages(&mut draft, title, &[], options, &mut notes)?;
        }
        grouping::confirm(&mut draft, options)?;
        notes.extend(shared_machine(&draft, title));
        Ok(Found { draft, layout: format!("table with {layout}"), notes })
    }
}
