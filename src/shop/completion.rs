//! From an instance's times to the shop that the solvers see, in steps that suit its rules and goal.

use super::error::{whole_units, within};
use super::rules::{Naming, gcd};
use super::{Instance, InstanceError, Objective, Score, Shop, Time, Value, limits, way};

impl Instance {
    /// The same shop with another goal.
    pub fn with_objective(mut self, objective: Objective) -> Result<Self, InstanceError> {
        if objective == self.objective() {
            return Ok(self);
        }
        self.terms.objective = objective;
        self.in_steps_of([])
    }

    /// Validates the rules and the limits, and gives the rules and the goal to the shop, which has
    /// only its times.
    pub(super) fn completed(mut self) -> Result<Self, InstanceError> {
        let mut shop = std::mem::replace(&mut self.shop, Shop::new(1, Vec::new()));
        let Self { jobs, stages, machines, .. } = &self;
        let naming = Naming { jobs, stages, machines, tick: self.tick.millionths() };
        shop.rules = self.rules.in_ticks(&naming, &|i, j| shop.visits(i, j))?;
        let unit = self.limit_and_aim(&mut shop)?;
        way::validate(&shop, &naming)?;
        Ok(Self { usable: way::without_dead_ends(&shop).map(Box::new), shop, unit, ..self })
    }

    /// Holds a shop to the limits, and gives it the goal. Returns the value of a score of 1.
    pub(super) fn limit_and_aim(&self, shop: &mut Shop) -> Result<Value, InstanceError> {
        let steps = shop.total_time();
        within(
            whole_units(steps * i128::from(self.tick.millionths())),
            limits::TOTAL_WORK,
            "for the total work",
        )?;
        within(
            steps,
            limits::TOTAL_STEPS,
            "for the total work, counted in its last decimal: use fewer decimals",
        )?;
        within(shop.breaks_met(), limits::BREAKS_MET, "breaks that the work could pause for")?;
        let (goal, unit) = self.terms.in_ticks(shop, self.tick)?;
        shop.goal = goal;
        Ok(unit)
    }

    /// The same shop, in the largest steps that divide its own times and these moments.
    pub(crate) fn in_steps_of(
        self,
        moments: impl IntoIterator<Item = Time>,
    ) -> Result<Self, InstanceError> {
        let (old, shop) = (self.tick.millionths(), &self.shop);
        let rows = |i| (0..shop.jobs()).flat_map(move |j| shop.row(i, j)).map(|time| time * old);
        let moments = moments.into_iter().map(Time::millionths);
        let step = (0..shop.stages()).flat_map(rows).chain(moments).fold(0, |a, b| gcd(b, a));
        let tick = self.rules.tick(self.terms.tick(step))?;
        let stage = |i| rows(i).map(|time| time / tick).collect();
        let shop = Shop::new(shop.jobs(), (0..shop.stages()).map(stage).collect());
        Self { tick: Time::from_millionths(tick).unwrap_or_default(), shop, ..self }.completed()
    }

    /// The same shop, in which the solvers look for the shortest of the plans with this score.
    pub(crate) fn shortest_within(&self, budget: Score) -> Self {
        let (goal, mut shortest) = (self.shop().goal.shortest_within(budget), self.clone());
        shortest.usable.as_deref_mut().unwrap_or(&mut shortest.shop).goal = goal;
        Self { unit: self.tick.into(), ..shortest }
    }
}
