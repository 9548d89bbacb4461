//! Random numbers that are the same on every platform and in every version.

use std::ops::RangeInclusive;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// What dice are for. Each purpose has numbers of its own.
pub(super) enum Draw {
    Times = 0,
    Shape = 1,
    Ineligible = 2,
    Releases = 3,
    Families = 4,
    Setups = 5,
    FirstSetups = 6,
    Transfers = 7,
    Ways = 8,
    DueDates = 9,
    Weights = 10,
}

/// ChaCha8 with our own key and range mapping, since `rand` may change its own between versions.
pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64, stream: u64, draw: Draw) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..16].copy_from_slice(&stream.to_le_bytes());
        key[16] = draw as u8;
        Self(ChaCha8Rng::from_seed(key))
    }

    /// One of `count` places, which are at least one.
    pub fn index(&mut self, count: usize) -> usize {
        self.roll(&(0..=count as u32 - 1)) as usize
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.roll(&(0..=99)) < percent
    }

    /// A word modulo the range's size. Words that would favour small values are drawn again.
    pub fn roll(&mut self, range: &RangeInclusive<u32>) -> u32 {
        let Some(size) = (range.end() - range.start()).checked_add(1) else {
            return self.0.next_u32();
        };
        loop {
            let word = self.0.next_u32();
            if (word - word % size).checked_add(size - 1).is_some() {
                return range.start() + word % size;
            }
        }
    }
}
