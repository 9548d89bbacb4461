//! The jobs' terms of a sum, in the unit of the prices.

use super::kernel::{ALL_PRICES, Cost};
use super::network::{Job, Network};
use crate::shop::{Instance, Score, Tick, Value};

/// A price of 1 is worth `10^−decimals` of the goal's value. Terms are rounded down to that.
pub(super) struct Terms {
    pub decimals: i32,
    /// A score of `s` is a price of `s × over / under`.
    over: i128,
    under: i128,
    /// The sum of the terms at the jobs' earliest cells.
    least: i128,
    rows: Vec<Vec<Cost>>,
}

impl Terms {
    /// A price of 1 must be worth from `10^−9` to `10^18` of a score, so that nothing overflows.
    pub fn new(instance: &Instance, network: &Network, decimals: i32) -> Self {
        let (unit, shift) = (instance.value_of(1).trillionths(), decimals - Value::DECIMALS);
        let power = 10_i128.pow(shift.unsigned_abs());
        let (mut over, mut under) = if shift < 0 { (unit, power) } else { (unit * power, 1) };
        while over % 10 == 0 && under > 1 {
            (over, under) = (over / 10, under / 10);
        }
        let (goal, mut least) = (&instance.shop().goal, 0);
        let row = |(j, job): (usize, &Job)| {
            let price = |cell: usize| {
                let price =
                    i128::from(goal.term(j, cell as Tick * network.step)).saturating_mul(over);
                if under == 1 { price } else { price / under }
            };
            let first = job[job.len() - 1].first;
            let own = price(first);
            least += own;
            let beyond = |cell| (price(cell) - own).min(ALL_PRICES.into()) as Cost;
            // The row ends where the term grows no more.
            let most = beyond(network.cells + 1);
            let mut row: Vec<Cost> = (first..).map(beyond).take_while(|&it| it < most).collect();
            row.push(most);
            row
        };
        let rows = network.jobs.iter().enumerate().map(row).collect();
        Self { decimals, over, under, least, rows }
    }

    /// What job `j` pays beyond its least term, for an end in each cell from its earliest on. The last
    /// also holds for any later end.
    pub fn of(&self, j: usize) -> &[Cost] {
        &self.rows[j]
    }

    /// The price that a score of 1 is worth.
    pub fn rate(&self) -> f64 {
        self.over as f64 / self.under as f64
    }

    /// About what [`Terms::bound`] is before it is rounded.
    pub fn level(&self, surplus: i64) -> f64 {
        (self.least + i128::from(surplus)) as f64 / self.rate()
    }

    /// The least score, if the jobs pay this much beyond their least terms and all time on sale.
    pub fn bound(&self, surplus: i64) -> Score {
        let price = (self.least + i128::from(surplus)).max(0);
        price.saturating_mul(self.under).unsigned_abs().div_ceil(self.over.unsigned_abs()) as Score
    }
}
