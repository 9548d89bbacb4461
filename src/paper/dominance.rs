//! LR_DR's subproblem solver: the lemmas give the order, and branch and bound the assignment.
//!
//! Under Lemma 1 the objective is a constant, a cost for each job on its machine, a cost for each
//! two jobs that share a machine, and a multiple of the largest load. The bounds rest on that form.

use super::lemmas::{Lemmas, Packing, cmax_weight, pack};
use super::subproblem::Subproblem;
use crate::run::Variant;
use crate::shop::Tick;

/// With more jobs than this at a stage, no search of the assignments could finish.
const MOST_JOBS: usize = 40;
/// The table entries that one search may look at. It is a count, so that runs are repeatable.
const EFFORT: usize = 20_000_000;
/// The same for a second opinion, which follows a solve by HiGHS that took longer still.
const CONFIRMING_EFFORT: usize = 10 * EFFORT;

/// A job that visits the stage.
struct Job {
    number: usize,
    /// What it pays for each step that it is held up: `|w|`, or `w` where machines never idle.
    weight: f64,
    /// 1 if it is packed against the horizon, else 0. Only jobs of one side hold each other up.
    side: usize,
    least: Tick,
}

/// One job on one machine.
#[derive(Clone, Copy)]
struct Cell {
    time: Tick,
    /// Its own cost, and that of its pairs with the jobs placed there so far.
    cost: f64,
    /// At most 0: a bound on its pairs with later jobs, where weights are negative.
    relief: f64,
}

pub(super) struct Search<'a> {
    problem: &'a Subproblem,
    lemmas: Lemmas,
    /// In the order of branching: by falling weight over least time.
    jobs: Vec<Job>,
    /// A row for each of `jobs`, a column for each machine.
    cells: Vec<Option<Cell>>,
    /// For each depth, a bound on the pairs of positive weight among the jobs from there on.
    queueing: Vec<f64>,
    constant: f64,
    load_weight: f64,
    capacity: Tick,
    loads: Vec<Tick>,
    placed: Vec<(usize, usize)>,
    /// The table entries that it may still look at.
    effort: usize,
    /// Solutions that cost this much or more are of no interest.
    cutoff: f64,
    /// The best solution so far.
    pub best: Packing,
}

impl<'a> Search<'a> {
    /// Prepares a search, with a greedy solution.
    pub fn new(problem: &'a Subproblem, lemmas: Lemmas) -> Self {
        let Subproblem { grid, stage, weights, prices, horizon, variant } = problem;
        let (sound, width) = (*variant == Variant::Sound, grid.shop.width(*stage));
        let job = |j: usize| Job {
            number: j,
            weight: if sound { weights[j].abs() } else { weights[j] },
            side: usize::from(sound && weights[j] < 0.0),
            least: grid.least(*stage, j),
        };
        let mut jobs: Vec<Job> = grid.shop.visitors(*stage).map(job).collect();
        let ratio = |job: &Job| if job.weight == 0.0 { 0.0 } else { job.weight / job.least as f64 };
        jobs.sort_by(|a, b| ratio(b).total_cmp(&ratio(a)).then(b.least.cmp(&a.least)));

        let mut cells = vec![None; jobs.len() * width];
        let mut later = vec![(0.0, 0.0); width];
        for (job, row) in jobs.iter().zip(cells.chunks_mut(width)).rev() {
            let rate = prices[job.number] + if job.side == 0 { job.weight } else { 0.0 };
            for (k, time) in grid.options(*stage, job.number) {
                let (p, gain, (later_time, later_gain)) =
                    (time as f64, job.weight.min(0.0), later[k]);
                let relief = gain * later_time + later_gain * p;
                row[k] = Some(Cell { time, cost: rate * p, relief });
                later[k] = (later_time + p, later_gain + gain);
            }
        }
        let at_horizon = |&j: &usize| sound || !grid.shop.visits(*stage, j);
        let horizon_weight = match sound && problem.is_last() {
            true => cmax_weight(problem).min(0.0),
            false => (0..weights.len()).filter(at_horizon).map(|j| weights[j].min(0.0)).sum(),
        };
        let (load_weight, capacity) =
            (cmax_weight(problem).max(0.0), if sound { *horizon } else { Tick::MAX });
        let best = pack(problem, greedy(&jobs, &cells, width, load_weight, capacity), lemmas);
        Self {
            problem,
            lemmas,
            queueing: queueing(&jobs, width),
            jobs,
            cells,
            constant: horizon_weight * *horizon as f64,
            load_weight,
            capacity,
            loads: vec![0; width],
            placed: Vec::new(),
            effort: EFFORT,
            cutoff: f64::INFINITY,
            best,
        }
    }

    /// A bound on the subproblem that takes no search.
    pub fn first_bound(&self) -> f64 {
        self.bound(self.constant).min(self.best.cost)
    }

    /// The optimum; or a bound on it if the search cannot finish, and never the best solution's cost.
    pub fn run(&mut self, stop: &dyn Fn() -> bool) -> f64 {
        if self.finishes(stop) { self.best.cost } else { self.first_bound() }
    }

    /// The lesser of a claimed bound and the optimum, or `None` if the search cannot finish.
    pub fn confirm(&mut self, claim: f64, stop: &dyn Fn() -> bool) -> Option<f64> {
        (self.cutoff, self.effort) = (claim, CONFIRMING_EFFORT);
        (claim <= self.first_bound() || self.finishes(stop)).then(|| claim.min(self.best.cost))
    }

    fn finishes(&mut self, stop: &dyn Fn() -> bool) -> bool {
        let twins = || self.problem.grid.shop.twins(self.problem.stage);
        self.jobs.len() <= MOST_JOBS && self.branch(self.constant, &twins(), stop)
    }

