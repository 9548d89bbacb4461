//! Why an instance cannot be built.

use super::{Time, limits};

/// Why an instance cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// No time was given.
    #[error("the shop has no jobs")]
    Empty,
    /// A name is empty.
    #[error("a {kind} has no name")]
    #[non_exhaustive]
    EmptyName {
        /// `job`, `stage`, `machine` or `family`.
        kind: &'static str,
    },
    /// A time is zero.
    #[error("a processing time must be above 0")]
    ZeroTime,
    /// A weight is below zero.
    #[error("a weight cannot be negative")]
    NegativeWeight,
    /// One job has two different times on one machine.
    #[error(
        "job {job:?} has two times on machine {machine:?} of stage {stage:?}: {first} and {second}"
    )]
    #[non_exhaustive]
    TwoTimes {
        /// The job's name.
        job: String,
        /// The stage's name.
        stage: String,
        /// The machine's name.
        machine: String,
        /// The time that was given first.
        first: Time,
        /// The time that contradicts it.
        second: Time,
    },
    /// A job skips every stage.
    #[error("job {0:?} has no time on any machine")]
    IdleJob(String),
    /// A stage has no machine.
    #[error("stage {0:?} has no machine")]
    EmptyStage(String),
    /// One of the [`limits`] is passed.
    #[error("past the limit of {limit} {what}")]
    #[non_exhaustive]
    Limit {
        /// What is limited.
        what: &'static str,
        /// The limit.
        limit: u64,
    },
    /// A rule cannot be understood, or cannot be kept.
    #[error(transparent)]
    Rule(#[from] RuleError),
}

/// What is wrong with a rule. Setup tables, transfers and breaks are each numbered from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleError {
    /// A rule names something that the shop does not have.
    #[error("{entry} {number} names the {kind} {name:?}, which {}", match .stage {
        Some(stage) => format!("stage {stage:?} does not have"),
        None => "the shop does not have".into(),
    })]
    #[non_exhaustive]
    Unknown {
        /// `setup table`, `transfer` or `break`.
        entry: &'static str,
        /// The entry's number.
        number: usize,
        /// `stage`, `machine` or `family`.
        kind: &'static str,
        /// The name that is not known.
        name: String,
        /// The stage in which a machine was looked for.
        stage: Option<String>,
    },
    /// A setup table or a break does not make sense as it stands.
    #[error("{entry} {number} {fault}")]
    #[non_exhaustive]
    Malformed {
        /// `setup table` or `break`.
        entry: &'static str,
        /// The entry's number.
        number: usize,
        /// What is wrong with it.
        fault: String,
    },
    /// A machine's repeated breaks cover all of its time.
    #[error("the repeated breaks leave machine {machine:?} of stage {stage:?} no working time")]
    #[non_exhaustive]
    NoWorkingTime {
        /// The stage's name.
        stage: String,
        /// The machine's name.
        machine: String,
    },
    /// A job cannot be done, even with the shop to itself.
    #[error("job {job:?} has no way through even an empty shop: {cause}")]
    #[non_exhaustive]
    NoWay {
        /// The job's name.
        job: String,
        /// The rule that stops it, and where.
        cause: String,
    },
}

pub(super) fn within(value: i128, limit: i64, what: &'static str) -> Result<(), InstanceError> {
    if value > i128::from(limit) {
        return Err(InstanceError::Limit { what, limit: limit.unsigned_abs() });
    }
    Ok(())
}

pub(super) fn count_within(
    count: usize,
    limit: usize,
    what: &'static str,
) -> Result<(), InstanceError> {
    within(count as i128, limit as i64, what)
}

pub(super) fn check_name(name: &str, kind: &'static str) -> Result<(), InstanceError> {
    if name.is_empty() {
        return Err(InstanceError::EmptyName { kind });
    }
    count_within(name.chars().count(), limits::NAME_LENGTH, "characters in a name")
}

/// Millionths as whole units, rounded up.
pub(super) fn whole_units(millionths: i128) -> i128 {
    let one = i128::from(Time::from(1).millionths());
    (millionths + one - 1) / one
}
