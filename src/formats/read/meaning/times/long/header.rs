//! Finding the header of a long table, and its columns.

use std::collections::HashMap;

use crate::formats::read::error::ReadErrorKind::{Ambiguous, Options, Unrecognised};
use crate::formats::read::error::{ReadError};
use crate::formats::read::message::{quote, quote_all};
use crate::formats::read::cells::grid::{Cell, Grid, Row};
use crate::formats::read::notation::words::{self, Role};
use crate::formats::read::limits::{PREAMBLE};
use crate::formats::read::notation::{number};
use crate::formats::read::meaning::times::{order};

const USAGE: &str = "name the columns with --columns JOB,STAGE,MACHINE,TIME";

/// Where a long table has what. It may lack the stage or the machine, but not both.
pub(crate) struct Header {
    /// The header's index among the grid's rows, if the table has one.
    pub row: Option<usize>,
    pub job: usize,
    pub stage: Option<usize>,
    pub machine: Option<usize>,
    pub time: usize,
}

impl Header {
    pub fn uses(&self, column: usize) -> bool {
        [Some(self.job), self.stage, self.machine, Some(self.time)].contains(&Some(column))
    }
}

/// The first row that names the most roles, if it names three.
pub(crate) fn find(grid: &Grid) -> Option<usize> {
    let mut best = None;
    for (index, row) in grid.rows().take(PREAMBLE).enumerate() {
        let mut roles: Vec<_> = row
            .cells()
            .take(500)
            .filter_map(|cell| words::role(cell.text))
            .map(|r| r as u8)
            .collect();
        roles.sort_unstable();
        roles.dedup();
        match roles.len() {
            4.. => return Some(index),
            3 => best = best.or(Some(index)),
            _ => {}
        }
    }
    best
}

/// The columns of the header at `index`, by their words.
pub(crate) fn by_words(grid: &Grid, index: usize) -> Result<Header, ReadError> {
    let row = grid.row(index);
    let named: Vec<_> =
        row.cells().filter_map(|cell| words::role(cell.text).map(|role| (role, cell))).collect();
    let pick = |role: Role, own_word: &str| {
        let cells = named.iter().filter(|pair| pair.0 == role).map(|pair| pair.1);
        choose(grid, index, cells.collect(), own_word).map_err(|error| error.at(row.place()))
    };
    let (job, time) = (pick(Role::Job, "job")?, pick(Role::Time, "time")?);
    let (mut stage, mut machine) = (pick(Role::Stage, "stage")?, pick(Role::Machine, "machine")?);
    if stage.is_none() || machine.is_none() {
        let vacant = if stage.is_none() { &mut stage } else { &mut machine };
        *vacant = pick(Role::Station, "station")?;
    }

    let counts = || row.cells().find(|cell| words::is_machine_count(cell.text));
    let machine = machine.or_else(|| stage.and(counts()).map(Cell::column));

    let has = |word: &str| row.cells().any(|cell| words::key(cell.text).starts_with(word));
    if time.is_none() && (has("start") && has("end") || has("busy") && has("utilisation")) {
        return Err(Unrecognised.because("this is a schedule, not a table of processing times"));
    }
    let lacks = |what: &str| {
        let headers = quote_all(row.cells().map(|cell| cell.text));
        Ambiguous
            .because(format!("none of {headers} is known as the {what} column: {USAGE}"))
            .at(row.place())
    };
    let (job, time) = (job.ok_or_else(|| lacks("job"))?, time.ok_or_else(|| lacks("time"))?);
    let header = Header { row: Some(index), job, stage, machine, time };
    // A table can do without one of the two, unless an unknown column may be the missing one.
    let is_known = |cell: Cell| {
        header.uses(cell.column()) || words::is_extra(cell.text) || words::is_sequence(cell.text)
    };
    let is_complete = row.cells().all(is_known)
        && grid
            .rows()
            .skip(index + 1)
            .take(PREAMBLE)
            .flat_map(Row::cells)
            .all(|cell| !row.cell(cell.column()).is_empty());
    match (stage, machine) {
        (None, _) if !is_complete || machine.is_none() => Err(lacks("stage")),
        (_, None) if !is_complete => Err(lacks("machine")),
        _ => Ok(header),
    }
}

