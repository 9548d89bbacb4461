//! One run of simulated annealing on an order: sweeps along it, at a falling heat and softness.

use rand::Rng;

use super::board::Board;
use super::moves::{Move, Mover};
use super::routes::{Route, Routes};
use crate::bounds::{Prices, Sketch};
use crate::run::{Random, Work};
use crate::search::annealing::{Anneal, QUANTILES, RISES, between, mean_setup, mean_time};
use crate::shop::{NEVER, Plan, Shop, Tick};

/// One sweep covers at most this many places, so that it is brief in a shop of any size.
const STRETCH: usize = 256;
/// The first and the last heat with one machine a stage, in mean operations with their setups. More
/// machines share each delay, and so lower the two by these powers of their number.
const HEAT: (f64, f64) = (0.08, 0.024);
const SHARING: (f64, f64) = (1.0, 1.8);
/// The softness at the start and at the end, in the same unit.
const SOFTNESS: (f64, f64) = (0.25, 0.06);
/// A run makes at least so many passes along the order, and at most so many times the jobs squared.
const PASSES: (u64, u64) = (4, 2);

/// How often each move is tried at a place, in sixteenths.
type Menu = &'static [(Move, u64)];

/// Moves between near places come first, as they keep the fronts up to date in passing.
const WITH_CHOICES: [Menu; 2] = [
    &[
        (Move::Reassign, 48),
        (Move::Exchange, 48),
        (Move::ExchangeRest, 1),
        (Move::Shift, 32),
        (Move::Reroute, 12),
    ],
    &[(Move::Insert, 8), (Move::Swap, 48), (Move::Rotate, 2)],
];
const ONE_LINE: [Menu; 2] =
    [&[(Move::Shift, 12)], &[(Move::Insert, 16), (Move::Swap, 80), (Move::Rotate, 8)]];
/// Where no job waits, two neighbours have a fixed distance, and long stretches move as a whole.
const NO_WAIT_LINE: [Menu; 2] = [&[], &[(Move::Insert, 4), (Move::Rotate, 160)]];

pub(in crate::search) struct OrderAnnealer<'a> {
    shop: &'a Shop,
    mover: Mover<'a>,
    menus: [Menu; 2],
    /// A mean operation with its setup.
    unit: f64,
    heat: (f64, f64),
    softness: (f64, f64),
    /// Where the next sweep begins.
    place: usize,
    best: Tick,
    kept: Option<Plan>,
    /// The best order with which a run has ended, and its makespan.
    remembered: Option<(Tick, Vec<Route>, Routes)>,
}

impl<'a> OrderAnnealer<'a> {
    pub fn new(shop: &'a Shop, prices: &[Prices]) -> Self {
        let (mover, unit) =
            (Mover::new(Board::new(shop, prices)), mean_time(shop) + mean_setup(shop));
        let no_wait = (1..shop.stages()).all(|i| shop.rules.stage(i - 1).max_wait == Some(0));
        let menus = match (mover.has_choices(), no_wait) {
            (true, _) => WITH_CHOICES,
            (false, false) => ONE_LINE,
            (false, true) => NO_WAIT_LINE,
        };
        // In one tight line every change moves the makespan, so softness would only cost time.
        let soft = if mover.has_choices() || !shop.rules.looks_back() { unit } else { 0.0 };
        let softness = (SOFTNESS.0 * soft, SOFTNESS.1 * soft);
        Self {
            shop,
            mover,
            menus,
            unit,
            heat: (0.0, 0.0),
            softness,
            place: 0,
            best: NEVER,
            kept: None,
            remembered: None,
        }
    }

    fn sweeps_in_a_pass(&self) -> u64 {
        self.shop.jobs().div_ceil(STRETCH) as u64
    }

    /// The order as it is now.
    pub fn current(&mut self) -> Option<Plan> {
        self.mover.board.plan()
    }

