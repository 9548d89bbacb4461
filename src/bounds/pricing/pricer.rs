//! The ladder at work for a run: it hands over bounds and certificates.

use super::kernel::Kernel;
use super::ladder::Ladder;
use super::layout;
use super::network::Network;
use super::tariff::Tariff;
use crate::bounds::Prices;
use crate::run::{Argument, Proof, Run, Task, Work};
use crate::shop::{Certificate, Instance, Tick, most_cells};

/// The work of laying out the network is about that of so many steps.
const LAYOUT_STEPS: Work = 20;
/// Beside other tasks, prices are not worth their work once the gap is below this share.
const LEAST_GAP: f64 = 0.015;
/// The most work for a certificate that is made apart from a run.
const CERTIFY_WORK: Work = 400_000_000;

/// Raises a run's bound with prices, a step at a time.
pub(crate) struct Pricer<'a, 'r> {
    run: &'a Run<'r>,
    prices: &'a [Prices],
    /// Alone, it finds its own best bound. Beside other tasks, it only tries to pass theirs.
    is_alone: bool,
    threads: usize,
    ladder: Option<Ladder>,
}

impl<'a, 'r> Pricer<'a, 'r> {
    /// One task among others. It gives up as soon as it is seen to be behind them.
    pub fn new(run: &'a Run<'r>, prices: &'a [Prices]) -> Self {
        Self { run, prices, is_alone: false, threads: 1, ladder: None }
    }

    /// The run's only bound. `None` if the shop is too large to price.
    pub fn alone(run: &'a Run<'r>, prices: &'a [Prices], threads: usize) -> Option<Self> {
        let mut pricer = Self { is_alone: true, threads, ..Self::new(run, prices) };
        pricer.lay_out().map(|_| pricer)
    }

    /// The jobs by how early their last routes lie.
    pub fn order(&self) -> Option<Vec<usize>> {
        self.ladder.as_ref()?.order()
    }

    fn lay_out(&mut self) -> Option<Work> {
        let (run, stop) = (self.run, || self.run.stopped());
        let limits = [run.lower(), run.upper()];
        let ladder = ladder(run.instance(), self.prices, limits, self.threads, &stop)?;
        Some(LAYOUT_STEPS * self.ladder.insert(ladder).work())
    }
}

impl Task for Pricer<'_, '_> {
    fn step(&mut self) -> Option<Work> {
        let (run, lower, upper) = (self.run, self.run.lower(), self.run.upper());
        if !self.is_alone && ((upper - lower) as f64) < LEAST_GAP * lower as f64 {
            return None;
        }
        let Some(ladder) = &mut self.ladder else { return self.lay_out() };
        let step = ladder.network().step;
        let least = if self.is_alone { 0 } else { (lower + step - 1) / step };
        let found = |network: &Network, tariff: &Tariff| {
            run.keep_certificate(|| certificate(run.instance(), network, tariff));
            run.prove(proof(network, tariff));
        };
        ladder.step(least as usize..=((upper - 1) / step) as usize, found).then(|| ladder.work())
    }
}

/// The best certificate that a little work gives, with its bound. The optimum lies within `limits`.
pub(crate) fn certify(
    instance: &Instance,
    prices: &[Prices],
    limits: [Tick; 2],
    stop: &dyn Fn() -> bool,
) -> (Certificate, Proof) {
    // Every operation takes time, so this much holds with no price at all.
    let mut best = (Certificate::refuting(instance, 0, 1), Proof::new(1, Argument::Prices));
    let Some(mut ladder) = ladder(instance, prices, limits, 1, stop) else { return best };
    let most = ((limits[1] - 1) / ladder.network().step) as usize;
    for _ in (0..CERTIFY_WORK / ladder.work()).take_while(|_| !stop()) {
        let found = |network: &Network, tariff: &Tariff| {
            best = (certificate(instance, network, tariff), proof(network, tariff));
        };
        if !ladder.step(0..=most, found) {
            break;
        }
    }
    best
}

fn ladder(
    instance: &Instance,
    prices: &[Prices],
    [lower, upper]: [Tick; 2],
    threads: usize,
    stop: &dyn Fn() -> bool,
) -> Option<Ladder> {
    // The cells are never so many that the check would refuse the certificate for its size.
    let most_cells = most_cells(instance, instance.time_of(upper));
    let network = layout::network(instance.shop(), upper - 1, most_cells, stop)?;
    let weight = |i: usize, k: usize| {
        let dearest = (0..instance.shop().width(i)).map(|k| prices[i].of(k)).max().unwrap_or(0);
        (prices[i].of(k) as f32 / dearest.max(1) as f32).max(0.01)
    };
    let weights: Vec<f32> =
        network.pools.iter().map(|it| weight(it.stage, it.machines[0])).collect();
    let horizon = ((lower - 1) / network.step) as usize;
    Some(Ladder::new(network, horizon, &weights, Kernel::fastest(), threads))
}

/// A horizon counts up to the first tick of its last cell, so that the same prices also refute it
/// for a check that does not round.
fn horizon(network: &Network, tariff: &Tariff) -> Tick {
    tariff.horizon() as Tick * network.step
}

fn proof(network: &Network, tariff: &Tariff) -> Proof {
    Proof::new(horizon(network, tariff) + 1, Argument::Prices)
}

pub(super) fn certificate(instance: &Instance, network: &Network, tariff: &Tariff) -> Certificate {
    let mut certificate = Certificate::refuting(instance, horizon(network, tariff), network.step);
    for (number, pool) in network.pools.iter().enumerate() {
        let stage = instance.stages().nth(pool.stage).unwrap_or_default();
        for machine in pool.machines.iter().filter_map(|&k| instance.machines(pool.stage).nth(k)) {
            let prices = tariff.prices(number).iter().map(|price| price.unsigned_abs().into());
            certificate = certificate.with_prices(stage, machine, prices.collect());
        }
    }
    certificate
}
