//! A walk among good schedules. Each step moves a whole job, which sweeps could do only one
//! operation at a time, and is then repaired by a brief run of annealing.

use std::sync::Arc;

use rand::RngExt;

use crate::run::{Random, Run};
use crate::shop::{Plan, Shop, Tick};

/// The mean rise in makespan that a step may bring, in makespans per operation.
const TOLERANCE: f64 = 0.15;

pub(super) struct Walk {
    current: Arc<Plan>,
    /// The run's makespan when the walk last went to the run's best plan.
    joined: Tick,
    /// The best plan of the last repair.
    pub repaired: Option<Plan>,
}

impl Walk {
    pub fn new(run: &Run) -> Self {
        Self { current: run.best_plan(), joined: run.upper(), repaired: None }
    }

    /// Accepts the last step or not, and takes another.
    pub fn step(&mut self, run: &Run, rng: &mut Random) -> Plan {
        let scale = run.upper() as f64 / run.shop().operations() as f64;
        let limit = self.current.makespan() as f64 - TOLERANCE * scale * rng.random::<f64>().ln();
        if run.upper() < self.joined {
            *self = Self::new(run);
        } else if let Some(plan) = self.repaired.take().filter(|it| it.makespan() as f64 <= limit) {
            self.current = Arc::new(plan);
        }
        // The moved jobs may meet a closed way.
        kick(run.shop(), &self.current, rng).timed().unwrap_or_else(|| Plan::clone(&self.current))
    }
}

/// At every stage, moves one job to the place of another, or exchanges the two.
fn kick(shop: &Shop, plan: &Plan, rng: &mut Random) -> Plan {
    let mut sequences = plan.sequences().clone();
    let [one, other] = [(); 2].map(|()| rng.random_range(0..shop.jobs()));
    let exchange = rng.random_bool(0.5);
    for (i, sequence) in sequences.iter_mut().enumerate() {
        let find = |job| sequence.iter().position(|&(j, _)| j == job);
        let Some((from, to)) = find(one).zip(find(other)) else { continue };
        let alike = |j| shop.row(i, j)[sequence[from].1] == shop.row(i, j)[sequence[to].1];
        if exchange && alike(one) && alike(other) {
            (sequence[from].0, sequence[to].0) = (other, one);
        } else if exchange {
            sequence.swap(from, to);
        } else {
            let moved = sequence.remove(from);
            sequence.insert(to, moved);
        }
    }
    Plan::new(shop, sequences)
}
