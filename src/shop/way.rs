//! A way through the shop for one job, behind whatever the machines already have.
//!
//! Under breaks and longest waits, the machine on which a job ends first may lead nowhere. This
//! search tries all machines and all times, so it also tells which jobs can never be done.

use super::error::within;
use super::rules::Naming;
use super::{Calendar, InstanceError, NEVER, Rule, RuleError, Shop, Slot, Tick, Time, limits};

/// The most slots that one search tries, and the most in a row on one machine, so that a machine
/// that leads nowhere leaves the others their turn.
const MOST_TRIES: usize = 200_000;
pub(crate) const MOST_TRIES_ON_A_MACHINE: usize = 4_000;

/// Why no way was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stuck {
    /// Every way to this stage is closed.
    Closed(usize),
    /// The job fits between no two breaks at this stage, where it may not pause.
    NoGap(usize),
    /// The breaks leave no timing within the longest waits.
    Waits,
    /// The breaks push the job beyond the last time that a result can hold.
    TooLate,
    /// There may be a way, but the search gave up.
    GaveUp,
}

/// When a machine, given by stage and number, is free for the job, and the setup that it needs.
pub(crate) type Machines<'a> = &'a dyn Fn(usize, usize) -> (Tick, Tick);

/// For each stage that job `j` visits and each machine there, whether the job can go on from it to
/// its last stage.
fn open_machines(shop: &Shop, j: usize) -> Vec<Vec<bool>> {
    let (mut open, mut next) = (Vec::<Vec<bool>>::new(), None);
    for i in shop.route(j).rev() {
        let goes_on = |k| {
            next.zip(open.last()).is_none_or(|(next, open)| {
                (0..open.len()).any(|to| open[to] && shop.transfer(next, j, k, to) < NEVER)
            })
        };
        let here = shop.row(i, j).iter().enumerate().map(|(k, &p)| p > 0 && goes_on(k)).collect();
        open.push(here);
        next = Some(i);
    }
    open.reverse();
    open
}

/// A machine for each stage that job `j` visits, such that the job starts as early as it can.
pub(crate) fn find(shop: &Shop, j: usize, machines: Machines) -> Result<Vec<usize>, Stuck> {
    let (route, open): (Vec<usize>, _) = (shop.route(j).collect(), open_machines(shop, j));
    if let Some(n) = open.iter().rposition(|machines| !machines.contains(&true)) {
        return Err(Stuck::Closed(route[n + 1]));
    }
    let options = || route.iter().flat_map(|&i| shop.options(i, j).map(move |(k, _)| (i, k)));
    let (steady, period) =
        Calendar::common_pattern(options().filter_map(|(i, k)| shop.station(i, k).calendar));
    let steady = options().map(|(i, k)| machines(i, k).0).fold(steady, Tick::max);
    let known = open.iter().map(|machines| vec![Vec::new(); machines.len()]).collect();
    let mut search =
        Search { shop, j, machines, route, open, known, steady, period, tries: 0, gave_up: false };
    let release = shop.rules.release(j);
    let first = search.choices(0).into_iter().map(|k| (search.enter(0, k, release), k));
    let Some((mut found, k)) =
        first.filter_map(|(it, k)| Some((it?, k))).min_by_key(|it| it.0.slot.end)
    else {
        return Err(search.diagnose());
    };
    let mut way = vec![k];
    for n in 1..search.route.len() {
        let arrival = found.slot.end + shop.transfer(search.route[n], j, way[n - 1], found.next);
        way.push(found.next);
        found = search.enter(n, found.next, arrival).ok_or(Stuck::GaveUp)?;
    }
    Ok(way)
}

/// A slot from which the job can go on to the end, and its machine at the next stage.
#[derive(Clone, Copy)]
struct Found {
    slot: Slot,
    next: usize,
}

/// Arrivals that were asked about, with what was found.
type Answers = Vec<(Tick, Option<Found>)>;

struct Search<'a> {
    shop: &'a Shop,
    j: usize,
    machines: Machines<'a>,
    route: Vec<usize>,
    open: Vec<Vec<bool>>,
    /// By step of the route and machine.
    known: Vec<Vec<Answers>>,
    /// From `steady` on, all repeats with `period`. A slot that is not found within one never is.
    steady: Tick,
    period: Tick,
    tries: usize,
    gave_up: bool,
}

