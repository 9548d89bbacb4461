//! A validated instance.

use std::collections::HashMap;
use std::sync::Arc;

use super::{InstanceBuilder, Shop, Tick, Time};

/// Names in the order in which they were first seen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Names {
    pub list: Vec<Arc<str>>,
    index: HashMap<Arc<str>, usize>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }

    pub fn push(&mut self, name: &str) -> usize {
        let name: Arc<str> = name.into();
        self.index.insert(name.clone(), self.list.len());
        self.list.push(name);
        self.list.len() - 1
    }

    fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.list.iter().map(AsRef::as_ref)
    }
}

/// A flexible flow shop: jobs, ordered stages of machines, and processing times.
///
/// It is validated once, by [`InstanceBuilder`]. Jobs, stages and the machines of a stage are
/// numbered from 0, in the order in which their names are listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub(super) jobs: Names,
    pub(super) stages: Names,
    pub(super) machines: Vec<Names>,
    pub(super) tick: Time,
    pub(super) shop: Shop,
}

impl Instance {
    /// Starts an empty instance.
    pub fn builder() -> InstanceBuilder {
        InstanceBuilder::default()
    }

    /// The jobs' names.
    pub fn jobs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.jobs.iter()
    }

    /// The stages' names, in the order in which jobs visit them.
    pub fn stages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.stages.iter()
    }

    /// The names of a stage's machines; none if there is no such stage.
    pub fn machines(&self, stage: usize) -> impl ExactSizeIterator<Item = &str> {
        let names = self.machines.get(stage).map_or(&[][..], |names| &names.list);
        names.iter().map(AsRef::as_ref)
    }

    /// The number of the job with this name.
    pub fn job_index(&self, name: &str) -> Option<usize> {
        self.jobs.find(name)
    }

    /// The number of the stage with this name.
    pub fn stage_index(&self, name: &str) -> Option<usize> {
        self.stages.find(name)
    }

    /// The number of the machine with this name at a stage.
    pub fn machine_index(&self, stage: usize, name: &str) -> Option<usize> {
        self.machines.get(stage)?.find(name)
    }

    /// A job's processing time on a machine, or `None` if that machine cannot do it.
    pub fn time(&self, job: usize, stage: usize, machine: usize) -> Option<Time> {
        if !self.visits(job, stage) {
            return None;
        }
        let ticks = *self.shop.row(stage, job).get(machine)?;
        (ticks > 0).then(|| self.time_of(ticks))
    }

    /// Whether a job has an operation at a stage, rather than skipping it.
    pub fn visits(&self, job: usize, stage: usize) -> bool {
        job < self.shop.jobs() && stage < self.shop.stages() && self.shop.visits(stage, job)
    }

    pub(crate) fn shop(&self) -> &Shop {
        &self.shop
    }

    /// A number of ticks in the user's unit.
    pub(crate) fn time_of(&self, ticks: Tick) -> Time {
        self.tick.times(ticks)
    }
}
