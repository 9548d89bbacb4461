//! First schedules: a few simple orders, with each job on the machines that suit it when it comes.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use rand::seq::SliceRandom;

use super::board::Board;
use super::front::Front;
use super::routes::{Ahead, Route, Routes};
use crate::bounds::Prices;
use crate::run::Random;
use crate::shop::{NEVER, Objective, Plan, Rule, Score, Shop, Tick, way};

/// A job that finds no way goes to the front, and the order is tried again, up to this many times.
const MOST_TRIES: usize = 8;
/// Jobs are gathered by family within each of so many waves of releases.
const WAVES: [Tick; 4] = [1, 4, 16, Tick::MAX];

/// The thrift and the snugness with which machines are chosen.
const TASTE: [f64; 2] = [1.0, 0.01];
/// A first schedule is due even if the time is up, so a stop counts only after hunting this long.
const GRACE: Duration = Duration::from_millis(300);

/// The best plan of a few orders that keep to this one as far as releases and families allow.
pub(crate) fn first_plan(
    shop: &Shop,
    prices: &[Prices],
    preferred: &[usize],
    stop: &dyn Fn() -> bool,
) -> Option<Plan> {
    let groups = shop.setup_groups(0..shop.stages());
    let mut ranks = vec![usize::MAX; shop.jobs()];
    preferred.iter().enumerate().rev().for_each(|(rank, &j)| ranks[groups[j]] = rank);
    let last_release = (0..shop.jobs()).map(|j| shop.rules.release(j)).max().unwrap_or(0);
    let count = if shop.rules.has(Rule::Releases) { WAVES.len() } else { 1 };
    let in_waves = |waves: &Tick| {
        let (mut order, length) = (preferred.to_vec(), last_release / waves + 1);
        order.sort_by_key(|&j| (shop.rules.release(j) / length, ranks[groups[j]]));
        order
    };
    best_of_orders(shop, prices, WAVES[..count].iter().map(in_waves), stop)
}

/// The best plan of these orders of all jobs. Once it has one, a stop leaves the others untried.
pub(crate) fn best_of_orders(
    shop: &Shop,
    prices: &[Prices],
    orders: impl Iterator<Item = Vec<usize>>,
    stop: &dyn Fn() -> bool,
) -> Option<Plan> {
    let (mut filler, began) = (Filler::new(shop, prices, stop), Instant::now());
    let mut best: Option<(Score, Vec<Route>, Routes)> = None;
    for order in orders {
        if let Some(score) = filler.fill(order)
            && best.as_ref().is_none_or(|best| score < best.0)
        {
            best = Some((score, filler.board.order.clone(), filler.board.routes.clone()));
        }
        if best.is_some() && began.elapsed() > GRACE && stop() {
            break;
        }
    }
    (_, filler.board.order, filler.board.routes) = best?;
    filler.board.timer.patience = way::MOST_TRIES_ON_A_MACHINE;
    filler.board.plan()
}

/// The plan of a random order, for a shop in which the simple orders have none.
pub(crate) fn shuffled_plan(
    shop: &Shop,
    prices: &[Prices],
    rng: &mut Random,
    stop: &dyn Fn() -> bool,
) -> Option<Plan> {
    let mut order: Vec<usize> = (0..shop.jobs()).collect();
    order.shuffle(rng);
    best_of_orders(shop, prices, [order].into_iter(), stop)
}

/// Puts jobs on a board, one after another.
struct Filler<'a> {
    board: Board<'a>,
    stop: &'a dyn Fn() -> bool,
    /// The time spent in hunting for ways between breaks.
    hunted: Duration,
}

impl<'a> Filler<'a> {
    fn new(shop: &'a Shop, prices: &[Prices], stop: &'a dyn Fn() -> bool) -> Self {
        Self { board: Board::new(shop, prices), stop, hunted: Duration::ZERO }
    }

    /// Gives the board this order, or one near it that has a timing. Returns its score.
    fn fill(&mut self, mut order: Vec<usize>) -> Option<Score> {
        let (shop, origin) = (self.board.timer.layout.shop, &self.board.origin);
        let mut ends: Vec<Tick> = origin.jobs.iter().map(|job| job.ready).collect();
        order.retain(|&j| origin.is_open(shop, j));
        for _ in 0..MOST_TRIES {
            // A job that holds a machine must go before all that need it, and the last stages' first.
            let outsets = &self.board.origin.jobs;
            order.sort_by_key(|&j| Reverse(outsets[j].is_tied().then_some(outsets[j].stage)));
            self.board.try_from(0);
            // Where only the late jobs are counted, one that would be late may as well be last.
            let deadline = |j| match shop.goal.objective() {
                Objective::LateJobs => shop.goal.due(j),
                _ => NEVER,
            };
            let late: Vec<_> = order
                .extract_if(.., |&mut j| {
                    !self.append(j, deadline(j), &mut ends) && deadline(j) < NEVER
                })
                .collect();
            late.iter().for_each(|&j| _ = self.append(j, NEVER, &mut ends));
            order.extend(late);
            if order.iter().all(|&j| ends[j] < NEVER) {
                self.board.order = order.iter().map(|&j| Route::of(j)).collect();
                return Some(shop.goal.score(&ends));
            }
            order.sort_by_key(|&j| ends[j] < NEVER);
        }
        None
    }

    /// Puts job `j` next, and notes its end. False if it has no way there that ends by the deadline;
    /// the front is then as it was.
    fn append(&mut self, j: usize, deadline: Tick, ends: &mut [Tick]) -> bool {
        let (route, front) = (Route::of(j), self.board.trial().to_vec());
        self.board.choose(route, TASTE, Ahead::Nothing);
        ends[j] = self.board.push(route);
        if ends[j] >= NEVER {
            ends[j] = self.hunt(route, &front);
        }
        let found = ends[j] < NEVER && (ends[j] <= deadline || self.board.origin.jobs[j].is_tied());
        if found {
            self.board.settle(route)
        } else {
            self.board.restore(&front)
        }
        found
    }

    /// Tries all of a job's machines at all times, unless it has begun. Returns its end.
    fn hunt(&mut self, route: Route, front: &Front) -> Tick {
        if self.board.origin.jobs[route.job()].stage > 0 || self.hunted > GRACE && (self.stop)() {
            return NEVER;
        }
        let (board, began, j) = (&mut self.board, Instant::now(), route.job());
        board.restore(front);
        let usual = std::mem::replace(&mut board.timer.patience, way::MOST_TRIES_ON_A_MACHINE);
        let layout = &board.timer.layout;
        let machine = |i: usize, k: usize| {
            let cell = layout.first[i] + k;
            let kind = layout.stations[cell].setups.map_or(0, |setups| setups.kinds[j]);
            (front[cell], layout.changes[cell].get(layout.kind(front, cell), kind))
        };
        let found = way::find(layout.shop, j, &machine)
            .is_ok_and(|machines| board.routes.assign(layout, route, |_, n, _, _| machines[n]));
        let end = if found { board.push(route) } else { NEVER };
        board.timer.patience = usual;
        self.hunted += began.elapsed();
        end
    }
}
