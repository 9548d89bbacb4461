//! The goal, the due dates and the weights, as the user states them.

use super::{Goal, Objective};
use crate::shop::error::{whole_units, within};
use crate::shop::rules::gcd;
use crate::shop::{InstanceError, NEVER, Shop, Tick, Time, Value, limits};

const UNIT: i64 = 1_000_000;

/// Dates and weights are in millionths. Both lists end with the last job that has its own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::shop) struct Terms {
    pub objective: Objective,
    dues: Vec<Option<i64>>,
    weights: Vec<i64>,
}

/// A figure in millionths, if it is within the limit on either side of 0.
fn millionths(value: Value, limit: i64, what: &'static str) -> Result<i64, InstanceError> {
    within(whole_units(value.trillionths().saturating_abs() / i128::from(UNIT)), limit, what)?;
    value.millionths().ok_or(InstanceError::Limit {
        what: "decimals in a due date or a weight",
        limit: limits::DECIMALS.into(),
    })
}

impl Terms {
    pub fn due(&self, j: usize) -> Option<i64> {
        *self.dues.get(j)?
    }

    pub fn weight(&self, j: usize) -> i64 {
        self.weights.get(j).copied().unwrap_or(UNIT)
    }

    pub fn has_due_dates(&self) -> bool {
        !self.dues.is_empty()
    }

    pub fn has_weights(&self) -> bool {
        !self.weights.is_empty()
    }

    pub fn set_due(&mut self, j: usize, due: Value) -> Result<(), InstanceError> {
        let due = millionths(due, limits::TOTAL_WORK, "for a due date")?;
        self.dues.resize(self.dues.len().max(j + 1), None);
        self.dues[j] = Some(due);
        Ok(())
    }

    pub fn set_weight(&mut self, j: usize, weight: Value) -> Result<(), InstanceError> {
        if weight < Value::ZERO {
            return Err(InstanceError::NegativeWeight);
        }
        let weight = millionths(weight, limits::TOTAL_WEIGHT, "for a weight")?;
        if weight != self.weight(j) {
            self.weights.resize(self.weights.len().max(j + 1), UNIT);
            self.weights[j] = weight;
            while self.weights.pop_if(|weight| *weight == UNIT).is_some() {}
        }
        Ok(())
    }

    /// The largest step, in millionths, that divides `step` and every date that the goal looks at.
    pub fn tick(&self, step: i64) -> i64 {
        let dates = self.dues.iter().flatten().filter(|_| self.objective.uses_due_dates());
        dates.fold(step, |step, due| gcd(due.abs(), step))
    }

    /// The goal as the solvers see it, and the value of a score of 1.
    pub fn in_ticks(&self, shop: &Shop, tick: Time) -> Result<(Goal, Value), InstanceError> {
        let (objective, jobs) = (self.objective, 0..shop.jobs());
        let total = jobs.clone().map(|j| i128::from(self.weight(j))).sum();
        within(whole_units(total), limits::TOTAL_WEIGHT, "for all weights together")?;
        if objective == Objective::Makespan {
            return Ok((Goal::default(), tick.into()));
        }
        let due = |j| match objective {
            Objective::FlowTime => Some(shop.rules.release(j)),
            _ => self.due(j).map(|due| due / tick.millionths()),
        };
        let weight =
            |j| due(j).map_or(0, |_| if objective.uses_weights() { self.weight(j) } else { UNIT });
        let share = jobs.clone().map(weight).fold(0, gcd).max(1);
        let weights: Vec<_> = jobs.clone().map(|j| weight(j) / share).collect();
        let dues: Vec<Tick> =
            jobs.map(|j| due(j).filter(|_| weights[j] > 0).unwrap_or(NEVER)).collect();

        // Up to the time `last`, no score can pass the limit.
        let overdue = -dues.iter().copied().fold(0, Tick::min);
        let (rate, unit) = match objective {
            Objective::LateJobs => (1, Value::from_millionths(share)),
            Objective::MaxTardiness => (1, tick.into()),
            _ => (weights.iter().sum::<i64>().max(1), Value::product(share, tick.millionths())),
        };
        within(
            i128::from(rate) * (shop.total_time() + i128::from(overdue)),
            limits::VALUE_STEPS,
            "for all weights times the total work, each counted in its last decimal: use smaller weights or fewer decimals",
        )?;
        Ok((Goal::new(objective, dues, weights, limits::VALUE_STEPS / rate - overdue), unit))
    }
}
