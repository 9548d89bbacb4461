//! A search on one thread: one run of annealing after another.

use std::time::{Duration, Instant};

use rand::RngExt;

use super::anneal::{Annealer, SWEEP_WORK, SWEEPS};
use super::annealing::{Anneal, between, mean_time};
use super::arcs::Tables;
use super::kick::Walk;
use super::order::{OrderAnnealer, Slack, Tally};
use super::queues::QueueAnnealer;
use super::relay::Relay;
use super::start::{dispatched, fresh_plan, rimmed_plan, shaken_plan, weighs_ends};
use crate::bounds::{self, Prices, Scout};
use crate::run::{Random, Run, Source, Task, Work, luby};
use crate::shop::{Plan, Shop, Tick};

/// The share of a run that goes to orders before the sweeps or the queues take over.
const HANDOVER: f64 = 0.65;
/// How each long run grows on the last.
const GROWTH: f64 = 1.7;
/// Short runs have this many sweeps, times Luby's sequence.
const SHORT_SWEEPS: u64 = 100;
/// Short runs follow a sketch only below this gap. Above it, no one stage decides the makespan.
const SKETCH_GAP: f64 = 0.03;
/// Above this gap, the middle of the order matters too, and rimmed runs get fewer and fewer turns.
const RIM_GAP: f64 = 0.01;
/// Rimmed runs have this many sweeps, and this much work for their rims, times Luby's sequence.
const RIMMED: (u64, Work) = (400, 20_000_000);
/// The range of their warmth, which is to leave the rims as they are.
const RIM_WARMTH: (f64, f64) = (0.15, 0.45);
/// A run of this many sweeps is worth a start from the prices' routes.
const SCOUTED_SWEEPS: u64 = 1000;
/// Routed runs have this many sweeps, times Luby's sequence.
const ROUTED_SWEEPS: u64 = 1500;
/// A start from the routes is worth keeping, so its run has only this share of the warmth.
const ROUTED_WARMTH: f64 = 0.7;
/// The warmth of the last long run.
const LAST_WARMTH: f64 = 0.8;
/// The sweeps and the warmth of the repair after a job has been moved.
const REPAIR_SWEEPS: u64 = 40;
const REPAIR_WARMTH: f64 = 0.4;
/// The least warmth of a run, and how many times that it may be. A short run with no sketch to keep
/// to can be far hotter, which frees jobs from machines that they would otherwise never leave.
const COOLEST: f64 = 0.6;
const HOTTEST: (f64, f64) = (2.3, 8.0);
/// A step sweeps about this many operations.
const STEP_OPERATIONS: usize = 2000;
/// Making a plan costs a few sweeps, so a better schedule waits for up to this many.
const OFFER_SWEEPS: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Runs {
    /// Ever longer ones, of which the last ends with the time. They suit a balanced shop.
    Long,
    /// Many short ones, each from a new start. They suit a small shop, or one with a bottleneck.
    Short,
    /// Brief, cool ones, each after a job has been moved. They polish what the others find.
    Kicked,
    /// Cool ones, each between newly chosen first and last jobs. They suit identical machines
    /// and a bottleneck.
    Rimmed,
    /// Many, each from another order of the [routes](Scout) that prices give. They suit a balanced shop.
    Routed,
    /// Long ones on an order of the jobs. They take every rule, and move whole jobs and families.
    /// Where the rules allow, each ends with sweeps.
    Orders,
    /// The same, weighing every job's end: for any goal, and behind a past.
    Ends,
}

impl Runs {
    /// The one kind that suits a shop best, for a method that has no other.
    pub fn best_for(shop: &Shop) -> Self {
        match shop.rules.is_empty() {
            _ if weighs_ends(shop) => Self::Ends,
            true => Self::Long,
            false => Self::Orders,
        }
    }

    fn annealer<'a>(self, shop: &'a Shop, prices: &[Prices]) -> Box<dyn Anneal + 'a> {
        let by_slack = || OrderAnnealer::new(Slack::new(shop, prices));
        let by_tally = || OrderAnnealer::new(Tally::new(shop, prices));
        match self {
            Self::Long | Self::Short | Self::Kicked | Self::Rimmed | Self::Routed => {
                Box::new(Annealer::new(shop))
            }
            Self::Orders if Tables::suit(shop) => {
                let sweeps = Annealer::new(shop);
                Box::new(Relay::new(by_slack(), HANDOVER, sweeps.sweep_work(), sweeps))
            }
            Self::Orders => Box::new(by_slack()),
            // With one stage, an order holds every plan.
            Self::Ends if shop.rules.looks_back() || shop.stages() == 1 => Box::new(by_tally()),
            Self::Ends => {
                let queues = QueueAnnealer::new(shop);
                Box::new(Relay::new(by_tally(), HANDOVER, queues.sweep_work(), queues))
            }
        }
    }
}

