//! Clauses that the provers of a run pass to each other.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::engine::{Engine, Lit};
use crate::bounds::Prices;
use crate::shop::Score;

/// The most clauses kept. A prover that falls further behind misses some.
const CAPACITY: usize = 4096;

struct Entry {
    serial: u64,
    author: usize,
    /// It holds for schedules within this cutoff, and so for every lower cutoff.
    cutoff: Score,
    lits: Vec<Lit>,
}

/// What the provers of a run have in common. The models' variables depend on the prices and the
/// ceiling, so all must use the same.
pub(crate) struct Pool<'a> {
    pub(super) prices: &'a [Prices],
    /// A score above every cutoff.
    pub(super) ceiling: Score,
    entries: Mutex<VecDeque<Entry>>,
}

impl<'a> Pool<'a> {
    pub fn new(prices: &'a [Prices], ceiling: Score) -> Self {
        Self { prices, ceiling, entries: Mutex::default() }
    }

    /// Gives an engine the others' clauses after number `seen`, and takes its new ones.
    pub(super) fn exchange(
        &self,
        author: usize,
        cutoff: Score,
        engine: &mut Engine,
        seen: &mut u64,
    ) {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let unseen = entries.iter().rev().take_while(|entry| entry.serial > *seen);
        for entry in unseen.filter(|entry| entry.author != author && entry.cutoff >= cutoff) {
            engine.import(&entry.lits);
        }
        *seen = entries.back().map_or(0, |entry| entry.serial);
        for lits in engine.news.drain(..) {
            *seen += 1;
            entries.push_back(Entry { serial: *seen, author, cutoff, lits });
        }
        let excess = entries.len().saturating_sub(CAPACITY);
        entries.drain(..excess);
    }
}
