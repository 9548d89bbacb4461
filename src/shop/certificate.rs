//! A lower bound that anyone can check.

use super::{Instance, Tick, Time};

/// Prices on machine time, and the claim that they prove: no schedule ends before the bound.
///
/// [`check_certificate`](crate::check_certificate) decides whether they do. Time with no price is free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    bound: Time,
    step: Time,
    machines: Vec<MachinePrices>,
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
}

impl Certificate {
    /// A claim with no prices yet. Each price will hold for one `step` of time.
    pub fn new(bound: Time, step: Time) -> Self {
        Self { bound, step, machines: Vec::new() }
    }

    /// Adds a machine's prices.
    #[must_use]
    pub fn with_prices(mut self, stage: &str, machine: &str, prices: Vec<u64>) -> Self {
        self.machines.push(MachinePrices { stage: stage.into(), machine: machine.into(), prices });
        self
    }

    /// It claims that no schedule ends before this.
    pub fn bound(&self) -> Time {
        self.bound
    }

    /// The time for which each price holds.
    pub fn step(&self) -> Time {
        self.step
    }

    /// The machines that have prices.
    pub fn machines(&self) -> &[MachinePrices] {
        &self.machines
    }

    /// The claim that no schedule ends by `horizon`. Where all times are whole, the bound is one unit
    /// later, so that a check which counts in units asks about the very same horizon.
    pub(crate) fn refuting(instance: &Instance, horizon: Tick, step: Tick) -> Self {
        let (tick, unit) = (instance.tick.millionths(), Time::from(1).millionths());
        let bound =
            instance.time_of(horizon).millionths() + if tick % unit == 0 { unit } else { tick };
        Self::new(Time::from_millionths(bound).unwrap_or_default(), instance.time_of(step))
    }
}
