//! The ways in which a schedule can be wrong, in a planner's words.

use crate::shop::{Operation, Time};

/// One way in which a schedule is not feasible.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// The operation names a job that the instance lacks.
    #[error("the shop has no job {:?}", .0.job())]
    UnknownJob(Operation),
    /// The operation names a stage that the instance lacks.
    #[error("job {:?}: the shop has no stage {:?}", .0.job(), .0.stage())]
    UnknownStage(Operation),
    /// The operation names a machine that its stage lacks.
    #[error("job {:?}: stage {:?} has no machine {:?}", .0.job(), .0.stage(), .0.machine())]
    UnknownMachine(Operation),
    /// The job should skip this stage.
    #[error("job {:?} skips stage {:?}, but is scheduled there", .0.job(), .0.stage())]
    SkippedStage(Operation),
    /// The machine cannot do the job.
    #[error("machine {:?} of stage {:?} cannot do job {:?}", .0.machine(), .0.stage(), .0.job())]
    Ineligible(Operation),
    /// The job is at this stage a second time.
    #[error("job {:?} is scheduled more than once at stage {:?}", .0.job(), .0.stage())]
    Repeated(Operation),
    /// This job is missing at this stage.
    #[error("job {0:?} is missing at stage {1:?}")]
    Missing(String, String),
    /// The operation does not last this processing time.
    #[error("job {:?} takes {} on machine {:?} of stage {:?}, but runs from {} to {}",
        .0.job(), .1, .0.machine(), .0.stage(), .0.start(), .0.end())]
    WrongDuration(Operation, Time),
    /// The second operation starts before the job has ended the first, at an earlier stage.
    #[error("job {:?} starts stage {:?} at {}, before it ends stage {:?} at {}",
        .1.job(), .1.stage(), .1.start(), .0.stage(), .0.end())]
    TooEarly(Operation, Operation),
    /// The two operations hold one machine at once.
    #[error("jobs {:?} ({} to {}) and {:?} ({} to {}) overlap on machine {:?} of stage {:?}",
        .0.job(), .0.start(), .0.end(), .1.job(), .1.start(), .1.end(), .0.machine(), .0.stage())]
    Overlap(Operation, Operation),
    /// The job is at its first machine before its release.
    #[error("job {:?} is needed at stage {:?} at {entry}{}, {} before its release at {release}",
        .operation.job(), .operation.stage(), purpose(.operation, *.entry), less(*.release, *.entry))]
    #[non_exhaustive]
    BeforeRelease {
        /// The job's first operation.
        operation: Operation,
        /// When it starts; or when its setup does, if that needs the job.
        entry: Time,
        /// The job's release.
        release: Time,
    },
    /// The machine has too little working time for the setup.
    #[error("machine {:?} of stage {:?} is {short_by} short of the setup of {setup} between {} and \
        job {:?}, which starts at {}", .operation.machine(), .operation.stage(), match .after {
            Some(after) => format!("job {:?}, which ends at {},", after.job(), after.end()),
            None => "time 0".into(),
        }, .operation.job(), .operation.start())]
    #[non_exhaustive]
    NoTimeForSetup {
        /// The operation that the setup is for.
        operation: Operation,
        /// The machine's operation before it, if it has one.
        after: Option<Box<Operation>>,
        /// The setup's time.
        setup: Time,
        /// How much of it does not fit.
        short_by: Time,
    },
    /// The job cannot go from the first operation's machine to the second's.
    #[error("job {:?} cannot go from machine {:?} of stage {:?} to machine {:?} of stage {:?}: that way is closed",
        .0.job(), .0.machine(), .0.stage(), .1.machine(), .1.stage())]
    ClosedWay(Operation, Operation),
    /// The job has begun on a machine from which no open way leads to its last stage.
    #[error("job {:?} is on machine {:?} of stage {:?}, from which every way on is closed",
        .0.job(), .0.machine(), .0.stage())]
    DeadEnd(Operation),
    /// The job is needed at a machine before its transfer has brought it there.
    #[error("job {:?} is needed at stage {:?} at {entry}{}, {short_by} before it can arrive: it ends stage {:?} at {}{}",
        .operation.job(), .operation.stage(), purpose(.operation, *.entry), .from.stage(), .from.end(),
        match *.transfer {
            Time::ZERO => String::new(),
            time => format!(", and the transfer takes {time}"),
        })]
    #[non_exhaustive]
    NotArrived {
        /// The operation that comes too early.
        operation: Operation,
        /// The job's operation before it.
        from: Box<Operation>,
        /// When it starts; or when its setup does, if that needs the job.
        entry: Time,
        /// The time of the transfer.
        transfer: Time,
        /// How much too early it is.
        short_by: Time,
    },
    /// The job waits too long after this operation.
    #[error("job {:?} waits {wait} after stage {:?}, where it ends at {}: that is {} more than the longest wait of {max_wait}",
        .operation.job(), .operation.stage(), .operation.end(), less(*.wait, *.max_wait))]
    #[non_exhaustive]
    WaitsTooLong {
        /// The operation after which it waits.
        operation: Operation,
        /// The time from its end to the job's departure.
        wait: Time,
        /// The stage's longest wait.
        max_wait: Time,
    },
    /// The job must leave its machine before it can depart, and the buffer has no room for it.
    #[error("job {:?} must leave machine {:?} of stage {:?} at {from} but departs only at {until}, {} later, and {}",
        .operation.job(), .operation.machine(), .operation.stage(), less(*.until, *.from), match .room {
            0 => "the stage has no buffer".into(),
            room => format!("the buffer, which holds {room}, is full"),
        })]
    #[non_exhaustive]
    NoRoom {
        /// The operation after which it has no place.
        operation: Operation,
        /// When its machine is needed for the next job.
        from: Time,
        /// When it departs.
        until: Time,
        /// How many jobs the buffer holds.
        room: usize,
    },
    /// The operation starts in a break of its machine, which ends at this time.
    #[error("job {:?} starts on machine {:?} of stage {:?} at {}, in a break that lasts {} more, until {}",
        .0.job(), .0.machine(), .0.stage(), .0.start(), less(*.1, .0.start()), .1)]
    StartsInBreak(Operation, Time),
    /// With its machine's breaks, the operation ends at this other time.
    #[error("job {:?} starts on machine {:?} of stage {:?} at {}, so with the breaks it ends at {}, which is {} than {}",
        .0.job(), .0.machine(), .0.stage(), .0.start(), .1, match *.1 > .0.end() {
            true => format!("{} later", less(*.1, .0.end())),
            false => format!("{} earlier", less(.0.end(), *.1)),
        }, .0.end())]
    WrongEnd(Operation, Time),
    /// The operation may not pause, but meets a break at this time.
    #[error("job {:?} may not pause at stage {:?}, but machine {:?} has a break at {}, only {} after it starts at {}",
        .0.job(), .0.stage(), .0.machine(), .1, less(*.1, .0.start()), .0.start())]
    Paused(Operation, Time),
}

/// Why a job is needed at `entry`, if that is before its operation starts.
fn purpose(operation: &Operation, entry: Time) -> &'static str {
    if entry < operation.start() { " for its setup" } else { "" }
}

fn less(a: Time, b: Time) -> Time {
    Time::from_millionths(a.millionths() - b.millionths()).unwrap_or_default()
}
