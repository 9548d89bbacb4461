//! Long tables: a row for each job and machine.

mod crossed;
mod header;
mod machines;
mod route;
mod rows;
mod spelling;
mod steps;

use std::collections::HashMap;

use super::draft::{Draft, Entry, Machine};
use crate::formats::read::error::ReadErrorKind::{Ambiguous, Invalid, Unrecognised};
use crate::formats::read::place::{Place};
use crate::formats::read::error::{ReadError};
use crate::formats::read::message::{quote, quote_all};
use crate::formats::read::cells::grid::{Cell, Grid};
use crate::formats::read::tables::figures::{TimeReader};
use crate::formats::read::notation::words::{self, Role};
use crate::formats::read::notation::units::{Unit};
use super::found::{Found};
use crate::formats::read::options::{ReadOptions};
use crate::formats::read::notation::{attributes, number};
use super::{grouping, order};
use crate::formats::read::{limits};
use crate::shop::Time;
pub(crate) use crossed::Crossed;
use header::Header;
pub(crate) use header::find as find_header;
use rows::Body;

/// Reads the table whose header is at `found`, or whose columns the options give.
pub(crate) fn read(
    grid: &Grid,
    found: Option<usize>,
    options: &ReadOptions,
) -> Result<Found, ReadError> {
    let header = match found {
        _ if !options.columns.is_empty() => header::given(grid, &options.columns)?,
        Some(index) => header::by_words(grid, index)?,
        None => {
            return Err(Unrecognised.because(
                "no row has the headers job, stage, machine and time: name the columns with \
                 --columns JOB,STAGE,MACHINE,TIME, by header or by number",
            ));
        }
    };
    let mut notes = Notes::default();
    let body = rows::body(grid, &header, &mut notes)?;
    if body.rows.is_empty() {
        return Err(Unrecognised.because("the table has a header, but no rows with times"));
    }
    // Without a stage column, each machine would become a stage.
    let is_open =
        header.stage.is_none() && options.machines.is_empty() && options.stage_order.is_empty();
    if let Some(cell) = body.heading.filter(|_| is_open).and_then(|k| grid.row(k).cells().next()) {
        let cause = format!(
            "{} may be a stage, but the table has no column for stages: give the number of \
             machines at each stage, as in --machines 2,3,2",
            quote(cell.text)
        );
        return Err(Ambiguous.because(cause).at(cell.place));
    }
    let others = header.row.into_iter().flat_map(|index| grid.row(index).cells());
    let others: Vec<_> = others.filter(|cell| !header.uses(cell.column())).collect();
    let other = |is_wanted: fn(&str) -> bool| {
        others.iter().find(|cell| is_wanted(cell.text)).map(|cell| cell.column())
    };
    let is_unmodelled = |text: &&str| {
        words::is_unmodelled(text)
            || text.split([' ', '_']).any(words::is_unmodelled) && attributes::is_likely(text)
    };
    let unmodelled: Vec<_> = others.iter().map(|cell| cell.text).filter(is_unmodelled).collect();
    if !unmodelled.is_empty() {
        notes.push(format!("the schedule takes no account of {}", quote_all(unmodelled)));
    }

    let unit_column =
        other(|text| ["unit", "units", "timeunit", "uom"].contains(&&*words::key(text)));
    let mut draft = collect(grid, &header, &body, unit_column, options, &mut notes)?;
    if !options.exact_names {
        if header.stage.and(header.machine).is_some() {
            machines::split_lists(&mut draft, &mut notes)?;
        }
        spelling::unify(&mut draft, &mut notes);
    }
    let sequence = other(words::is_sequence).and_then(|column| {
        body.rows.iter().map(|&k| number::whole(grid.row(k as usize).cell(column).text)).collect()
    });
    let titles = [header.stage, header.machine].map(|column| {
        header.row.zip(column).map_or("stage", |(index, column)| grid.row(index).cell(column).text)
    });
    arrange(&mut draft, &header, titles, &sequence.unwrap_or(Vec::new()), options, &mut notes)?;
    notes.extend(shared_machine(&draft, titles[0]).filter(|_| header.machine.is_some()));
    if options.transpose == Some(true) {
        notes.push("--transpose does not apply to a long table".into());
    }
    Ok(Found { draft, layout: "long table".into(), notes })
}

/// Numbers the names, remembering the last one, since rows come in runs.
struct Numbering<K> {
    numbers: HashMap<K, usize>,
    last: Option<(K, usize)>,
}

impl<K: Copy + Eq + std::hash::Hash> Numbering<K> {
    fn new() -> Self {
        Self { numbers: HashMap::new(), last: None }
    }

    fn number<T>(&mut self, key: K, items: &mut Vec<T>, make: impl FnOnce() -> T) -> usize {
        if let Some((_, number)) = self.last.filter(|last| last.0 == key) {
            return number;
        }
        let number = *self.numbers.entry(key).or_insert_with(|| {
            items.push(make());
            items.len() - 1
        });
        self.last = Some((key, number));
        number
    }
}

/// Builds a draft from the names of a job, a stage and a machine, and a time.
struct Collector<'a> {
    draft: Draft,
    jobs: Numbering<&'a str>,
    stages: Numbering<&'a str>,
    machines: Numbering<(usize, &'a str)>,
    most_stages: limits::Limit,
}

impl<'a> Collector<'a> {
    fn new(grid: &Grid, most_stages: limits::Limit) -> Self {
        let draft = Draft { in_sheet: grid.sheet.is_some(), ..Draft::default() };
        let (jobs, stages, machines) = (Numbering::new(), Numbering::new(), Numbering::new());
        Self { draft, jobs, stages, machines, most_stages }
    }

