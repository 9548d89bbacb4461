//! The ladder at work on the makespan or the largest tardiness.
//!
//! The largest tardiness is a makespan, less the last due date, if each job must end as long before
//! the horizon as it is due before that date.

use super::bargain::Bargain;
use super::kernel::Kernel;
use super::ladder::Ladder;
use super::layout::{self, Size};
use super::network::Network;
use super::start::{Finding, Pricing, Start, priced};
use super::tariff::Tariff;
use crate::run::Work;
use crate::shop::{Certificate, Instance, Score, Tick, most_cells};

/// The finest network of a ladder.
pub(super) const SIZE: Size = Size { cells: 4096, leg_cells: 6_000_000 };

pub(super) struct Refuter<'a> {
    instance: &'a Instance,
    ladder: Ladder,
    /// The horizon that stands for a score of 0.
    zero: Tick,
}

impl Start<'_> {
    /// Prices for the horizon of `lower`, less a step, with the horizon that stands for a score of 0.
    /// `None` if the shop is too large to price in at most so many cells.
    pub fn bargain(&self, cells: usize, stop: &dyn Fn() -> bool) -> Option<(Bargain, Tick)> {
        let Start { instance, lower, upper, makespan, .. } = *self;
        let (shop, goal) = (instance.shop(), &instance.shop().goal);
        // Jobs that could end after all others are left out.
        let due = |j| match goal.is_makespan() {
            true => Some(0),
            false => Some(goal.due(j)).filter(|due| due + lower <= makespan),
        };
        let zero = (0..shop.jobs()).filter_map(due).max()?;
        // The cells are never so many that the check would refuse the certificate for its size.
        let cells = cells.min(SIZE.cells).min(most_cells(instance, instance.time_of(zero + upper)));
        let early = |j| Some(zero - due(j)?);
        let network =
            layout::network(shop, zero + upper - 1, Size { cells, ..SIZE }, &early, stop)?;
        let horizon = ((zero + lower - 1).max(0) / network.step) as usize;
        let weights = self.weights(&network);
        Some((Bargain::new(network, horizon, &weights, Kernel::fastest(), self.threads), zero))
    }
}

impl<'a> Refuter<'a> {
    pub fn new(start: &Start<'a>, cells: usize, stop: &dyn Fn() -> bool) -> Option<Self> {
        let (bargain, zero) = start.bargain(cells, stop)?;
        Some(Self { instance: start.instance, ladder: Ladder::new(bargain), zero })
    }
}

impl Pricing for Refuter<'_> {
    fn step(
        &mut self,
        [lower, upper]: [Score; 2],
        found: Finding,
        _: &dyn Fn() -> bool,
    ) -> Option<Work> {
        let Self { instance, zero, .. } = *self;
        let step = self.ladder.network().step;
        let [least, most] =
            [lower + step - 1, upper - 1].map(|it| ((zero + it).max(0) / step) as usize);
        let found = |network: &Network, tariff: &Tariff| {
            found(refuted(network, tariff, zero) + 1, &|| {
                certificate(instance, network, tariff, zero)
            });
        };
        self.ladder.step(least..=most, found).then(|| self.ladder.work())
    }

    fn work(&self) -> Work {
        self.ladder.work()
    }

    fn order(&self) -> Option<Vec<usize>> {
        self.ladder.order()
    }
}

/// A horizon counts up to the first tick of its last cell, so that the same prices also refute it
/// for a check that does not round.
fn refuted(network: &Network, tariff: &Tariff, zero: Tick) -> Score {
    tariff.horizon() as Tick * network.step - zero
}

pub(super) fn certificate(
    instance: &Instance,
    network: &Network,
    tariff: &Tariff,
    zero: Tick,
) -> Certificate {
    let claim = Certificate::claiming(instance, refuted(network, tariff, zero) + 1, network.step);
    priced(claim, instance, (network, tariff), |_, _| {})
}
