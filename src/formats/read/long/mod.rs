//! Long tables: a row for each job and machine.

mod header;
mod route;
mod rows;
mod spelling;

use std::collections::HashMap;

use super::draft::{Draft, Entry, Machine};
use super::error::ReadErrorKind::{Invalid, Unrecognised};
use super::error::{ReadError, quote, quote_all};
use super::grid::{Cell, Grid};
use super::times::TimeReader;
use super::words::{self, Role, Unit};
use super::{Found, ReadOptions, grouping, limits, number, order};
use header::Header;
pub(super) use header::find as find_header;
use rows::Body;

/// Reads the table whose header is at `found`, or whose columns the options give.
pub(super) fn read(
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
    let mut notes = Vec::new();
    let body = rows::body(grid, &header, &mut notes)?;
    if body.rows.is_empty() {
        return Err(Unrecognised.because("the table has a header, but no rows with times"));
    }
    let others = header.row.into_iter().flat_map(|index| grid.row(index).cells());
    let others: Vec<_> = others.filter(|cell| !header.uses(cell.column())).collect();
    let other = |is_wanted: fn(&str) -> bool| {
        others.iter().find(|cell| is_wanted(cell.text)).map(|cell| cell.column())
    };
    let unmodelled: Vec<_> =
        others.iter().map(|cell| cell.text).filter(|text| words::is_unmodelled(text)).collect();
    if !unmodelled.is_empty() {
        notes.push(format!("the schedule takes no account of {}", quote_all(unmodelled)));
    }

    let unit_column =
        other(|text| ["unit", "units", "timeunit", "uom"].contains(&&*words::key(text)));
    let mut draft = collect(grid, &header, &body, unit_column, options, &mut notes)?;
    if !options.exact_names {
        spelling::unify(&mut draft, &mut notes);
    }
    let sequence = other(words::is_sequence).and_then(|column| {
        body.rows.iter().map(|&k| number::whole(grid.row(k as usize).cell(column).text)).collect()
    });
    arrange(&mut draft, &header, &sequence.unwrap_or(Vec::new()), options, &mut notes)?;
    let calls_it_stage = (header.row.zip(header.stage)).is_none_or(|(index, column)| {
        words::key(grid.row(index).cell(column).text).starts_with("stage")
    });
    notes.extend(shared_machine(&draft, calls_it_stage).filter(|_| header.machine.is_some()));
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

fn collect(
    grid: &Grid,
    header: &Header,
    body: &Body,
    unit_column: Option<usize>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Draft, ReadError> {
    let rows = || body.rows.iter().map(|&index| grid.row(index as usize));
    let timed = rows().map(|row| {
        let unit = unit_column.and_then(|column| Unit::alone(row.cell(column).text));
        (row.cell(header.time), unit.or(body.unit))
    });
    let times = TimeReader::survey(timed.clone(), grid.delimiter, options);
    notes.extend(times.note());

    let mut draft = Draft { in_sheet: grid.sheet.is_some(), ..Draft::default() };
    draft.entries.reserve_exact(body.rows.len());
    let (mut jobs, mut stages, mut machines) =
        (Numbering::new(), Numbering::new(), Numbering::new());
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

        let job = jobs.number(job, &mut draft.jobs, || job.into());
        let stage = stages.number(stage, &mut draft.stages, || stage.into());
        let make = || Machine { stage, name: machine.into() };
        let machine = machines.number((stage, machine), &mut draft.machines, make);
        let most_stages = if header.stage.is_some() { limits::STAGES } else { limits::MACHINES };
        (limits::JOBS.check(draft.jobs.len()))
            .and_then(|()| most_stages.check(draft.stages.len()))
            .and_then(|()| limits::MACHINES.check(draft.machines.len()))
            .and_then(|()| limits::TIMES.check(draft.jobs.len() * draft.machines.len()))
            .map_err(|error| error.at(row.place()))?;
        let time = times.read(cell, unit)?;
        draft.entries.push(Entry {
            job: job as u32,
            machine: machine as u32,
            time,
            place: cell.place,
        });
    }
    Ok(draft)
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

/// Orders the stages, and applies `--machines`.
fn arrange(
    draft: &mut Draft,
    header: &Header,
    sequence: &[usize],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(), ReadError> {
    let is_grouping = header.stage.is_none() && grouping::groups(draft, options);
    let order = if options.stage_order.is_empty() || is_grouping {
        route::stage_order(draft, sequence, notes)?
    } else {
        order::given(&draft.stages, &options.stage_order)?
    };
    draft.reorder(&order);
    match (header.stage, header.machine) {
        (Some(_), Some(_)) => grouping::confirm(draft, options),
        (stage, _) => grouping::settle(draft, options, stage.is_some(), notes),
    }
}

/// A name at two stages is two machines. That is plain for `M1`; elsewhere it deserves a word,
/// since it may show a mistyped stage, or a job shop whose "operations" only count a job's steps.
fn shared_machine(draft: &Draft, calls_it_stage: bool) -> Option<String> {
    let mut stage_of = HashMap::new();
    draft.machines.iter().find_map(|Machine { stage, name }| {
        let first = *stage_of.entry(name).or_insert(*stage);
        let is_generic = || name.len() <= 2 || words::numbered_role(name) == Some(Role::Machine);
        (first != *stage && !(calls_it_stage && is_generic())).then(|| {
            let [name, first, second] =
                [name, &draft.stages[first], &draft.stages[*stage]].map(|text| quote(text));
            format!("{name} is at stages {first} and {second}, and counts as a machine of each")
        })
    })
}
