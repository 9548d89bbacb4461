//! The stages and machines of the shop, as other tables name them.

use std::collections::HashMap;

use super::names::Names;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Invalid;
use crate::formats::read::meaning::facts::{MachineFact, Spot};
use crate::formats::read::meaning::times::draft::Draft;
use crate::formats::read::meaning::times::order;
use crate::formats::read::message::{Notes, quote};
use crate::formats::read::notation::text::code;
use crate::formats::read::notation::units;
use crate::formats::read::tables::datum::Datum;

/// Finds stages by name, or by number where their names are numbered.
pub(super) struct Stages<'d> {
    names: Names<'d>,
    others: HashMap<String, usize>,
}

impl<'d> Stages<'d> {
    pub fn new(stages: &'d [String]) -> Self {
        let mut others = HashMap::new();
        let are_numbered = order::by_numbers(stages).is_some();
        for (i, name) in stages.iter().enumerate() {
            others.insert(units::measured(name).0.join(" "), i);
            others.extend(
                order::split_number(name).filter(|_| are_numbered).map(|it| (it.1.to_string(), i)),
            );
        }
        Self { names: Names::new(stages.iter().map(String::as_str)), others }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let number =
            order::split_number(name).filter(|it| ["s", "stage", "st", "op"].contains(&&*it.0));
        self.names
            .find(name)
            .or_else(|| self.others.get(&number.map_or(code(name), |it| it.1.to_string())).copied())
    }

    pub fn near(&self, name: &str) -> Option<&'d str> {
        self.names.near(name)
    }
}

/// A stage and one of the draft's machines, a whole stage, or with neither the whole shop.
pub(super) type Site = (Option<usize>, Option<usize>);

pub(super) struct Plant<'d> {
    pub draft: &'d Draft,
    pub stages: Stages<'d>,
    /// The machines that each name, code or group stands for. A listed machine that no job uses
    /// stands for none.
    machines: HashMap<String, Vec<usize>>,
    names: Names<'d>,
}

impl<'d> Plant<'d> {
    /// `origins` has the name that each of several copies of a machine or a group was given under.
    pub fn new(draft: &'d Draft, listed: &[MachineFact], origins: &[(String, String)]) -> Self {
        let mut machines = HashMap::<_, Vec<_>>::new();
        for (k, machine) in draft.machines.iter().enumerate() {
            machines.entry(code(&machine.name)).or_default().push(k);
        }
        let mut add = |alias: &str, name: &str| {
            let members = machines.get(&code(name)).cloned().unwrap_or_default();
            let all = machines.entry(code(alias)).or_default();
            all.extend(members);
            all.sort_unstable();
            all.dedup();
        };
        origins.iter().for_each(|(origin, name)| add(origin, name));
        for fact in listed {
            for name in &fact.names {
                fact.names.iter().chain(&fact.groups).for_each(|alias| add(alias, name));
            }
        }
        let names = Names::new(draft.machines.iter().map(|machine| &*machine.name));
        Self { draft, stages: Stages::new(&draft.stages), machines, names }
    }

    /// The machines that a name stands for, at one stage or at any. `None` if it is unknown.
    pub fn machines(&self, name: &str, stage: Option<usize>) -> Option<Vec<usize>> {
        let all = self.machines.get(&code(name))?.iter().copied();
        let mut found: Vec<_> =
            all.filter(|&k| stage.is_none_or(|i| self.draft.machines[k].stage == i)).collect();
        let is_same = |k: &usize| self.draft.machines[*k].name == name;
        if found.iter().any(is_same) {
            found.retain(|k| is_same(k) || code(&self.draft.machines[*k].name) != code(name));
        }
        Some(found)
    }

    pub fn machines_at(&self, site: Site) -> impl Iterator<Item = usize> {
        let machines = self.draft.machines.iter().enumerate();
        machines
            .filter(move |(k, it)| {
                site.0.is_none_or(|i| i == it.stage) && site.1.is_none_or(|own| own == *k)
            })
            .map(|it| it.0)
    }

    /// The sites of a spot. Either of its names may be that of a stage, a group or a machine.
    pub fn locate(
        &self,
        spot: &Spot,
        source: Datum,
        notes: &mut Notes,
    ) -> Result<Vec<Site>, ReadError> {
        let stage = spot.stage.as_deref().and_then(|name| self.stages.find(name));
        let name = match (&spot.machine, &spot.stage) {
            (Some(name), _) => name,
            (None, Some(name)) if stage.is_none() => name,
            _ => return Ok(vec![(stage, None)]),
        };
        let site = |k: usize| (Some(self.draft.machines[k].stage), Some(k));
        match (self.machines(name, stage), self.stages.find(name)) {
            (Some(found), _) if !found.is_empty() => Ok(found.into_iter().map(site).collect()),
            (_, Some(i)) => Ok(vec![(Some(i), None)]),
            (Some(_), None) if self.machines(name, None).is_some_and(|it| it.is_empty()) => {
                Ok(Vec::new())
            }
            _ => self.unknown(name, source, notes).map(|()| Vec::new()),
        }
    }

    /// A plant has more machines than one plan uses, so only a near miss is refused.
    pub fn unknown(&self, name: &str, source: Datum, notes: &mut Notes) -> Result<(), ReadError> {
        if let Some(near) = self.stages.near(name).or_else(|| self.names.near(name)) {
            let cause = format!("the times have no {}; they have {}", quote(name), quote(near));
            return Err(source.refuse(Invalid, cause));
        }
        let (place, name) = (source.table.place(), quote(name));
        notes.warn(format!("{place}: the times have no such stage or machine as {name}, so the plan does not honour what is said of it"));
        Ok(())
    }
}
