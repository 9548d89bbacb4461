//! The jobs of a wide table, among its totals and notes.

use std::collections::HashMap;

use super::super::error::ReadErrorKind::Invalid;
use super::super::error::{Place, ReadError, quote};
use super::super::grid::Cell;
use super::super::times::TimeReader;
use super::super::{Ignored, ReadOptions, limits, number, order, words};
use super::frame::Frame;
use super::lanes::Lane;
use crate::shop::Time;

#[derive(Default)]
pub(super) struct Lines {
    /// Each job's line and name.
    pub jobs: Vec<(usize, String)>,
    /// From a line that gives the number of machines under each stage.
    pub widths: Vec<usize>,
}

/// One line of the table.
#[derive(Clone, Copy)]
struct Line<'a> {
    frame: &'a Frame<'a>,
    lanes: &'a [Lane],
    index: usize,
    label: &'a str,
}

pub(super) fn read(
    frame: &Frame,
    lanes: &[Lane],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Lines, ReadError> {
    let (mut lines, mut ignored) = (Lines::default(), Ignored::default());
    let mut places: HashMap<&str, Place> = HashMap::new();
    // The first job since the last total.
    let mut section = 0;
    for &index in &frame.lines {
        let label = frame.text(Some(index), frame.label_lane);
        let line = Line { frame, lanes, index, label };
        if line.repeats_header()
            || !label.is_empty() && order::find(&options.ignored, label).is_some()
        {
            continue;
        } else if line.is_note(lines.jobs.last().map_or("", |job| &job.1)) {
            let first = line.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
            if words::role(label).is_none() {
                ignored.add(if label.is_empty() { first.text } else { label });
            }
            continue;
        } else if words::is_machine_count(label) && lanes[0].stage.is_none() {
            lines.widths = line.cells().map(machine_count).collect::<Result<_, _>>()?;
            continue;
        } else if [&lines.jobs[section..], &lines.jobs]
            .iter()
            .any(|jobs| line.is_statistic(jobs.iter().map(|job| job.0), options))
            || lines.jobs.is_empty()
                && line.is_statistic(frame.lines.iter().copied().filter(|&k| k > index), options)
        {
            ignored.add(label);
            section = lines.jobs.len();
            continue;
        } else if words::is_unmodelled(label) && lanes[0].stage.is_none() {
            ignored.add(label);
            continue;
        } else if words::is_total(label) {
            notes.push(format!(
                "{} was taken as a job, as it is no sum; --ignore leaves it out",
                quote(label)
            ));
        }

        let place = frame.cell(index, frame.label_lane.unwrap_or(lanes[0].index)).place;
        if frame.label_lane.is_none() {
            lines.jobs.push((index, format!("J{}", lines.jobs.len() + 1)));
        } else if label.is_empty() {
            return Err(Invalid.because("the job has no name").at(place));
        } else if let Some(first) = places.insert(label, place) {
            let (job, first) = (quote(label), frame.grid.describe(first));
            let cause = format!(
                "job {job} is at {first} too: give each job a name of its own, or, if the table \
                 has a row for each job and machine, give --columns JOB,STAGE,MACHINE,TIME"
            );
            return Err(Invalid.because(cause).at(place));
        } else {
            lines.jobs.push((index, label.into()));
        }
        limits::JOBS.check(lines.jobs.len())?;
    }
    notes.extend(ignored.note(if frame.is_flipped { "column" } else { "row" }));
    Ok(lines)
}

fn machine_count(cell: Cell) -> Result<usize, ReadError> {
    let refusal = || Invalid.because(format!("{} is no number of machines", quote(cell.text)));
    number::whole(cell.text).filter(|&count| count > 0).ok_or_else(|| refusal().at(cell.place))
}

impl<'a> Line<'a> {
    fn cells(self) -> impl Iterator<Item = Cell<'a>> {
        self.lanes.iter().map(move |lane| self.frame.cell(self.index, lane.index))
    }

    fn repeats_header(self) -> bool {
        let header = |lane| self.frame.text(self.frame.name_line, lane);
        let headers = self.lanes.iter().map(|lane| header(Some(lane.index)));
        self.label == header(self.frame.label_lane)
            && self.cells().map(|cell| cell.text).eq(headers)
    }

    /// A line without figures is a note, unless it is named like the job before it, has marks, or
    /// is a row with a word in the place of every time.
    fn is_note(self, last_job: &str) -> bool {
        if self.cells().any(|cell| number::is_figure(cell.text)) {
            return false;
        } else if self.label.is_empty() || words::role(self.label).is_some() {
            return true;
        }
        let is_sibling =
            words::stem(self.label).is_some_and(|stem| Some(stem) == words::stem(last_job));
        let has_marks = self.cells().any(|cell| !cell.is_empty() && number::is_blank(cell.text));
        let is_full = self.lanes.len() > 1 && self.cells().all(|cell| !cell.is_empty());
        !(is_sibling || has_marks || is_full && !self.frame.is_flipped)
    }

    /// Whether the line sums up these jobs. Its figures must bear its label out, since a job may
    /// be called `Max` or `Total Oil`; a plain `Total` may be out of date.
    fn is_statistic(
        self,
        jobs: impl DoubleEndedIterator<Item = usize> + Clone,
        options: &ReadOptions,
    ) -> bool {
        const LONGEST_SECTION: usize = 1000;
        let holds: fn(i64, &[i64]) -> bool = match &*words::key(self.label) {
            "average" | "avg" | "mean" | "median" => return true,
            "min" | "minimum" => |figure, times| {
                times.iter().filter(|&&time| time > 0).min() == Some(&figure) || figure == 0
            },
            "max" | "maximum" => |figure, times| times.iter().max() == Some(&figure),
            _ if words::is_total(self.label) && jobs.clone().nth(1).is_some() => {
                |figure, times| times.iter().all(|&time| time <= figure)
            }
            _ if words::is_total(self.label) || words::mentions_total(self.label) => {
                |figure, times| {
                    let sum: f64 = times.iter().map(|&time| time as f64).sum();
                    (sum - figure as f64).abs() <= sum / 100.0 || times.len() == LONGEST_SECTION
                }
            }
            _ => return false,
        };
        self.lanes.iter().zip(self.cells()).all(|(lane, own)| {
            let lines = jobs.clone().rev().take(LONGEST_SECTION);
            let cells = lines.map(|line| (self.frame.cell(line, lane.index), lane.unit));
            let reader = TimeReader::survey(cells.clone(), self.frame.grid.delimiter, options);
            let read = |(cell, unit)| reader.read(cell, unit).ok().flatten().map(Time::millionths);
            let times: Vec<_> = cells.map(|cell| read(cell).unwrap_or(0)).collect();
            read((own, lane.unit)).is_none_or(|figure| holds(figure, &times))
        }) && jobs.clone().next().is_some()
    }
}
