//! The prices at work for a run: they hand over bounds and certificates.

use super::auction::Auction;
use super::refuter::Refuter;
use super::start::{Finding, Pricing, Start};
use crate::bounds::Prices;
use crate::run::{Argument, Proof, Run, Task, Work};
use crate::shop::{Certificate, Instance, Plan, Score};

/// The work of laying out the network is about that of so many steps.
const LAYOUT_STEPS: Work = 20;
/// Beside other tasks, prices are not worth their work once the gap is below this share.
const LEAST_GAP: f64 = 0.015;
/// Under the other goals, prices that have not closed this share of the gap for this much work get
/// half as many turns, then a third as many, and so on.
const PATIENCE: (f64, Work) = (0.005, 700_000_000);
/// The most work for a certificate that is made apart from a run.
const CERTIFY_WORK: Work = 400_000_000;

impl<'a> Start<'a> {
    /// `None` if the shop is too large to price in at most so many cells, or `stop` says so.
    pub fn pricing(&self, cells: usize, stop: &dyn Fn() -> bool) -> Option<Box<dyn Pricing + 'a>> {
        let goal = &self.instance.shop().goal;
        Some(match goal.is_sum() && !goal.is_makespan() {
            true => Box::new(Auction::new(self, cells, stop)?),
            false => Box::new(Refuter::new(self, cells, stop)?),
        })
    }
}

/// Raises a run's bound with prices, a step at a time.
pub(crate) struct Pricer<'a, 'r> {
    run: &'a Run<'r>,
    prices: &'a [Prices],
    /// Alone, it finds its own best bound. Beside other tasks, it only tries to pass theirs.
    is_alone: bool,
    threads: usize,
    pricing: Option<Box<dyn Pricing + 'a>>,
    /// The run's bound when it last rose by much, and the work since then.
    risen: (Score, Work),
}

impl<'a, 'r> Pricer<'a, 'r> {
    /// One task among others. It gives up as soon as it is seen to be behind them.
    pub fn new(run: &'a Run<'r>, prices: &'a [Prices]) -> Self {
        Self { run, prices, is_alone: false, threads: 1, pricing: None, risen: (0, 0) }
    }

    /// The run's only bound. `None` if the shop is too large to price.
    pub fn alone(run: &'a Run<'r>, prices: &'a [Prices], threads: usize) -> Option<Self> {
        let mut pricer = Self { is_alone: true, threads, ..Self::new(run, prices) };
        pricer.lay_out().map(|_| pricer)
    }

    /// The jobs by how early their last routes lie.
    pub fn order(&self) -> Option<Vec<usize>> {
        self.pricing.as_ref()?.order()
    }

    fn lay_out(&mut self) -> Option<Work> {
        let run = self.run;
        let start = Start::new(run.instance(), self.prices, run.lower(), &run.best_plan());
        let pricing =
            Start { threads: self.threads, ..start }.pricing(usize::MAX, &|| run.stopped())?;
        Some(LAYOUT_STEPS * self.pricing.insert(pricing).work())
    }
}

impl Task for Pricer<'_, '_> {
    fn step(&mut self) -> Option<Work> {
        let (run, lower, upper) = (self.run, self.run.lower(), self.run.upper());
        if !self.is_alone && ((upper - lower) as f64) < LEAST_GAP * lower as f64 {
            return None;
        }
        let Some(pricing) = &mut self.pricing else { return self.lay_out() };
        let found: Finding = &mut |bound, certificate| {
            run.keep_certificate(certificate);
            run.prove(Proof::new(bound, Argument::Prices));
        };
        let limits = [if self.is_alone { 0 } else { lower }, upper];
        let work = pricing.step(limits, found, &|| run.stopped())?;
        if self.is_alone || run.shop().goal.is_makespan() {
            return Some(work);
        }
        let has_risen = (lower - self.risen.0) as f64 > PATIENCE.0 * (upper - lower) as f64;
        self.risen = if has_risen { (lower, 0) } else { (self.risen.0, self.risen.1 + work) };
        Some(work)
    }

    fn reluctance(&self) -> f64 {
        (1 + self.risen.1 / PATIENCE.1) as f64
    }
}

/// The best certificate that a little work gives, with its bound. `lower` is a bound already.
pub(crate) fn certify(
    instance: &Instance,
    prices: &[Prices],
    (lower, plan): (Score, &Plan),
    stop: &dyn Fn() -> bool,
) -> (Certificate, Proof) {
    // Every operation takes time, so a makespan of 1 holds with no price at all.
    let least = Score::from(instance.shop().goal.is_makespan());
    let mut best = (Certificate::claiming(instance, least, 1), Proof::new(least, Argument::Prices));
    let start = Start::new(instance, prices, lower, plan);
    let Some(mut pricing) = start.pricing(usize::MAX, stop) else { return best };
    let mut done = 0;
    while done + pricing.work() <= CERTIFY_WORK && best.1.bound < start.upper && !stop() {
        let found: Finding = &mut |bound, certificate| {
            best = (certificate(), Proof::new(bound, Argument::Prices));
        };
        let Some(work) = pricing.step([0, start.upper], found, stop) else { break };
        done += work;
    }
    best
}