impl Search<'_> {
    fn choices(&self, n: usize) -> Vec<usize> {
        (0..self.open[n].len()).filter(|&k| self.open[n][k]).collect()
    }

    /// The first slot on machine `k` at step `n`, from this arrival on, that leads to the end.
    fn enter(&mut self, n: usize, k: usize, arrival: Tick) -> Option<Found> {
        let station = self.shop.station(self.route[n], k);
        let answers = |&&(asked, found): &&(Tick, Option<Found>)| {
            asked <= arrival && found.is_none_or(|it| arrival <= station.entry(it.slot))
        };
        if let Some(&(_, found)) = self.known[n][k].iter().rev().take(16).find(answers) {
            return found;
        }
        let found = self.search(n, k, arrival);
        self.known[n][k].push((arrival, found));
        found
    }

    fn search(&mut self, n: usize, k: usize, arrival: Tick) -> Option<Found> {
        let (shop, i, j) = (self.shop, self.route[n], self.j);
        let (station, (free, setup)) = (shop.station(i, k), (self.machines)(i, k));
        let wait = shop.rules.stage(i).max_wait.unwrap_or(NEVER);
        let (mut least_end, last_begin) = (0, arrival.max(self.steady) + self.period);
        for _ in 0..MOST_TRIES_ON_A_MACHINE.min(MOST_TRIES.saturating_sub(self.tries)) {
            let slot = station.earliest([free, arrival, least_end], setup, shop.row(i, j)[k]);
            self.tries += 1;
            if slot.end > shop.rules.last() {
                return None;
            }
            let Some(&next_stage) = self.route.get(n + 1) else {
                return Some(Found { slot, next: 0 });
            };
            // The next machine that ends the job first, or else the end that any of them asks for.
            let (mut best, mut asked) = (None, NEVER);
            for next in self.choices(n + 1) {
                let transfer = shop.transfer(next_stage, j, k, next);
                let open = transfer < NEVER;
                if let Some(found) =
                    open.then(|| self.enter(n + 1, next, slot.end + transfer)).flatten()
                {
                    let end = shop.station(next_stage, next).entry(found.slot) - transfer - wait;
                    if end <= slot.end && best.is_none_or(|(known, _)| found.slot.end < known) {
                        best = Some((found.slot.end, next));
                    }
                    asked = asked.min(end);
                }
            }
            if let Some((_, next)) = best {
                return Some(Found { slot, next });
            } else if asked == NEVER || (slot.begin > last_begin && self.period > 1) {
                return None;
            }
            least_end = asked;
        }
        self.gave_up = true;
        None
    }

    fn diagnose(&self) -> Stuck {
        let (shop, j) = (self.shop, self.j);
        let mut arrival = shop.rules.release(j);
        for (n, &i) in self.route.iter().enumerate() {
            let end = |k| shop.station(i, k).earliest([0, arrival, 0], 0, shop.row(i, j)[k]).end;
            arrival = self.choices(n).into_iter().map(end).min().unwrap_or(NEVER);
            if arrival >= NEVER && !shop.rules.stage(i).pause {
                return Stuck::NoGap(i);
            } else if arrival > shop.rules.last() {
                return Stuck::TooLate;
            }
        }
        if self.gave_up { Stuck::GaveUp } else { Stuck::Waits }
    }
}

/// The shop without the times on machines that closed ways keep a job from using, if there are any.
/// Every bound is then sharper, and a job can go on from whichever machine it is given.
pub(super) fn without_dead_ends(shop: &Shop) -> Option<Shop> {
    if !shop.rules.trips.has_closed_way() {
        return None;
    }
    let mut times: Vec<_> =
        (0..shop.stages()).map(|i| vec![0; shop.jobs() * shop.width(i)]).collect();
    for j in 0..shop.jobs() {
        let mut reached = vec![0];
        for (i, open) in shop.route(j).zip(open_machines(shop, j)) {
            let arrives = |k| reached.iter().any(|&from| shop.transfer(i, j, from, k) < NEVER);
            reached = (0..open.len()).filter(|&k| open[k] && arrives(k)).collect();
            reached.iter().for_each(|&k| times[i][j * open.len() + k] = shop.row(i, j)[k]);
        }
    }
    let usable = shop.with_times(times);
    (usable != *shop).then_some(usable)
}

/// Refuses a shop in which some job has no way, even alone.
pub(super) fn validate(shop: &Shop, naming: &Naming) -> Result<(), InstanceError> {
    let rules = &shop.rules;
    let must_fit = (0..shop.stages()).any(|i| !rules.stage(i).pause) || rules.has(Rule::Waits);
    if !(rules.trips.has_closed_way()
        || rules.has(Rule::Breaks) && (must_fit || shop.horizon() == rules.last()))
    {
        return Ok(());
    }
    let stage = |i: usize| &naming.stages.list[i];
    for j in 0..shop.jobs() {
        let cause = match find(shop, j, &|i, k| (0, shop.station(i, k).setup(None, j))) {
            Ok(_) => continue,
            // That takes long, so it is not tried with more jobs. The solver will tell.
            Err(Stuck::GaveUp) => break,
            Err(Stuck::TooLate) => {
                return within(i128::MAX, limits::TOTAL_WORK, "for a job's end, with the breaks");
            }
            Err(Stuck::Closed(i)) => format!(
                "the transfers close every way by which it could reach stage {:?} and go on",
                stage(i)
            ),
            Err(Stuck::NoGap(i)) => format!(
                "it may not pause at stage {:?}, and no gap between the breaks is long enough",
                stage(i)
            ),
            Err(Stuck::Waits) if rules.has(Rule::Waits) => {
                let step = Time::from_millionths(naming.tick).unwrap_or_default();
                format!(
                    "the breaks leave it no start, in steps of {step}, that keeps the longest waits (max_wait)"
                )
            }
            Err(Stuck::Waits) => {
                "it may not pause, and no open way brings it to a long enough gap between breaks"
                    .into()
            }
        };
        return Err(RuleError::NoWay { job: naming.jobs.list[j].to_string(), cause }.into());
    }
    Ok(())
}
