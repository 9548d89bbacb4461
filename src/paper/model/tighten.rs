//! What `--tighten` adds to the full model. Some optimal schedule meets all of it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use good_lp::{Expression, Variable, constraint};

use super::grid::Grid;
use super::stage::{Stage, Window};
use super::target::Target;
use crate::highs::Program;
use crate::shop::{Plan, Shop, Tick};

/// The most load rows of a machine at each end. More of them slow the LP for little gain.
const LOAD_ROWS: usize = 8;

/// By stage and job: an operation starts after the job's release and its least work and transfers
/// before it, and leaves time for the least after it before its deadline.
pub(super) fn windows(grid: &Grid, target: &Target) -> Vec<Vec<Window>> {
    let (stages, jobs) = (grid.shop.stages(), grid.shop.jobs());
    let mut windows = vec![Vec::with_capacity(jobs); stages];
    for (j, deadline) in target.deadlines.iter().enumerate() {
        let step = |i| grid.least_transfer(i, j) + grid.least(i, j);
        let (mut ends, mut tail) = (grid.release(j), (0..stages).map(step).sum::<Tick>());
        for (i, windows) in windows.iter_mut().enumerate() {
            (ends, tail) = (ends + step(i), tail - step(i));
            windows.push(Window { opens: ends - grid.least(i, j), closes: deadline - tail });
        }
    }
    windows
}

/// Adds the rows to a full model with these stages and, unless the goal is a sum, this `largest` term.
pub(super) fn add_rows(
    program: &mut Program,
    (grid, target): (&Grid, &Target),
    (stages, largest): (&[Stage], Option<Variable>),
    windows: &[Vec<Window>],
) {
    for (i, (stage, windows)) in stages.iter().zip(windows).enumerate() {
        // Jobs on different machines need no order, so Y is left no choice there.
        for (&(j, l), pair) in &stage.pairs {
            let row = constraint!(pair.y <= pair.w);
            program.row(format_args!("apart({},{},{})", i + 1, j + 1, l + 1), row);
        }
        match largest {
            Some(largest) => add_loads(program, (grid, target), (i, stage, largest), windows),
            None => add_queues(program, grid, (i, stage), windows),
        }
        order_twin_machines(program, &grid.shop, i, stage);
    }
    order_twin_jobs(program, &grid.shop, stages);
}

/// Under the largest tardiness, a job's tail is what it still has to do, less its due date.
fn add_loads(
    program: &mut Program,
    (grid, target): (&Grid, &Target),
    (i, stage, largest): (usize, &Stage, Variable),
    windows: &[Window],
) {
    for k in 0..grid.shop.width(i) {
        let visit = |(j, x): (usize, Variable)| {
            let tail = target.deadlines[j] - windows[j].closes - target.due(j)?;
            Some(Visit { work: grid.length(grid.time(i, j, k)) * x, head: windows[j].opens, tail })
        };
        let visits: Vec<Visit> = stage.jobs_of(k).filter_map(visit).collect();
        for (index, load) in loads(grid, &visits).enumerate() {
            let row = constraint!(load <= largest);
            program.row(format_args!("load({},{},{})", i + 1, k + 1, index + 1), row);
        }
    }
}

/// For a sum: a job ends after the least work of all jobs that are before it on its machine.
fn add_queues(program: &mut Program, grid: &Grid, (i, stage): (usize, &Stage), windows: &[Window]) {
    let opens = grid.shop.visitors(i).map(|j| windows[j].opens).min().unwrap_or(0);
    let mut ahead = vec![Expression::from(grid.length(opens)); windows.len()];
    for (&(j, l), pair) in &stage.pairs {
        ahead[j] += grid.length(grid.least(i, l)) * pair.y;
        ahead[l] += grid.length(grid.least(i, j)) * (pair.w - pair.y);
    }
    for j in grid.shop.visitors(i) {
        let row = constraint!(stage.c[j] >= ahead[j].clone() + stage.p[j].clone());
        program.row(format_args!("queue({},{})", i + 1, j + 1), row);
    }
}

/// A job that a machine could do.
struct Visit {
    work: Expression,
    head: Tick,
    tail: Tick,
}

