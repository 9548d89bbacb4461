//! A stage's subproblem `SP_i(u)`, and its MILP with the ordering rows (20)–(25).

use std::cmp::Ordering;
use std::time::Duration;

use good_lp::{Expression, Variable, constraint};

use super::model::{Grid, Stage, StageSchedule, Window};
use crate::highs::{self, Chosen, End, Found, HighsError, Limits, Program};
use crate::run::Variant;
use crate::shop::Tick;

/// `min Σ_j (w_ij C_ij + u_(i−1)j p_ij)`, plus `Cmax` at the last stage, in the steps of a grid.
#[derive(Clone, Debug)]
pub(super) struct Subproblem {
    pub grid: Grid,
    pub stage: usize,
    pub variant: Variant,
    /// `H`. In the paper variant it holds only for jobs that skip the stage, and so are on no machine.
    pub horizon: Tick,
    /// `w_ij`, by job.
    pub weights: Vec<f64>,
    /// `u_(i−1)j`, by job.
    pub prices: Vec<f64>,
}

/// What HiGHS made of a subproblem.
#[derive(Debug, Default)]
pub(super) struct Answer {
    /// The operations of its best solution, as `(job, machine)`.
    pub assignment: Option<Vec<(usize, usize)>>,
    /// Its dual bound.
    pub bound: Option<f64>,
    pub is_optimal: bool,
}

impl Subproblem {
    pub fn is_last(&self) -> bool {
        self.stage + 1 == self.grid.shop.stages()
    }

    /// Lemma 1: on machine `k`, jobs go by falling `w_ij / P_ijk`. Ties go by number, so that the
    /// order is total and rounding cannot make it cyclic.
    pub fn order(&self, k: usize, j: usize, l: usize) -> Ordering {
        let ratio = |j: usize| match self.weights[j] {
            0.0 => 0.0,
            weight => weight / self.grid.time(self.stage, j, k) as f64,
        };
        ratio(l).total_cmp(&ratio(j)).then(j.cmp(&l))
    }

    /// Solves the MILP from a feasible `start`, for at most `time`. Without `ordered`, it has no
    /// rows (20)–(25), which only the sound variant can do without.
    pub fn solve(
        &self,
        ordered: bool,
        start: Option<StageSchedule>,
        time: Duration,
        stop: &dyn Fn() -> bool,
    ) -> Result<Answer, HighsError> {
        let problem = self.clone();
        let build = move || {
            let mut program = Program::default();
            let (stage, cmax) = problem.add(&mut program, ordered);
            if let Some(start) = start {
                stage.start_at(&mut program, &start);
                let latest = problem.under_cmax().map(|j| start.ends[j]).max().unwrap_or(0);
                cmax.into_iter().for_each(|cmax| program.start_at(cmax, latest as f64));
            }
            (program, move |chosen: Chosen| stage.read(chosen))
        };
        let mut answer = Answer::default();
        let end = highs::solve(build, Limits { gap: 1e-6, time }, stop, |found| match found {
            Found::Solution(assignment) => answer.assignment = Some(assignment),
            Found::Bound(bound) => answer.bound = Some(bound),
            Found::Nothing => {}
        })?;
        match end {
            End::Infeasible => Err(HighsError::new("it found no solution where there is one")),
            _ => Ok(Answer { is_optimal: end == End::Optimal, ..answer }),
        }
    }

    /// The jobs that end by `Cmax` at the last stage.
    pub fn under_cmax(&self) -> impl Iterator<Item = usize> {
        let shop = &self.grid.shop;
        (0..shop.jobs()).filter(|&j| self.variant == Variant::Sound || shop.visits(self.stage, j))
    }

    /// Adds the MILP, and returns its stage and `Cmax`.
    pub fn add(&self, program: &mut Program, ordered: bool) -> (Stage, Option<Variable>) {
        let (grid, i) = (&self.grid, self.stage);
        let latest = match self.variant {
            Variant::Sound => self.horizon,
            Variant::Paper => grid.largest_load(i),
        };
        let closes = |j| if grid.shop.visits(i, j) { latest } else { self.horizon };
        let windows: Vec<_> =
            (0..grid.shop.jobs()).map(|j| Window { opens: 0, closes: closes(j) }).collect();
        let stage = Stage::add(program, grid, i, &windows);
        for (j, (&c, p)) in stage.c.iter().zip(&stage.p).enumerate() {
            program.objective += self.weights[j] * c + self.prices[j] * p.clone();
            program.row(format_args!("r3({},{})", i + 1, j + 1), constraint!(c >= p.clone()));
        }
        let cmax = self.is_last().then(|| {
            let cmax = program.continuous(format_args!("Cmax"), 0.0, grid.length(latest));
            program.objective += cmax;
            for j in self.under_cmax() {
                program.row(format_args!("r1({})", j + 1), constraint!(cmax >= stage.c[j]));
            }
            cmax
        });
        for k in (0..grid.shop.width(i)).filter(|_| ordered) {
            let mut jobs: Vec<_> = stage.jobs_of(k).collect();
            jobs.sort_by(|&(j, _), &(l, _)| self.order(k, j, l));
            self.add_order(program, &stage, k, &jobs);
            if self.variant == Variant::Paper {
                self.forbid_idling(program, &stage, k, &jobs, latest);
            }
        }
        (stage, cmax)
    }

    /// (20)–(25): two jobs that are both on machine `k` keep the order of `jobs`.
    fn add_order(
        &self,
        program: &mut Program,
        stage: &Stage,
        k: usize,
        jobs: &[(usize, Variable)],
    ) {
        let i = self.stage + 1;
        for (index, &(first, x_first)) in jobs.iter().enumerate() {
            for &(then, x_then) in &jobs[index + 1..] {
                let row = constraint!(stage.before(first, then) >= x_first + x_then - 1);
                program.row(format_args!("r20_25({i},{},{},{})", first + 1, then + 1, k + 1), row);
            }
        }
    }

    /// A job on machine `k` ends no later than the work up to and including it.
    fn forbid_idling(
        &self,
        program: &mut Program,
        stage: &Stage,
        k: usize,
        jobs: &[(usize, Variable)],
        latest: Tick,
    ) {
        let (grid, i) = (&self.grid, self.stage);
        let mut work = Expression::default();
        for &(j, x) in jobs {
            work += grid.length(grid.time(i, j, k)) * x;
            let row = constraint!(stage.c[j] <= work.clone() + grid.length(latest) * (1 - x));
            program.row(format_args!("no_idle({},{},{})", i + 1, j + 1, k + 1), row);
        }
    }
}
