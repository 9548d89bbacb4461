//! The goal, the due dates and the weights of a random shop.

use std::ops::RangeInclusive;

use super::GenerateError;
use super::dice::{Dice, Draw};
use crate::{Instance, InstanceBuilder, Objective, Value};

const ONE: i128 = 1_000_000;
/// The tardiness factor and the range where only one of them is given, or neither, in millionths.
const USUAL: [i64; 2] = [400_000, 600_000];

/// The goal of a [`Recipe`](super::Recipe), with its due dates and weights.
///
/// Each job is due a whole time after its release, drawn uniformly from `P (1 − T − R/2)` to
/// `P (1 − T + R/2)` and never below 0. `T` is the tardiness factor, `R` is the range, and `P` is a
/// simple bound on the makespan from the processing times. There are due dates if `T` or `R` is
/// given, or if the goal is about them.
///
/// ```
/// use flowbound::Objective;
/// use flowbound::study::{GoalRecipe, Recipe, generate};
///
/// let goal = GoalRecipe::default().with_objective(Objective::Tardiness).with_weights(1..=5);
/// let instance = generate(&Recipe::new(20, &[2, 3]).with_goal(goal))?;
/// assert!(instance.has_due_dates() && instance.has_weights());
/// # Ok::<(), flowbound::study::GenerateError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct GoalRecipe {
    objective: Objective,
    tardiness_factor: Option<Value>,
    due_range: Option<Value>,
    weights: Option<RangeInclusive<u32>>,
}

impl GoalRecipe {
    /// What is minimised. Default: the makespan.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// `T`, from 0 to 1: the higher, the earlier the due dates. Default: 0.4.
    pub fn with_tardiness_factor(self, factor: Value) -> Self {
        Self { tardiness_factor: Some(factor), ..self }
    }

    /// `R`, from 0 to 2: the higher, the further apart the due dates. Default: 0.6.
    pub fn with_due_range(self, range: Value) -> Self {
        Self { due_range: Some(range), ..self }
    }

    /// The range from which whole weights are drawn uniformly. Default: every weight is 1.
    pub fn with_weights(self, weights: RangeInclusive<u32>) -> Self {
        Self { weights: Some(weights), ..self }
    }

    pub(super) fn validate(&self) -> Result<(), GenerateError> {
        let is_up_to = |given: Option<Value>, most: i32| {
            given.is_none_or(|it| {
                it.millionths().is_some() && (Value::ZERO..=most.into()).contains(&it)
            })
        };
        let is_range = self.weights.as_ref().is_none_or(|range| !range.is_empty());
        let conditions = [
            (
                is_up_to(self.tardiness_factor, 1),
                "tardiness-factor",
                "from 0 to 1, with at most 6 decimals",
            ),
            (is_up_to(self.due_range, 2), "due-range", "from 0 to 2, with at most 6 decimals"),
            (is_range, "weights", "a range that does not end before it starts"),
        ];
        match conditions.into_iter().find(|&(holds, ..)| !holds) {
            Some((_, setting, expected)) => Err(GenerateError::Setting { setting, expected }),
            None => Ok(()),
        }
    }

    /// Builds a shop that has its times and rules.
    pub(super) fn build(
        &self,
        mut shop: InstanceBuilder,
        dice_for: &dyn Fn(Draw) -> Dice,
    ) -> Result<Instance, GenerateError> {
        if *self == Self::default() {
            return Ok(shop.build()?);
        }
        let undated = shop.clone().build()?;
        let (mut dates, mut weights) = (dice_for(Draw::DueDates), dice_for(Draw::Weights));
        let span = self.span(&undated);
        for (j, job) in undated.jobs().enumerate() {
            if let Some((low, high)) = span {
                let share = i128::from(dates.roll(&(0..=u32::MAX)));
                let time = (low + (((high - low + 1) * share) >> 32)).max(0);
                let release = Value::from(undated.rules().job(j).release);
                shop.due(job, release + Value::ONE.times(time as i64))?;
            }
            if let Some(range) = &self.weights {
                shop.weight(job, Value::ONE.times(weights.roll(range).into()))?;
            }
        }
        shop.objective(self.objective);
        Ok(shop.build()?)
    }

    /// The least and the most time from a job's release to its due date, if it has one.
    fn span(&self, shop: &Instance) -> Option<(i128, i128)> {
        let given = [self.tardiness_factor, self.due_range];
        if given == [None; 2] && !self.objective.uses_due_dates() {
            return None;
        }
        let [factor, range] =
            [0, 1].map(|n| i128::from(given[n].and_then(Value::millionths).unwrap_or(USUAL[n])));
        let length = least_makespan(shop);
        let [low, high] = [-range, range].map(|side| length * (2 * (ONE - factor) + side));
        Some((low.div_euclid(2 * ONE), high.div_euclid(2 * ONE)))
    }
}

/// `P`: the longest job, or a stage's work for each machine with the least time before and after it.
///
/// It uses no bound of the solvers, since a better one would change the shop that a seed gives.
fn least_makespan(shop: &Instance) -> i128 {
    let stages = shop.stages().len();
    let mut sums = vec![(i128::MAX, 0, i128::MAX); stages];
    let mut longest = 0;
    for j in 0..shop.jobs().len() {
        let least = |i| (0..shop.machines(i).len()).filter_map(|k| shop.time(j, i, k)).min();
        let times =
            (0..stages).map(|i| i128::from(least(i).unwrap_or_default().millionths()) / ONE);
        let times: Vec<i128> = times.collect();
        let (total, mut before) = (times.iter().sum::<i128>(), 0);
        for ((head, work, tail), time) in sums.iter_mut().zip(times) {
            (*head, *work, *tail) =
                (before.min(*head), *work + time, (total - before - time).min(*tail));
            before += time;
        }
        longest = longest.max(total);
    }
    let stage = |(i, (head, work, tail))| head + work / shop.machines(i).len() as i128 + tail;
    sums.into_iter().enumerate().map(stage).fold(longest, i128::max)
}
