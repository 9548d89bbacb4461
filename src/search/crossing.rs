//! A sweep's way along one stage: the inner loop of the search.

use std::hint::select_unpredictable;

use rand::Rng;

use super::annealing::QUANTILES;
use super::arcs::Arcs;
use super::cut::{Cut, Line, Node};
use crate::run::Random;
use crate::shop::{Shop, Tick};

pub(super) struct Stage {
    twins: Vec<usize>,
    /// A row per machine, with a last column for the end of a list.
    pub times: Vec<Tick>,
    pub factors: Vec<f64>,
    skippers: Vec<usize>,
    pub first: Vec<u32>,
    pub nodes: Vec<Node>,
}

/// What a sweep carries from one stage to the next.
pub(super) struct Flow {
    /// Quantiles of the factor by which a move may raise the sum of its paths.
    pub allowances: [f64; QUANTILES],
    /// By job: the sum of the paths to its arrival, and the exact time of that.
    pub arrivals: Vec<f64>,
    pub ready: Vec<Tick>,
    /// The latest that any machine is done.
    pub latest: Tick,
    /// The weight of a machine's own paths where the sweep begins, and where it ends.
    pub ends: [f64; 2],
}

impl Stage {
    pub fn new(shop: &Shop, i: usize) -> Self {
        let n = shop.jobs();
        let column = |k| (0..n).map(move |j| shop.row(i, j)[k]).chain([0]);
        let times: Vec<Tick> = (0..shop.width(i)).flat_map(column).collect();
        Self {
            twins: shop.twins(i),
            factors: vec![0.0; times.len()],
            times,
            skippers: (0..n).filter(|&j| !shop.visits(i, j)).collect(),
            first: vec![n as u32; shop.width(i)],
            nodes: vec![Node { weight: 0.0, beyond: 0.0, next: n as u32, machine: 0 }; n + 1],
        }
    }

    /// Moves the cut along the stage, always past the operation that starts first.
    pub fn cross<const MOVING: bool, A: Arcs>(
        &mut self,
        flow: &mut Flow,
        arcs: impl Fn(usize) -> A,
        rng: &mut Random,
    ) {
        let Self { twins, times, factors, skippers, first, nodes } = self;
        let (size, width) = (nodes.len(), first.len());
        nodes[size - 1].weight = flow.ends[1];
        let (weight, last, factors) = (flow.ends[0], size as u32 - 1, &*factors);
        let line = |k: usize| Line {
            weight,
            last,
            top: first[k],
            factors: &factors[k * size..][..size],
            arcs: arcs(k),
        };
        let crossing = Crossing { twins, times, skippers, nodes, flow };
        // Arrays of a fixed size let the compiler unroll the loops over machines.
        macro_rules! by_width {
            ($($width:literal)*) => {
                match width {
                    $($width if MOVING => {
                        let lines: [_; $width] = std::array::from_fn(line);
                        crossing.run::<MOVING, A>(lines, [0; $width], first, rng)
                    })*
                    _ => {
                        let lines: Vec<_> = (0..width).map(line).collect();
                        crossing.run::<MOVING, A>(lines, vec![0; width], first, rng)
                    }
                }
            };
        }
        by_width!(1 2 3 4 5);
    }
}

struct Crossing<'s> {
    twins: &'s [usize],
    times: &'s [Tick],
    skippers: &'s [usize],
    nodes: &'s mut [Node],
    flow: &'s mut Flow,
}

impl<'s> Crossing<'s> {
    /// `free` is when each machine is done with what lies behind the sweep, exactly.
    #[inline(never)]
    fn run<const MOVING: bool, A: Arcs>(
        self,
        mut lines: impl AsMut<[Line<'s, A>]>,
        mut free: impl AsMut<[Tick]>,
        first: &mut [u32],
        rng: &mut Random,
    ) {
        let Self { twins, times, skippers, nodes, flow } = self;
        let (size, end) = (nodes.len(), nodes.len() as u32 - 1);
        let (lines, free, ready) = (lines.as_mut(), free.as_mut(), &mut flow.ready[..size]);
        let mut cut = Cut { nodes, arrivals: &mut flow.arrivals[..size] };
        let width = lines.len();

        for _ in skippers.len() + 1..size {
            let (mut a, mut soonest) = (0, Tick::MAX);
            for (k, (line, &free)) in lines.iter().zip(&*free).enumerate() {
                let start = free.max(ready[line.top as usize]);
                (a, soonest) = select_unpredictable(start < soonest, (k, start), (a, soonest));
            }
            if MOVING {
                let bits = rng.next_u64();
                let allowance = |shift: u32| flow.allowances[(bits >> shift) as usize % QUANTILES];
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
            let (j, line) = (lines[a].top as usize, &mut lines[a]);
            let (node, arrival, arcs) = (cut.nodes[j], cut.arrivals[j], line.arcs);
            line.weight = (arcs.along(line.weight, line.last, line.top) + arcs.inward(arrival, j))
                * line.factors[j];
            let start =
                (free[a] + arcs.setup(line.last, line.top)).max(ready[j] + arcs.transfer(j));
            free[a] = start + times[a * size + j];
            cut.nodes[j] =
                Node { weight: line.weight, beyond: arrival, next: line.last, machine: a as u32 };
            (cut.arrivals[j], ready[j]) = (line.weight, free[a]);
            (line.last, line.top) = (line.top, node.next);
        }

        for &j in skippers {
            cut.nodes[j].beyond = cut.arrivals[j];
        }
        for ((first, line), free) in first.iter_mut().zip(lines).zip(free) {
            *first = line.last;
            flow.latest = flow.latest.max(*free + line.arcs.setup(line.last, end));
        }
    }
}
