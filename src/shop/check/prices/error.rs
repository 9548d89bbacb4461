//! Why a certificate is rejected.

use crate::shop::{Objective, Value};

/// Why a certificate does not prove its bound for a shop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// It is about another goal than the shop's.
    #[error(
        "it is for another goal: it bounds the {claimed}, and this shop's objective is {actual}"
    )]
    #[non_exhaustive]
    OtherGoal {
        /// The goal that it is about.
        claimed: Objective,
        /// The shop's goal.
        actual: Objective,
    },
    /// It names a job that the shop does not have.
    #[error("it is for another shop: this one has no job {job:?}")]
    #[non_exhaustive]
    UnknownJob {
        /// The job's name.
        job: String,
    },
    /// It was made for another due date.
    #[error("it is for other dates: job {job:?} has {} there, and {} in this shop", date(*.claimed), date(*.actual))]
    #[non_exhaustive]
    OtherDate {
        /// The job's name.
        job: String,
        /// The due date that it records.
        claimed: Option<Value>,
        /// The due date in the shop.
        actual: Option<Value>,
    },
    /// It was made for another weight.
    #[error(
        "it is for other weights: job {job:?} has the weight {claimed} there, and {actual} in this shop"
    )]
    #[non_exhaustive]
    OtherWeight {
        /// The job's name.
        job: String,
        /// The weight that it records.
        claimed: Value,
        /// The weight in the shop.
        actual: Value,
    },
    /// Its decimals are out of range.
    #[error("its decimals must be from -{limit} to {limit}")]
    #[non_exhaustive]
    Decimals {
        /// The most, on either side of 0.
        limit: u32,
    },
    /// It prices a stage that the shop does not have.
    #[error("it is for another shop: this one has no stage {stage:?}")]
    #[non_exhaustive]
    UnknownStage {
        /// The stage's name.
        stage: String,
    },
    /// It prices a machine that the shop does not have.
    #[error("it is for another shop: stage {stage:?} has no machine {machine:?}")]
    #[non_exhaustive]
    UnknownMachine {
        /// The stage's name.
        stage: String,
        /// The machine's name.
        machine: String,
    },
    /// It prices a machine twice.
    #[error("it has two lists of prices for machine {machine:?} of stage {stage:?}")]
    #[non_exhaustive]
    Repeated {
        /// The stage's name.
        stage: String,
        /// The machine's name.
        machine: String,
    },
    /// Its step is 0.
    #[error("its step is 0, and must be above that")]
    NoStep,
    /// A machine with prices by family has an operation that is shorter than a step.
    #[error("its step is longer than an operation on a machine that has prices by family")]
    LongStep,
    /// Checking it would take too much time or memory.
    #[error(
        "it is too large to check: it spans {steps} steps, and the limit for this shop is {limit}"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The steps up to its makespan, or under another goal up to its last price.
        steps: usize,
        /// The most steps that are checked.
        limit: usize,
    },
    /// The jobs can afford their routes.
    #[error(
        "its prices do not prove the bound {bound}: the jobs' cheapest routes cost {paid}, which is no more than the {on_sale} of all time on sale"
    )]
    #[non_exhaustive]
    NotProved {
        /// The bound that it claims.
        bound: Value,
        /// What the jobs pay together.
        paid: i128,
        /// The price of all time before the bound.
        on_sale: i128,
    },
    /// The prices prove a lower bound on the sum than it claims.
    #[error("its prices do not prove the bound {bound}, but only {proved}")]
    #[non_exhaustive]
    TooHigh {
        /// The bound that it claims.
        bound: Value,
        /// The bound that its prices prove.
        proved: Value,
    },
}

fn date(due: Option<Value>) -> String {
    due.map_or("no due date".into(), |due| format!("the due date {due}"))
}
