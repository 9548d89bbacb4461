//! What has begun when a shop is planned again.

use crate::shop::Tick;

/// Some operations keep their machines and times. All others begin, setups and all, only when their
/// machines open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Past {
    /// By [`Shop::op`](crate::shop::Shop::op): the end of an operation that is kept.
    pub kept: Vec<Option<Tick>>,
    /// By stage and machine: now, or the end of its last kept operation if that is later.
    pub opens: Vec<Vec<Tick>>,
    /// The start of a plan that has a timing: each stage's kept operations as `(job, machine)`, and
    /// any that must be done before one of them. The heuristics go on from there.
    pub settled: Vec<Vec<(usize, usize)>>,
}

impl Past {
    /// When the last machine opens.
    pub fn end(&self) -> Tick {
        self.opens.iter().flatten().copied().fold(0, Tick::max)
    }
}
