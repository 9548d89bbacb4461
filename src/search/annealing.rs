//! What the annealers have in common.

use std::sync::LazyLock;

use crate::bounds::Sketch;
use crate::run::{Random, Work};
use crate::shop::{Plan, Shop, Tick};

/// The number of steps in which the allowance of a move is drawn.
pub(super) const QUANTILES: usize = 64;

/// Between these shares of a run, a quench takes the heat down to nothing.
const QUENCH: (f64, f64) = (0.85, 0.985);

/// Quantiles of the exponential distribution of mean 1.
pub(super) static RISES: LazyLock<[f64; QUANTILES]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f64 + 0.5) / QUANTILES as f64).ln()));

/// A way to anneal schedules.
pub(super) trait Anneal {
    /// The fewest and the most sweeps that a long run should have.
    fn lengths(&self) -> (u64, u64);

    /// Begins a run of about this many sweeps. `warmth` scales its first heat, and is about 1.
    fn begin(&mut self, plan: &Plan, sweeps: u64, warmth: f64, sketch: Option<Sketch>);

    /// Sweeps once, with a share `progress` of the run done. It keeps a schedule below `record`.
    fn sweep(&mut self, progress: f64, record: Tick, rng: &mut Random) -> Work;

    /// The best score of this run.
    fn best(&self) -> Tick;

    /// The schedule that was kept last, once.
    fn take(&mut self) -> Option<Plan>;

    /// Looks at whatever the sweeps so far have left half seen.
    fn wind_up(&mut self, _record: Tick) {}
}

/// The value that falls by equal factors from the first to the last, as `progress` goes to 1.
pub(super) fn between((first, last): (f64, f64), progress: f64) -> f64 {
    if first == 0.0 { 0.0 } else { first * (last / first).powf(progress.min(1.0)) }
}

/// The share of its heat that a run has left, as it ends. Where every job's end counts, a little
/// heat is always being paid for, so the last stretch takes it all out.
pub(super) fn quench(progress: f64) -> f64 {
    ((QUENCH.1 - progress) / (QUENCH.1 - QUENCH.0)).clamp(0.0, 1.0)
}

/// The mean of the operations' least times.
pub(super) fn mean_time(shop: &Shop) -> f64 {
    let times = (0..shop.stages()).flat_map(|i| (0..shop.jobs()).map(move |j| shop.least(i, j)));
    times.sum::<Tick>() as f64 / shop.operations() as f64
}

/// About the mean setup of an operation that follows any other. A few very long setups, such as
/// those that stand for a change that is never made, hardly count.
pub(super) fn mean_setup(shop: &Shop) -> f64 {
    let most = 4.0 * mean_time(shop);
    let setup = |(index, (i, j)): (usize, (usize, usize))| {
        let before = (j + 1 + index * 7919) % shop.jobs();
        (shop.station(i, index % shop.width(i)).setup(Some(before), j) as f64).min(most)
    };
    shop.each_operation().enumerate().map(setup).sum::<f64>() / shop.operations() as f64
}
