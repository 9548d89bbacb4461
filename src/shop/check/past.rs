//! The check that a new plan keeps an old one's past.

use std::collections::HashSet;

use super::stays::stays;
use crate::shop::{Instance, Operation, Schedule, Time};

/// An operation that the new plan has begun by `now` and the old one does not have there, or that the
/// old one had started and the new one does not have there.
pub(crate) fn unkept<'a>(
    instance: &Instance,
    [old, new]: [&'a Schedule; 2],
    now: Time,
) -> Option<&'a Operation> {
    let place = |op: &'a Operation| (op.job(), op.stage(), op.machine(), op.start());
    let [in_old, in_new] =
        [old, new].map(|plan| plan.operations().iter().map(place).collect::<HashSet<_>>());
    let stays = stays(instance, &super::textbook(instance, new).1);
    let begun = stays.iter().filter(|stay| stay.begin < now.millionths()).map(|stay| stay.at.op);
    let was_started = |op: &&Operation| op.start() < now && instance.job_index(op.job()).is_some();
    let lost =
        old.operations().iter().filter(was_started).filter(|op| !in_new.contains(&place(op)));
    begun.filter(|op| !in_old.contains(&place(op))).chain(lost).next()
}
