//! One run of simulated annealing on an order: sweeps along it, at a falling heat.

use rand::Rng;

use super::evaluator::Evaluator;
use super::moves::{Move, Mover};
use super::routes::{Route, Routes};
use crate::bounds::Sketch;
use crate::run::{Random, Work};
use crate::search::annealing::{Anneal, QUANTILES, RISES, between, quench};
use crate::shop::{NEVER, Plan, Score};

/// One sweep covers at most this many places, so that it is brief in a shop of any size. Where an
/// accepted move is timed to the end of the order, the places times the operations are limited too.
const STRETCH: (usize, usize) = (256, 100_000);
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

/// The first two again, where every job's end counts.
const ENDS_WITH_CHOICES: [Menu; 2] = [
    &[
        (Move::Reassign, 24),
        (Move::Exchange, 24),
        (Move::ExchangeRest, 1),
        (Move::Shift, 32),
        (Move::Reroute, 16),
    ],
    &[(Move::Insert, 16), (Move::Swap, 32)],
];
const ENDS_IN_ONE_LINE: [Menu; 2] = [&[(Move::Shift, 8)], &[(Move::Insert, 48), (Move::Swap, 40)]];
/// There, moves that mainly choose machines get only this share of the heat. At the heat that an order
/// needs they would be chosen at random, and the order would be formed for a far slower shop.
const CHOICE_HEAT: f64 = 0.1;

pub(in crate::search) struct OrderAnnealer<E> {
    mover: Mover<E>,
    menus: [Menu; 2],
    heat: (f64, f64),
    /// The places of a sweep, and where the next begins.
    stretch: usize,
    place: usize,
    best: Score,
    kept: Option<Plan>,
    /// The best order with which a run has ended, and its score.
    remembered: Option<(Score, Vec<Route>, Routes)>,
}

impl<'a, E: Evaluator<'a>> OrderAnnealer<E> {
    pub fn new(evaluator: E) -> Self {
        let (shop, mover) = (evaluator.board().timer.layout.shop, Mover::new(evaluator));
        let no_wait = (1..shop.stages()).all(|i| shop.rules.stage(i - 1).max_wait == Some(0));
        let menus = match (mover.has_choices(), no_wait) {
            (true, _) if !E::IS_LOCAL => ENDS_WITH_CHOICES,
            (false, _) if !E::IS_LOCAL => ENDS_IN_ONE_LINE,
            (true, _) => WITH_CHOICES,
            (false, false) => ONE_LINE,
            (false, true) => NO_WAIT_LINE,
        };
        let stretch =
            if E::IS_LOCAL { STRETCH.0 } else { (STRETCH.1 / shop.ops()).clamp(1, STRETCH.0) };
        Self {
            mover,
            menus,
            heat: (0.0, 0.0),
            stretch,
            place: 0,
            best: NEVER,
            kept: None,
            remembered: None,
        }
    }

    fn jobs(&self) -> usize {
        self.mover.evaluator.board().jobs()
    }

    fn sweeps_in_a_pass(&self) -> u64 {
        self.jobs().div_ceil(self.stretch).max(1) as u64
    }

    /// The order as it is now.
    pub fn current(&mut self) -> Option<Plan> {
        self.mover.evaluator.board_mut().plan()
    }

    /// An order cannot hold every plan. Where this one loses by it, the best order so far may do better.
    fn load(&mut self, plan: &Plan) {
        let evaluator = &mut self.mover.evaluator;
        let last = if self.best < NEVER { evaluator.score() } else { NEVER };
        if last < self.remembered.as_ref().map_or(NEVER, |it| it.0) {
            let board = evaluator.board();
            self.remembered = Some((last, board.order.clone(), board.routes.clone()));
        }
        evaluator.board_mut().load(plan);
        evaluator.adopt(plan);
        if let Some((score, order, routes)) = &self.remembered
            && (plan.score()..evaluator.score()).contains(score)
        {
            let board = evaluator.board_mut();
            (board.order, board.routes) = (order.clone(), routes.clone());
            evaluator.adopt(plan);
        }
    }

    /// Keeps the order if its score is below `record`, and returns that score.
    fn note(&mut self, record: Score) -> Score {
        let score = self.mover.evaluator.score();
        if score < self.best.min(record) {
            self.kept = self.current().or(self.kept.take());
        }
        self.best = self.best.min(score);
        score
    }

    fn try_moves(&mut self, menu: Menu, x: usize, heat: f64, record: Score, rng: &mut Random) {
        let mut bits = rng.next_u64();
        for &(kind, rate) in menu {
            let heat =
                if !E::IS_LOCAL && kind.chooses_machines() { heat * CHOICE_HEAT } else { heat };
            for _ in 0..(rate + bits % 16) / 16 {
                let allowance = heat * RISES[rng.next_u64() as usize % QUANTILES];
                // A short order is timed whenever it seems to be the best so far.
                if self.mover.attempt(kind, x, allowance, rng)
                    && self.jobs() <= STRETCH.0
                    && self.mover.evaluator.likely_score() < self.best.min(record)
                {
                    self.note(record);
                }
            }
            bits /= 16;
        }
    }
}

impl<'a, E: Evaluator<'a>> Anneal for OrderAnnealer<E> {
    fn lengths(&self) -> (u64, u64) {
        let most = PASSES.1 * (self.jobs() as u64).pow(2);
        (PASSES.0 * self.sweeps_in_a_pass(), most.max(PASSES.0) * self.sweeps_in_a_pass())
    }

    fn begin(&mut self, plan: &Plan, sweeps: u64, warmth: f64, _: Option<Sketch>) {
        self.load(plan);
        (self.best, self.place) = (self.mover.evaluator.score(), 0);
        // It pays to melt more of the order only if there are enough passes to form it again.
        let leisure =
            (sweeps / self.sweeps_in_a_pass()) as f64 / (self.jobs().max(1) as f64).powi(2);
        self.heat = self.mover.evaluator.heats(warmth * (1.3 * leisure.powf(0.3)).clamp(0.2, 1.8));
    }

    fn sweep(&mut self, progress: f64, record: Score, rng: &mut Random) -> Work {
        let (heat, before) = (between(self.heat, progress), self.mover.evaluator.board().effort);
        let heat = if E::IS_LOCAL { heat } else { heat * quench(progress) };
        self.mover.evaluator.tune(progress);
        let places = self.place..self.jobs().min(self.place + self.stretch);
        for menu in self.menus {
            places.clone().for_each(|x| self.try_moves(menu, x, heat, record, rng));
        }
        self.place = if places.end < self.jobs() { places.end } else { 0 };
        if self.place == 0 || !E::IS_LOCAL {
            let score = self.note(record);
            self.mover.evaluator.end_pass(score);
        }
        let board = self.mover.evaluator.board();
        (1 + board.effort - before) * (30 + 3 * board.timer.layout.width as Work)
    }

    fn best(&self) -> Score {
        self.best
    }

    fn take(&mut self) -> Option<Plan> {
        self.kept.take()
    }

    fn wind_up(&mut self, record: Score) {
        self.note(record);
    }
}
