//! One trial makespan `T`, and the search for multipliers that refute it.
//!
//! A schedule that ends by `T` keeps each operation within `[head, T − tail]`, and has
//! `Σ u (C_before − S_after) ≤ 0` over each job's consecutive operations, for any `u ≥ 0`. That sum
//! falls apart by stage. If even the stages' separate minima add up to more than 0, there is no
//! such schedule. The sum is worked out in whole numbers, so rounding plays no part in a refutation.

use super::group::{Cost, Group, MOST_JOBS, Rates, Slot, Task};
use super::master::Master;
use crate::bounds::Windows;
use crate::highs::HighsError;
use crate::run::{Argument, Proof};
use crate::shop::{Shop, Tick};

/// The whole number that stands for a multiplier of 1.
const ONE: i64 = 1 << 30;
/// The master counts time in this many parts of `T`, whatever the user's unit.
const PARTS: f64 = 1e3;
/// What the master takes for no gain at all, in its parts.
const NOTHING: f64 = 1e-6;
/// The most proposals for one trial.
const MOST_ROUNDS: usize = 1000;

/// What all trials of a shop share.
pub(crate) struct Relaxation<'a> {
    shop: &'a Shop,
    windows: Windows,
    /// The jobs that are kept, the longest first. Leaving a job out only makes `T` easier to meet.
    jobs: Vec<usize>,
    /// The most steps that the solve of one group may take.
    effort: usize,
}

/// A group, with the multipliers before and after each of its tasks.
struct Part {
    stage: usize,
    group: Group,
    links: Vec<(Option<usize>, Option<usize>)>,
}

/// The subproblems' solutions: for each stage, its jobs with their slots.
pub(crate) type Solutions = Vec<Vec<(usize, Slot)>>;

impl<'a> Relaxation<'a> {
    /// Keeps at most `most_jobs` jobs.
    pub fn new(shop: &'a Shop, most_jobs: usize, effort: usize) -> Self {
        let windows = Windows::new(shop);
        let mut jobs: Vec<usize> = (0..shop.jobs()).collect();
        jobs.sort_by_key(|&j| -(shop.least(0, j) + windows.tail(shop.op(0, j))));
        jobs.truncate(most_jobs);
        Self { shop, windows, jobs, effort }
    }

    /// Looks for a proof that no schedule ends by `makespan`. `on_round` is given the solutions
    /// for each choice of multipliers.
    pub fn refute(
        &self,
        makespan: Tick,
        stop: &dyn Fn() -> bool,
        mut on_round: impl FnMut(Solutions),
    ) -> Result<Option<Proof>, HighsError> {
        let Some((parts, links)) = self.parts(makespan, stop) else { return Ok(None) };
        let mut master = Master::new(links, parts.len(), PARTS * MOST_JOBS as f64)?;
        let (mut u, mut hopes) = (vec![ONE / 2; links], vec![f64::INFINITY; parts.len()]);
        let scale = PARTS / makespan as f64;
        for _ in 0..MOST_ROUNDS {
            let (mut total, mut learnt): (Cost, _) = (0, false);
            let mut solutions = vec![Vec::new(); self.shop.stages()];
            for (index, part) in parts.iter().enumerate() {
                if stop() {
                    return Ok(None);
                }
                let Some((cost, slots)) = part.solve(&u) else {
                    return Ok(Some(
                        Proof::new(makespan + 1, Argument::StageWindows).about(part.stage),
                    ));
                };
                total += cost;
                if hopes[index] > cost as f64 / ONE as f64 * scale + NOTHING {
                    master.cut(index, &part.slopes(&slots, scale))?;
                    learnt = true;
                }
                solutions[part.stage]
                    .extend(part.group.tasks.iter().map(|task| task.job).zip(slots));
            }
            on_round(solutions);
            if total > 0 {
                return Ok(Some(Proof::new(makespan + 1, Argument::Lagrangian)));
            }
            let proposal = if learnt && links > 0 { master.propose(stop)? } else { None };
            let Some(proposal) = proposal.filter(|p| p.hopes.iter().sum::<f64>() > NOTHING) else {
                break;
            };
            let whole = |u: &f64| ((u * ONE as f64).round() as i64).clamp(0, ONE);
            (u, hopes) = (proposal.multipliers.iter().map(whole).collect(), proposal.hopes);
        }
        Ok(None)
    }

    /// Each stage's groups, and the number of multipliers. `None` at a stop.
    ///
    /// A stage whose jobs are too many for one group is split, and each group has the machines to
    /// itself. That only drops rows, so the minimum can only fall.
    fn parts(&self, makespan: Tick, stop: &dyn Fn() -> bool) -> Option<(Vec<Part>, usize)> {
        let shop = self.shop;
        let (mut parts, mut count) = (Vec::new(), 0);
        let mut latest_link = vec![None; shop.jobs()];
        for stage in 0..shop.stages() {
            let task = |&job: &usize| Task {
                job,
                opens: self.windows.head(shop.op(stage, job)),
                closes: makespan - self.windows.tail(shop.op(stage, job)),
                times: shop.row(stage, job).to_vec(),
            };
            let tasks: Vec<Task> =
                self.jobs.iter().filter(|&&j| shop.visits(stage, j)).map(task).collect();
            let mut rest = &tasks[..];
            while !rest.is_empty() {
                if stop() {
                    return None;
                }
                let effort = |size| if size == 1 { usize::MAX } else { self.effort };
                let mut sizes = (1..=rest.len().min(MOST_JOBS)).rev();
                let group = sizes.find_map(|size| Group::new(&rest[..size], effort(size)))?;
                rest = &rest[group.tasks.len()..];
                let link = |&Task { job, .. }: &Task| {
                    let goes_on = (stage + 1..shop.stages()).any(|i| shop.visits(i, job));
                    let after = goes_on.then_some(count);
                    count += usize::from(goes_on);
                    (std::mem::replace(&mut latest_link[job], after), after)
                };
                parts.push(Part { stage, links: group.tasks.iter().map(link).collect(), group });
            }
        }
        Some((parts, count))
    }
}

impl Part {
    fn solve(&self, u: &[i64]) -> Option<(Cost, Vec<Slot>)> {
        let rate = |link: Option<usize>| link.map_or(0, |link| u[link]);
        let rates = |&(before, after): &_| Rates { start: rate(before), end: rate(after) };
        self.group.solve(&self.links.iter().map(rates).collect::<Vec<_>>())
    }

    /// How a solution's cost changes with each multiplier.
    fn slopes(&self, slots: &[Slot], scale: f64) -> Vec<(usize, f64)> {
        let terms = self.links.iter().zip(slots);
        let terms =
            terms.flat_map(|(&(before, after), slot)| [(before, -slot.start), (after, slot.end)]);
        let slopes = terms.filter_map(|(link, ticks)| Some((link?, ticks as f64 * scale)));
        slopes.filter(|(_, slope)| slope.abs() > NOTHING).collect()
    }
}
