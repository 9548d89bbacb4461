//! Why a run gives no outcome.

use crate::run::{Method, SettingError};
use crate::shop::{InstanceError, Objective, PastError, Rule, Time, Violation};

/// Why there is no outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A setting is outside its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// The starting schedule is not feasible; this is its first violation.
    #[error("the starting schedule is not feasible: {0}")]
    Start(Box<Violation>),
    /// What the plan has begun breaks this rule of the shop as it is now.
    #[error("what the plan has begun cannot have happened in this shop: {0}")]
    Past(Box<Violation>),
    /// The plan's times, or the time from which to plan, take the shop past a limit.
    #[error("with the plan's times the shop is {0}")]
    PastLimit(InstanceError),
    /// The method cannot plan again.
    #[error(
        "{method} cannot keep a plan's past; the methods {} can",
        Method::listed(Method::plans_again)
    )]
    #[non_exhaustive]
    UnsupportedPast {
        /// The method that was asked for.
        method: Method,
    },
    /// A certificate was asked for in planning again.
    #[error(
        "a certificate is for the whole shop, and cannot be made for the plans that keep a past"
    )]
    CertificateWithPast,
    /// In planning again, no schedule was found that goes on from the past.
    #[error("no schedule was found that keeps the plan's past{}: the jobs that have begun may not all be able to go on within the longest waits, the buffers and the breaks", match .none_by {
        Some(time) => format!(", and it is proved that none ends by {time}"),
        None => String::new(),
    })]
    #[non_exhaustive]
    NoScheduleAfterPast {
        /// It is proved that no such schedule ends by this time, if anything is proved.
        none_by: Option<Time>,
    },
    /// The method would run out of memory on a shop of this size.
    #[error(
        "this shop is too large for {method}: its model would have {size} terms, and the limit is {limit}; the methods auto and lr-strong handle any size"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The method that was asked for.
        method: Method,
        /// About how many terms its model would have.
        size: u64,
        /// The most terms that it accepts.
        limit: u64,
    },
    /// The method does not model one of the shop's rules.
    #[error("{method} does not model {rule}, which this shop has; the methods {} do", Method::listed_for(*.rule))]
    #[non_exhaustive]
    Unsupported {
        /// The method that was asked for.
        method: Method,
        /// A rule that it does not model.
        rule: Rule,
    },
    /// The method does not minimise the shop's goal.
    #[error("{method} minimises only the makespan, and not {objective}; the methods {} do", Method::listed(|it| it.minimises(*.objective)))]
    #[non_exhaustive]
    UnsupportedGoal {
        /// The method that was asked for.
        method: Method,
        /// The shop's goal.
        objective: Objective,
    },
    /// No schedule was found. That can happen only where jobs must fit between breaks.
    #[error("no schedule was found{}: each job fits between the breaks alone, but perhaps not all do together", match .none_by {
        Some(time) => format!(", and it is proved that none ends by {time}"),
        None => " in the time".into(),
    })]
    #[non_exhaustive]
    NoSchedule {
        /// It is proved that no schedule ends by this time, if anything is proved.
        none_by: Option<Time>,
    },
    /// The result failed its final check, and is withheld. This is a bug in flowbound.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl From<PastError> for SolveError {
    fn from(error: PastError) -> Self {
        match error {
            PastError::Impossible(violation) => Self::Past(violation),
            PastError::Limit(error) => Self::PastLimit(error),
        }
    }
}
