//! The text files of the published benchmark sets. Their jobs are called `J1`, `J2` and so on,
//! their stages `S1`, and their machines `M1`.

mod blocks;
mod fjsp;
mod pairs;
mod shape;
mod text;

use super::times::draft::{Draft, Entry, Machine, numbered};
use super::times::found::Found;
use super::times::grouping;
use crate::formats::read::advice::ReadOption;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::NotFlowShop;
use crate::formats::read::error::ReadErrorKind::{Ambiguous, Invalid, Options, Unrecognised};
use crate::formats::read::limits::{self, PREAMBLE};
use crate::formats::read::message::Notes;
use crate::formats::read::message::{counted, quote, quote_all};
use crate::formats::read::notation::number;
use crate::formats::read::notation::text::find;
use crate::formats::read::notation::units::Gauge;
use crate::formats::read::options::ReadOptions;
use crate::formats::read::tables::figures::TimeReader;
use blocks::{Block, count};
use shape::Shape;
use text::Text;

/// Whether a text starts, perhaps after titles, with a short line of sizes and more numbers.
pub(crate) fn is_benchmark(text: &str) -> bool {
    let lines: Vec<_> = blocks::lines(text).map(|(line, _)| line).take(PREAMBLE).collect();
    let Some(first) = lines.iter().position(|line| blocks::is_numeric(line)) else { return false };
    let rows = lines[first..].iter().take(6).filter(|line| blocks::is_numeric(line));
    let widths: Vec<_> = rows.map(|line| line.split_whitespace().count()).collect();
    // A table's header is as wide as its rows, or wider where tabs leave cells empty.
    let is_header = |title: &&str| match title.split('\t').count() {
        1 => widths.iter().all(|&width| width > 1 && width == title.split_whitespace().count()),
        cells => {
            widths.iter().all(|&width| width <= cells + 1)
                && (cells > 2 || widths.len() > 1 && widths[0] == widths[1])
        }
    };
    widths.len() > 1 && widths[0] <= 6 && !lines[..first].last().is_some_and(is_header)
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Found<'static>, ReadError> {
    let blocks = blocks::split(text)?;
    let (mut instances, mut notes) = (Vec::new(), Notes::default());
    for block in &blocks {
        // Due dates or setups follow the times under a title of their own, and have no sizes.
        let is_appendix = !instances.is_empty()
            && block.name.is_none()
            && !block.is_taillard
            && !block.title.contains(|c: char| c.is_ascii_digit())
            && block.title != blocks[0].title
            && Text::new(&block.lines).and_then(|text| text.shape(false, options)).is_err();
        if is_appendix {
            notes.warn(format!(
                "left out the figures under {}; the plan does not honour them",
                quote(block.title)
            ));
            continue;
        }
        let mut text = Text::new(&block.lines)?;
        while let Some((first, rest)) = text.split_first() {
            instances.push((block, first));
            text = Text::new(rest)?;
        }
        instances.push((block, text));
    }
    // Taillard's job shops follow their times with each job's machines, which fit no layout.
    if text.split_once("\nTimes").is_some_and(|(_, rest)| rest.contains("\nMachines")) {
        return Err(NotFlowShop.because("this is a job shop, not a flow shop"));
    }
    let index = choose(&instances, options)?;
    let (block, text) = instances[index];
    let text = text.as_asked(options);
    let shape = text.shape(block.is_taillard, options)?;
    let mut draft = draft(text, shape, options).map_err(|error| error.at(text.sizes[0].place()))?;
    grouping::confirm(&mut draft, options)?;
    let mut layout = shape.describe().to_string();
    if instances.len() > 1 {
        let name = block.name.map(|name| format!(" ({})", quote(name))).unwrap_or_default();
        layout += &format!(", instance {} of {}{name}", index + 1, instances.len());
    }
    Ok(Found { draft, layout, notes, is_exact: true, ..Found::default() })
}

fn choose(instances: &[(&Block, Text)], options: &ReadOptions) -> Result<usize, ReadError> {
    let total = instances.len();
    let names: Vec<_> = instances.iter().map(|(block, _)| block.name.unwrap_or_default()).collect();
    let mut choices = format!("a number from 1 to {total}");
    if names.iter().any(|name| !name.is_empty()) {
        choices +=
            &format!(", or one of {}", quote_all(names.iter().filter(|name| !name.is_empty())));
    }
    // What follows a damaged instance is no instance, and the damage is what the user must hear of.
    let damage = || {
        let shapes = instances.iter().map(|(block, text)| text.shape(block.is_taillard, options));
        shapes.filter_map(Result::err).find(|error| error.kind() == Unrecognised)
    };
    match &options.instance {
        _ if total == 0 => Err(Unrecognised.because("no lines of numbers were found")),
        None if total == 1 => Ok(0),
        None => Err(damage().unwrap_or_else(|| {
            Ambiguous
                .because(format!("the file holds {total} instances"))
                .advise(ReadOption::Instance, format!("with {choices}"))
        })),
        Some(wanted) => {
            let by_number =
                number::whole(wanted).and_then(|k| k.checked_sub(1)).filter(|&k| k < total);
            by_number.or_else(|| find(&names, wanted)).ok_or_else(|| {
                let (wanted, total) = (quote(wanted), counted(total, "instance"));
                Options
                    .because(format!("{wanted} is not among the file's {total}: give {choices}"))
                    .about(ReadOption::Instance)
            })
        }
    }
}

fn draft(text: Text, shape: Shape, options: &ReadOptions) -> Result<Draft, ReadError> {
    limits::JOBS.check(text.jobs)?;
    let times = TimeReader::survey(std::iter::empty(), Some(b' '), options);
    if shape == Shape::Fjsp {
        return fjsp::read(text, &times);
    }
    limits::STAGES.check(text.stages)?;
    limits::TIMES.check(text.jobs * text.stages)?;
    let mut draft = Draft {
        jobs: numbered("J", text.jobs),
        stages: numbered("S", text.stages),
        machines: (0..text.stages).map(|stage| Machine { stage, name: "M1".into() }).collect(),
        ..Draft::default()
    };
    let (has_widths, row_per_job) = match shape {
        Shape::Matrix { has_widths, row_per_job } => (has_widths, row_per_job),
        Shape::Unrelated => (true, true),
        _ => return Ok(Draft { entries: pairs::entries(text, &times)?, ..draft }),
    };
    let mut cells = text.cells();
    let widths = cells.by_ref().take(if has_widths { text.stages } else { 0 }).map(|cell| {
        match count(cell)? {
            0 => Err(Invalid.because("a stage needs at least 1 machine").at(cell.place)),
            width => Ok(width),
        }
    });
    let widths = widths.collect::<Result<Vec<_>, _>>()?;
    if shape == Shape::Unrelated {
        draft.multiply(&widths)?;
    }
    let columns = draft.machines.len();
    for (k, cell) in cells.enumerate() {
        let (job, machine) =
            if row_per_job { (k / columns, k % columns) } else { (k % text.jobs, k / text.jobs) };
        draft.entries.push(Entry {
            job: job as u32,
            machine: machine as u32,
            time: times.read(cell, Gauge::default())?,
            place: cell.place,
        });
    }
    if has_widths && shape != Shape::Unrelated {
        draft.multiply(&widths)?;
    }
    Ok(draft)
}
