//! First schedules: a few simple orders, with each job on the machines that suit it when it comes.

use std::time::{Duration, Instant};

use rand::seq::SliceRandom;

use super::board::Board;
use super::front::Front;
use super::routes::Route;
use crate::bounds::Prices;
use crate::run::Random;
use crate::shop::{Plan, Rule, Shop, Tick, way};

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
    let mut filler = Filler::new(shop, prices, stop);
    let groups = shop.setup_groups(0..shop.stages());
    let mut ranks = vec![usize::MAX; shop.jobs()];
    preferred.iter().enumerate().rev().for_each(|(rank, &j)| ranks[groups[j]] = rank);
    let last_release = (0..shop.jobs()).map(|j| shop.rules.release(j)).max().unwrap_or(0);
    let count = if shop.rules.has(Rule::Releases) { WAVES.len() } else { 1 };
    let mut best: Option<(Tick, Vec<usize>)> = None;
    for waves in &WAVES[..count] {
        let (mut order, length) = (preferred.to_vec(), last_release / waves + 1);
        order.sort_by_key(|&j| (shop.rules.release(j) / length, ranks[groups[j]]));
        if let Some(makespan) = filler.fill(&mut order) {
            best = best.into_iter().chain([(makespan, order)]).min();
        }
    }
    let (_, mut order) = best?;
    if count > 1 {
        filler.fill(&mut order)?;
    }
    filler.plan()
}

/// The plan of a random order, for a shop in which the simple orders have none.
pub(crate) fn shuffled_plan(
    shop: &Shop,
    prices: &[Prices],
    rng: &mut Random,
    stop: &dyn Fn() -> bool,
) -> Option<Plan> {
    let (mut filler, mut order) =
        (Filler::new(shop, prices, stop), (0..shop.jobs()).collect::<Vec<_>>());
    order.shuffle(rng);
    filler.fill(&mut order)?;
    filler.plan()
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

    /// Gives the board this order, or one near it that has a timing. Returns its makespan.
    fn fill(&mut self, order: &mut [usize]) -> Option<Tick> {
        for _ in 0..MOST_TRIES {
            self.board.try_from(0);
            let mut stuck: Vec<usize> =
                order.iter().copied().filter(|&j| !self.append(j)).collect();
            if stuck.is_empty() {
                self.board.order = order.iter().map(|&j| Route::of(j)).collect();
                return Some(self.board.end_of_trial());
            }
            stuck.sort_unstable();
            order.sort_by_key(|j| stuck.binary_search(j).is_err());
        }
        None
    }

    fn plan(&mut self) -> Option<Plan> {
        self.board.timer.patience = way::MOST_TRIES_ON_A_MACHINE;
        self.board.plan()
    }

    /// Puts job `j` next. False if it has no way there; the front is then as it was.
    fn append(&mut self, j: usize) -> bool {
        let (route, front) = (Route::of(j), self.board.trial().to_vec());
        self.board.choose(route, TASTE, None);
        let found = self.board.push(route) || self.hunt(route, &front);
        if found {
            self.board.settle(route)
        } else {
            self.board.restore(&front)
        }
        found
    }

    /// Tries all of a job's machines at all times.
    fn hunt(&mut self, route: Route, front: &Front) -> bool {
        if self.hunted > GRACE && (self.stop)() {
            return false;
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
            .is_ok_and(|machines| board.routes.assign(layout, route, |_, n, _, _| machines[n]))
            && board.push(route);
        board.timer.patience = usual;
        self.hunted += began.elapsed();
        found
    }
}
