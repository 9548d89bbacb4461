//! The assignment bound, and its stronger form that charges for filling and draining the line.
//!
//! In a schedule of makespan `T`, each machine of a stage waits for its first job, does its load,
//! and then sees its last job through the later stages, all within `T`. We search all choices of
//! first jobs, last jobs and loads. Priced, the waits and loads come to at most `rate · T`, which
//! leaves few choices when `T` is near the bound.

use super::budget::{Budget, Spent};
use super::ends::{Choice, End, Pick, Side};
use super::packing::{Packing, Place, Room};
use super::{Cost, Prices, Sketch, Windows};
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

pub(super) enum Answer {
    /// A bound above the makespan.
    No(Proof),
    Maybe(Sketch),
}

impl Question<'_> {
    /// `known` is the makespan of some schedule, above the one asked about. The sketch is the
    /// cheapest but `skip`, or the dearest if there are not that many.
    pub fn answer(&self, known: Tick, skip: usize, budget: &mut Budget) -> Result<Answer, Spent> {
        let (shop, i) = (self.shop, self.stage);
        budget.spend(8 * shop.jobs() * shop.width(i))?;
        let (rate, work) = (self.prices.rate(), self.prices.work());
        let argument = if self.queueing { Argument::FillAndDrain } else { Argument::Assignment };
        let proof = |bound| Proof::new(bound, argument).about(i);

        // A greater makespan only makes `Pick::Short` dearer, so the cheapest ends bound any.
        let (fill, drain) = (self.side(false), self.side(true));
        let most = rate * Cost::from(known - 1) - work;
        let Some(first) = fill.cheapest(most - drain.floor(), budget)? else {
            return Ok(Answer::No(proof(known)));
        };
        let Some(last) = drain.cheapest(most - first.cost, budget)? else {
            return Ok(Answer::No(proof(known)));
        };
        let no = |bound| match (self.mean_wait(&first), self.mean_wait(&last)) {
            (Some(fill), Some(drain)) => Answer::No(proof(bound).with_waits(fill, drain)),
            _ => Answer::No(proof(bound)),
        };
        let needed = work + first.cost + last.cost;
        let spare = rate * Cost::from(self.makespan) - needed;
        if spare < 0 {
            return Ok(no(((needed + rate - 1) / rate) as Tick));
        } else if shop.visitors(i).count() > MOST_PACKED {
            return Ok(Answer::Maybe(self.sketch(&first, &last, Vec::new())));
        }
        let sketch = self.pack([(&fill, first.cost), (&drain, last.cost)], spare, skip, budget)?;
        Ok(sketch.map_or_else(|| no(self.makespan + 1), Answer::Maybe))
    }

    /// Tries to fit the jobs between each pair of ends that costs at most `spare` above the least.
    fn pack(
        &self,
        sides: [(&Side, Cost); 2],
        spare: Cost,
        mut skip: usize,
        budget: &mut Budget,
    ) -> Result<Option<Sketch>, Spent> {
        let (shop, [(fill, least_fill), (drain, least_drain)]) = (self.shop, sides);
        let jobs = shop.visitors(self.stage).map(|j| (j, self.places(j))).collect();
        let mut packing = Packing::new(self.prices, jobs, shop.jobs(), shop.width(self.stage));
        let (mut tried, mut sketch) = (-1, None);
        // Cheap pairs are the likeliest to fit, so the lists grow step by step.
        for extra in [0, spare / 64, spare / 16, spare / 4, spare / 2, spare] {
            if extra == tried {
                continue;
            }
            let lasts = drain.all(least_drain + extra, budget)?;
            for first in fill.all(least_fill + extra, budget)? {
                let most = |extra| least_fill + least_drain + extra - first.cost;
                let within = |extra| lasts.partition_point(|last| last.cost <= most(extra));
                for last in &lasts[within(tried)..within(extra)] {
                    budget.spend(2 * shop.width(self.stage))?;
                    if self.pin(&first, last, &mut packing) && packing.fits(budget)? {
                        sketch = Some(self.sketch(&first, last, packing.machines.clone()));
                        let Some(fewer) = skip.checked_sub(1) else { return Ok(sketch) };
                        skip = fewer;
                    }
                }
            }
            tried = extra;
        }
        Ok(sketch)
    }

    fn sketch(&self, first: &End, last: &End, machines: Vec<usize>) -> Sketch {
        let (first, mut last) = (first.jobs(), last.jobs());
        last.retain(|j| !first.contains(j));
        last.reverse();
        Sketch { stage: self.stage, first, last, machines }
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
                // A convoy's delays are counted from its jobs' own least work, and not from heads that
                // a release may have raised: the two would add up to a queue that does not exist.
                let wait = match (self.queueing && !shop.rules.is_empty(), mirrored) {
                    (true, _) => beyond.iter().map(|&other| shop.least(other, j)).sum(),
                    (false, true) => self.windows.tail(op),
                    (false, false) => self.windows.head(op),
                };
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
        let classes = shop.alike_in_times(i);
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
                    packing.machines[j] = k;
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