pub(crate) struct Searcher<'a, 'r> {
    run: &'a Run<'r>,
    prices: &'a [Prices],
    kind: Runs,
    annealer: Box<dyn Anneal + 'a>,
    rng: Random,
    runs: u64,
    lap: Lap,
    walk: Option<Walk>,
    /// Once it has been asked for: the scout, if the shop is not too large.
    scout: Option<Option<Scout>>,
}

/// One run of annealing.
struct Lap {
    /// Its sweeps: planned, done, and done when a plan was last made.
    planned: u64,
    done: u64,
    offered: u64,
    began: Instant,
    /// How long it has, if it goes by the clock and is the last.
    time: Option<Duration>,
}

impl Lap {
    fn new(planned: u64, time: Option<Duration>) -> Self {
        Self { planned, done: 0, offered: 0, began: Instant::now(), time }
    }

    fn progress(&self) -> f64 {
        let by_clock = |time| self.began.elapsed().div_duration_f64(time);
        self.time.map_or(self.done as f64 / self.planned as f64, by_clock)
    }
}

impl<'a, 'r> Searcher<'a, 'r> {
    pub fn new(run: &'a Run<'r>, prices: &'a [Prices], kind: Runs, rng: Random) -> Self {
        let annealer = kind.annealer(run.shop(), prices);
        Self {
            run,
            prices,
            kind,
            annealer,
            rng,
            runs: 0,
            lap: Lap::new(0, None),
            walk: None,
            scout: None,
        }
    }

    /// Starts by turns from a new order, and from the best schedule of any thread.
    fn begin_long(&mut self) -> Work {
        let (run, lap) = (self.run, &self.lap);
        let (fewest, most) = self.annealer.lengths();
        let sweeps = ((lap.planned as f64 * GROWTH) as u64).clamp(fewest, most);
        // A run that is cut off while it is hot is wasted, so the last takes all the time that is
        // left. With a limit on iterations the clock is ignored, and the search can be repeated.
        let affordable = lap.done as f64 * run.time_left().div_duration_f64(lap.began.elapsed());
        let runs_ahead = if sweeps < most { 8 } else { 2 };
        if self.runs > 1
            && run.settings.iterations().is_none()
            && affordable < (runs_ahead * sweeps) as f64
        {
            self.annealer.begin(&run.best_plan(), affordable as u64, LAST_WARMTH, None);
            self.lap = Lap::new(affordable as u64, Some(run.time_left()));
            return 0;
        }
        self.begin(sweeps, self.runs % 2 == 1, None)
    }

    fn begin_short(&mut self) -> Work {
        let (run, sweeps) = (self.run, SHORT_SWEEPS * luby(self.runs));
        if self.gap() > SKETCH_GAP || self.runs.is_multiple_of(4) || !run.shop().rules.is_empty() {
            let afresh = self.rng.random_bool(0.5);
            return self.begin(sweeps, afresh, None);
        }
        let (sketch, work) = bounds::sketch(run, self.prices, self.work(sweeps), &mut self.rng);
        work + self.begin(sweeps, true, sketch)
    }

    fn gap(&self) -> f64 {
        (self.run.upper() - self.run.lower()) as f64 / self.run.lower().max(1) as f64
    }

    fn begin_rimmed(&mut self) -> Work {
        let (run, length) = (self.run, luby(self.runs));
        let (sweeps, work) = (RIMMED.0 * length, RIMMED.1 * length);
        let Some((plan, work)) = rimmed_plan(run, self.prices, work, &mut self.rng) else {
            return self.begin(sweeps, false, None);
        };
        self.annealer.begin(&plan, sweeps, between(RIM_WARMTH, self.rng.random()), None);
        self.lap = Lap::new(sweeps, None);
        run.offer(plan, Source::Dispatch);
        work
    }

