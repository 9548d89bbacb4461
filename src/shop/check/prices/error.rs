//! Why a certificate is rejected.

use crate::shop::Time;

/// Why a certificate does not prove its bound for a shop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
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
    /// Checking it would take too much time or memory.
    #[error(
        "it is too large to check: its bound is {steps} steps, and the limit for this shop is {limit}"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The steps up to its bound.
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
        bound: Time,
        /// What the jobs pay together.
        paid: i128,
        /// The price of all time before the bound.
        on_sale: i128,
    },
}
