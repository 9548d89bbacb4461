//! The work that a stage's machines can do together, at their prices and in their working time.

use std::collections::BTreeMap;

use crate::bounds::{Cost, Prices};
use crate::shop::{Calendar, Shop, Tick, limits};

/// No schedule ends after this, so later times need not be told apart.
pub(super) const LAST: Tick = 2 * limits::TOTAL_STEPS;
/// Breaks are left out where a shop's operations, times a stage's calendars, pass this.
const MOST_LOOKUPS: usize = 500_000;

pub(super) struct Hours<'a> {
    /// The work of one tick in which no machine rests.
    pub rate: Cost,
    /// Each calendar, with the prices of the machines that keep it.
    resting: Vec<(&'a Calendar, Cost)>,
}

impl<'a> Hours<'a> {
    pub fn new(shop: &'a Shop, i: usize, prices: &Prices) -> Self {
        let mut resting = BTreeMap::new();
        for k in 0..shop.width(i) {
            if let Some(calendar) = shop.station(i, k).calendar {
                let number = shop.rules.calendars.number(i, k);
                resting.entry(number).or_insert((calendar, 0)).1 += Cost::from(prices.of(k));
            }
        }
        if shop.ops() * resting.len() > MOST_LOOKUPS {
            resting.clear();
        }
        Self { rate: prices.rate(), resting: resting.into_values().collect() }
    }

    /// The work that can be done by this time.
    pub fn by(&self, time: Tick) -> Cost {
        let time = time.clamp(0, LAST);
        let lost = |&(calendar, price): &(&Calendar, Cost)| {
            price * Cost::from(time - calendar.worked(time))
        };
        self.rate * Cost::from(time) - self.resting.iter().map(lost).sum::<Cost>()
    }

    /// The last time, up to [`LAST`], by which no more than this work can be done.
    pub fn last_within(&self, work: Cost) -> Tick {
        let mut within = (work / self.rate).min(LAST.into()) as Tick;
        if self.resting.is_empty() {
            return within;
        }
        let is_within = |time: Tick| time <= LAST && self.by(time) <= work;
        let mut leap = 1 + within / 2;
        while is_within(within + leap) {
            (within, leap) = (within + leap, 2 * leap);
        }
        let mut beyond = within + leap;
        while within + 1 < beyond {
            let middle = within.midpoint(beyond);
            *(if is_within(middle) { &mut within } else { &mut beyond }) = middle;
        }
        within
    }
}
