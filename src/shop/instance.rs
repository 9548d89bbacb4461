//! A validated instance.

use super::goal::Terms;
use super::names::Names;
use super::{NEVER, Objective, Rule, Rules, Score, Shop, Tick, Time, Value};

/// A flexible flow shop: jobs, ordered stages of machines, processing times, any rules, and a goal.
///
/// It is validated once, by [`InstanceBuilder`](crate::InstanceBuilder). Jobs, stages and the machines of a stage are
/// numbered from 0, in the order in which their names are listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub(super) jobs: Names,
    pub(super) stages: Names,
    pub(super) machines: Vec<Names>,
    pub(super) rules: Rules,
    pub(super) terms: Terms,
    pub(super) tick: Time,
    /// The value of a score of 1.
    pub(super) unit: Value,
    pub(super) shop: Shop,
    /// The same for the solvers, where closed ways or a past leave some machines of no use to a job.
    pub(super) usable: Option<Box<Shop>>,
}

impl Instance {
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

    /// The rules, as they were given.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The kinds of rule that bear on this shop's schedules. A textbook shop has none.
    pub fn rules_in_force(&self) -> Vec<Rule> {
        Rule::ALL.iter().copied().filter(|&rule| self.shop.rules.has(rule)).collect()
    }

    /// A job's family, which is its own name unless another was given.
    pub fn family(&self, job: usize) -> Option<&str> {
        let name = self.jobs.list.get(job)?;
        Some(self.rules.job(job).family.as_deref().unwrap_or(name))
    }

    /// What is minimised.
    pub fn objective(&self) -> Objective {
        self.terms.objective
    }

    /// When a job is due, if it is. That is before time 0 if the job is overdue from the start.
    pub fn due(&self, job: usize) -> Option<Value> {
        self.terms.due(job).map(Value::from_millionths)
    }

    /// How much a job counts in a goal that is a sum. It is 1 unless another was given.
    pub fn weight(&self, job: usize) -> Value {
        Value::from_millionths(self.terms.weight(job))
    }

    /// Whether any job has a due date.
    pub fn has_due_dates(&self) -> bool {
        self.terms.has_due_dates()
    }

    /// Whether any job has a weight other than 1.
    pub fn has_weights(&self) -> bool {
        self.terms.has_weights()
    }

    /// A score in the user's terms.
    pub(crate) fn value_of(&self, score: Score) -> Value {
        self.unit.times(score)
    }

    pub(crate) fn shop(&self) -> &Shop {
        self.usable.as_deref().unwrap_or(&self.shop)
    }

    /// The whole ticks in a time.
    pub(crate) fn ticks_of(&self, time: Time) -> Tick {
        (time.millionths() / self.tick.millionths()).min(NEVER)
    }

    /// A number of ticks in the user's unit.
    pub(crate) fn time_of(&self, ticks: Tick) -> Time {
        self.tick.times(ticks)
    }
}
