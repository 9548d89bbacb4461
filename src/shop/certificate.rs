//! A lower bound that anyone can check.

use std::ops::Range;

use super::{Instance, Objective, Score, Tick, Time, Value};

/// Prices on machine time, and the claim that they prove: no schedule's value is below the bound.
///
/// [`check_certificate`](crate::check_certificate) decides whether they do. Time with no price is free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    objective: Objective,
    bound: Value,
    step: Time,
    decimals: i32,
    jobs: Vec<JobTerms>,
    machines: Vec<MachinePrices>,
}

/// The due date and the weight of a job in the shop that a [`Certificate`] was made for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JobTerms {
    /// The job's name.
    pub job: String,
    /// Its due date, if it has one.
    pub due: Option<Value>,
    /// Its weight.
    pub weight: Value,
}

/// One machine's prices in a [`Certificate`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MachinePrices {
    /// The stage's name.
    pub stage: String,
    /// The machine's name.
    pub machine: String,
    /// Price number `n` holds for all time from `n × step` to `(n + 1) × step`.
    pub prices: Vec<u64>,
    /// What the jobs of some families pay on top. With any of these or any toll, the machine earns
    /// nothing while it changes from one family to another.
    pub families: Vec<FamilyPrices>,
    /// What single jobs pay on top.
    pub tolls: Vec<Toll>,
}

impl MachinePrices {
    /// Prices that are the same for all jobs.
    pub fn new(stage: &str, machine: &str, prices: Vec<u64>) -> Self {
        let (stage, machine) = (stage.into(), machine.into());
        Self { stage, machine, prices, families: Vec::new(), tolls: Vec::new() }
    }
}

/// What the jobs of one family pay on top of a machine's prices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FamilyPrices {
    /// The family's name.
    pub family: String,
    /// One for each step, as the machine's own.
    pub prices: Vec<u32>,
}

impl FamilyPrices {
    /// The surcharges of this family.
    pub fn new(family: &str, prices: Vec<u32>) -> Self {
        Self { family: family.into(), prices }
    }
}

/// What a job pays once, if it ends on a machine within some steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Toll {
    /// The job's name.
    pub job: String,
    /// The numbers of the steps.
    pub steps: Range<usize>,
    /// It costs as much as one whole step at this price.
    pub price: u32,
}

impl Toll {
    /// A toll for this job.
    pub fn new(job: &str, steps: Range<usize>, price: u32) -> Self {
        Self { job: job.into(), steps, price }
    }
}

impl Certificate {
    /// A claim about a goal, with no prices yet. Each price will hold for one `step` of time.
    pub fn new(objective: Objective, bound: Value, step: Time) -> Self {
        Self { objective, bound, step, decimals: 0, jobs: Vec::new(), machines: Vec::new() }
    }

    /// Sets [`Certificate::decimals`], which is 0 otherwise.
    #[must_use]
    pub fn with_decimals(self, decimals: i32) -> Self {
        Self { decimals, ..self }
    }

    /// Records a job's due date and weight. The check rejects a shop in which they differ, if the goal
    /// depends on them.
    #[must_use]
    pub fn with_job(mut self, job: &str, due: Option<Value>, weight: Value) -> Self {
        self.jobs.push(JobTerms { job: job.into(), due, weight });
        self
    }

    /// Adds a machine's prices.
    #[must_use]
    pub fn with_prices(self, stage: &str, machine: &str, prices: Vec<u64>) -> Self {
        self.with_machine(MachinePrices::new(stage, machine, prices))
    }

    /// The same, with any prices for families and any tolls.
    #[must_use]
    pub fn with_machine(mut self, machine: MachinePrices) -> Self {
        self.machines.push(machine);
        self
    }

    /// The goal that the claim is about.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// It claims that no schedule's value is below this.
    pub fn bound(&self) -> Value {
        self.bound
    }

    /// Under a goal that is a sum, a whole step at a price of 1 is worth `10^−decimals` of its value.
    pub fn decimals(&self) -> i32 {
        self.decimals
    }

    /// The jobs whose due dates and weights are recorded.
    pub fn jobs(&self) -> &[JobTerms] {
        &self.jobs
    }

    /// The time for which each price holds.
    pub fn step(&self) -> Time {
        self.step
    }

    /// The machines that have prices.
    pub fn machines(&self) -> &[MachinePrices] {
        &self.machines
    }

    /// The claim that no score is below `least`. A makespan in whole times is claimed to be one unit
    /// above the last that is ruled out, so that a check which counts in units asks about that very one.
    pub(crate) fn claiming(instance: &Instance, least: Score, step: Tick) -> Self {
        let (step, is_whole) =
            (instance.time_of(step), instance.tick.millionths() % 1_000_000 == 0);
        if instance.shop().goal.is_makespan() {
            let above = if is_whole { Value::ONE } else { instance.tick.into() };
            let bound = Value::from(instance.time_of(least - 1)) + above;
            return Self::new(Objective::Makespan, bound, step);
        }
        let claim = Self::new(instance.objective(), instance.value_of(least.max(0)), step);
        let add = |claim: Self, (j, job)| claim.with_job(job, instance.due(j), instance.weight(j));
        instance.jobs().enumerate().fold(claim, add)
    }
}
