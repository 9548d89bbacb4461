//! The assignment bound, and its stronger form that charges for filling and draining the line.
//!
//! In a schedule of makespan `T`, each machine of a stage waits for its first job, does its load,
//! and then sees its last job through the later stages, all within `T`. We search all choices of
//! first jobs, last jobs and loads. Priced, the waits and loads come to at most `rate · T`, which
//! leaves few choices when `T` is near the bound.

use super::budget::{Budget, Spent};
use super::ends::{Choice, End, Pick, Side};
use super::packing::{Packing, Place, Room};
use super::{Cost, Prices, Windows};
use crate::run::{Argument, Proof};
use crate::shop::{Shop, Tick};

/// The most jobs whose loads are searched. Beyond that, whole jobs add next to nothing to the bound.
const MOST_PACKED: usize = 2000;

/// One stage, asked about one makespan.
pub(super) struct Question<'a> {
    pub shop: &'a Shop,
    pub windows: &'a Windows,
    pub prices: &'a Prices,
    pub stage: usize,
    pub makespan: Tick,
    /// Whether first jobs hinder each other at the earlier stages, and last jobs at the later ones.
    pub queueing: bool,
}

impl Question<'_> {
    /// A bound above the makespan, or `None` if this argument gives none. `known` is the makespan
    /// of some schedule, above the one asked about.
    pub fn refute(&self, known: Tick, budget: &mut Budget) -> Result<Option<Proof>, Spent> {
        let (shop, i) = (self.shop, self.stage);
        budget.spend(8 * shop.jobs() * shop.width(i))?;
        let (rate, work) = (self.prices.rate(), self.prices.work());
        let argument = if self.queueing { Argument::FillAndDrain } else { Argument::Assignment };
        let proof = |bound| Proof::new(bound, argument).about(i);

        // A greater makespan only makes `Pick::Short` dearer, so the cheapest ends bound any.
        let (fill, drain) = (self.side(false), self.side(true));
        let most = rate * Cost::from(known - 1) - work;
        let Some(first) = fill.cheapest(most - drain.floor(), budget)? else {
            return Ok(Some(proof(known)));
        };
        let Some(last) = drain.cheapest(most - first.cost, budget)? else {
            return Ok(Some(proof(known)));
        };
        let proof = |bound| match (self.mean_wait(&first), self.mean_wait(&last)) {
            (Some(fill), Some(drain)) => proof(bound).with_waits(fill, drain),
            _ => proof(bound),
        };
        let needed = work + first.cost + last.cost;
        let spare = rate * Cost::from(self.makespan) - needed;
        if spare < 0 {
            return Ok(Some(proof(((needed + rate - 1) / rate) as Tick)));
        } else if shop.visitors(i).count() > MOST_PACKED {
            return Ok(None);
        }

        // Cheap pairs of ends are the likeliest to fit, so the lists grow step by step.
        let mut packing = Packing::new(
            self.prices,
            shop.visitors(i).map(|j| (j, self.places(j))).collect(),
            shop.width(i),
        );
        let (least, mut tried) = (first.cost + last.cost, -1);
        for extra in [0, spare / 64, spare / 16, spare / 4, spare / 2, spare] {
            if extra == tried {
                continue;
            }
            let lasts = drain.all(last.cost + extra, budget)?;
            for first in fill.all(first.cost + extra, budget)? {
                let within =
                    |extra| lasts.partition_point(|last| first.cost + last.cost <= least + extra);
                for last in &lasts[within(tried)..within(extra)] {
                    budget.spend(2 * shop.width(i))?;
                    if self.pin(&first, last, &mut packing) && packing.fits(budget)? {
                        return Ok(None);
                    }
                }
            }
            tried = extra;
        }
        Ok(Some(proof(self.makespan + 1)))
    }

    fn side(&self, mirrored: bool) -> Side<'_> {
        let (shop, i) = (self.shop, self.stage);
        let beyond: Vec<usize> =
            if mirrored { (i + 1..shop.stages()).rev().collect() } else { (0..i).collect() };
        let choices = |k| {
            if beyond.is_empty() || self.prices.of(k) == 0 {
                return vec![Choice { cost: 0, pick: Pick::Any, wait: 0 }];
            }
            let job = |j| {
                let (op, time) = (shop.op(i, j), shop.row(i, j)[k]);
                let wait = if mirrored { self.windows.tail(op) } else { self.windows.head(op) };
                let cost = self.prices.cost(k, wait) + self.prices.excess(j, k, time);
                (time > 0).then_some(Choice { cost, pick: Pick::Job(j), wait })
            };
            // A machine with one job or none is idle at least this long, and each end pays half.
            let wait = (self.makespan - self.longest(k)) / 2;
            let short = Choice { cost: self.prices.cost(k, wait), pick: Pick::Short, wait };
            let mut choices: Vec<_> = shop.visitors(i).filter_map(job).chain([short]).collect();
            choices.sort_unstable();
            choices
        };
        // Identical machines can be renamed to put their picks in order, but at one end only.
        let classes = shop.twins(i);
        let twin =
            |k: usize| (0..k).rfind(|&other| classes[other] == classes[k] && (!mirrored || i == 0));
        Side {
            shop,
            prices: self.prices,
            choices: (0..shop.width(i)).map(choices).collect(),
            twins: (0..shop.width(i)).map(twin).collect(),
            route: if self.queueing { beyond } else { Vec::new() },
        }
    }

    /// The longest that one job can keep machine `k` busy.
    fn longest(&self, k: usize) -> Tick {
        let times = self.shop.visitors(self.stage).map(|j| self.shop.row(self.stage, j)[k]);
        times.max().unwrap_or(0).min(self.makespan)
    }

    /// The machines that are quick enough for job `j`.
    fn places(&self, j: usize) -> Vec<Place> {
        let op = self.shop.op(self.stage, j);
        let window = self.makespan - self.windows.head(op) - self.windows.tail(op);
        let place =
            |(machine, time)| Place { excess: self.prices.excess(j, machine, time), machine, time };
        self.shop.options(self.stage, j).filter(|&(_, time)| time <= window).map(place).collect()
    }

    /// Places the picked jobs, and leaves the rooms between them. False if the ends contradict.
    fn pin(&self, first: &End, last: &End, packing: &mut Packing) -> bool {
        packing.placed.fill(false);
        for (k, (&(opens, fill), &(closes, drain))) in
            first.picks.iter().zip(&last.picks).enumerate()
        {
            let single = opens == Pick::Short || closes == Pick::Short;
            let mut time = self.makespan - fill - drain;
            for pick in [opens, closes] {
                if let Pick::Job(j) = pick {
                    time -= self.shop.row(self.stage, j)[k];
                    if single || time < 0 || std::mem::replace(&mut packing.placed[j], true) {
                        return false;
                    }
                }
            }
            packing.rooms[k] = Room { time, single };
        }
        true
    }

    /// For the explanation: the machines' mean wait, weighted by price.
    fn mean_wait(&self, end: &End) -> Option<Tick> {
        let cost = |(k, &(pick, wait)): (usize, &(Pick, Tick))| {
            (pick != Pick::Short).then(|| self.prices.cost(k, wait))
        };
        Some(
            (end.picks.iter().enumerate().map(cost).sum::<Option<Cost>>()? / self.prices.rate())
                as Tick,
        )
    }
}