    /// No way to place the remaining jobs costs less.
    fn bound(&self, cost: f64) -> f64 {
        let (depth, width) = (self.placed.len(), self.loads.len());
        let mut total = cost + self.queueing[depth];
        let mut work: Tick = self.loads.iter().sum();
        let mut largest_load = self.loads.iter().copied().max().unwrap_or(0);
        for row in self.cells[depth * width..].chunks(width) {
            let (mut cheapest, mut shortest, mut soonest) = (f64::INFINITY, Tick::MAX, Tick::MAX);
            for (cell, load) in row.iter().zip(&self.loads) {
                if let Some(cell) = cell.filter(|cell| load + cell.time <= self.capacity) {
                    cheapest = cheapest.min(cell.cost + cell.relief);
                    shortest = shortest.min(cell.time);
                    soonest = soonest.min(load + cell.time);
                }
            }
            if shortest == Tick::MAX {
                return f64::INFINITY;
            }
            total += cheapest;
            work += shortest;
            largest_load = largest_load.max(soonest);
        }
        match largest_load.max((work + width as Tick - 1) / width as Tick) {
            load if load > self.capacity => f64::INFINITY,
            load => total + self.load_weight * load as f64,
        }
    }

    /// Tries the next job on each machine. Returns whether it saw the search through.
    fn branch(&mut self, cost: f64, twins: &[usize], stop: &dyn Fn() -> bool) -> bool {
        let (depth, width) = (self.placed.len(), self.loads.len());
        let before = self.effort;
        self.effort = before.saturating_sub(self.cells.len() + 16);
        if self.effort == 0 || (self.effort >> 16 != before >> 16 && stop()) {
            return false;
        }
        if self.bound(cost) >= self.best.cost.min(self.cutoff) {
            return true;
        }
        if depth == self.jobs.len() {
            let packing = pack(self.problem, self.placed.clone(), self.lemmas);
            if packing.cost < self.best.cost {
                self.best = packing;
            }
            self.effort = self.effort.saturating_sub(32 * depth);
            return true;
        }
        for k in 0..width {
            let Some(cell) = self.cells[depth * width + k] else { continue };
            // Identical machines with no job yet are interchangeable.
            let unused = |k| self.placed.iter().all(|&(_, used)| used != k);
            let has_unused_twin = || (twins[k]..k).any(|h| twins[h] == twins[k] && unused(h));
            if self.loads[k] + cell.time > self.capacity || (unused(k) && has_unused_twin()) {
                continue;
            }
            let column = self.place(k, cell.time);
            let finished = self.branch(cost + cell.cost, twins, stop);
            self.placed.pop();
            self.loads[k] -= cell.time;
            for (later, cell) in (depth + 1..).zip(column) {
                self.cells[later * width + k] = cell;
            }
            if !finished {
                return false;
            }
        }
        true
    }

    /// Puts the next job on machine `k`, and returns the later jobs' cells there as they were.
    fn place(&mut self, k: usize, time: Tick) -> Vec<Option<Cell>> {
        let (depth, width) = (self.placed.len(), self.loads.len());
        let job = &self.jobs[depth];
        self.placed.push((job.number, k));
        self.loads[k] += time;
        let charge = |(later, row): (&Job, &mut [Option<Cell>])| {
            let before = row[k];
            if let Some(cell) = row[k].as_mut().filter(|_| later.side == job.side) {
                cell.cost += (job.weight * cell.time as f64).min(later.weight * time as f64);
            }
            before
        };
        self.jobs.iter().zip(self.cells.chunks_mut(width)).skip(depth + 1).map(charge).collect()
    }
}

/// Gives each job in turn the machine on which it adds least, or else ends first.
fn greedy(
    jobs: &[Job],
    cells: &[Option<Cell>],
    width: usize,
    load_weight: f64,
    capacity: Tick,
) -> Vec<(usize, usize)> {
    let mut loads: Vec<[Tick; 2]> = vec![[0; 2]; width];
    let place = |(job, row): (&Job, &[Option<Cell>])| {
        let choice = |(k, cell): (usize, &Option<Cell>)| {
            let (cell, sides) = ((*cell)?, loads[k]);
            let load = sides[0] + sides[1] + cell.time;
            let cost = cell.cost + job.weight * sides[job.side] as f64 + load_weight * load as f64;
            Some((if load > capacity { f64::INFINITY } else { cost }, load, k, cell.time))
        };
        let choices = row.iter().enumerate().filter_map(choice);
        let (.., k, time) = choices.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
        loads[k][job.side] += time;
        Some((job.number, k))
    };
    jobs.iter().zip(cells.chunks(width)).filter_map(place).collect()
}

/// On `S` machines, the pairs cost at least `1/S` of what they would on one, less `(S − 1)/2S` of
/// the jobs' own `Σ w p` (the bound of Eastman, Even and Isaacs, with each job's least time).
fn queueing(jobs: &[Job], width: usize) -> Vec<f64> {
    let machines = width as f64;
    let (mut weights, mut sums) = ([0.0; 2], [0.0_f64; 2]);
    let mut bounds = vec![0.0; jobs.len() + 1];
    for (job, bound) in jobs.iter().zip(&mut bounds).rev() {
        let weight = job.weight.max(0.0);
        sums[job.side] +=
            job.least as f64 * (weights[job.side] - weight * (machines - 1.0) / 2.0) / machines;
        weights[job.side] += weight;
        *bound = sums[0].max(0.0) + sums[1].max(0.0);
    }
    bounds
}