    /// An order cannot hold every plan. Where this one loses by it, the best order so far may do better.
    fn load(&mut self, plan: &Plan) {
        let board = &mut self.mover.board;
        let last = if self.best < NEVER { board.makespan() } else { NEVER };
        if last < self.remembered.as_ref().map_or(NEVER, |it| it.0) {
            self.remembered = Some((last, board.order.clone(), board.routes.clone()));
        }
        board.load(plan);
        if let Some((makespan, order, routes)) = &self.remembered
            && (plan.makespan()..board.makespan()).contains(makespan)
        {
            board.reload(order.clone(), routes.clone());
        }
    }

    /// Times the whole order, keeps it if it is below `record`, and returns its makespan.
    fn note(&mut self, record: Tick) -> Tick {
        let makespan = self.mover.board.makespan();
        if makespan < self.best.min(record) {
            self.kept = self.current().or(self.kept.take());
        }
        self.best = self.best.min(makespan);
        makespan
    }

    fn try_moves(&mut self, menu: Menu, x: usize, heat: f64, record: Tick, rng: &mut Random) {
        let mut bits = rng.next_u64();
        for &(kind, rate) in menu {
            for _ in 0..(rate + bits % 16) / 16 {
                let allowance = heat * RISES[rng.next_u64() as usize % QUANTILES];
                // A short order is timed whenever it seems to be the best so far.
                if self.mover.attempt(kind, x, allowance, rng)
                    && self.shop.jobs() <= STRETCH
                    && self.mover.late + self.mover.board.target < self.best.min(record)
                {
                    self.note(record);
                }
            }
            bits /= 16;
        }
    }
}

impl Anneal for OrderAnnealer<'_> {
    fn lengths(&self) -> (u64, u64) {
        let most = PASSES.1 * (self.shop.jobs() as u64).pow(2);
        (PASSES.0 * self.sweeps_in_a_pass(), most.max(PASSES.0) * self.sweeps_in_a_pass())
    }

    fn begin(&mut self, plan: &Plan, sweeps: u64, warmth: f64, _: Option<Sketch>) {
        self.load(plan);
        (self.best, self.place) = (self.mover.board.makespan(), 0);
        let (jobs, stages) = (self.shop.jobs() as f64, self.shop.stages() as f64);
        let width = self.shop.cells() as f64 / jobs / stages;
        // It pays to melt more of the order only if there are enough passes to form it again.
        let leisure = (sweeps / self.sweeps_in_a_pass()) as f64 / jobs.powi(2);
        let melting = warmth * (1.3 * leisure.powf(0.3)).clamp(0.2, 1.8);
        // Each of a long order's many breaks swallows a small gain, and makes much of a small loss.
        // So do a few, where a job that misses one holds up the line behind it.
        let is_fragile = self.mover.board.timer.layout.has_breaks()
            && (self.shop.jobs() > STRETCH
                || self.shop.rules.looks_back() && self.shop.jobs() > STRETCH / 8);
        self.mover.leeway = if is_fragile { 0 } else { Tick::MAX };
        let first = self.unit * melting * HEAT.0 / width.powf(SHARING.0);
        self.heat = (first, (first / 2.5).min(self.unit * HEAT.1 / width.powf(SHARING.1)));
    }

    fn sweep(&mut self, progress: f64, record: Tick, rng: &mut Random) -> Work {
        let (heat, before) = (between(self.heat, progress), self.mover.board.effort);
        self.mover.board.soften_by(between(self.softness, progress));
        let places = self.place..self.shop.jobs().min(self.place + STRETCH);
        for menu in self.menus {
            places.clone().for_each(|x| self.try_moves(menu, x, heat, record, rng));
        }
        self.place = places.end % self.shop.jobs();
        if self.place == 0 {
            // Breaks do not move with the jobs, so the backward fronts must count from the true end.
            let makespan = self.note(record);
            if self.mover.board.timer.layout.has_breaks() && makespan < NEVER {
                self.mover.board.aim_at(makespan);
            }
        }
        (1 + self.mover.board.effort - before)
            * (30 + 3 * self.mover.board.timer.layout.width as Work)
    }

    fn best(&self) -> Tick {
        self.best
    }

    fn take(&mut self) -> Option<Plan> {
        self.kept.take()
    }

    fn wind_up(&mut self, record: Tick) {
        self.note(record);
    }
}
