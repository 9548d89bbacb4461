//! The shop's goal in the steps of a grid, and row (1), which is all that a goal changes.

use good_lp::{Expression, Variable, constraint};

use super::grid::Grid;
use super::stage::Window;
use crate::exact::horizon_for;
use crate::highs::Program;
use crate::shop::{Goal, Objective, Score, Tick};

/// The largest weight that HiGHS is given. Larger ones are scaled down, and rounded down.
const MOST_WEIGHT: Score = 10_000;

/// A job's part in the goal.
#[derive(Clone, Copy, Debug)]
struct Term {
    /// In steps, rounded up, so that the grid never makes a job later than it is.
    due: Tick,
    weight: f64,
}

/// What a model minimises, and when its jobs must end.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub objective: Objective,
    /// `H`, in steps.
    pub horizon: Tick,
    /// By job, the last step at which it can end in a schedule that is good enough.
    pub deadlines: Vec<Tick>,
    /// `None` for a job that costs nothing within the horizon.
    terms: Vec<Option<Term>>,
    /// A schedule's score is at least `offset + scale × value`, with its value in the model.
    offset: Score,
    scale: Score,
}

impl Target {
    /// For a file: the model's value is the goal's own, with the user's `weight` of each job.
    pub fn stated(grid: &Grid, score: Score, weight: impl Fn(usize) -> f64) -> Self {
        let goal = &grid.shop.goal;
        let due = |j| match goal.objective() {
            Objective::LateJobs => goal.due(j).max(0),
            _ => goal.due(j),
        };
        Self::new(grid, score, |j| (due(j), weight(j)))
    }

    /// For HiGHS: the weights are small, and what is overdue at time 0 is left out of the model.
    pub fn scaled(grid: &Grid, score: Score) -> Self {
        let (goal, jobs) = (&grid.shop.goal, || 0..grid.shop.jobs());
        let share = (jobs().map(|j| goal.weight(j)).fold(1, Score::max) - 1) / MOST_WEIGHT + 1;
        let at_zero = goal.total(&vec![0; grid.shop.jobs()]);
        let (offset, step, shift) = match modelled(goal) {
            Objective::Makespan => return Self::new(grid, score, |_| (0, 1.0)),
            Objective::MaxTardiness => (at_zero, grid.step, at_zero),
            Objective::LateJobs => (0, 1, 0),
            Objective::Tardiness | Objective::FlowTime => (at_zero, grid.step, 0),
        };
        let term = |j| ((goal.due(j) + shift).max(0), (goal.weight(j) / share) as f64);
        Self { offset, scale: share.saturating_mul(step), ..Self::new(grid, score, term) }
    }

    /// For the schedules with this score or less. `term` gives a job's due date in ticks, and its weight.
    fn new(grid: &Grid, score: Score, term: impl Fn(usize) -> (Tick, f64)) -> Self {
        let (shop, step) = (&grid.shop, grid.step);
        let (objective, last) = (modelled(&shop.goal), horizon_for(shop, score));
        let deadline = |j| match objective {
            Objective::Makespan => last / step,
            _ => shop.goal.deadline(j, score).min(last) / step,
        };
        let term = |j| match (objective, term(j)) {
            (Objective::Makespan, _) => Some(Term { due: 0, weight: 1.0 }),
            (_, (due, weight)) => (shop.goal.weight(j) > 0 && due < last)
                .then(|| Term { due: (due + step - 1).div_euclid(step), weight }),
        };
        Self {
            objective,
            horizon: last / step,
            deadlines: (0..shop.jobs()).map(deadline).collect(),
            terms: (0..shop.jobs()).map(term).collect(),
            offset: 0,
            scale: step,
        }
    }

    /// The score that a bound on the model's value proves.
    pub fn score(&self, value: i64) -> Score {
        value.saturating_mul(self.scale).saturating_add(self.offset)
    }

    /// The step after which job `j` adds to the goal, if it can.
    pub fn due(&self, j: usize) -> Option<Tick> {
        Some(self.terms[j]?.due)
    }

    fn counted(&self) -> impl Iterator<Item = (usize, Term)> {
        self.terms.iter().enumerate().filter_map(|(j, term)| Some((j, (*term)?)))
    }
}

fn modelled(goal: &Goal) -> Objective {
    if goal.is_makespan() { Objective::Makespan } else { goal.objective() }
}

/// The variables that the objective is made of.
pub(crate) struct Costs {
    /// The one variable of a goal that is the largest of its terms.
    pub largest: Option<Variable>,
    /// For each job that counts, the variable that its row (1) raises.
    of_jobs: Vec<(usize, Term, Variable)>,
}

impl Costs {
    /// Adds the variables and the objective.
    pub fn add(program: &mut Program, grid: &Grid, target: &Target) -> Self {
        let most = |due: Tick| grid.length((target.horizon - due).max(0));
        let first_due = target.counted().map(|(_, term)| term.due).min().unwrap_or(0);
        let largest = match target.objective {
            Objective::Makespan => Some("Cmax"),
            Objective::MaxTardiness => Some("Tmax"),
            _ => None,
        };
        let largest =
            largest.map(|name| program.continuous(format_args!("{name}"), 0.0, most(first_due)));
        let variable = |(j, term): (usize, Term)| {
            let own = || match target.objective {
                Objective::LateJobs => program.binary(format_args!("U({})", j + 1)),
                Objective::FlowTime => {
                    program.continuous(format_args!("F({})", j + 1), 0.0, most(term.due))
                }
                _ => program.continuous(format_args!("T({})", j + 1), 0.0, most(term.due)),
            };
            (j, term, largest.unwrap_or_else(own))
        };
        let of_jobs: Vec<_> = target.counted().map(variable).collect();
        let sum = || of_jobs.iter().map(|&(_, term, cost)| term.weight * cost).sum();
        program.objective = largest.map_or_else(sum, Expression::from);
        Self { largest, of_jobs }
    }

    /// Adds row (1) for each job, from its end `c` and its window at the last stage.
    pub fn add_rows(
        &self,
        program: &mut Program,
        (grid, target): (&Grid, &Target),
        c: &[Variable],
        windows: &[Window],
    ) {
        for &(j, Term { due, .. }, cost) in &self.of_jobs {
            let allowed = match target.objective {
                Objective::LateJobs => grid.length((windows[j].closes - due).max(1)) * cost,
                _ => cost.into(),
            };
            program.row(
                format_args!("r1({})", j + 1),
                constraint!(allowed + grid.length(due) >= c[j]),
            );
        }
    }

    /// Gives the variables their values for jobs that end at these steps.
    pub fn start_at(&self, program: &mut Program, target: &Target, ends: &[Tick]) {
        let mut largest = 0;
        for &(j, term, cost) in &self.of_jobs {
            let late = (ends[j] - term.due).max(0);
            largest = largest.max(late);
            let value = match target.objective {
                Objective::Makespan | Objective::MaxTardiness => largest,
                Objective::LateJobs => late.min(1),
                Objective::Tardiness | Objective::FlowTime => late,
            };
            program.start_at(cost, value as f64);
        }
    }
}
