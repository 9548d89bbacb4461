//! `auto` and `exact`: search, bounds and proofs side by side, on every thread.
//!
//! Each thread shares its work among its tasks in fixed proportions. They meet only in the run,
//! which holds the best schedule and bound, and in the provers' pool of clauses.

mod first;
mod shares;
mod shorten;

pub(crate) use first::any_plan;
pub(crate) use shorten::shorten;

use crate::bounds::{Capacity, Pricer, Prices, Raiser};
use crate::exact::{Aim, Pool, Prover};
use crate::run::{Method, Run, Task, Work, random};
use crate::search::{Runs, Searcher};
use shares::Shares;

/// The work that counts as one iteration.
const ROUND: Work = 1_000_000;
/// On a shop of so few cells, the first thread begins with this much work alone. Many need no more.
const ALONE: (usize, Work) = (1000, 300_000);
/// The memory that the threads' searches may take together, in bytes.
const SEARCH_MEMORY: usize = 600_000_000;
/// The provers' models together have at most this many clauses.
const MOST_CLAUSES: usize = 4_000_000;
/// The assignment bounds often end a run at once, so they begin with this much work in hand.
const HEAD_START: f64 = 300_000.0;
/// A prover is quick only once the makespan is low, so it waits for so many turns per clause. That of
/// bounds waits longer, as it is of no use to a shop that is soon proved.
const PROVER_WAIT: (f64, f64) = (2.0, 32.0);
/// Many shops are closed before prices could help, so all that needs them waits for this many turns.
const PRICER_WAIT: f64 = 200_000.0;
/// Most proofs come early. Where they are within reach, the share of the optimum's prover is
/// this many times as large for a thread's first work.
const EAGER: (f64, Work) = (10.0, 700_000_000);
/// The first thread keeps the search going. On the second, a bound that is still rising gains more, and
/// its prover's share is this many times as large.
const SECOND_THREAD: u32 = 4;

#[derive(Clone, Copy)]
enum Role {
    Search(Runs),
    Assignment,
    Capacity,
    Price,
    Prove(Aim),
}

struct Portfolio<'a, 'r> {
    run: &'a Run<'r>,
    prices: &'a [Prices],
    pool: Pool<'a>,
    threads: usize,
    shares: Shares,
}

impl<'a, 'r> Portfolio<'a, 'r> {
    fn new(run: &'a Run<'r>, prices: &'a [Prices]) -> Self {
        let (shop, pool) = (run.shop(), Pool::new(prices, run.upper()));
        let (mut shares, exact) = (Shares::of(shop), run.settings.method() == Method::Exact);
        if !Prover::fits(shop, &pool) {
            (shares.bound, shares.optimum) = (0, 0);
            if exact {
                run.warn("this shop is too large for a search of all schedules: exact ran as auto");
            }
        } else if exact {
            let searches = if run.settings.bare { Shares::default() } else { shares };
            shares = Shares { bound: 100, optimum: 600, ..searches };
        }
        // Each search has its own copy of the times, and of a few schedules.
        let searches =
            (shares.sweepers() + if shares.orders + shares.ends > 0 { 4 } else { 0 }).max(1);
        let room = |i| shop.rules.stage(i).buffer.map_or(0, |room| room.min(32));
        let buffers = 32 * shop.jobs() * (0..shop.stages()).map(room).sum::<usize>();
        let bytes = searches * (16 * shop.cells() + 100 * shop.ops()) + buffers;
        let threads = run.settings.threads().min(SEARCH_MEMORY / bytes).max(1);
        Self { run, prices, pool, threads, shares }
    }

    /// A thread's roles, with their shares. One thread is enough for each way to raise the bound.
    fn roles(&self, thread: usize) -> impl Iterator<Item = (Role, u32)> {
        let Shares { long, short, kicked, rimmed, routed, orders, ends, mut bound, mut optimum } =
            self.shares;
        let proves = 2 * (thread + 1) * Prover::size(self.run.shop()) <= MOST_CLAUSES;
        let (searches, has_rules) =
            (long + short + kicked + orders + ends > 0, !self.run.shop().rules.is_empty());
        if has_rules && thread == 1 {
            // The other bounds see less of the rules, so the prover's matters more.
            (bound, optimum) = (bound.max(optimum), bound.min(optimum));
        } else if thread == 1 && self.run.shop().goal.is_makespan() {
            bound *= SECOND_THREAD;
        }
        let is_second = thread + 1 == self.threads.min(2);
        let is_makespan = self.run.shop().goal.is_makespan();
        let roles = [
            (Role::Search(Runs::Long), long, true),
            (
                Role::Assignment,
                if has_rules { 5 } else { 15 },
                thread == 0 && searches && is_makespan,
            ),
            (Role::Search(Runs::Short), short, true),
            (Role::Search(Runs::Kicked), kicked, true),
            (Role::Prove(Aim::Optimum), optimum, proves),
            (Role::Prove(Aim::Bound), bound, proves && is_second),
            (Role::Search(Runs::Rimmed), rimmed, true),
            (Role::Search(Runs::Routed), routed, true),
            (Role::Search(Runs::Orders), orders, true),
            (Role::Search(Runs::Ends), ends, true),
            (Role::Capacity, 15, has_rules && is_second && searches && is_makespan),
            (Role::Price, if is_makespan { 25 } else { 100 }, is_second && searches),
        ];
        let taken = |(role, share, here)| (here && share > 0).then_some((role, share));
        roles.into_iter().filter_map(taken)
    }

