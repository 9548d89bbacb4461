//! Local moves on a whole schedule, each weighed exactly in constant time.
//!
//! The makespan is the longest path through the schedule, and most moves leave it as it is. So the
//! search lowers a soft makespan instead: `softness · ln Σ exp(length / softness)` over all paths,
//! which rewards shortening any path that is nearly the longest. Heads and tails become sums of
//! products, and the total splits at any cut through a stage into what lies behind and ahead.
//!
//! A sweep moves such a cut along each stage in turn, and tries moves at it. It uses up the tails
//! and leaves the heads, which are just the tails of the schedule mirrored in time. So the next
//! sweep runs backward, and nothing is ever computed afresh.

use super::annealing::{QUANTILES, RISES};
use super::arcs::{Bare, Tables};
use super::crossing::{Flow, Stage};
use crate::bounds::Sketch;
use crate::run::Random;
use crate::shop::{Plan, Rule, Shop, Tick};

/// The makespan is at most this many times the softness, so that no sum overflows.
pub(super) const MOST_SOFTNESSES: f64 = 1000.0;

/// The machines' lists of one stage: each machine's first job, and each job's next.
#[derive(Clone, Default)]
struct Lists {
    first: Vec<u32>,
    next: Vec<u32>,
}

pub(super) struct Sweeper<'a> {
    shop: &'a Shop,
    stages: Vec<Stage>,
    /// Whether the next sweep runs from the last stage and the end of time.
    backward: bool,
    /// The weight of an empty path, which centres the sums in the range of floating point.
    source: f64,
    /// The jobs that have a release, each with the weight of the path up to it.
    releases: Vec<(usize, f64)>,
    tables: Option<Tables<'a>>,
    flow: Flow,
    /// A copy of the lists, and whether they ran backward.
    kept: (Vec<Lists>, bool),
}

impl<'a> Sweeper<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let n = shop.jobs();
        let flow = Flow {
            allowances: [0.0; QUANTILES],
            arrivals: vec![0.0; n + 1],
            ready: vec![0; n + 1],
            latest: 0,
            ends: [0.0; 2],
        };
        Self {
            shop,
            stages: (0..shop.stages()).map(|i| Stage::new(shop, i)).collect(),
            backward: false,
            source: 1.0,
            releases: (0..n).filter(|&j| shop.rules.release(j) > 0).map(|j| (j, 0.0)).collect(),
            tables: Tables::new(shop),
            flow,
            kept: (vec![Lists::default(); shop.stages()], false),
        }
    }

    /// Starts from this plan. [`Sweeper::tune`] must follow.
    pub fn load(&mut self, plan: &Plan) {
        self.backward = false;
        for (stage, sequence) in self.stages.iter_mut().zip(plan.sequences()) {
            stage.first.fill(self.shop.jobs() as u32);
            for &(j, k) in sequence.iter().rev() {
                stage.nodes[j].next = std::mem::replace(&mut stage.first[k], j as u32);
                stage.nodes[j].machine = k as u32;
            }
        }
    }

    /// Sets the softness, and about the mean time by which a move may lengthen its paths.
    /// Jobs stay on the machines that the sketch allows.
    pub fn tune(
        &mut self,
        softness: f64,
        heat: f64,
        makespan: Tick,
        sketch: Option<&Sketch>,
        rng: &mut Random,
    ) {
        let softness = softness.max(makespan as f64 / MOST_SOFTNESSES);
        self.source = (-0.5 * makespan as f64 / softness).exp();
        for (j, weight) in &mut self.releases {
            *weight =
                ((self.shop.rules.release(*j) as f64 - 0.5 * makespan as f64) / softness).exp();
        }
        self.tables.iter_mut().for_each(|tables| tables.tune(softness));
        for stage in &mut self.stages {
            for (factor, &time) in stage.factors.iter_mut().zip(&stage.times) {
                *factor = if time > 0 { (time as f64 / softness).exp() } else { f64::NAN };
            }
        }
        if let Some(sketch) = sketch {
            let (i, n) = (sketch.stage, self.shop.jobs());
            for (k, factors) in self.stages[i].factors.chunks_exact_mut(n + 1).enumerate() {
                let barred = self.shop.visitors(i).filter(|&j| !sketch.allows(self.shop, i, j, k));
                barred.for_each(|j| factors[j] = f64::NAN);
            }
        }
        for (allowance, rise) in self.flow.allowances.iter_mut().zip(&*RISES) {
            *allowance = 1.0 + rise * heat / softness;
        }
        self.pass::<false>(rng);
    }

    /// Tries moves at every operation, and returns the exact makespan after them.
    pub fn sweep(&mut self, rng: &mut Random) -> Tick {
        self.pass::<true>(rng)
    }

    fn pass<const MOVING: bool>(&mut self, rng: &mut Random) -> Tick {
        let Self { shop, stages, flow, tables, releases, .. } = self;
        let (n, m, backward) = (shop.jobs(), stages.len(), self.backward);
        flow.arrivals.fill(self.source);
        flow.ready.fill(0);
        (flow.ready[n], flow.latest) = (Tick::MAX, 0);
        for &(j, weight) in releases.iter().filter(|_| !backward) {
            (flow.arrivals[j], flow.ready[j]) = (weight, shop.rules.release(j));
        }
        // Paths through a machine's first setup begin at the start of time.
        let first = if shop.rules.has(Rule::Setups) { self.source } else { 0.0 };
        flow.ends = if backward { [0.0, first] } else { [first, 0.0] };
        for step in 0..m {
            let i = if backward { m - 1 - step } else { step };
            let Some(tables) = tables else {
                stages[i].cross::<MOVING, _>(flow, |_| Bare, rng);
                continue;
            };
            tables.face(i, backward, |stage, j| stages[stage].nodes[j].machine as usize);
            let stage = &mut stages[i];
            match (shop.rules.has(Rule::Setups), shop.rules.has(Rule::Transfers)) {
                (true, false) => stage.cross::<MOVING, _>(
                    flow,
                    |k| tables.of::<true, false>(i, k, backward),
                    rng,
                ),
                (false, _) => stage.cross::<MOVING, _>(
                    flow,
                    |k| tables.of::<false, true>(i, k, backward),
                    rng,
                ),
                (true, true) => {
                    stage.cross::<MOVING, _>(flow, |k| tables.of::<true, true>(i, k, backward), rng)
                }
            }
        }
        for &(j, _) in releases.iter().filter(|_| backward) {
            flow.ready[j] += shop.rules.release(j);
        }
        self.backward = !backward;
        flow.ready[..n].iter().copied().fold(flow.latest, Tick::max)
    }

    /// Copies the schedule. That is much quicker than making a plan of it.
    pub fn keep(&mut self) {
        self.kept.1 = self.backward;
        for (lists, stage) in self.kept.0.iter_mut().zip(&self.stages) {
            lists.first.clone_from(&stage.first);
            lists.next.clear();
            lists.next.extend(stage.nodes.iter().map(|node| node.next));
        }
    }

    /// The schedule that was last kept.
    pub fn kept(&self) -> Plan {
        let sequence = |lists: &Lists| {
            let mut sequence = Vec::with_capacity(self.shop.jobs());
            for (k, &first) in lists.first.iter().enumerate() {
                let jobs =
                    std::iter::successors(Some(first as usize), |&j| Some(lists.next[j] as usize));
                sequence.extend(jobs.take_while(|&j| j < self.shop.jobs()).map(|j| (j, k)));
            }
            if self.kept.1 {
                sequence.reverse();
            }
            sequence
        };
        Plan::new(self.shop, self.kept.0.iter().map(sequence).collect())
    }
}