    fn add(
        &mut self,
        names: [&'a str; 3],
        time: Option<Time>,
        place: Place,
    ) -> Result<(), ReadError> {
        let ([job, stage, machine], draft) = (names, &mut self.draft);
        let job = self.jobs.number(job, &mut draft.jobs, || job.into()) as u32;
        let stage = self.stages.number(stage, &mut draft.stages, || stage.into());
        let make = || Machine { stage, name: machine.into() };
        let machine = self.machines.number((stage, machine), &mut draft.machines, make) as u32;
        draft.entries.push(Entry { job, machine, time, place });
        (limits::JOBS.check(draft.jobs.len()))
            .and_then(|()| self.most_stages.check(draft.stages.len()))
            .and_then(|()| limits::MACHINES.check(draft.machines.len()))
            .and_then(|()| limits::TIMES.check(draft.jobs.len() * draft.machines.len()))
            .map_err(|error| error.at(Place::line(place.line)))
    }
}

fn collect(
    grid: &Grid,
    header: &Header,
    body: &Body,
    unit_column: Option<usize>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Draft, ReadError> {
    let rows = || body.rows.iter().map(|&index| grid.row(index as usize));
    let timed = rows().map(|row| {
        let unit = unit_column.and_then(|column| Unit::alone(row.cell(column).text));
        (row.cell(header.time), unit.or(body.unit))
    });
    let times = TimeReader::survey(timed.clone(), grid.delimiter, options);
    notes.extend(times.note());

    let most_stages = if header.stage.is_some() { limits::STAGES } else { limits::MACHINES };
    let mut collector = Collector::new(grid, most_stages);
    collector.draft.entries.reserve_exact(body.rows.len());
    let mut above = [""; 2];
    for (row, (cell, unit)) in rows().zip(timed) {
        let [job, stage, machine] = rows::names(row, header);
        let starts_job = job.is_some_and(|job| !job.is_empty() && job.text != above[0]);
        let job = name(job, "job", if body.carries[0] { above[0] } else { "" })?;
        let stage =
            name(stage, "stage", if body.carries[1] && !starts_job { above[1] } else { "" })?;
        let machine = name(machine, "machine", "")?;
        above = [job, stage].map(Option::unwrap_or_default);
        let (job, stage, machine) = (above[0], stage.or(machine), machine.or(stage));
        let [stage, machine] = [stage, machine].map(Option::unwrap_or_default);
        collector.add([job, stage, machine], times.read(cell, unit)?, cell.place)?;
    }
    Ok(collector.draft)
}

/// The name in a cell, or else the one that is carried down from the row above.
fn name<'a>(
    cell: Option<Cell<'a>>,
    what: &str,
    above: &'a str,
) -> Result<Option<&'a str>, ReadError> {
    let Some(cell) = cell else { return Ok(None) };
    let name = if cell.is_empty() { above } else { cell.text };
    if name.is_empty() {
        return Err(Invalid.because(format!("the {what} has no name")).at(cell.place));
    } else if ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"].contains(&name) {
        let cause = format!("the {what} is a spreadsheet's error, {}", quote(name));
        return Err(Invalid.because(cause).at(cell.place));
    }
    Ok(Some(name))
}

/// Orders the stages, and applies `--machines`. `titles` are the stage's and the machine's headers.
fn arrange(
    draft: &mut Draft,
    header: &Header,
    titles: [&str; 2],
    sequence: &[usize],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), ReadError> {
    if header.stage.is_none() && grouping::groups(draft, options) {
        draft.reorder(&route::stage_order(draft, sequence, notes)?);
    } else {
        order_stages(draft, titles[0], sequence, options, notes)?;
    }
    if header.stage.and(header.machine).is_none() {
        return grouping::settle(draft, options, header.stage.is_some(), notes);
    } else if let Some(counts) = machines::counts(draft, titles[1]) {
        draft.multiply(&counts)?;
        notes.push(format!("{} was taken as the number of machines", quote(titles[1])));
    }
    grouping::confirm(draft, options)
}

/// `title` is the header over the stages.
fn order_stages(
    draft: &mut Draft,
    title: &str,
    sequence: &[usize],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), ReadError> {
    if !options.stage_order.is_empty() {
        draft.reorder(&order::given(&draft.stages, &options.stage_order)?);
        return Ok(());
    }
    draft.reorder(&route::stage_order(draft, sequence, notes)?);
    if words::is_operation(title) { steps::regroup(draft, notes) } else { Ok(()) }
}

/// Whether each stage may well have a machine of this name.
fn is_generic(name: &str) -> bool {
    name.len() <= 2 || words::numbered_role(name) == Some(Role::Machine)
}

/// A name at two stages is two machines. That is plain for `M1`; elsewhere it deserves a word,
/// since it may show a mistyped stage, or a job shop whose "operations" only count a job's steps.
fn shared_machine(draft: &Draft, title: &str) -> Option<String> {
    let calls_it_stage = words::key(title).starts_with("stage");
    let mut stage_of = HashMap::new();
    draft.machines.iter().find_map(|Machine { stage, name }| {
        let first = *stage_of.entry(name).or_insert(*stage);
        (first != *stage && !(calls_it_stage && is_generic(name))).then(|| {
            let [name, first, second] =
                [name, &draft.stages[first], &draft.stages[*stage]].map(|text| quote(text));
            format!("{name} is at stages {first} and {second}, and counts as a machine of each")
        })
    })
}
