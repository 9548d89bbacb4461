//! When finished jobs leave their machines. Times are in millionths.
//!
//! The check lets a job stay as long as it can, which proves that the buffer is large enough. A
//! planner would clear the machine, so here a job goes to the buffer as soon as a place is free
//! until its departure. Jobs whose machines are needed have the first claim, and then those that
//! ended first.

use std::collections::BinaryHeap;

use crate::shop::check::stays::Stay;

/// When each of a stage's jobs leaves its machine, if the buffer holds `room`.
pub(super) fn leaving(stage: &[Stay], all: &[Stay], room: Option<usize>) -> Vec<i64> {
    let mut leaves: Vec<i64> = stage.iter().map(|stay| stay.at.op.end().millionths()).collect();
    let Some(room) = room else { return leaves };
    let departure = |(n, stay): (usize, &Stay)| Some((stay.departure(all)?, n));
    let mut waiting: Vec<_> = stage.iter().enumerate().filter_map(departure).collect();
    waiting.retain(|&(departs, n)| departs > leaves[n]);
    waiting.sort_unstable();

    // Going back in time, each job enters the buffer at its departure. The buffer's jobs either
    // must be there, by when their machines were needed, or only may be, by when they ended.
    let (mut must, mut may) = (BinaryHeap::new(), BinaryHeap::new());
    for &(now, n) in waiting.iter().rev() {
        must.push((stage[n].needed.unwrap_or(i64::MAX), n));
        while let Some(&(_, n)) = must.peek().filter(|&&(needed, _)| needed >= now) {
            must.pop();
            may.push((leaves[n], n));
        }
        while may.peek().is_some_and(|&(end, _)| end >= now) {
            may.pop();
        }
        if must.len() + may.len() > room
            && let Some((_, last_to_end)) = may.pop()
        {
            leaves[last_to_end] = now;
        }
    }
    leaves
}
