//! What one pooled stage adds to a sum, beyond the jobs' least terms.
//!
//! The jobs are given by rising weight for their work, and there is at least one. All rounding is
//! downward, in fractions of a tick or of a job.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::hours::Hours;
use super::{Cost, Job, split};
use crate::shop::Tick;

/// Ticks are cut into so many parts, and jobs into so many.
const OF_A_TICK: Cost = 1 << 8;
const OF_A_JOB: Cost = 1 << 16;
/// How often the jobs that end early are left out.
const PASSES: usize = 3;
/// The backlog is taken at this many moments, and at one more for each job.
const MOMENTS: usize = 256;

fn rounded_up(value: Cost, parts: Cost) -> Cost {
    (value + parts - 1).div_euclid(parts)
}

/// The weight of this much of a job's work, in parts of a job.
fn weight_of(job: &Job, work: Cost) -> Cost {
    Cost::from(job.weight) * (work * OF_A_JOB / job.work)
}

/// The work that the stage could do before any job can be there.
fn unused(jobs: &[Job], hours: &Hours) -> Cost {
    hours.by(jobs.iter().map(|job| job.head).min().unwrap_or(0))
}

/// A job ends at least half its time after the mean moment of its work. The weighted sum of those
/// moments is least if the released job with the most weight for its work always runs. Any set of
/// jobs gives a bound, so those that end early are left out of the next pass.
pub(super) fn mean_ends(jobs: &[Job], hours: &Hours) -> Cost {
    let (mut jobs, mut best) = (jobs.to_vec(), 0);
    for _ in 0..PASSES {
        let mut moments = vec![0; jobs.len()];
        let coming = jobs.iter().zip(0..).map(|(job, n)| (hours.by(job.head), n, job.work));
        split(coming.collect(), |n: usize, [from, to]| {
            // From its beginning, a piece cannot be done faster than with no machine at rest.
            let begin = hours.last_within(from);
            let ahead = (from - hours.by(begin)).min(hours.rate);
            let middle = (2 * ahead + to - from) * OF_A_TICK / (2 * hours.rate);
            moments[n] += (to - from) * (Cost::from(begin) * OF_A_TICK + middle);
        });
        let late = |(job, moment): (&Job, Cost)| {
            moment / job.work + Cost::from(job.time - 2 * job.due) * OF_A_TICK / 2
        };
        let late: Vec<Cost> = jobs.iter().zip(moments).map(late).collect();
        let sum = jobs.iter().zip(&late).map(|(job, late)| Cost::from(job.weight) * late).sum();
        best = best.max(rounded_up(sum, OF_A_TICK));
        if late.iter().all(|&late| late >= 0) {
            break;
        }
        jobs = jobs.into_iter().zip(late).filter(|it| it.1 >= 0).map(|it| it.0).collect();
    }
    best
}

/// Each tick adds the weight of the jobs that are overdue in it. They hold at least the work that is
/// due by then and cannot be done, which weighs least if it is that of the lightest jobs.
pub(super) fn backlog(jobs: &[Job], hours: &Hours) -> Cost {
    let mut coming: Vec<usize> = (0..jobs.len()).collect();
    coming.sort_unstable_by_key(|&n| Reverse(jobs[n].due));
    let (unused, work) = (unused(jobs, hours), jobs.iter().map(|job| job.work).sum::<Cost>());
    let (first, last) = (jobs[coming[jobs.len() - 1]].due, hours.last_within(unused + work));
    let length = 1 + (last - first).max(0) / (MOMENTS + jobs.len()) as Tick;
    let (mut due, mut owed, mut sum) = (Ledger::new(jobs), 0, 0);
    for from in (first..=last).step_by(length as usize) {
        while let Some(n) = coming.pop_if(|n| jobs[*n].due <= from) {
            due.add(n);
            owed += jobs[n].work;
        }
        // A job that has not ended by the beginning of a tick is late for all of it.
        let left = owed - (hours.by(from + length - 1) - unused).max(0);
        sum += due.lightest(left.max(0)) * Cost::from(length);
    }
    rounded_up(sum, OF_A_JOB)
}

/// Moore's argument, with parts of jobs: whenever the work that is due cannot be done, the least
/// weight is given up that makes room.
pub(super) fn late_weight(jobs: &[Job], hours: &Hours) -> Cost {
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_unstable_by_key(|&n| jobs[n].due);
    let (unused, mut given_up) = (unused(jobs, hours), vec![0; jobs.len()]);
    let (mut kept, mut owed) = (BinaryHeap::new(), 0);
    for n in order {
        kept.push(Reverse(n));
        owed += jobs[n].work;
        let room = (hours.by(jobs[n].due) - unused).max(0);
        while owed > room
            && let Some(&Reverse(lightest)) = kept.peek()
        {
            let part = (owed - room).min(jobs[lightest].work - given_up[lightest]);
            (given_up[lightest], owed) = (given_up[lightest] + part, owed - part);
            if given_up[lightest] == jobs[lightest].work {
                kept.pop();
            }
        }
    }
    rounded_up(jobs.iter().zip(given_up).map(|(job, work)| weight_of(job, work)).sum(), OF_A_JOB)
}

/// A Fenwick tree of the work and the weight of some of the jobs.
struct Ledger<'a> {
    jobs: &'a [Job],
    sums: Vec<[Cost; 2]>,
}

impl<'a> Ledger<'a> {
    fn new(jobs: &'a [Job]) -> Self {
        Self { jobs, sums: vec![[0; 2]; jobs.len() + 1] }
    }

    fn add(&mut self, n: usize) {
        let (job, mut at) = (self.jobs[n], n + 1);
        while let Some([work, weight]) = self.sums.get_mut(at) {
            (*work, *weight) = (*work + job.work, *weight + Cost::from(job.weight));
            at += at & at.wrapping_neg();
        }
    }

    /// The least weight of this much of their work, in parts of a job.
    fn lightest(&self, mut left: Cost) -> Cost {
        let (mut whole, mut sum) = (0, 0);
        for leap in (0..=self.jobs.len().ilog2()).rev().map(|bit| 1 << bit) {
            if let Some(&[work, weight]) = self.sums.get(whole + leap).filter(|it| it[0] <= left) {
                (whole, left, sum) = (whole + leap, left - work, sum + weight);
            }
        }
        sum * OF_A_JOB + self.jobs.get(whole).map_or(0, |job| weight_of(job, left))
    }
}
