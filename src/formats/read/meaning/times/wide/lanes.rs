//! The machines of a wide table, and the stages that its headers put them in.

use crate::formats::read::error::ReadErrorKind::{Ambiguous, Invalid};
use crate::formats::read::place::{Place};
use crate::formats::read::error::{ReadError};
use crate::formats::read::message::{quote, Ignored};
use crate::formats::read::notation::text::{trim};
use crate::formats::read::notation::words::{self, Role};
use crate::formats::read::notation::units::{Unit};
use crate::formats::read::options::{ReadOptions};
use crate::formats::read::notation::{attributes, number};
use crate::formats::read::{limits};
use crate::formats::read::meaning::times::{order};
use super::frame::{Frame};
use super::head::{is_as_written};

/// A lane that holds times.
pub(crate) struct Lane {
    pub index: usize,
    pub stage: Option<String>,
    pub name: String,
    pub unit: Option<Unit>,
    pub place: Place,
}

/// The stage and the machine in `Cut/Saw A`, `Cut: Saw A`, `Cut - Saw A` or `S1_M2`.
pub(crate) fn split_header(header: &str) -> Option<(&str, &str)> {
    let (header, _) = words::split_unit(header);
    let numbered = || {
        let digits = header.find(|c: char| c.is_ascii_digit())?;
        let end = digits + header[digits..].find(|c: char| !c.is_ascii_digit())?;
        let (stage, machine) =
            (&header[..end], header[end..].trim_start_matches(['_', '-', '.', ' ']));
        let roles = (words::numbered_role(stage), words::numbered_role(machine));
        (roles == (Some(Role::Stage), Some(Role::Machine))).then_some((stage, machine))
    };
    let separators = [" / ", "/", "／", "\\", "|", ":", " - ", " – "];
    let separated = separators.iter().find_map(|separator| header.split_once(separator));
    let (stage, machine) = separated.or_else(numbered)?;
    let (stage, machine) = (trim(stage), trim(machine));
    (!stage.is_empty() && !machine.is_empty() && !number::is_blank(header))
        .then_some((stage, machine))
}

