//! What `--tighten` adds to the full model. Some optimal schedule meets all of it.

use std::collections::{BTreeSet, HashMap};

use good_lp::{Expression, Variable, constraint};

use super::Grid;
use super::full::FullModel;
use super::program::Program;
use super::stage::{Stage, Window};
use crate::shop::Tick;

/// The most load rows of a machine at each end. More of them slow the LP for little gain.
const LOAD_ROWS: usize = 8;

/// By stage and job: an operation starts after the job's least work before it, and leaves time for
/// the least work after it.
pub(super) fn windows(grid: &Grid, horizon: Tick) -> Vec<Vec<Window>> {
    let stages = grid.shop.stages();
    let window = |i, j| Window {
        opens: (0..i).map(|before| grid.least(before, j)).sum(),
        closes: horizon - (i + 1..stages).map(|after| grid.least(after, j)).sum::<Tick>(),
    };
    (0..stages).map(|i| (0..grid.shop.jobs()).map(|j| window(i, j)).collect()).collect()
}

pub(super) fn add_rows(
    program: &mut Program,
    grid: &Grid,
    model: &FullModel,
    windows: &[Vec<Window>],
    horizon: Tick,
) {
    for (i, (stage, windows)) in model.stages.iter().zip(windows).enumerate() {
        // Jobs on different machines need no order, so Y is left no choice there.
        for (&(j, l), pair) in &stage.pairs {
            let row = constraint!(pair.y <= pair.w);
            program.row(format_args!("apart({},{},{})", i + 1, j + 1, l + 1), row);
        }
        for k in 0..grid.shop.width(i) {
            let visit = |(j, x): (usize, Variable)| Visit {
                work: grid.length(grid.time(i, j, k)) * x,
                head: windows[j].opens,
                tail: horizon - windows[j].closes,
            };
            let visits: Vec<Visit> = stage.jobs_of(k).map(visit).collect();
            for (index, load) in loads(grid, &visits).enumerate() {
                let row = constraint!(load <= model.cmax);
                program.row(format_args!("load({},{},{})", i + 1, k + 1, index + 1), row);
            }
        }
        order_twin_machines(program, grid, i, stage);
    }
    order_twin_jobs(program, grid, model);
}

/// A job that a machine could do.
struct Visit {
    work: Expression,
    head: Tick,
    tail: Tick,
}

/// For a set of a machine's jobs: their least head, the work that it takes on, and their least
/// tail. No schedule is shorter. The sets are those with a head, or a tail, of at least some value.
fn loads<'a>(grid: &'a Grid, visits: &'a [Visit]) -> impl Iterator<Item = Expression> + 'a {
    let thresholds = |of: fn(&Visit) -> Tick| {
        visits.iter().map(of).collect::<BTreeSet<_>>().into_iter().take(LOAD_ROWS)
    };
    let by_head = thresholds(|visit| visit.head).map(|head| (head, 0));
    let by_tail = thresholds(|visit| visit.tail).skip(1).map(|tail| (0, tail));
    by_head.chain(by_tail).map(move |(head, tail)| {
        let set = || visits.iter().filter(move |visit| visit.head >= head && visit.tail >= tail);
        let least = |of: fn(&Visit) -> Tick| set().map(of).min().unwrap_or(0);
        let waits = grid.length(least(|visit| visit.head) + least(|visit| visit.tail));
        set().map(|visit| &visit.work).sum::<Expression>() + waits
    })
}

/// Identical machines can be renumbered, so that each one's lowest job is above the last one's.
fn order_twin_machines(program: &mut Program, grid: &Grid, i: usize, stage: &Stage) {
    let mut latest = HashMap::new();
    for (k, family) in grid.shop.twins(i).into_iter().enumerate() {
        let Some(twin) = latest.insert(family, k) else { continue };
        let mut lower_jobs = Expression::default();
        for (j, x) in stage.jobs_of(k) {
            let row = constraint!(x <= lower_jobs.clone());
            program.row(format_args!("twin_machine({},{},{})", i + 1, j + 1, k + 1), row);
            lower_jobs += stage.x[j][&twin];
        }
    }
}

/// Identical jobs can be renumbered, so that they leave their first stage in order. That is done
/// before the machines are renumbered, which moves nothing in time.
fn order_twin_jobs(program: &mut Program, grid: &Grid, model: &FullModel) {
    let (shop, mut latest) = (&grid.shop, HashMap::new());
    for j in 0..shop.jobs() {
        let times: Vec<&[Tick]> = (0..shop.stages()).map(|i| shop.row(i, j)).collect();
        let first_stage = (0..shop.stages()).find(|&i| shop.visits(i, j));
        if let (Some(twin), Some(i)) = (latest.insert(times, j), first_stage) {
            let c = &model.stages[i].c;
            program.row(format_args!("twin_job({})", j + 1), constraint!(c[twin] <= c[j]));
        }
    }
}
