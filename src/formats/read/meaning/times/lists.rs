//! A machine column that holds more than one machine in a cell: a count, or a list.

use std::collections::HashSet;

use super::draft::{Draft, Entry, Machine};
use crate::formats::read::error::{ReadError};
use crate::formats::read::message::{quote};
use crate::formats::read::{limits};
use crate::formats::read::notation::{number, words};
use super::collector::{Numbering};

/// The number of machines at each stage, if that is what the column under `header` gives.
pub(crate) fn counts(draft: &Draft, header: &str) -> Option<Vec<usize>> {
    if !words::is_machine_count(header) || draft.machines.len() != draft.stages.len() {
        return None;
    }
    let mut counts = vec![0; draft.stages.len()];
    for Machine { stage, name } in &draft.machines {
        counts[*stage] = number::whole(name).filter(|&count| count > 0)?;
    }
    // Under a plain `Machines`, 1, 2, 3 or 101, 205 are their names.
    let are_names = counts.iter().copied().eq(1..=counts.len()) || counts.iter().any(|&n| n > 99);
    (!are_names || words::role(header).is_none()).then_some(counts)
}

/// Takes `M1, M2` or `Saw/Laser` as a choice of machines with one time. The parts must be named
/// alike, or each must also stand alone, since a single machine may be called `Wash/Dry`.
pub(crate) fn split_lists(draft: &mut Draft, notes: &mut Notes) -> Result<(), ReadError> {
    let known: HashSet<_> = draft.machines.iter().map(|m| (m.stage, m.name.as_str())).collect();
    let parts = |Machine { stage, name }: &'_ Machine| {
        let parts = name.split([',', ';', '/', '|']).flat_map(|part| part.split(" or "));
        let parts: Vec<_> = parts.map(|part| part.trim().to_string()).collect();
        let stem = words::stem(&parts[0]).filter(|stem| !stem.is_empty());
        let are_alike = stem.is_some() && parts.iter().all(|part| words::stem(part) == stem);
        let stand_alone = parts.iter().all(|part| part.contains(char::is_alphabetic))
            && parts.iter().all(|part| known.contains(&(*stage, part.as_str())));
        if parts.len() > 1 && (are_alike || stand_alone) { parts } else { vec![name.clone()] }
    };
    let lists: Vec<_> = draft.machines.iter().map(parts).collect();
    let Some(first) = lists.iter().position(|list| list.len() > 1) else { return Ok(()) };
    notes.push(format!(
        "{} was taken as a choice of machines; --exact-names keeps it as one",
        quote(&draft.machines[first].name)
    ));
    let (mut machines, mut numbering, mut numbers) = (Vec::new(), Numbering::new(), Vec::new());
    for (&Machine { stage, .. }, list) in draft.machines.iter().zip(&lists) {
        let mut own = Vec::new();
        for name in list {
            let make = || Machine { stage, name: name.clone() };
            own.push(numbering.number((stage, name), &mut machines, make) as u32);
        }
        limits::MACHINES.check(machines.len())?;
        numbers.push(own);
    }
    limits::TIMES.check(draft.entries.iter().map(|e| numbers[e.machine as usize].len()).sum())?;
    let copies = |&entry: &Entry| {
        numbers[entry.machine as usize].iter().map(move |&machine| Entry { machine, ..entry })
    };
    draft.entries = draft.entries.iter().flat_map(copies).collect();
    draft.machines = machines;
    Ok(())
}