/// The column for a role, among those whose headers name it.
fn choose(
    grid: &Grid,
    index: usize,
    mut cells: Vec<Cell>,
    own_word: &str,
) -> Result<Option<usize>, ReadError> {
    let body = || grid.rows().skip(index + 1);
    let mut prefer = |wanted: &dyn Fn(&Cell) -> bool| {
        if cells.len() > 1 && cells.iter().any(wanted) {
            cells.retain(wanted);
        }
    };
    if own_word == "time" {
        // No word is preferred: beside `Duration`, `Time` may be the time of day.
        prefer(&|cell| {
            body().take(PREAMBLE).any(|row| number::is_time(row.cell(cell.column()).text))
        });
    } else {
        prefer(&|cell| words::key(cell.text) == own_word);
        prefer(&|cell| words::key(cell.text).starts_with(own_word));
        prefer(&|cell| !words::is_sequence(cell.text));
    }
    let Some((first, others)) = cells.split_first() else { return Ok(None) };
    // An id and a name say the same if each value of one goes with one value of the other.
    let agrees = |other: &Cell| {
        let (mut forth, mut back) = (HashMap::new(), HashMap::new());
        body().all(|row| {
            let (a, b) = (row.cell(first.column()).text, row.cell(other.column()).text);
            let is_paired = *forth.entry(a).or_insert(b) == b && *back.entry(b).or_insert(a) == a;
            if own_word == "time" { a == b } else { is_paired }
        })
    };
    if others.len() < 5 && others.iter().all(agrees) {
        return Ok(Some(first.column()));
    }
    let headers = quote_all(cells.iter().map(|cell| cell.text));
    Err(Ambiguous.because(format!("each of {headers} may be the {own_word} column: {USAGE}")))
}

/// The columns that `--columns` gives, by their headers or their numbers.
pub(crate) fn given(grid: &Grid, wanted: &[String]) -> Result<Header, ReadError> {
    let mut closest = (0, String::new());
    for (index, row) in grid.rows().take(PREAMBLE).enumerate() {
        let texts: Vec<_> = row.cells().map(|cell| cell.text).collect();
        let names = text::rejoin(&texts, wanted);
        let is_numbers = names.iter().all(|name| name.is_empty() || number::whole(name).is_some());
        let column = |name: &String| {
            let by_key = || texts.iter().position(|text| words::key(text) == fold(name));
            let found = text::find(&texts, name).or_else(by_key).filter(|_| !name.is_empty());
            found.and_then(|k| row.cells().nth(k)).map(Cell::column).or_else(|| position(name))
        };
        if is_numbers {
            return by_position(grid, &names);
        }
        let columns: Vec<_> = names.iter().map(column).collect();
        let missing =
            names.iter().zip(&columns).find(|(name, at)| at.is_none() && !name.is_empty());
        let Some((missing, _)) = missing else { return assemble(Some(index), &columns) };
        let merit = 1 + 1000 * columns.iter().flatten().count() + texts.len().min(4);
        if merit > closest.0 {
            let (name, line) = (quote(missing), grid.describe(row.place()));
            closest = (merit, format!("{name}, but {line} has {}", quote_all(&texts)));
        }
    }
    Err(Unrecognised.because(format!("--columns names {}", closest.1)))
}

fn position(name: &str) -> Option<usize> {
    number::whole(name)?
        .checked_sub(1)
        .filter(|&column| column < super::super::limits::COLUMNS.most)
}

fn by_position(grid: &Grid, names: &[String]) -> Result<Header, ReadError> {
    let columns: Vec<_> = names.iter().map(|name| position(name)).collect();
    let header = assemble(None, &columns)?;
    // A header is a row of words, above the first time. A mistyped time is not a word.
    let is_word = |row: &Row| {
        let text = row.cell(header.time).text;
        !number::is_blank(text) && !text.contains(|c| text::digit(c).is_some())
    };
    let above =
        grid.rows().take(PREAMBLE).take_while(|row| !number::is_time(row.cell(header.time).text));
    let row = above.enumerate().find(|(_, row)| is_word(row)).map(|(index, _)| index);
    Ok(Header { row, ..header })
}

fn assemble(row: Option<usize>, columns: &[Option<usize>]) -> Result<Header, ReadError> {
    let repeats = |k: usize| columns[k].is_some() && columns[..k].contains(&columns[k]);
    match *columns {
        [Some(job), stage, machine, Some(time)]
            if stage.or(machine).is_some() && !(0..4).any(repeats) =>
        {
            Ok(Header { row, job, stage, machine, time })
        }
        _ => Err(Options.because(
            "--columns takes four different columns, JOB,STAGE,MACHINE,TIME, by header or by \
             number from 1; either STAGE or MACHINE may be left empty",
        )),
    }
}
