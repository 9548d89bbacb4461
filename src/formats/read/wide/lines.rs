//! The jobs of a wide table, among its totals and notes.

use std::collections::HashMap;

use super::super::error::ReadErrorKind::Invalid;
use super::super::error::{Place, ReadError, quote};
use super::super::times::TimeReader;
use super::super::{Ignored, ReadOptions, limits, number, order, words};
use super::frame::Frame;
use super::lanes::Lane;

#[derive(Default)]
pub(super) struct Lines {
    /// Each job's line and name.
    pub jobs: Vec<(usize, String)>,
    /// From a line that gives the number of machines under each stage.
    pub widths: Vec<usize>,
}

pub(super) fn read(
    frame: &Frame,
    lanes: &[Lane],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Lines, ReadError> {
    let (mut lines, mut ignored) = (Lines::default(), Ignored::default());
    let mut places: HashMap<&str, Place> = HashMap::new();
    let corner = frame.text(frame.name_line, frame.label_lane);
    // The lines since the last total.
    let mut section = 0;
    for &line in &frame.lines {
        let cells = || lanes.iter().map(|lane| frame.cell(line, lane.index));
        let label = frame.text(Some(line), frame.label_lane);
        let place = frame.cell(line, frame.label_lane.unwrap_or(lanes[0].index)).place;
        let has_figures = cells().any(|cell| number::is_figure(cell.text));
        let repeats_header = || {
            label == corner
                && lanes.iter().all(|lane| {
                    frame.cell(line, lane.index).text
                        == frame.text(frame.name_line, Some(lane.index))
                })
        };
        let is_mistyped = || {
            !frame.is_flipped
                && lanes.len() > 1
                && cells().all(|cell| !cell.is_empty())
                && !label.is_empty()
                && words::role(label).is_none()
        };
        if repeats_header() || !label.is_empty() && order::find(&options.ignored, label).is_some() {
            continue;
        } else if !has_figures
            && !is_mistyped()
            && !is_job_without_times(label, &lines, cells().map(|cell| cell.text))
        {
            if words::role(label).is_none() {
                ignored.add(
                    cells()
                        .map(|cell| cell.text)
                        .fold(label, |shown, text| if shown.is_empty() { text } else { shown }),
                );
            }
            continue;
        } else if words::is_machine_count(label) && lanes[0].stage.is_none() {
            lines.widths = cells()
                .map(|cell| {
                    let refusal = || {
                        Invalid
                            .because(format!("{} is no number of machines", quote(cell.text)))
                            .at(cell.place)
                    };
                    number::whole(cell.text).filter(|&count| count > 0).ok_or_else(refusal)
                })
                .collect::<Result<_, _>>()?;
            continue;
        } else if words::mentions_total(label) {
            if words::is_average(label)
                || adds_up(frame, lanes, line, &lines.jobs[section..], options)
            {
                ignored.add(label);
                section = lines.jobs.len();
                continue;
            }
            notes.push(format!(
                "{} was taken as a job, as it is no sum; --ignore leaves it out",
                quote(label)
            ));
        } else if words::is_unmodelled(label) && frame.stage_line.is_none() {
            ignored.add(label);
            continue;
        }

        if frame.label_lane.is_none() {
            lines.jobs.push((line, format!("J{}", lines.jobs.len() + 1)));
        } else if label.is_empty() {
            return Err(Invalid.because("the job has no name").at(place));
        } else if let Some(first) = places.insert(label, place) {
            let (job, first) = (quote(label), frame.grid.describe(first));
            return Err(Invalid
                .because(format!(
                    "job {job} is at {first} too: give each job a name of its own, or, if the \
                     table has a row for each job and machine, give --columns JOB,STAGE,MACHINE,TIME"
                ))
                .at(place));
        } else {
            lines.jobs.push((line, label.into()));
        }
        limits::JOBS.check(lines.jobs.len())?;
    }
    notes.extend(ignored.note(if frame.is_flipped { "column" } else { "row" }));
    Ok(lines)
}

/// A line without figures is a note, unless it is named like the job before it or has marks.
fn is_job_without_times<'a>(
    label: &str,
    lines: &Lines,
    mut texts: impl Iterator<Item = &'a str>,
) -> bool {
    let stem = words::stem(label);
    let is_sibling =
        stem.is_some() && lines.jobs.last().is_some_and(|(_, name)| words::stem(name) == stem);
    is_sibling || !label.is_empty() && texts.any(|text| !text.is_empty() && number::is_blank(text))
}

/// Whether a line can be the sum of these jobs: it is nowhere below the last of them. A sum that
/// is out of date passes, and a job that is merely called `Total` hardly does.
fn adds_up(
    frame: &Frame,
    lanes: &[Lane],
    line: usize,
    jobs: &[(usize, String)],
    options: &ReadOptions,
) -> bool {
    lanes.iter().all(|lane| {
        let lines = jobs.iter().map(|(line, _)| *line).rev().take(super::head::SAMPLE);
        let cells = lines.map(|line| (frame.cell(line, lane.index), lane.unit));
        let times = TimeReader::survey(cells.clone(), frame.grid.delimiter, options);
        let Ok(Some(total)) = times.read(frame.cell(line, lane.index), lane.unit) else {
            return true;
        };
        cells.into_iter().all(|(cell, unit)| times.read(cell, unit).ok().flatten() <= Some(total))
    })
}
