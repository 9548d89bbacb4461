//! One run of simulated annealing on an order: sweeps along it, at a falling heat.

use rand::RngExt;

use super::board::Board;
use super::moves::{Move, Mover};
use crate::bounds::{Prices, Sketch};
use crate::run::{Random, Work};
use crate::search::{Anneal, knob, mean_time};
use crate::shop::{NEVER, Plan, Shop, Tick};

pub(in crate::search) struct OrderAnnealer<'a> {
    mover: Mover<'a>,
    mean_time: f64,
    heat: (f64, f64),
    softness: (f64, f64),
    /// The moves of a near sweep and of a far one, each with how often it is tried at a place.
    menu: Vec<(Move, f64)>,
    best: Tick,
    kept: Option<Plan>,
    stats: [(u64, u64, u64); 8],
    aim: f64,
}

impl<'a> OrderAnnealer<'a> {
    pub fn new(shop: &'a Shop, prices: &[Prices]) -> Self {
        let mover = Mover::new(Board::new(shop, prices));
        let menu = match mover.has_choices() {
            true => vec![
                (Move::Reassign, knob("M0", 3.0)),
                (Move::Exchange, knob("M1", 3.0)),
                (Move::ExchangeRest, knob("M2", 0.1)),
                (Move::Shift, knob("M3", 2.0)),
                (Move::Reroute, knob("M4", 1.0)),
                (Move::Insert, knob("M5", 0.5)),
                (Move::Swap, knob("M6", 2.0)),
                (Move::Rotate, knob("M7", 0.5)),
            ],
            false => vec![
                (Move::Shift, knob("M3", 1.0)),
                (Move::Insert, knob("M5", 1.0)),
                (Move::Swap, knob("M6", 2.0)),
                (Move::Rotate, knob("M7", 4.0)),
            ],
        };
        let (heat, softness) = ((0.0, 0.0), (0.0, 0.0));
        Self {
            mover,
            mean_time: mean_time(shop),
            heat,
            softness,
            menu,
            best: NEVER,
            kept: None,
            stats: [(0, 0, 0); 8],
            aim: knob("AIM", 0.0),
        }
    }

    fn note(&mut self, record: Tick) -> Tick {
        let makespan = self.mover.board.makespan();
        if makespan < self.best.min(record) {
            self.kept = self.mover.board.plan().or(self.kept.take());
        }
        self.best = self.best.min(makespan);
        makespan
    }
}

impl Drop for OrderAnnealer<'_> {
    fn drop(&mut self) {
        if knob("STATS", 0.0) > 0.0 {
            eprintln!("effort {}M", self.mover.board.effort / 1000000);
            for &(m, _) in &self.menu {
                let s = self.stats[m as usize];
                eprintln!(
                    "{m:?} tried {}k accepted {}k effort {}M",
                    s.0 / 1000,
                    s.1 / 1000,
                    s.2 / 1000000
                );
            }
        }
    }
}

impl Anneal for OrderAnnealer<'_> {
    fn begin(&mut self, plan: &Plan, _sweeps: u64, warmth: f64, _: Option<Sketch>) {
        self.mover.board.load(plan);
        self.best = self.mover.board.makespan();
        self.heat = (warmth * knob("H0", 0.1) * self.mean_time, knob("H1", 0.02) * self.mean_time);
        let soft = if self.mover.has_choices() { 0.1 } else { 0.0 };
        self.softness =
            (knob("S0", soft) * self.mean_time, knob("S1", soft / 2.0) * self.mean_time);
    }

    fn sweep(&mut self, progress: f64, record: Tick, rng: &mut Random) -> Work {
        let between = |(first, last): (f64, f64)| {
            if first == 0.0 { 0.0 } else { first * (last / first).powf(progress.min(1.0)) }
        };
        let (heat, before) = (between(self.heat), self.mover.board.effort);
        self.mover.board.soften_by(between(self.softness));
        let jobs = self.mover.board.jobs();
        for far in [false, true] {
            for x in 0..jobs {
                for index in 0..self.menu.len() {
                    let (kind, rate) = self.menu[index];
                    if kind.is_far() != far {
                        continue;
                    }
                    for _ in 0..(rate + rng.random::<f64>()) as usize {
                        let allowance =
                            heat * crate::search::heat::RISES[rng.random::<u32>() as usize % 64];
                        let effort = self.mover.board.effort;
                        let accepted = self.mover.attempt(kind, x, allowance, rng);
                        let s = &mut self.stats[kind as usize];
                        *s = (
                            s.0 + 1,
                            s.1 + u64::from(accepted),
                            s.2 + self.mover.board.effort - effort,
                        );
                        if accepted
                            && jobs <= 300
                            && self.mover.late + self.mover.board.target < self.best.min(record)
                        {
                            self.note(record);
                        }
                    }
                }
            }
            let makespan = self.note(record);
            if self.mover.board.timer.layout.has_breaks() && makespan < NEVER {
                self.mover.board.aim_at(if self.aim == 0.0 { makespan } else { self.best - 1 });
            }
        }
        let layout = &self.mover.board.timer.layout;
        (self.mover.board.effort - before) * (20 + 2 * layout.width as Work)
    }

    fn best(&self) -> Tick {
        self.best
    }

    fn take(&mut self) -> Option<Plan> {
        self.kept.take()
    }
}
