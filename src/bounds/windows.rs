//! The least time that a job needs before and after each stage.

use crate::shop::{Shop, Tick};

/// In a schedule of makespan `T`, an operation lies within `[head, T − tail]`.
#[derive(Clone, Debug)]
pub(crate) struct Windows {
    heads: Vec<Tick>,
    tails: Vec<Tick>,
}

impl Windows {
    pub fn new(shop: &Shop) -> Self {
        let (mut heads, mut tails) = (vec![0; shop.ops()], vec![0; shop.ops()]);
        for i in 1..shop.stages() {
            let back = shop.stages() - i;
            for j in 0..shop.jobs() {
                heads[shop.op(i, j)] = heads[shop.op(i - 1, j)] + shop.least(i - 1, j);
                tails[shop.op(back - 1, j)] = tails[shop.op(back, j)] + shop.least(back, j);
            }
        }
        Self { heads, tails }
    }

    /// The job's least work before the operation at [`Shop::op`].
    pub fn head(&self, op: usize) -> Tick {
        self.heads[op]
    }

    /// The job's least work after the operation at [`Shop::op`].
    pub fn tail(&self, op: usize) -> Tick {
        self.tails[op]
    }
}
