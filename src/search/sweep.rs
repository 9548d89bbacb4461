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

use std::hint::select_unpredictable;
use std::sync::LazyLock;

use rand::Rng;

use super::Random;
use super::cut::{Cut, Line, Node};
use crate::bounds::Sketch;
use crate::shop::{Plan, Shop, Tick};

/// The makespan is at most this many times the softness, so that no sum overflows.
pub(super) const MOST_SOFTNESSES: f64 = 1000.0;

/// The number of steps in which the allowance of a move is drawn.
const QUANTILES: usize = 64;

/// Quantiles of the exponential distribution of mean 1.
pub(super) static RISES: LazyLock<[f64; QUANTILES]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f64 + 0.5) / QUANTILES as f64).ln()));

/// The machines' lists of one stage: each machine's first job, and each job's next.
#[derive(Clone, Default)]
struct Lists {
    first: Vec<u32>,
    next: Vec<u32>,
}

struct Stage {
    twins: Vec<usize>,
    /// A row per machine, with a last column for the end of a list.
    times: Vec<Tick>,
    factors: Vec<f64>,
    skippers: Vec<usize>,
    first: Vec<u32>,
    nodes: Vec<Node>,
}

/// The exact state of a machine behind the sweep.
#[derive(Clone, Copy)]
struct Passed {
    free: Tick,
    last: u32,
}

pub(super) struct Sweeper<'a> {
    shop: &'a Shop,
    stages: Vec<Stage>,
    /// Whether the next sweep runs from the last stage and the end of time.
    backward: bool,
    /// The weight of an empty path, which centres the sums in the range of floating point.
    source: f64,
    total: f64,
    /// Quantiles of the share by which a move may raise the total.
    allowances: [f64; QUANTILES],
    arrivals: Vec<f64>,
    ready: Vec<Tick>,
    /// A copy of the lists, and whether they ran backward.
    kept: (Vec<Lists>, bool),
}

impl<'a> Sweeper<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let n = shop.jobs();
        let stage = |i| {
            let column = |k| (0..n).map(move |j| shop.row(i, j)[k]).chain([0]);
            let times: Vec<Tick> = (0..shop.width(i)).flat_map(column).collect();
            Stage {
                twins: shop.twins(i),
                factors: vec![0.0; times.len()],
                times,
                skippers: (0..n).filter(|&j| !shop.visits(i, j)).collect(),
                first: vec![n as u32; shop.width(i)],
                nodes: vec![Node { weight: 0.0, beyond: 0.0, next: n as u32 }; n + 1],
            }
        };
        Self {
            shop,
            stages: (0..shop.stages()).map(stage).collect(),
            backward: false,
            source: 1.0,
            total: 1.0,
            allowances: [0.0; QUANTILES],
            arrivals: vec![0.0; n + 1],
            ready: vec![0; n + 1],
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
            }
        }
    }

    /// Sets the softness, and the mean rise of the soft makespan that a move may cause.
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
        for (allowance, rise) in self.allowances.iter_mut().zip(&*RISES) {
            *allowance = (rise * heat / softness).exp() - 1.0;
        }
        self.pass::<false>(rng);
    }

    /// Tries moves at every operation, and returns the exact makespan after them.
    pub fn sweep(&mut self, rng: &mut Random) -> Tick {
        self.pass::<true>(rng)
    }

    fn pass<const MOVING: bool>(&mut self, rng: &mut Random) -> Tick {
        let (n, m) = (self.shop.jobs(), self.stages.len());
        self.arrivals.fill(self.source);
        self.ready.fill(0);
        self.ready[n] = Tick::MAX;
        for step in 0..m {
            let i = if self.backward { m - 1 - step } else { step };
            // Arrays of a fixed size let the compiler unroll the loops over machines.
            macro_rules! by_width {
                ($($width:literal)*) => {
                    match self.shop.width(i) {
                        $($width => self.cross::<MOVING, _, _>(i, |line| [line; $width], |passed| [passed; $width], rng),)*
                        width => self.cross::<MOVING, _, _>(i, |line| vec![line; width], |passed| vec![passed; width], rng),
                    }
                };
            }
            by_width!(1 2 3 4 5);
        }
        self.total = self.arrivals[..n].iter().sum::<f64>() * self.source;
        self.backward = !self.backward;
        self.ready[..n].iter().copied().max().unwrap_or(0)
    }

    /// Moves the cut along stage `i`, always past the operation that starts first.
    #[inline(never)]
    fn cross<'s, const MOVING: bool, L: AsMut<[Line<'s>]>, P: AsMut<[Passed]>>(
        &'s mut self,
        i: usize,
        lines: impl Fn(Line<'s>) -> L,
        passed: impl Fn(Passed) -> P,
        rng: &mut Random,
    ) {
        let Stage { twins, times, factors, skippers, first, nodes } = &mut self.stages[i];
        let (size, end) = (nodes.len(), nodes.len() as u32 - 1);
        let mut lines = lines(Line { weight: 0.0, top: end, factors: &[] });
        let mut passed = passed(Passed { free: 0, last: end });
        let (lines, passed, ready) = (lines.as_mut(), passed.as_mut(), &mut self.ready[..size]);
        for ((line, &top), factors) in lines.iter_mut().zip(&*first).zip(factors.chunks_exact(size))
        {
            (line.top, line.factors) = (top, factors);
        }
        let mut cut = Cut { nodes, arrivals: &mut self.arrivals[..size], total: self.total };
        let (width, mut total) = (lines.len(), 0.0);

        for _ in skippers.len() + 1..size {
            let (mut a, mut soonest) = (0, Tick::MAX);
            for (k, (line, passed)) in lines.iter().zip(&*passed).enumerate() {
                let start = passed.free.max(ready[line.top as usize]);
                (a, soonest) = select_unpredictable(start < soonest, (k, start), (a, soonest));
            }
            if MOVING {
                let bits = rng.next_u64();
                let allowance = |shift: u32| self.allowances[(bits >> shift) as usize % QUANTILES];
                let mut one = Line { factors: &lines[a].factors[..size], ..lines[a] };
                cut.reorder(&mut one, allowance(0));
                lines[a].top = one.top;
                if width > 1 {
                    let b = a + 1 + (((bits >> 32) * (width as u64 - 1)) >> 32) as usize;
                    let b = select_unpredictable(b < width, b, b.wrapping_sub(width));
                    let mut other = Line { factors: &lines[b].factors[..size], ..lines[b] };
                    cut.trade(&mut one, &mut other, twins[a] == twins[b], allowance(8));
                    (lines[a].top, lines[b].top) = (one.top, other.top);
                    a = if one.top == end { b } else { a };
                }
            }
            let (line, passed) = (&mut lines[a], &mut passed[a]);
            let j = line.top as usize;
            let (node, arrival) = (cut.nodes[j], cut.arrivals[j]);
            line.weight = (line.weight + arrival) * line.factors[j];
            passed.free = passed.free.max(ready[j]) + times[a * size + j];
            total += line.weight * node.beyond;
            cut.nodes[j] = Node { weight: line.weight, beyond: arrival, next: passed.last };
            (cut.arrivals[j], ready[j]) = (line.weight, passed.free);
            (passed.last, line.top) = (line.top, node.next);
        }

        for &j in &*skippers {
            total += cut.arrivals[j] * std::mem::replace(&mut cut.nodes[j].beyond, cut.arrivals[j]);
        }
        first.iter_mut().zip(passed).for_each(|(first, passed)| *first = passed.last);
        self.total = total;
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