/// The lanes with times. Either all of them have a stage, or none has.
pub(crate) fn read(
    frame: &Frame,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<Lane>, ReadError> {
    let what = if frame.is_flipped { "row" } else { "column" };
    let (mut lanes, mut ignored, mut stage) = (Vec::new(), Ignored::default(), "");
    let first_line = frame.name_line.or(frame.lines.first().copied()).unwrap_or(0);
    for &index in &frame.lanes {
        let (top, bottom) =
            (frame.text(frame.stage_line, Some(index)), frame.text(frame.name_line, Some(index)));
        let header = if bottom.is_empty() { top } else { bottom };
        let place = frame.cell(first_line, index).place;
        let at = |error: ReadError| error.at(place);
        let is_listed =
            |names: &[String], text: &str| !text.is_empty() && text::find(names, text).is_some();
        let group = if top.is_empty() { stage } else { top };
        let heads_machine =
            !top.is_empty() && !bottom.is_empty() && !is_extra(frame, index, top, bottom);
        if heads_machine {
            stage = top;
        }
        if is_listed(&options.ignored, group) || is_listed(&options.ignored, bottom) {
            continue;
        } else if !heads_machine && !is_listed(&options.stage_order, header) {
            let is_two_rows = !top.is_empty() && !bottom.is_empty();
            if is_two_rows || is_left_out(frame, index, header, what, options).map_err(at)? {
                ignored.add(header);
                continue;
            }
        }
        stage = group;
        let ((stage, stage_unit), (name, unit)) =
            (words::split_unit(stage), words::split_unit(header));
        if frame.stage_line.is_some() && stage.is_empty() {
            let cause = format!(
                "{} is in no stage: write each stage's name at its first machine",
                quote(header)
            );
            return Err(at(Invalid.because(cause)));
        }
        lanes.push(Lane {
            index,
            stage: frame.stage_line.map(|_| stage.into()),
            name: if frame.name_line.is_some() {
                name.into()
            } else {
                format!("M{}", lanes.len() + 1)
            },
            unit: unit.or(stage_unit).or(Unit::alone(frame.text(frame.unit_line, Some(index)))),
            place,
        });
        limits::MACHINES.check(lanes.len())?;
    }
    // Columns of names beside one column of times are a long table under unknown headers.
    let unknown = ignored.0.iter().filter(|header| !header.is_empty() && !words::is_extra(header));
    if !frame.is_flipped
        && frame.stage_line.is_none()
        && lanes.len() == 1
        && unknown.count() > 0
        && options.layout.is_none()
    {
        let cause =
            "the headers are not known: name the columns with --columns JOB,STAGE,MACHINE,TIME";
        return Err(Ambiguous.because(cause).at(Place::line(lanes[0].place.line)));
    }
    notes.extend(ignored.note(what));
    if frame.stage_line.is_none() {
        split_all(&mut lanes, options)?;
    }
    Ok(lanes)
}

/// The numbers of machines, if each lane is a stage whose header gives it: `Cut (2 machines)`.
pub(crate) fn take_counts(lanes: &mut [Lane]) -> Option<Vec<usize>> {
    let split = |lane: &Lane| {
        let (name, count) = words::split_machine_count(&lane.name)?;
        let stage = lane.stage.as_deref().unwrap_or(name);
        (!stage.is_empty()).then(|| (stage.to_string(), count))
    };
    let (stages, counts): (Vec<_>, _) = lanes.iter().map(split).collect::<Option<_>>()?;
    for (lane, stage) in lanes.iter_mut().zip(stages) {
        (lane.stage, lane.name) = (None, stage);
    }
    Some(counts)
}

/// Whether a lane with a word in both header rows is something other than a machine.
fn is_extra(frame: &Frame, index: usize, top: &str, bottom: &str) -> bool {
    let has_figures =
        || frame.lines.iter().any(|&line| number::is_figure(frame.cell(line, index).text));
    let is_one_header = top == bottom
        || Unit::alone(bottom).is_some()
        || words::is_extra(&format!("{top} {bottom}"));
    words::is_unmodelled(bottom) && !words::may_be_stage(bottom)
        || top == bottom && attributes::is_sure(top) && !is_as_written(frame.grid)
        || words::is_extra(top) && (is_one_header && !words::may_be_stage(top) || !has_figures())
}

/// Whether a lane with at most one header holds something other than times.
fn is_left_out(
    frame: &Frame,
    index: usize,
    header: &str,
    what: &str,
    options: &ReadOptions,
) -> Result<bool, ReadError> {
    let cells = || frame.lines.iter().map(|&line| frame.cell(line, index));
    let texts = || cells().map(|cell| cell.text);
    let figure = cells().find(|cell| number::is_figure(cell.text));
    let is_machine = split_header(header).is_some() || words::numbered_role(header).is_some();
    let names_jobs = || words::role(header) == Some(Role::Job) && frame.stage_line.is_none();
    let is_index = || frame.label_lane.is_some_and(|label| index < label) && counts_up(texts());
    // With `--machines`, the number of columns is checked anyway.
    let is_open = !is_machine && frame.stage_line.is_none() && options.machines.is_empty();
    let is_astray =
        frame.label_lane.is_some_and(|label| index < label && frame.lanes.last() > Some(&label));
    let has_names = || texts().any(|text| !number::is_blank(text));
    match figure {
        _ if frame.name_line.is_none() => return Ok(false),
        Some(cell) if header.is_empty() && !is_index() => {
            let cause = format!("{} is in a {what} that has no name", quote(cell.text));
            return Err(Invalid.because(cause).at(cell.place));
        }
        Some(_) if words::may_be_stage(header) || names_jobs() => return Err(doubt(header)),
        _ if header.is_empty() || words::is_extra(header) && !is_machine => return Ok(true),
        _ if !is_machine && attributes::is_sure(header) => return Ok(true),
        Some(_)
            if !is_machine
                && texts().all(|text| number::is_blank(text) || number::is_date(text)) =>
        {
            return Ok(true);
        }
        Some(_) if is_astray && !is_machine && frame.lines.len() > 2 && is_index() => {
            return Ok(true);
        }
        Some(_) if is_open && (is_astray || attributes::is_likely(header)) => {
            return Err(doubt(header));
        }
        None if !frame.is_flipped
            && !is_machine
            && has_names()
            && attributes::names_machines(header) =>
        {
            return Err(Ambiguous.because(format!(
                "{0} names machines, for which a wide table has columns: leave it out with --ignore \
                 {0}, or, if each row has one time, give --columns JOB,STAGE,MACHINE,TIME",
                quote(header)
            )));
        }
        _ => {}
    }
    // A machine that can do no job is still a machine.
    let is_idle = texts().all(number::is_blank)
        && (frame.stage_line.is_some() && !frame.is_flipped
            || texts().any(|text| !text.is_empty()));
    Ok(!(figure.is_some() || is_machine || is_idle))
}

/// Whether the texts are 1, 2, 3 or 0, 1, 2.
fn counts_up<'a>(texts: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Option<Vec<_>> =
        texts.filter(|text| !text.is_empty()).map(number::whole).collect();
    numbers.is_some_and(|numbers| {
        (0..2).any(|first| numbers.iter().copied().eq(first..first + numbers.len()))
    })
}

fn doubt(header: &str) -> ReadError {
    Ambiguous.because(format!(
        "{0} may or may not be a stage: leave it out with --ignore {0}, or list it with the other \
         stages in --stage-order",
        quote(header)
    ))
}

/// Takes the stages from headers such as `Cut/Saw A`, if there are any.
fn split_all(lanes: &mut [Lane], options: &ReadOptions) -> Result<(), ReadError> {
    let is_stage = |name: &str| text::find(&options.stage_order, name).is_some();
    let split = |name: &str| {
        split_header(name)
            .filter(|_| !is_stage(name))
            .map(|(stage, machine)| (stage.to_string(), machine.to_string()))
    };
    let count = lanes.iter().filter(|lane| split(&lane.name).is_some()).count();
    let has_slash = lanes.iter().any(|lane| lane.name.contains('/'));
    if count == 0
        || count < lanes.len()
            && (!options.machines.is_empty() || !has_slash && 2 * count <= lanes.len())
    {
        return Ok(());
    }
    let mut stages: Vec<String> = Vec::new();
    for lane in lanes {
        let (mut stage, name) = match split(&lane.name) {
            Some(pair) => pair,
            None if is_stage(&lane.name) => (lane.name.clone(), lane.name.clone()),
            None => return Err(doubt(&lane.name).at(lane.place)),
        };
        match text::find(&stages, &stage).filter(|_| !options.exact_names) {
            Some(known) => stage.clone_from(&stages[known]),
            None => stages.push(stage.clone()),
        }
        limits::STAGES.check(if options.exact_names { 0 } else { stages.len() })?;
        (lane.stage, lane.name) = (Some(stage), name);
    }
    Ok(())
}
