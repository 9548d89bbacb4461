//! A price for each machine's time, which makes the work of unrelated machines comparable.

use crate::shop::{Shop, Tick};

/// A time multiplied by a price.
pub(crate) type Cost = i128;

/// The price of the dearest machine.
const TOP: f64 = (1 << 16) as f64;
/// The most rounds of adjustment, and the most times that they may read over a whole shop.
const ROUNDS: usize = 80;
const READS: usize = 20_000_000;

/// Prices for the machines of one stage.
///
/// However the jobs are shared, `Σ_k price_k load_k ≥ Σ_j min_k price_k P_jk`. That holds for any
/// prices, so the floating point that chooses them cannot make a bound wrong. The best prices are
/// the dual solution of the assignment LP.
#[derive(Clone, Debug)]
pub(crate) struct Prices {
    each: Vec<Tick>,
    /// By job: the cost on its cheapest machine, or 0 if it skips the stage.
    least: Vec<Cost>,
}

impl Prices {
    /// The same price for every machine that can do any job.
    pub fn equal(shop: &Shop, i: usize) -> Self {
        let usable = |k| (0..shop.jobs()).any(|j| shop.row(i, j)[k] > 0);
        Self::new(shop, i, (0..shop.width(i)).map(|k| usable(k).into()).collect())
    }

    /// Balanced prices for each stage.
    pub fn by_stage(shop: &Shop) -> Vec<Self> {
        (0..shop.stages()).map(|i| Self::balanced(shop, i)).collect()
    }

    /// Prices for machines that all have the same time to work in.
    pub fn balanced(shop: &Shop, i: usize) -> Self {
        Self::balanced_over(shop, i, &vec![1.0; shop.width(i)])
    }

    /// Raises the price of overloaded machines and lowers that of idle ones, by ever smaller steps.
    /// `hours` are in proportion to the machines' working times, and above 0.
    pub fn balanced_over(shop: &Shop, i: usize, hours: &[f64]) -> Self {
        let equal = Self::equal(shop, i);
        let alike = |j| shop.row(i, j).iter().all(|&p| p == shop.least(i, j));
        if (0..shop.jobs()).all(alike) {
            return equal;
        }
        let rounds = (READS / shop.cells()).clamp(2, ROUNDS);
        let mut prices: Vec<f64> = equal.each.iter().map(|&price| price as f64).collect();
        let (mut best, mut best_level) = (prices.clone(), 0.0);
        let mut loads = vec![0.0; prices.len()];
        let (mut step, decay) = (0.5, 0.003f64.powf(1.0 / rounds as f64));
        for _ in 0..rounds {
            loads.fill(0.0);
            for j in shop.visitors(i) {
                let mut choice = (f64::INFINITY, 0, 0.0);
                for (k, p) in shop.options(i, j) {
                    let cost = prices[k] * p as f64;
                    if cost < choice.0 || (cost == choice.0 && loads[k] < loads[choice.1]) {
                        choice = (cost, k, p as f64);
                    }
                }
                loads[choice.1] += choice.2;
            }
            let cost: f64 = prices.iter().zip(&loads).map(|(price, load)| price * load).sum();
            let level =
                cost / prices.iter().zip(hours).map(|(price, hours)| price * hours).sum::<f64>();
            if level > best_level {
                best_level = level;
                best.clone_from(&prices);
            }
            for ((price, load), hours) in prices.iter_mut().zip(&loads).zip(hours) {
                *price *= 1.0 + step * (load / hours / level - 1.0).min(1.0);
            }
            step *= decay;
        }
        let top = best.iter().copied().fold(0.0, f64::max);
        Self::new(shop, i, best.iter().map(|price| (price / top * TOP).ceil() as Tick).collect())
    }

    fn new(shop: &Shop, i: usize, each: Vec<Tick>) -> Self {
        let cost = |(k, p): (usize, Tick)| Cost::from(each[k]) * Cost::from(p);
        let least = |j| shop.options(i, j).map(cost).min().unwrap_or(0);
        Self { least: (0..shop.jobs()).map(least).collect(), each }
    }

    /// Machine `k`'s price. It is 0 only if the machine can do no job.
    pub fn of(&self, k: usize) -> Tick {
        self.each[k]
    }

    /// The cost of this much of machine `k`'s time.
    pub fn cost(&self, k: usize, time: Tick) -> Cost {
        Cost::from(self.each[k]) * Cost::from(time)
    }

    /// The cost of a tick of the whole stage.
    pub fn rate(&self) -> Cost {
        self.each.iter().copied().map(Cost::from).sum()
    }

    /// Job `j`'s cost on its cheapest machine.
    pub fn least(&self, j: usize) -> Cost {
        self.least[j]
    }

    /// What job `j` costs on machine `k`, where it takes `time`, beyond its least.
    pub fn excess(&self, j: usize, k: usize, time: Tick) -> Cost {
        self.cost(k, time) - self.least[j]
    }

    /// The least cost of all the stage's work.
    pub fn work(&self) -> Cost {
        self.least.iter().sum()
    }
}