    fn worker(&self, thread: usize) -> Worker<'_, 'r> {
        let Self { run, prices, ref pool, shares, .. } = *self;
        let slot = |(index, (role, share))| {
            let (id, share) = (16 * thread + index, f64::from(share));
            let (task, turn): (Box<dyn Task>, _) = match role {
                Role::Search(kind) => {
                    let rng = random(run.settings.seed, id as u64);
                    let wait = if kind == Runs::Routed { PRICER_WAIT } else { 0.0 };
                    (Box::new(Searcher::new(run, prices, kind, rng)), wait)
                }
                Role::Assignment => (Box::new(Raiser::new(run, prices)), -HEAD_START / share),
                Role::Capacity => (Box::new(Capacity::new(run)), -HEAD_START / share),
                Role::Price => (Box::new(Pricer::new(run, prices)), PRICER_WAIT),
                Role::Prove(aim) => {
                    let wait = if aim == Aim::Bound { PROVER_WAIT.1 } else { PROVER_WAIT.0 };
                    let mut prover = Prover::new(run, pool, aim, id);
                    // Neither way is the better on all shops, so the threads take them by turns.
                    prover.puts_off_twins = aim == Aim::Optimum && thread % 2 == 1;
                    (Box::new(prover), wait * Prover::size(run.shop()) as f64)
                }
            };
            let eager = matches!(role, Role::Prove(Aim::Optimum)) && shares.optimum >= 100;
            Slot { task, share, turn, eager }
        };
        let roles = self.roles(thread).take_while(|_| !run.stopped());
        Worker { run, slots: roles.enumerate().map(slot).collect(), done: 0 }
    }
}

struct Slot<'a> {
    task: Box<dyn Task + 'a>,
    share: f64,
    /// The work done, over the share. The task that is furthest behind goes next.
    turn: f64,
    eager: bool,
}

struct Worker<'a, 'r> {
    run: &'a Run<'r>,
    slots: Vec<Slot<'a>>,
    done: Work,
}

impl Worker<'_, '_> {
    /// Works until the run stops, or this much is done.
    fn work(&mut self, limit: Work) {
        while self.done < limit
            && !self.run.stopped()
            && let Some(index) = self.next()
        {
            let slot = &mut self.slots[index];
            let Some(work) = slot.task.step() else {
                self.slots.remove(index);
                continue;
            };
            let favour = if slot.eager && self.done < EAGER.1 { EAGER.0 } else { 1.0 };
            slot.turn += work as f64 * slot.task.reluctance() / slot.share / favour;
            (self.done / ROUND..(self.done + work) / ROUND).for_each(|_| self.run.count_round());
            self.done += work;
        }
        self.slots.iter_mut().for_each(|slot| slot.task.finish());
    }

    fn next(&self) -> Option<usize> {
        (0..self.slots.len()).min_by(|&a, &b| self.slots[a].turn.total_cmp(&self.slots[b].turn))
    }
}

pub(crate) fn solve(run: &Run, prices: &[Prices]) {
    if run.stopped() {
        return;
    }
    let portfolio = &Portfolio::new(run, prices);
    let mut first = None;
    if run.shop().cells() < ALONE.0 {
        first.insert(portfolio.worker(0)).work(ALONE.1);
    }
    std::thread::scope(|scope| {
        for thread in (1..portfolio.threads).take_while(|_| !run.stopped()) {
            let work = move || portfolio.worker(thread).work(Work::MAX);
            if let Err(error) = std::thread::Builder::new().spawn_scoped(scope, work) {
                run.warn(format!("a thread could not be started: {error}"));
                break;
            }
        }
        first.unwrap_or_else(|| portfolio.worker(0)).work(Work::MAX);
    });
}