/// For a set of a machine's jobs: their least head, the work that it takes on, and their least
/// tail. No schedule is better. The sets are those with a head, or a tail, of at least some value.
fn loads<'a>(grid: &'a Grid, visits: &'a [Visit]) -> impl Iterator<Item = Expression> + 'a {
    let thresholds = |of: fn(&Visit) -> Tick| {
        visits.iter().map(of).collect::<BTreeSet<_>>().into_iter().take(LOAD_ROWS)
    };
    let by_head = thresholds(|visit| visit.head).map(|head| (head, Tick::MIN));
    let by_tail = thresholds(|visit| visit.tail).skip(1).map(|tail| (0, tail));
    by_head.chain(by_tail).map(move |(head, tail)| {
        let set = || visits.iter().filter(move |visit| visit.head >= head && visit.tail >= tail);
        let least = |of: fn(&Visit) -> Tick| set().map(of).min().unwrap_or(0);
        let waits = grid.length(least(|visit| visit.head) + least(|visit| visit.tail));
        set().map(|visit| &visit.work).sum::<Expression>() + waits
    })
}

/// Each machine of stage `i` that has a twin before it, with the nearest such twin.
fn twin_machines(shop: &Shop, i: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut latest = HashMap::new();
    let families = shop.twins(i).into_iter().enumerate();
    families.filter_map(move |(k, family)| Some((k, latest.insert(family, k)?)))
}

/// The sets of jobs that are alike in times and rules, each with the first stage that they visit.
fn twin_jobs(shop: &Shop) -> impl Iterator<Item = (usize, Vec<usize>)> {
    // The times in the key only fix the order of the rows.
    let mut families: BTreeMap<(Vec<&[Tick]>, usize), Vec<usize>> = BTreeMap::new();
    for (j, twin) in shop.twin_jobs().into_iter().enumerate() {
        let times = (0..shop.stages()).map(|i| shop.row(i, j)).collect();
        families.entry((times, twin)).or_default().push(j);
    }
    let first_stage = |j| (0..shop.stages()).find(|&i| shop.visits(i, j));
    families.into_values().filter_map(move |jobs| Some((first_stage(jobs[0])?, jobs)))
}

/// The same schedule with its identical jobs numbered by when they leave their first stage, and
/// then its identical machines by their lowest job. It meets the rows that break symmetry.
pub(crate) fn renumbered(shop: &Shop, plan: &Plan) -> Plan {
    let mut numbers: Vec<usize> = (0..shop.jobs()).collect();
    for (i, jobs) in twin_jobs(shop) {
        let mut by_end = jobs.clone();
        by_end.sort_by_key(|&j| plan.end(shop.op(i, j)));
        by_end.into_iter().zip(jobs).for_each(|(old, new)| numbers[old] = new);
    }
    let stage = |(i, sequence): (usize, &Vec<(usize, usize)>)| {
        let (families, mut lowest) = (shop.twins(i), vec![usize::MAX; shop.width(i)]);
        sequence.iter().for_each(|&(j, k)| lowest[k] = lowest[k].min(numbers[j]));
        let mut old: Vec<usize> = (0..shop.width(i)).collect();
        let mut new = old.clone();
        old.sort_by_key(|&k| (families[k], lowest[k]));
        new.sort_by_key(|&k| families[k]);
        let machines: HashMap<usize, usize> = old.into_iter().zip(new).collect();
        sequence.iter().map(|&(j, k)| (numbers[j], machines[&k])).collect()
    };
    Plan::new(shop, plan.sequences().iter().enumerate().map(stage).collect())
}

/// A machine takes a job only if its twin has a lower one.
fn order_twin_machines(program: &mut Program, shop: &Shop, i: usize, stage: &Stage) {
    for (k, twin) in twin_machines(shop, i) {
        let mut lower_jobs = Expression::default();
        for (j, x) in stage.jobs_of(k) {
            let row = constraint!(x <= lower_jobs.clone());
            program.row(format_args!("twin_machine({},{},{})", i + 1, j + 1, k + 1), row);
            lower_jobs += stage.x[j][&twin];
        }
    }
}

/// Identical jobs leave their first stage in order.
fn order_twin_jobs(program: &mut Program, shop: &Shop, stages: &[Stage]) {
    for (i, jobs) in twin_jobs(shop) {
        let c = &stages[i].c;
        for (&twin, &j) in jobs.iter().zip(&jobs[1..]) {
            program.row(format_args!("twin_job({})", j + 1), constraint!(c[twin] <= c[j]));
        }
    }
}
