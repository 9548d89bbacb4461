//! FJSPLIB: for each job its number of operations, and for each of those its number of machines,
//! then pairs of a machine's number and a time. The stages have to be found.

use std::collections::BTreeMap;

use super::blocks::count;
use super::text::Text;
use crate::formats::read::cells::grid::Cell;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Invalid, NotFlowShop};
use crate::formats::read::limits;
use crate::formats::read::meaning::times::draft::{Draft, Entry, Machine, numbered};
use crate::formats::read::meaning::times::pools;
use crate::formats::read::notation::units::Gauge;
use crate::formats::read::tables::figures::TimeReader;

/// How many numbers the job that starts here takes. 0 if they are no job.
pub(crate) fn length<'a>(cells: impl Iterator<Item = Cell<'a>>) -> usize {
    let mut length = 1;
    let walked = walk(cells, |_, first, _, _| {
        length += 2 + usize::from(first);
        Ok(())
    });
    walked.map_or(0, |()| length)
}

/// Whether every job lists only machines that the first line allows.
pub(crate) fn names_machines(text: Text) -> bool {
    let mut cells = text.cells();
    (0..text.jobs).all(|_| {
        walk(&mut cells, |_, _, machine, _| machine_number(machine, text).map(drop)).is_ok()
    })
}

/// Visits one job's pairs, each with its operation's position and whether it is that one's first.
fn walk<'a>(
    mut cells: impl Iterator<Item = Cell<'a>>,
    mut visit: impl FnMut(usize, bool, Cell<'a>, Cell<'a>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut next = || cells.next().ok_or_else(|| Invalid.because("the last job is cut short"));
    let positive = |cell: Cell| match count(cell)? {
        0 => Err(Invalid
            .because("a job needs an operation, and an operation a machine")
            .at(cell.place)),
        count => Ok(count),
    };
    for position in 0..positive(next()?)? {
        for k in 0..positive(next()?)? {
            visit(position, k == 0, next()?, next()?)?;
        }
    }
    Ok(())
}

fn machine_number(cell: Cell, text: Text) -> Result<usize, ReadError> {
    match count(cell)? {
        number if number <= text.stages => Ok(number),
        number => Err(Invalid
            .because(format!("there is no machine {number} among {}", text.stages))
            .at(cell.place)),
    }
}

pub(crate) fn read(text: Text, times: &TimeReader) -> Result<Draft, ReadError> {
    limits::MACHINES.check(text.stages)?;
    // Until the stages are known, an entry's machine is its number in the file.
    let (mut entries, mut positions) = (Vec::new(), Vec::new());
    let mut cells = text.cells();
    for job in 0..text.jobs as u32 {
        walk(&mut cells, |position, _, machine, time| {
            let machine = machine_number(machine, text)? as u32;
            entries.push(Entry {
                job,
                machine,
                time: times.read(time, Gauge::default())?,
                place: time.place,
            });
            positions.push(position);
            Ok(())
        })?;
    }
    let stage_of = match by_position(&entries, &positions) {
        Some(stage_of) => stage_of,
        None => by_sharing(&entries, &positions)?,
    };
    let stages = stage_of.values().max().map_or(0, |last| last + 1);
    limits::STAGES.check(stages)?;
    let mut index = vec![0; text.stages + 1];
    let mut machines = Vec::new();
    for (&number, &stage) in &stage_of {
        index[number as usize] = machines.len() as u32;
        machines.push(Machine { stage, name: format!("M{number}") });
    }
    entries.iter_mut().for_each(|entry| entry.machine = index[entry.machine as usize]);
    let (jobs, stages) = (numbered("J", text.jobs), numbered("S", stages));
    Ok(Draft { jobs, stages, machines, entries, ..Draft::default() })
}

/// Each machine's stage, if every machine serves one position in all the jobs that use it.
fn by_position(entries: &[Entry], positions: &[usize]) -> Option<BTreeMap<u32, usize>> {
    let mut stage_of = BTreeMap::new();
    let mut uses = entries.iter().zip(positions);
    uses.all(|(entry, &position)| *stage_of.entry(entry.machine).or_insert(position) == position)
        .then_some(stage_of)
}

/// Each machine's stage where jobs skip some: machines that share an operation are one stage.
fn by_sharing(entries: &[Entry], positions: &[usize]) -> Result<BTreeMap<u32, usize>, ReadError> {
    pools::stages(entries, positions)?.map_err(|step| {
        let (job, from, to) = (step.job + 1, step.from, step.to);
        let fault = if from == to {
            format!("two operations of job {job} draw on one pool of machines")
        } else {
            format!("job {job} goes from machine {from} to machine {to}, against the order of other operations")
        };
        NotFlowShop.because(format!("this is a flexible job shop, not a flow shop: {fault}")).at(step.place)
    })
}
