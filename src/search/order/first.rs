//! First schedules: a few simple orders, with each job on the machines that suit it when it comes.

use rand::seq::SliceRandom;

use super::board::Board;
use super::routes::Route;
use crate::bounds::Prices;
use crate::run::Random;
use crate::shop::{Plan, Rule, Shop, Tick, way};

/// A job that finds no way goes to the front, and the order is tried again, up to this many times.
const MOST_TRIES: usize = 8;
/// Jobs are gathered by family within each of so many waves of releases.
const WAVES: [Tick; 4] = [1, 4, 16, Tick::MAX];

/// The best plan of a few orders that keep to this one as far as releases and families allow.
pub(crate) fn first_plan(shop: &Shop, prices: &[Prices], preferred: &[usize]) -> Option<Plan> {
    let mut board = Board::new(shop, prices);
    let groups = shop.setup_groups(0..shop.stages());
    let mut ranks = vec![usize::MAX; shop.jobs()];
    preferred.iter().enumerate().rev().for_each(|(rank, &j)| ranks[groups[j]] = rank);
    let last_release = (0..shop.jobs()).map(|j| shop.rules.release(j)).max().unwrap_or(0);
    let count = if shop.rules.has(Rule::Releases) { WAVES.len() } else { 1 };
    let mut best: Option<(Tick, Vec<usize>)> = None;
    for waves in &WAVES[..count] {
        let (mut order, length) = (preferred.to_vec(), last_release / waves + 1);
        order.sort_by_key(|&j| (shop.rules.release(j) / length, ranks[groups[j]]));
        if let Some(makespan) = fill(&mut board, &mut order) {
            best = best.into_iter().chain([(makespan, order)]).min();
        }
    }
    let (_, mut order) = best?;
    if count > 1 {
        fill(&mut board, &mut order)?;
    }
    board.plan()
}

/// The plan of a random order, for a shop in which the simple orders have none.
pub(crate) fn shuffled_plan(shop: &Shop, prices: &[Prices], rng: &mut Random) -> Option<Plan> {
    let (mut board, mut order) = (Board::new(shop, prices), (0..shop.jobs()).collect::<Vec<_>>());
    order.shuffle(rng);
    fill(&mut board, &mut order)?;
    board.plan()
}

/// Gives the board this order, or one near it that has a timing. Returns its makespan.
fn fill(board: &mut Board, order: &mut [usize]) -> Option<Tick> {
    board.timer.patience = 10_000;
    for _ in 0..MOST_TRIES {
        board.try_from(0);
        let mut stuck: Vec<usize> = order.iter().copied().filter(|&j| !append(board, j)).collect();
        if stuck.is_empty() {
            board.order = order.iter().map(|&j| Route::of(j)).collect();
            return Some(board.end_of_trial());
        }
        stuck.sort_unstable();
        order.sort_by_key(|j| stuck.binary_search(j).is_err());
    }
    None
}

/// Puts job `j` next. False if it has no way there; the front is then as it was.
fn append(board: &mut Board, j: usize) -> bool {
    let (route, front) = (Route::of(j), board.trial().to_vec());
    board.choose(route, [1.0, 0.01], None);
    if board.push(route) {
        return true;
    }
    board.restore(&front);
    let layout = &board.timer.layout;
    let machine = |i: usize, k: usize| {
        let cell = layout.first[i] + k;
        let kind = layout.stations[cell].setups.map_or(0, |setups| setups.kinds[j]);
        (front[cell], layout.changes[cell].get(layout.kind(&front, cell), kind))
    };
    let Ok(machines) = way::find(layout.shop, j, &machine) else { return false };
    let found = board.routes.assign(layout, route, |_, n, _, _| machines[n]) && board.push(route);
    if !found {
        board.restore(&front);
    }
    found
}
