//! From the names and times in a rule to numbers and ticks.

use crate::shop::names::Names;
use crate::shop::{RuleError, Tick, Time};

pub(in crate::shop) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A shop's names, and the millionths in its tick.
pub(in crate::shop) struct Naming<'a> {
    pub jobs: &'a Names,
    pub stages: &'a Names,
    pub machines: &'a [Names],
    pub tick: i64,
}

/// The setup table, transfer or break that an error is about, with its number from 1.
#[derive(Clone, Copy)]
pub(super) struct Entry(pub &'static str, pub usize);

impl Entry {
    pub fn unknown(self, kind: &'static str, name: &str, stage: Option<&str>) -> RuleError {
        let (name, stage) = (name.into(), stage.map(Into::into));
        RuleError::Unknown { entry: self.0, number: self.1, kind, name, stage }
    }

    pub fn malformed(self, fault: impl Into<String>) -> RuleError {
        RuleError::Malformed { entry: self.0, number: self.1, fault: fault.into() }
    }
}

impl Naming<'_> {
    pub(super) fn ticks(&self, time: Time) -> Tick {
        time.millionths() / self.tick
    }

    pub(super) fn stage(&self, entry: Entry, name: &str) -> Result<usize, RuleError> {
        self.stages.find(name).ok_or_else(|| entry.unknown("stage", name, None))
    }

    /// The number of the stage, if one is named. A machine that is named must be in that stage, or
    /// else in any.
    pub(super) fn place(
        &self,
        entry: Entry,
        stage: Option<&str>,
        machine: Option<&str>,
    ) -> Result<Option<usize>, RuleError> {
        let i = stage.map(|name| self.stage(entry, name)).transpose()?;
        let stages = i.map_or(self.machines, |i| &self.machines[i..=i]);
        match machine {
            Some(name) if stages.iter().all(|machines| machines.find(name).is_none()) => {
                Err(entry.unknown("machine", name, stage))
            }
            _ => Ok(i),
        }
    }
}
