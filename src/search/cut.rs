//! The moves of a sweep. They change the next few operations of one or two machines.
//!
//! A move is weighed against the paths that it changes, and not against all paths. Beside all, the
//! few operations through which most paths run would be frozen while the others were still molten.

use super::arcs::Arcs;

/// An operation that the sweep has not reached, or has passed.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// Ahead of the sweep, the sum of the paths that start with this operation; behind it, of
    /// those that end with it.
    pub weight: f64,
    /// The sum of the paths from the job's later stages on. Once passed, from its earlier ones.
    pub beyond: f64,
    /// Its machine's next job, away from the sweep.
    pub next: u32,
    /// Its machine, when the sweep last passed it.
    pub machine: u32,
}

/// One machine at the sweep's position.
#[derive(Clone, Copy)]
pub(super) struct Line<'a, A> {
    /// The sum of the paths that end with its last operation behind the sweep.
    pub weight: f64,
    /// Its last job behind the sweep, and its first ahead of it.
    pub last: u32,
    pub top: u32,
    /// By job, the exponential of its time here. NaN, which fails every test, if it cannot go here.
    pub factors: &'a [f64],
    pub arcs: A,
}

/// A stage at the sweep's position. Job `n` ends every list: it has no weight, and goes nowhere.
pub(super) struct Cut<'a> {
    pub nodes: &'a mut [Node],
    /// By job: the sum of the paths up to its arrival at this stage.
    pub arrivals: &'a mut [f64],
}

impl Cut<'_> {
    /// The moves that [`Cut::reorder`] and [`Cut::trade`] weigh at most, for unrelated machines.
    pub const MOVES: u64 = 6;

    /// Tries to swap a machine's next two jobs, if their paths grow by a factor below `allowance`.
    #[inline(always)]
    pub fn reorder(&mut self, a: &mut Line<impl Arcs>, allowance: f64) {
        let (u, v) = (a.top, self.next(a.top));
        let rest = self.next(v);
        if self.after(a, [v, u], rest) < allowance * self.now(a, [u, v]) {
            self.link(a, [v, u], rest);
        }
    }

    /// Tries moves between two machines, until one is accepted. Their next jobs are `u v y …` and
    /// `w x z …`. Identical machines can also exchange all that is ahead of them.
    #[inline(always)]
    pub fn trade(
        &mut self,
        a: &mut Line<impl Arcs>,
        b: &mut Line<impl Arcs>,
        identical: bool,
        allowance: f64,
    ) {
        let (u, w) = (a.top, b.top);
        let (v, x) = (self.next(u), self.next(w));
        let (y, z) = (self.next(v), self.next(x));
        let (a1, a2) = (self.now(a, [u]), self.now(a, [u, v]));
        let (b0, b1, b2) = (self.now(b, []), self.now(b, [w]), self.now(b, [w, x]));
        macro_rules! attempt {
            ($now:expr => $on_a:tt $rest_a:ident, $on_b:tt $rest_b:ident) => {
                let after = self.after(a, $on_a, $rest_a) + self.after(b, $on_b, $rest_b);
                if after < allowance * $now {
                    self.link(a, $on_a, $rest_a);
                    return self.link(b, $on_b, $rest_b);
                }
            };
        }
        attempt!(a1 + b1 => [w] v, [u] x);
        attempt!(a1 + b0 => [] v, [u] w);
        attempt!(a1 + b1 => [] v, [w, u] x);
        attempt!(a2 + b1 => [v, w] y, [u] x);
        attempt!(a1 + b2 => [w] v, [x, u] z);
        if identical {
            attempt!(a1 + b0 => [] w, [u] v);
            attempt!(a1 + b0 => [u] w, [] v);
            attempt!(a1 + b1 => [w, u] x, [] v);
            attempt!(a1 + b1 => [] x, [w, u] v);
        }
    }

    #[inline(always)]
    fn next(&self, j: u32) -> u32 {
        self.nodes[j as usize].next
    }

    /// The sum of the paths that come to a machine's next jobs from behind the sweep, or from the
    /// stage before. No other path changes when these jobs move.
    #[inline(always)]
    fn now<const N: usize>(&self, line: &Line<impl Arcs>, jobs: [u32; N]) -> f64 {
        let weight = |j: u32| self.nodes[j as usize].weight;
        let entering = |j: u32| line.arcs.inward(self.arrivals[j as usize], j as usize) * weight(j);
        let along = line.arcs.along(line.weight, line.last, line.top) * weight(line.top);
        jobs.into_iter().fold(along, |sum, j| sum + entering(j))
    }

    /// The same sum if the machine went on with `jobs`, and then with the list from `rest`.
    #[inline(always)]
    fn after<const N: usize>(&self, line: &Line<impl Arcs>, jobs: [u32; N], rest: u32) -> f64 {
        // Adding to minus zero costs nothing.
        let (mut tail, mut sum, mut next) = (self.nodes[rest as usize].weight, -0.0, rest);
        for job in jobs.into_iter().rev() {
            tail = self.tail(line, job, next, tail);
            sum += line.arcs.inward(self.arrivals[job as usize], job as usize) * tail;
            next = job;
        }
        sum + line.arcs.along(line.weight, line.last, next) * tail
    }

    /// The sum of the paths that start with a job, if the job after it has this sum.
    #[inline(always)]
    fn tail(&self, line: &Line<impl Arcs>, job: u32, next: u32, tail: f64) -> f64 {
        let j = job as usize;
        (line.arcs.along(tail, job, next) + line.arcs.outward(self.nodes[j].beyond, j))
            * line.factors[j]
    }

    #[inline(always)]
    fn link<const N: usize>(&mut self, line: &mut Line<impl Arcs>, jobs: [u32; N], rest: u32) {
        line.top = rest;
        for j in jobs.into_iter().rev() {
            let weight = self.tail(line, j, line.top, self.nodes[line.top as usize].weight);
            let node = &mut self.nodes[j as usize];
            (node.weight, node.next) = (weight, line.top);
            line.top = j;
        }
    }
}
