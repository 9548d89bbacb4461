//! Tables whose "operations" only count each job's steps, as a routing does. A machine is then
//! one machine wherever it is named, and the stages have to be found.

use std::collections::HashSet;

use super::draft::{Draft, Entry, Machine, numbered};
use crate::formats::read::error::ReadErrorKind::{NotFlowShop};
use crate::formats::read::place::{Place};
use crate::formats::read::error::{ReadError};
use crate::formats::read::message::{quote};
use super::{pools};
use crate::formats::read::notation::{words};
use super::collector::{Numbering};
use super::long::{is_generic};

/// Whether a name is no more than a count: `20`, `Op 2` or `O31`.
fn is_count(name: &str) -> bool {
    let letters: String = words::key(name).chars().filter(|c| c.is_alphabetic()).collect();
    matches!(&*letters, "" | "o" | "jo") || words::is_operation(&letters)
}

/// Makes stages of the pools of machines, if some machine serves operations of different numbers.
/// The draft's stages are the operations, in their order.
pub(crate) fn regroup(draft: &mut Draft, notes: &mut Notes) -> Result<(), ReadError> {
    if !draft.stages.iter().all(|name| is_count(name)) {
        return Ok(());
    }
    let (mut names, mut numbering) = (Vec::new(), Numbering::new());
    let number_of: Vec<_> = (draft.machines.iter())
        .map(|Machine { name, .. }| numbering.number(name, &mut names, || name.clone()) as u32)
        .collect();
    if names.len() == draft.machines.len() {
        return Ok(());
    }
    let sorted = draft.sorted(draft.entries.clone());
    draft.check_repeats(&sorted)?;
    let renamed = |entry: &Entry| Entry { machine: number_of[entry.machine as usize], ..*entry };
    let timed = || sorted.iter().filter(|entry| entry.is_positive());
    let (entries, positions): (Vec<_>, Vec<_>) =
        timed().map(|entry| (renamed(entry), draft.stage_of(entry))).unzip();
    let used: HashSet<_> = timed().map(|entry| entry.machine).collect();
    let is_shared = entries.iter().map(|e| e.machine).collect::<HashSet<_>>().len() < used.len();
    // A job without a time is refused later, by name.
    if !is_shared || entries.chunk_by(|a, b| a.job == b.job).count() < draft.jobs.len() {
        return Ok(());
    }

    let operations =
        || sorted.chunk_by(|a, b| (a.job, draft.stage_of(a)) == (b.job, draft.stage_of(b)));
    let stage_of = match pools::stages(&entries, &positions)? {
        Ok(stage_of) => stage_of,
        Err(step) => {
            // `M1` may well be the first machine of every stage, but `O31` is no stage.
            let are_own = draft.jobs.len() > 1 && operations().count() == draft.stages.len();
            let stem = words::stem(&names[0]);
            let are_generic = names
                .iter()
                .all(|name| is_generic(name) || stem.is_some() && words::stem(name) == stem);
            if step.from == step.to && !are_own && are_generic {
                return Ok(());
            }
            let [job, from, to] =
                [&draft.jobs[step.job], &names[step.from], &names[step.to]].map(|name| quote(name));
            let fault = if step.from == step.to {
                format!("two operations of job {job} draw on the pool of machine {to}")
            } else {
                format!("job {job} goes from {from} to {to}, against the order of other operations")
            };
            let cause = format!(
                "this is a job shop, not a flow shop: {fault}; if each operation is a stage with \
                 machines of its own, list them in --stage-order"
            );
            return Err(NotFlowShop.because(cause).at(Place::line(step.place.line)));
        }
    };

    let (mut index, mut machines) = (vec![0; names.len()], Vec::new());
    for (&number, &stage) in &stage_of {
        index[number as usize] = machines.len() as u32;
        machines.push(Machine { stage, name: names[number as usize].clone() });
    }
    let mut entries = Vec::new();
    for operation in operations() {
        let stage = |entry: &Entry| stage_of.get(&renamed(entry).machine);
        let Some(first) = operation.iter().find(|entry| entry.is_positive()) else { continue };
        let kept = operation.iter().filter(|entry| stage(entry) == stage(first)).map(renamed);
        entries.extend(kept.map(|entry| Entry { machine: index[entry.machine as usize], ..entry }));
    }
    draft.stages = numbered("S", stage_of.values().max().map_or(0, |last| last + 1));
    if draft.stages.len() == machines.len() {
        machines.iter().for_each(|machine| draft.stages[machine.stage].clone_from(&machine.name));
    }
    (draft.machines, draft.entries) = (machines, entries);
    notes.push(
        "the operations only count each job's steps, so the stages were found from the machines"
            .into(),
    );
    Ok(())
}
