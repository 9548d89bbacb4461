//! A second opinion, in whole numbers, on a bound that something else has claimed.

use super::pool::Pool;
use super::prover::{Aim, Prover};
use crate::bounds::Prices;
use crate::run::{Proof, Run, Task};

/// What became of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Nothing beats it, and the run's bound is now at least as high.
    Confirmed,
    /// The run now has a schedule that beats it.
    Refuted,
    /// The stop came first.
    Stopped,
    /// The shop does not fit the prover.
    TooLarge,
}

/// Searches all schedules for one that beats the claim's bound, until `stop` says so.
///
/// If there is none, the run is given the claim, with its own argument. If there is one, the search
/// goes on to the optimum and its proof. So a claim of the best makespan finishes a run.
pub(crate) fn confirm(run: &Run, claim: Proof, stop: &dyn Fn() -> bool) -> Verdict {
    let is_open = || run.lower() < claim.bound.min(run.upper());
    if is_open() && !stop() {
        let prices = Prices::by_stage(run.shop());
        let pool = Pool::new(&prices, run.upper());
        if !Prover::fits(run.shop(), &pool) {
            return Verdict::TooLarge;
        }
        let mut prover = Prover::new(run, &pool, Aim::Claim(claim), 0);
        while is_open() && !stop() && prover.step().is_some() {}
    }
    if run.upper() < claim.bound {
        Verdict::Refuted
    } else if run.lower() >= claim.bound {
        Verdict::Confirmed
    } else {
        Verdict::Stopped
    }
}
