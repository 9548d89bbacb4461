//! How much worse an annealer lets a move make things.

use std::sync::LazyLock;

/// The number of steps in which the allowance of a move is drawn.
pub(super) const QUANTILES: usize = 64;

/// Quantiles of the exponential distribution of mean 1.
pub(super) static RISES: LazyLock<[f64; QUANTILES]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f64 + 0.5) / QUANTILES as f64).ln()));
