//! Refutes one horizon after another, each from the prices of the last.
//!
//! The steps come in rounds, each twice as long as the one before. A refutation moves the horizon up
//! and lets the round go on. A round that ends too high moves it down.

use std::ops::RangeInclusive;

use super::ascent::Pace;
use super::bargain::Bargain;
use super::network::Network;
use super::tariff::Tariff;

/// The steps of the first round, and the most of any for each cell of the horizon.
const FIRST_ROUND: u32 = 200;
const MOST_PER_CELL: usize = 16;
/// A horizon that falls within so many steps was too easy, and the next leap is twice as long.
const EASY: u32 = 8;
/// A round of `n` steps gets within about `1 / n` of the best margin. One that is short by this many
/// times as much shows that the horizon will stand.
const HOPELESS: f64 = 3.0;

pub(super) struct Ladder {
    bargain: Bargain,
    /// The longest horizon that is refuted.
    refuted: Option<usize>,
    leap: usize,
    /// The steps of this round, those done, and those done at this horizon.
    length: u32,
    done: u32,
    tried: u32,
    /// The best margin at this horizon: what the jobs pay beyond all on sale, as a share of that.
    margin: f64,
    is_spent: bool,
    work: u64,
}

impl Ladder {
    pub fn new(bargain: Bargain) -> Self {
        Self {
            work: bargain.work(),
            bargain,
            refuted: None,
            leap: 1,
            length: FIRST_ROUND,
            done: 0,
            tried: 0,
            margin: -1.0,
            is_spent: false,
        }
    }

    pub fn network(&self) -> &Network {
        &self.bargain.network
    }

    /// The work of one step, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The jobs by how early their last routes lie.
    pub fn order(&self) -> Option<Vec<usize>> {
        self.bargain.market.order()
    }

    /// Routes all jobs once, and shows `found` the prices if they refute their horizon. Only the
    /// `wanted` horizons are tried. It returns false when it can get no further.
    pub fn step(
        &mut self,
        wanted: RangeInclusive<usize>,
        found: impl FnOnce(&Network, &Tariff),
    ) -> bool {
        let least = self.refuted.map_or(1, |refuted| refuted + 1).max(*wanted.start());
        let most = self.network().cells.min(*wanted.end());
        if self.is_spent || least > most {
            return false;
        }
        let horizon = self.bargain.tariff.horizon().clamp(least, most);
        self.move_to(horizon);
        match self.bargain.route() {
            Some(slack) => {
                self.margin = self.margin.max(-self.bargain.share(slack));
                self.bargain.answer(Pace::at(self.done, self.length));
                (self.done, self.tried) = (self.done + 1, self.tried + 1);
                if self.done == self.length {
                    self.end_round(least);
                }
            }
            None => {
                found(self.network(), &self.bargain.tariff);
                self.refuted = Some(horizon);
                self.leap = if self.tried < EASY { 2 * self.leap } else { self.leap / 2 };
                self.leap = self.leap.clamp(1, 1 + horizon / 64);
                self.move_to((horizon + self.leap).min(most));
            }
        }
        true
    }

    fn end_round(&mut self, least: usize) {
        let horizon = self.bargain.tariff.horizon();
        let is_last = self.length as usize >= MOST_PER_CELL * horizon;
        if horizon > least {
            // The margin falls by about 1% for each 1% of the horizon.
            let guess = (horizon as f64 * (0.99 + self.margin)) as usize;
            self.move_to(if self.refuted.is_some() { least } else { guess.max(least) });
        } else if self.tried >= self.length / 2 {
            self.is_spent = is_last || self.margin < -HOPELESS / f64::from(self.length);
        }
        self.length *= if is_last { 1 } else { 2 };
        (self.done, self.leap) = (0, 1);
    }

    fn move_to(&mut self, horizon: usize) {
        if self.bargain.move_to(horizon) {
            (self.tried, self.margin) = (0, -1.0);
        }
    }
}
