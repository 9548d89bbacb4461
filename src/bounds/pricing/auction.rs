//! Raises the bound on a sum: the jobs' cheapest totals, less the price of all time on sale.
//!
//! The steps come in rounds. On a large shop the first are in long cells, which are quick, and each
//! hands its prices on to one in shorter cells.

use super::ascent::{Ascent, Pace, ROOM};
use super::kernel::Kernel;
use super::layout::{self, Size};
use super::market::Market;
use super::network::Network;
use super::pricer::{Finding, Pricing, Start, priced};
use super::tariff::Tariff;
use super::terms::Terms;
use crate::run::Work;
use crate::shop::{Certificate, Instance, Score, Tick, most_cells};

pub(super) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|it| it.parse().ok()).unwrap_or(default)
}

/// The steps of the first round, and the most of any.
const FIRST_ROUND: u32 = 200;
const LONGEST_ROUND: u32 = 12_800;
/// The most cells of a horizon. Those of all legs together, in the first round and in any.
const MOST_CELLS: usize = 16_384;
const LEG_CELLS: [usize; 2] = [1_500_000, 48_000_000];
/// All time on sale is never worth more than this value, which is above that of any schedule.
const MOST_WORTH: f64 = 1e28;
/// The rounds end with one that closes less than this share of the gap.
const LEAST_GAIN: f64 = 0.002;

pub(super) struct Auction<'a> {
    instance: &'a Instance,
    /// The last moment with a price.
    longest: Tick,
    size: Size,
    threads: usize,
    network: Network,
    tariff: Tariff,
    terms: Terms,
    ascent: Ascent,
    market: Market,
    /// What all time on sale is worth, as a score.
    worth: f64,
    /// The steps of this round, and those done.
    length: u32,
    done: u32,
    /// The best bound, and that before this round.
    best: Score,
    before: Score,
}

impl<'a> Auction<'a> {
    /// `None` if the shop is too large to price in at most so many cells.
    pub fn new(start: &Start<'a>, cells: usize, stop: &dyn Fn() -> bool) -> Option<Self> {
        let (instance, shop) = (start.instance, start.instance.shop());
        // Time is not worth pricing once no term grows any more.
        let longest = start.makespan + start.makespan / 4;
        let grows_until = |j| shop.goal.deadline(j, shop.goal.term(j, longest) - 1);
        let counted = (0..shop.jobs()).filter(|&j| shop.goal.term(j, longest) > 0);
        let longest = counted.map(grows_until).fold(1, Tick::max).min(shop.horizon());
        let cells = cells
            .min(MOST_CELLS)
            .min(most_cells(instance, instance.time_of(2 * longest)).saturating_sub(1));
        let mut sizes = (0..)
            .map(|n| Size { cells, leg_cells: (knob("LC", LEG_CELLS[0] as f64) as usize) << n });
        let (size, network) = (sizes.by_ref().take_while(|it| it.leg_cells <= LEG_CELLS[1]))
            .find_map(|size| Some((size, lay_out(instance, longest, size, stop)?)))?;
        let mut tariff = Tariff::new(&network, network.cells, Kernel::fastest());
        let worth = ((start.upper - start.lower) as f64).max(1.0);
        let mut auction = Self {
            instance,
            longest,
            size,
            threads: start.threads,
            ascent: Ascent::new(&network, &mut tariff, &start.weights(&network)),
            terms: Terms::new(instance, &network, decimals(instance, worth)),
            market: market(&network, start.threads),
            network,
            tariff,
            worth,
            length: knob("FR", FIRST_ROUND.into()) as u32,
            done: 0,
            best: 0,
            before: 0,
        };
        auction.publish();
        Some(auction)
    }

    /// Rounds the prices, in a unit that is changed only when they no longer fit it well.
    fn publish(&mut self) {
        let share = |terms: &Terms| self.worth * terms.rate() / f64::from(ROOM);
        if !(0.04..=1.0).contains(&share(&self.terms)) {
            self.terms =
                Terms::new(self.instance, &self.network, decimals(self.instance, self.worth));
            self.market = market(&self.network, self.threads);
        }
        self.ascent.publish(&mut self.tariff, share(&self.terms) as f32);
    }

    /// Begins the next round, if one is worth its work.
    fn next_round(&mut self, upper: Score, stop: &dyn Fn() -> bool) -> Option<Work> {
        let gain = (self.best - self.before) as f64 / (upper - self.before).max(1) as f64;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                "round {} step {} cells {} best {} worth {:.0} work {}",
                self.length,
                self.network.step,
                self.network.cells,
                self.best,
                self.worth,
                self.market.work_done()
            );
        }
        let size = Size { leg_cells: 4 * self.size.leg_cells, ..self.size };
        let finer = (self.network.step > 1 && size.leg_cells <= LEG_CELLS[1])
            .then(|| lay_out(self.instance, self.longest, size, stop))
            .flatten();
        let mut work = 0;
        match finer.filter(|it| it.step < self.network.step) {
            Some(network) => {
                self.tariff = Tariff::new(&network, network.cells, self.tariff.kernel);
                self.ascent.stretch(&mut self.tariff);
                self.terms = Terms::new(self.instance, &network, self.terms.decimals);
                self.market = market(&network, self.threads);
                work = 4 * Market::work(&network, network.cells);
                self.network = network;
                self.publish();
            }
            None if gain < LEAST_GAIN || self.length >= LONGEST_ROUND => return None,
            None => self.length *= 2,
        }
        (self.size, self.done, self.before) = (size, 0, self.best);
        Some(work)
    }

    fn certificate(&self) -> Certificate {
        let claim = Certificate::claiming(self.instance, self.best, self.network.step);
        priced(claim.with_decimals(self.terms.decimals), self.instance, &self.network, &self.tariff)
    }
}

impl Pricing for Auction<'_> {
    fn step(
        &mut self,
        [_, upper]: [Score; 2],
        found: Finding,
        stop: &dyn Fn() -> bool,
    ) -> Option<Work> {
        if self.done == self.length {
            return self.next_round(upper, stop);
        }
        let paid = self.market.route(&self.network, &self.tariff, Some(&self.terms))?;
        let bound = self.terms.bound(paid - self.tariff.on_sale());
        if bound > self.best {
            self.best = bound;
            found(bound, &|| self.certificate());
        }
        let work =
            self.market.work_done() + (self.network.pools.len() * self.network.cells) as Work;
        let growth = self.ascent.step(self.market.stays(), Pace::of_sum(self.done, self.length));
        let most = MOST_WORTH / self.instance.value_of(1).as_f64();
        self.worth = (self.worth * f64::from(growth)).clamp(0.5, most);
        self.done += 1;
        self.publish();
        Some(work)
    }

    fn work(&self) -> Work {
        Market::work(&self.network, self.network.cells) / 4
    }

    fn order(&self) -> Option<Vec<usize>> {
        self.market.order()
    }
}

fn lay_out(
    instance: &Instance,
    longest: Tick,
    size: Size,
    stop: &dyn Fn() -> bool,
) -> Option<Network> {
    let shop = instance.shop();
    layout::network(shop, longest, size, &|j| (shop.goal.weight(j) > 0).then_some(0), stop)
}

fn market(network: &Network, threads: usize) -> Market {
    Market::new(Market::threads(Market::work(network, network.cells), threads))
}

/// The most decimals with which prices of this worth have some room to grow.
fn decimals(instance: &Instance, worth: f64) -> i32 {
    (0.7 * f64::from(ROOM) / (worth * instance.value_of(1).as_f64())).log10().floor() as i32
}
