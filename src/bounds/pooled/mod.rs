//! Bounds on the goals other than the makespan that take no search.
//!
//! No job ends sooner than it could in an empty shop. Beyond that, jobs queue at each stage, even if
//! its machines are pooled into one and jobs can be split.

mod hours;
mod sums;
#[cfg(test)]
mod tests;

use super::simple::{load, split};
use super::windows::earliest_starts;
use super::{Cost, Prices, Windows};
use crate::run::{Argument, Proof};
use crate::shop::{Objective, Score, Shop, Tick, limits};
use hours::Hours;

/// A job that counts, at one stage.
#[derive(Clone, Copy)]
struct Job {
    head: Tick,
    /// Its least time, and its least work at the machines' prices.
    time: Tick,
    work: Cost,
    /// If it ends this stage any later, its term is above the least that it can be.
    due: Tick,
    weight: Score,
}

/// The best of these bounds.
pub(super) fn best(shop: &Shop, prices: &[Prices]) -> Proof {
    each(shop, prices)
        .into_iter()
        .rev()
        .max_by_key(|proof| proof.bound)
        .unwrap_or(Proof::new(0, Argument::JobsAlone))
}

fn each(shop: &Shop, prices: &[Prices]) -> Vec<Proof> {
    let (goal, windows) = (&shop.goal, Windows::new(shop));
    let ends: Vec<Tick> = (0..shop.jobs()).map(|j| earliest_starts(shop, j, |_, _| {})).collect();
    let alone = goal.total(&ends);
    let due =
        |j: usize| goal.deadline(j, if goal.is_sum() { goal.term(j, ends[j]) } else { alone });
    let mut proofs = vec![Proof::new(alone, Argument::JobsAlone)];
    for (i, prices) in prices.iter().enumerate() {
        let job = |j| Job {
            head: windows.head(shop.op(i, j)),
            time: shop.least(i, j),
            work: prices.least(j),
            due: due(j) - windows.tail(shop.op(i, j)),
            weight: goal.weight(j),
        };
        let mut jobs: Vec<Job> =
            shop.visitors(i).filter(|&j| due(j) < hours::LAST).map(job).collect();
        if jobs.is_empty() {
            continue;
        }
        // The least weight for its work comes first.
        jobs.sort_by(|a, b| (Cost::from(a.weight) * b.work).cmp(&(Cost::from(b.weight) * a.work)));
        let hours = Hours::new(shop, i, prices);
        let mut add = |argument, more: i128| {
            let bound = (i128::from(alone) + more).clamp(0, limits::VALUE_STEPS.into());
            proofs.push(Proof::new(bound as Score, argument).about(i));
        };
        match goal.objective() {
            Objective::LateJobs => add(Argument::Preemptive, sums::late_weight(&jobs, &hours)),
            Objective::Tardiness | Objective::FlowTime => {
                add(Argument::Preemptive, sums::mean_ends(&jobs, &hours));
                add(Argument::Preemptive, sums::backlog(&jobs, &hours));
            }
            Objective::Makespan | Objective::MaxTardiness => {
                let (late, last_due) = latest(&jobs, &hours);
                add(Argument::Preemptive, late.into());
                let urgent = jobs.iter().filter(|job| job.due <= last_due);
                let loaded = load(urgent.map(|job| [job.head, job.time, -job.due]), shop.width(i));
                add(Argument::StageLoad, loaded.map_or(0, |it| it.0.into()));
            }
        }
    }
    proofs
}

/// Jackson's rule, which runs the released job that is due first, gives the least lateness. It comes
/// with the due date of the job that has it.
fn latest(jobs: &[Job], hours: &Hours) -> (Tick, Tick) {
    let mut latest = (Tick::MIN, 0);
    let coming = jobs.iter().map(|job| (hours.by(job.head), -job.due, job.work));
    split(coming.collect(), |urgency, [_, end]| {
        latest = latest.max((hours.last_within(end - 1) + 1 + urgency, -urgency));
    });
    latest
}
