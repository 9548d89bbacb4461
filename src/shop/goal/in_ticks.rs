//! The goal as the solvers see it.

use std::hash::Hash;

use super::Objective;
use crate::shop::{NEVER, Tick};

/// A goal's value as the solvers see it: a whole number, never negative. For the makespan, ticks.
pub(crate) type Score = i64;

/// Each job has a term, which never falls as the job ends later. The score is their sum or their
/// largest. Flow time is the tardiness of jobs that are due at their releases.
///
/// The default is the makespan, and suits a shop of any size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Goal {
    objective: Objective,
    /// [`NEVER`] for a job that does not count, whose weight is 0.
    dues: Vec<Tick>,
    weights: Vec<Score>,
    last: Option<Tick>,
    budget: Option<Score>,
}

impl Goal {
    pub(super) fn new(
        objective: Objective,
        dues: Vec<Tick>,
        weights: Vec<Score>,
        last: Tick,
    ) -> Self {
        Self { objective, dues, weights, last: Some(last), budget: None }
    }

    /// The goal of the shortest makespan among the plans whose score is within the budget.
    pub fn shortest_within(&self, budget: Score) -> Self {
        Self { budget: Some(budget), ..self.clone() }
    }

    /// What the terms stand for.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The most that the terms may come to, if they only limit the plans.
    pub fn budget(&self) -> Option<Score> {
        self.budget
    }

    /// Whether a plan's score is its makespan, so that a bound on the one is a bound on the other.
    pub fn is_makespan(&self) -> bool {
        self.objective == Objective::Makespan || self.budget.is_some()
    }

    /// Whether the terms add up. Otherwise the largest counts.
    pub fn is_sum(&self) -> bool {
        self.objective.uses_weights()
    }

    /// The last end at which job `j`'s term is 0. It may be before time 0.
    pub fn due(&self, j: usize) -> Tick {
        self.dues.get(j).copied().unwrap_or(0)
    }

    pub fn weight(&self, j: usize) -> Score {
        self.weights.get(j).copied().unwrap_or(1)
    }

    /// The latest end for which a score is sure to fit. A plan that ends later has no timing.
    pub fn last(&self) -> Tick {
        self.last.unwrap_or(NEVER - 1)
    }

    /// Job `j`'s term, if it ends at `end`.
    #[inline]
    pub fn term(&self, j: usize, end: Tick) -> Score {
        let late = (end.min(self.last()) - self.due(j)).max(0);
        self.weight(j) * if self.objective == Objective::LateJobs { late.min(1) } else { late }
    }

    /// The latest end at which job `j`'s term is at most `most`; [`NEVER`] if it always is.
    pub fn deadline(&self, j: usize, most: Score) -> Tick {
        match (self.objective, self.weight(j)) {
            (_, 0) => NEVER,
            (Objective::LateJobs, weight) if weight <= most => NEVER,
            (_, weight) => (self.due(j) + most.div_euclid(weight)).min(NEVER),
        }
    }

    /// What the terms come to, if the jobs end at these times.
    pub fn total(&self, ends: &[Tick]) -> Score {
        let terms = ends.iter().enumerate().map(|(j, &end)| self.term(j, end));
        if self.is_sum() { terms.sum() } else { terms.fold(0, Score::max) }
    }

    /// The score of a plan whose jobs end at these times; [`NEVER`] if it is not allowed.
    pub fn score(&self, ends: &[Tick]) -> Score {
        let makespan = ends.iter().copied().fold(0, Tick::max);
        match self.budget {
            _ if makespan > self.last() => NEVER,
            Some(budget) if self.total(ends) > budget => NEVER,
            _ if self.is_makespan() => makespan,
            _ => self.total(ends),
        }
    }

    /// All that the goal knows of a job.
    pub(in crate::shop) fn job_traits(&self, j: usize) -> impl Eq + Hash {
        let Self { objective: _, dues: _, weights: _, last: _, budget: _ } = self;
        (self.due(j), self.weight(j))
    }
}
