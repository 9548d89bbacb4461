//! Names that differ only in letter case, spacing or Unicode spelling.
//!
//! `Saw A` and `saw a` are one machine to a planner, and taking them for two would add a machine
//! to the shop. They stay apart where the table shows them to be two, by using both in one place.

use std::collections::{HashMap, HashSet};

use super::super::draft::{Draft, Entry, Machine};
use super::super::error::quote;
use super::super::words::fold;

pub(super) fn unify(draft: &mut Draft, notes: &mut Vec<String>) {
    let stages = draft.stages.iter().map(|name| (0, name));
    // One job at both spellings shows two stages, unless the two have a machine in common.
    let (mut owners, mut sharing) = (HashMap::new(), HashSet::new());
    let folded: Vec<_> = draft.stages.iter().map(|name| fold(name)).collect();
    for Machine { stage, name } in &draft.machines {
        if *owners.entry((&folded[*stage], name)).or_insert(stage) != stage {
            sharing.insert(&folded[*stage]);
        }
    }
    let uses = |e: &Entry| {
        let Machine { stage, name } = &draft.machines[e.machine as usize];
        (*stage, (e.job, sharing.contains(&folded[*stage]).then_some(name)))
    };
    if let Some(merge) = Merge::find(stages, draft.entries.iter().map(uses), notes) {
        merge.keep(&mut draft.stages);
        draft.machines.iter_mut().for_each(|machine| machine.stage = merge.new[machine.stage]);
    }

    let machines = draft.machines.iter().map(|machine| (machine.stage, &machine.name));
    let uses = draft.entries.iter().map(|e| (e.machine as usize, e.job));
    if let Some(merge) = Merge::find(machines, uses, notes) {
        merge.keep(&mut draft.machines);
        draft.entries.iter_mut().for_each(|e| e.machine = merge.new[e.machine as usize] as u32);
    }

    let uses = draft.entries.iter().map(|e| (e.job as usize, e.machine));
    if let Some(merge) = Merge::find(draft.jobs.iter().map(|name| (0, name)), uses, notes) {
        merge.keep(&mut draft.jobs);
        draft.entries.iter_mut().for_each(|e| e.job = merge.new[e.job as usize] as u32);
    }
}

/// The new number of each name.
struct Merge {
    new: Vec<usize>,
}

impl Merge {
    /// Each name comes with the scope in which it is unique, and each use with where it is.
    fn find<'a, Where: std::hash::Hash + Eq>(
        names: impl Iterator<Item = (usize, &'a String)>,
        uses: impl Iterator<Item = (usize, Where)>,
        notes: &mut Vec<String>,
    ) -> Option<Self> {
        let names: Vec<_> = names.collect();
        let mut firsts = HashMap::new();
        let first: Vec<_> = (names.iter().enumerate())
            .map(|(k, (scope, name))| *firsts.entry((*scope, fold(name))).or_insert(k))
            .collect();
        if firsts.len() == names.len() {
            return None;
        }
        let (mut users, mut apart) = (HashMap::new(), vec![false; names.len()]);
        for (k, place) in uses {
            apart[first[k]] |= *users.entry((first[k], place)).or_insert(k) != k;
        }
        let (mut new, mut kept, mut merged) = (Vec::new(), 0, Vec::new());
        let mut spellings = HashMap::new();
        for (k, &(scope, name)) in names.iter().enumerate() {
            let same = *spellings.entry((scope, name)).or_insert(k);
            let target = if apart[first[k]] { same } else { first[k] };
            new.push(if target == k { kept } else { new[target] });
            kept += usize::from(target == k);
            merged.extend((name != names[target].1).then_some((name, names[target].1)));
        }
        if let Some((name, target)) = merged.first() {
            let more = if merged.len() > 1 { ", and others likewise" } else { "" };
            let (name, target) = (quote(name), quote(target));
            notes.push(format!(
                "{name} was taken as {target}{more}; --exact-names keeps them apart"
            ));
        }
        Some(Self { new })
    }

    /// Keeps the first of each set of merged items.
    fn keep<T>(&self, items: &mut Vec<T>) {
        let (mut numbers, mut kept) = (self.new.iter(), 0);
        items.retain(|_| {
            let is_first = numbers.next() == Some(&kept);
            kept += usize::from(is_first);
            is_first
        });
    }
}
