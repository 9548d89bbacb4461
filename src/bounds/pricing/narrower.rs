//! Prices that fail to refute a score still tell where the operations of such a schedule lie.
//!
//! The jobs of a real schedule pay no more than all time on sale. So none of them pays more than its
//! cheapest route and the slack, and no operation ends where every route through it would.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::ascent::Pace;
use super::bargain::Bargain;
use super::kernel::NO_WAY;
use super::network::Network;
use super::router::Router;
use super::start::Start;
use super::tariff::Tariff;
use crate::bounds::Prices;
use crate::run::{Run, Work};
use crate::shop::{Score, Tick};

/// The steps of each round for one score. A later one is run only if the share of slack that the
/// last has left is below the second figure.
const ROUNDS: [(u32, f64); 3] = [(300, 1.0), (1200, 0.05), (4000, 0.02)];
/// A gap of fewer cells between an operation's ends is not worth telling.
const LEAST_GAP: usize = 4;

/// When an operation may end on one machine.
#[derive(Clone, Debug)]
pub(crate) struct Room {
    pub stage: usize,
    pub job: usize,
    pub machine: usize,
    /// Apart, and in their order. With none, the operation cannot take the machine.
    pub ends: Vec<RangeInclusive<Tick>>,
}

/// What holds for every schedule within a score.
pub(crate) enum Narrowing {
    /// There is none.
    Refuted,
    /// Its operations keep to these rooms. Those that have none may be anywhere.
    Rooms(Vec<Room>),
}

/// Searches for prices for one score after another.
pub(crate) struct Narrower {
    bargain: Bargain,
    zero: Tick,
    step_work: Work,
    /// The score in question, the round that it is in, and the steps done of that.
    score: Option<Score>,
    round: usize,
    done: u32,
    /// The round's least share of slack, with that slack and its prices.
    best: Option<(f64, i64, Tariff)>,
}

impl Narrower {
    /// For scores below the run's best. `None` if the goal is a sum, or the shop has a past or is too large.
    pub fn new(run: &Run, prices: &[Prices]) -> Option<Self> {
        let shop = run.shop();
        if shop.goal.is_sum() && !shop.goal.is_makespan() || shop.rules.past.is_some() {
            return None;
        }
        let start = Start::new(run.instance(), prices, run.lower(), &run.best_plan());
        start.bargain(usize::MAX, &|| run.stopped()).map(Self::of)
    }

    pub(super) fn of((bargain, zero): (Bargain, Tick)) -> Self {
        let step_work = bargain.work();
        Self { bargain, zero, step_work, score: None, round: 0, done: 0, best: None }
    }

    pub fn step_work(&self) -> Work {
        self.step_work
    }

    /// Whether more steps could tell more about this score.
    pub fn is_keen(&self, score: Score) -> bool {
        (self.score != Some(score) || self.round < ROUNDS.len())
            && (1..=self.bargain.network.cells).contains(&self.horizon(score))
    }

    /// The first horizon, in cells, that is no shorter than that of a score.
    fn horizon(&self, score: Score) -> usize {
        ((self.zero + score).max(0) as usize).div_ceil(self.bargain.network.step as usize)
    }

    /// Moves the prices once, for a score that it is keen on. A round ends with a finding.
    pub fn step(&mut self, score: Score) -> Option<Narrowing> {
        if self.score.replace(score) != Some(score) {
            self.bargain.move_to(self.horizon(score));
            (self.round, self.done, self.best) = (0, 0, None);
        }
        let Some(slack) = self.bargain.route() else {
            self.round = ROUNDS.len();
            return Some(Narrowing::Refuted);
        };
        let (length, share) = (ROUNDS[self.round].0, self.bargain.share(slack));
        if 4 * self.done >= 3 * length && self.best.as_ref().is_none_or(|best| share < best.0) {
            self.best = Some((share, slack, self.bargain.tariff.clone()));
        }
        self.bargain.answer(Pace::at(self.done, length));
        self.done = (self.done + 1) % length;
        let (share, slack, tariff) = self.best.take_if(|_| self.done == 0)?;
        self.round = match ROUNDS.get(self.round + 1) {
            Some(&(_, most)) if share < most => self.round + 1,
            _ => ROUNDS.len(),
        };
        Some(Narrowing::Rooms(rooms(&self.bargain.network, &tariff, slack)))
    }
}

/// The rooms of all operations, at prices that leave this slack.
fn rooms(network: &Network, tariff: &Tariff, slack: i64) -> Vec<Room> {
    let (mut router, mut rooms) = (Router::default(), Vec::new());
    for (j, job) in network.jobs.iter().enumerate() {
        let least = router.cost(job, tariff, tariff.horizon()).last().copied().unwrap_or(NO_WAY);
        let most = (i64::from(least) + slack).min(i64::from(NO_WAY) - 1);
        let pools = job.iter().flat_map(|node| &node.legs).map(|leg| leg.pool);
        let mut open: BTreeMap<usize, Vec<bool>> =
            pools.map(|pool| (pool, vec![false; tariff.horizon() + 1])).collect();
        router.through(job, tariff, |leg, end, cost| {
            if let Some(cells) = open.get_mut(&leg.pool).filter(|_| i64::from(cost) <= most) {
                cells[end] = true;
            }
        });
        for (pool, cells) in open {
            let (pool, ends) = (&network.pools[pool], stretches(&cells, network.step));
            let room =
                |&machine: &usize| Room { stage: pool.stage, job: j, machine, ends: ends.clone() };
            rooms.extend(pool.machines.iter().map(room));
        }
    }
    rooms
}

/// The ticks of the open cells, with short gaps closed.
fn stretches(open: &[bool], step: Tick) -> Vec<RangeInclusive<Tick>> {
    let mut stretches: Vec<[usize; 2]> = Vec::new();
    for cell in (0..open.len()).filter(|&cell| open[cell]) {
        match stretches.last_mut() {
            Some([_, last]) if cell - *last <= LEAST_GAP => *last = cell,
            _ => stretches.push([cell, cell]),
        }
    }
    let ticks = |[first, last]: [usize; 2]| first as Tick * step..=(last as Tick + 1) * step - 1;
    stretches.into_iter().map(ticks).collect()
}