    fn begin_kicked(&mut self) -> Work {
        let plan =
            self.walk.get_or_insert_with(|| Walk::new(self.run)).step(self.run, &mut self.rng);
        self.annealer.begin(&plan, REPAIR_SWEEPS, REPAIR_WARMTH, None);
        self.lap = Lap::new(REPAIR_SWEEPS, None);
        self.work(4)
    }

    fn begin(&mut self, sweeps: u64, afresh: bool, sketch: Option<bounds::Sketch>) -> Work {
        let (run, work) = (self.run, self.work(sweeps) / 4);
        let routed = if afresh { self.routed_plan(sweeps) } else { None };
        let coolest = COOLEST * if routed.is_some() { ROUTED_WARMTH } else { 1.0 };
        let fresh = routed.or_else(|| match self.kind {
            _ if !afresh => None,
            Runs::Ends => shaken_plan(run, self.prices, &mut self.rng),
            _ => fresh_plan(run, self.prices, sketch.as_ref(), work, &mut self.rng),
        });
        let free = self.kind == Runs::Short && sketch.is_none();
        let warmth = coolest * if free { HOTTEST.1 } else { HOTTEST.0 }.powf(self.rng.random());
        self.lap = Lap::new(sweeps, None);
        let Some((plan, work)) = fresh else {
            self.annealer.begin(&run.best_plan(), sweeps, warmth, None);
            return 0;
        };
        self.annealer.begin(&plan, sweeps, warmth, sketch);
        run.offer(plan, Source::Dispatch);
        work
    }

    /// A start from the prices' routes, where they pay; and the work done.
    fn routed_plan(&mut self, sweeps: u64) -> Option<(Plan, Work)> {
        if !matches!(self.kind, Runs::Long | Runs::Routed) || sweeps < SCOUTED_SWEEPS {
            return None;
        }
        let (run, prices) = (self.run, self.prices);
        let scout =
            self.scout.get_or_insert_with(|| Scout::new(run, prices, mean_time(run.shop())));
        let (order, work) = scout.as_mut()?.order(run, &mut self.rng)?;
        let (plan, more) = dispatched(run, prices, None, &order, &mut self.rng)?;
        Some((plan, work + more))
    }

    fn work(&self, sweeps: u64) -> Work {
        sweeps * self.run.shop().ops() as Work * SWEEP_WORK
    }

    fn offer(&mut self) {
        self.lap.offered = self.lap.done;
        if let Some(plan) = self.annealer.take() {
            if let Some(walk) = &mut self.walk {
                walk.repaired = Some(plan.clone());
            }
            self.run.offer(plan, Source::LocalSearch);
        }
    }
}

impl Task for Searcher<'_, '_> {
    fn step(&mut self) -> Option<Work> {
        if self.lap.done >= self.lap.planned && self.lap.time.is_none() {
            self.offer();
            self.runs += 1;
            if self.kind == Runs::Routed && matches!(self.scout, Some(None)) {
                return None;
            }
            return Some(match self.kind {
                Runs::Long | Runs::Orders | Runs::Ends => self.begin_long(),
                Runs::Short => self.begin_short(),
                Runs::Kicked => self.begin_kicked(),
                Runs::Rimmed => self.begin_rimmed(),
                Runs::Routed => self.begin(ROUTED_SWEEPS * luby(self.runs), true, None),
            });
        }
        let sweeps = ((STEP_OPERATIONS / self.run.shop().ops()) as u64).clamp(1, SWEEPS.0);
        let record = if self.kind == Runs::Kicked { Tick::MAX } else { self.run.upper() };
        let mut work = 0;
        for _ in 0..if matches!(self.kind, Runs::Orders | Runs::Ends) { 1 } else { sweeps } {
            work += self.annealer.sweep(self.lap.progress(), record, &mut self.rng);
            self.lap.done += 1;
        }
        if self.lap.done >= self.lap.offered + OFFER_SWEEPS
            || self.annealer.best() <= self.run.lower()
        {
            self.offer();
        }
        Some(work)
    }

    fn reluctance(&self) -> f64 {
        if self.kind == Runs::Rimmed { (self.gap() / RIM_GAP).max(1.0).powi(2) } else { 1.0 }
    }

    fn finish(&mut self) {
        if self.runs > 0 {
            self.annealer.wind_up(self.run.upper());
        }
        self.offer();
    }
}
