//! The rows and columns of a crossed table that hold times.

use std::collections::HashSet;

use super::shape::{Crossed, Key};
use crate::formats::read::advice::ReadOption;
use crate::formats::read::cells::grid::{Cell, Row};
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Ambiguous, Invalid};
use crate::formats::read::limits;
use crate::formats::read::meaning::times::collector::name;
use crate::formats::read::message::{Ignored, Notes, quote, quote_all};
use crate::formats::read::notation::fields::Field;
use crate::formats::read::notation::units::{self, Gauge};
use crate::formats::read::notation::words::{self, Role};
use crate::formats::read::notation::{attributes, number};
use crate::formats::read::options::ReadOptions;

/// The rows under one header.
pub(crate) struct Block<'a> {
    pub header: Row<'a>,
    /// The column, name and unit of each machine or stage.
    pub lanes: Vec<(usize, &'a str, Gauge)>,
    /// Each row, with its job and its stage or machine.
    pub rows: Vec<(Row<'a>, [&'a str; 2])>,
}

impl<'a> Crossed<'a> {
    pub(crate) fn blocks(
        &self,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Vec<Block<'a>>, ReadError> {
        let height = self.grid.height();
        let mut starts: Vec<_> =
            (self.header..height).filter(|&k| self.is_header(self.grid.row(k))).collect();
        starts.dedup_by(|next, first| *next <= *first + self.depth);
        let ends = starts.iter().copied().skip(1).chain([height]);
        let (mut blocks, mut ignored, mut area) = (Vec::new(), Ignored::default(), 0);
        for (&start, end) in starts.iter().zip(ends) {
            let end = end - usize::from(end < height && self.title(end).is_some());
            let rows = (start + 1 + self.depth..end).map(|k| self.grid.row(k));
            let rows: Vec<_> = rows.filter(|row| !row.is_rule()).collect();
            area += rows.len() * self.lanes(start).count();
            limits::TIMES.check(area)?;
            let mut block = self.block(start, &rows, options)?;
            self.fill(&mut block, start, rows, &mut ignored)?;
            blocks.push(block);
        }
        notes.extend(ignored.note("row"));
        Ok(blocks)
    }

    /// A block with its columns, but no rows yet.
    fn block(
        &self,
        start: usize,
        rows: &[Row<'a>],
        options: &ReadOptions,
    ) -> Result<Block<'a>, ReadError> {
        let texts = |lane: Cell<'a>| rows.iter().map(move |row| row.cell(lane.column()).text);
        let is_numbered = |lane: &Cell| {
            matches!(words::numbered_role(lane.text), Some(Role::Machine | Role::Stage))
        };
        let (mut lanes, mut has_names) = (Vec::new(), false);
        for lane in self.lanes(start).filter(|lane| !options.ignores(lane.text)) {
            let is_known = words::is_extra(lane.text)
                || attributes::is_sure(lane.text)
                || Field::of(lane.text).is_some_and(Field::is_rule);
            let is_text = !texts(lane).any(number::is_figure) && !texts(lane).all(number::is_blank);
            if is_numbered(&lane) || !is_known && !is_text {
                lanes.push(lane);
            } else {
                has_names |= !is_known;
            }
        }
        let header = self.names(start);
        if start == self.header {
            // A long table under unknown headers has a figure in every row, and a column of names.
            let stems: HashSet<_> = lanes.iter().map(|lane| words::stem(lane.text)).collect();
            let are_alike = stems.len() == 1 && lanes.len() > 1 && !stems.contains(&None);
            let has_gaps =
                |lane: &Cell<'a>| texts(*lane).any(|text| number::is_blank(text) || text == "0");
            let is_clear = lanes.iter().all(is_numbered)
                || are_alike
                || self.key == Key::Title
                || self.depth > 0
                || !has_names && lanes.iter().filter(|lane| has_gaps(lane)).count() > 1;
            let is_doubtful = lanes.iter().any(|lane| attributes::is_likely(lane.text));
            if options.layout.is_none() && (!is_clear || is_doubtful) {
                let names = quote_all(lanes.iter().map(|lane| lane.text));
                return Err(Ambiguous
                    .because("the headers are not known")
                    .at(header.place())
                    .advise(
                        ReadOption::Format.set("wide"),
                        format!("if each of {names} holds times"),
                    )
                    .advise(
                        ReadOption::Columns.like("JOB,STAGE,MACHINE,TIME"),
                        "if a row has only one time",
                    ));
            }
        }
        let lane = |lane: Cell<'a>| {
            let (name, unit) = units::split(lane.text);
            (lane.column(), name, unit)
        };
        Ok(Block { header, lanes: lanes.into_iter().map(lane).collect(), rows: Vec::new() })
    }

    /// Adds the rows that are neither totals nor notes.
    fn fill(
        &self,
        block: &mut Block<'a>,
        start: usize,
        rows: Vec<Row<'a>>,
        ignored: &mut Ignored<'a>,
    ) -> Result<(), ReadError> {
        let mut above = ["", ""];
        if self.key == Key::Title {
            let untitled = || Invalid.because("this block has no stage's name above it");
            above[1] = self.title(start).ok_or_else(|| untitled().at(block.header.place()))?;
        }
        for row in rows {
            let (job, key) = (row.cell(self.job), self.key_column().map(|k| row.cell(k)));
            let labels = [job.text, key.unwrap_or_default().text];
            let is_time =
                |text: &str| number::is_figure(text) || !text.is_empty() && number::is_blank(text);
            let is_remark = labels.contains(&"")
                && (labels.into_iter().any(words::is_total)
                    || key.is_some() && labels.into_iter().any(words::mentions_total)
                    || !block.lanes.iter().any(|lane| is_time(row.cell(lane.0).text)));
            if is_remark || words::is_total(labels[1]) {
                ignored.add(row.cells().next().unwrap_or_default().text);
                continue;
            }
            self.check_width(row, block)?;
            // Only the name on the left is written once for a run of rows.
            let is_job_first = key.is_some_and(|key| job.column() < key.column());
            let carried = if is_job_first { [above[0], ""] } else { ["", above[1]] };
            let what = if matches!(self.key, Key::Machine(_)) { "machine" } else { "stage" };
            let job = name(Some(job), "job", carried[0])?.unwrap_or_default();
            above = [job, name(key, what, carried[1])?.unwrap_or(above[1])];
            block.rows.push((row, above));
        }
        Ok(())
    }

    /// A line with a cell too few or too many has its times under the wrong headers. A short line
    /// is harmless unless spaces separate its cells, since the missing ones are then the last.
    fn check_width(&self, row: Row, block: &Block) -> Result<(), ReadError> {
        let is_unnamed = |cell: &Cell| {
            cell.column() > self.job.max(self.key_column().unwrap_or(0))
                && block.header.cell(cell.column()).is_empty()
                && number::is_time(cell.text)
        };
        let is_short = block.lanes.last().is_some_and(|last| row.fields <= last.0);
        let cause = match row.cells().find(is_unnamed) {
            Some(cell) => format!("{} is in a column that has no name", quote(cell.text)),
            None if is_short && self.grid.delimiter == Some(b' ') => {
                "the line has too few cells: write \"-\" where a machine cannot do a job".into()
            }
            None => return Ok(()),
        };
        Err(Invalid.because(cause).at(row.place()))
    }
}
