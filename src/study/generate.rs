//! Random shops. A recipe gives the same shop on every platform and in every version.

use std::ops::RangeInclusive;

use super::dice::{Dice, Draw};
use super::ways::Ways;
use super::{GenerateError, GoalRecipe, RuleRecipe};
use crate::{Instance, InstanceError, Time};

/// A machine's factor on a job's time, in thousandths.
const SPEED: RangeInclusive<u32> = 700..=1300;
/// A further factor for each job on each machine, in thousandths.
const NOISE: RangeInclusive<u32> = 900..=1100;

/// The paper's Table 1: the jobs and stages of a shop, and the machines of a stage.
const TABLE1_JOBS: RangeInclusive<u32> = 3..=5;
const TABLE1_STAGES: RangeInclusive<u32> = 2..=4;
const TABLE1_MACHINES: RangeInclusive<u32> = 1..=3;

/// How a job's times on the machines of one stage are related.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Every time is drawn on its own, as in the paper.
    #[default]
    Free,
    /// A job has one time per stage. It is scaled by each machine's speed, from 0.7 to 1.3, and by
    /// up to 10% of noise, then rounded to a whole number of at least 1.
    Speed,
    /// A job has one time per stage, the same on each machine.
    Identical,
}

/// What [`generate`] makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe {
    jobs: usize,
    machines: Vec<usize>,
    kind: Kind,
    times: RangeInclusive<u32>,
    seed: u64,
    stream: u64,
    ineligible_percent: u32,
    rules: RuleRecipe,
    goal: GoalRecipe,
}

impl Recipe {
    /// A shop of this many jobs, and this many machines at each stage.
    pub fn new(jobs: usize, machines: &[usize]) -> Self {
        let machines = machines.to_vec();
        let (kind, times, rules) = (Kind::Free, 5..=100, RuleRecipe::default());
        let goal = GoalRecipe::default();
        Self { jobs, machines, kind, times, seed: 0, stream: 0, ineligible_percent: 0, rules, goal }
    }

    /// A shop whose shape is drawn as in the paper's Table 1: 3 to 5 jobs, 2 to 4 stages and 1 to 3
    /// machines at each, all uniformly. `stream` chooses among a seed's independent shapes. The
    /// times have this seed and stream too, until others are set.
    pub fn table1(seed: u64, stream: u64) -> Self {
        let mut dice = Dice::new(seed, stream, Draw::Shape);
        let (jobs, stages) = (dice.roll(&TABLE1_JOBS), dice.roll(&TABLE1_STAGES));
        let machines: Vec<_> = (0..stages).map(|_| dice.roll(&TABLE1_MACHINES) as usize).collect();
        Self::new(jobs as usize, &machines).with_seed(seed).with_stream(stream)
    }

    /// How times are related. Default: [`Kind::Free`].
    #[must_use]
    pub fn with_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// The range from which whole times are drawn uniformly; it starts at 1 or more.
    /// Default: the paper's 5 to 100.
    #[must_use]
    pub fn with_times(self, times: RangeInclusive<u32>) -> Self {
        Self { times, ..self }
    }

    /// The chance, from 0 to 100, that a machine cannot do a job. Each job keeps a way through the
    /// shop. Default: 0.
    #[must_use]
    pub fn with_ineligible_percent(self, ineligible_percent: u32) -> Self {
        Self { ineligible_percent, ..self }
    }

    /// The rules. They leave the processing times as they are. Default: none.
    #[must_use]
    pub fn with_rules(self, rules: RuleRecipe) -> Self {
        Self { rules, ..self }
    }

    /// The goal, due dates and weights. They leave the times and the rules as they are. Default:
    /// the makespan, and none.
    #[must_use]
    pub fn with_goal(self, goal: GoalRecipe) -> Self {
        Self { goal, ..self }
    }

    /// The seed. Default: 0.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Which of a seed's independent shops to make. Default: 0.
    #[must_use]
    pub fn with_stream(self, stream: u64) -> Self {
        Self { stream, ..self }
    }
}

/// Makes a random shop, with jobs `J1..`, stages `S1..` and machines `M1..`.
///
/// ```
/// use flowbound::study::{Kind, Recipe, generate};
///
/// let recipe = Recipe::new(20, &[2, 3, 2]).with_kind(Kind::Speed).with_seed(7);
/// let instance = generate(&recipe)?;
/// assert_eq!(instance.machines(1).len(), 3);
/// assert_eq!(instance, generate(&recipe)?);
/// # Ok::<(), flowbound::study::GenerateError>(())
/// ```
pub fn generate(recipe: &Recipe) -> Result<Instance, GenerateError> {
    if recipe.times.is_empty() || recipe.times.contains(&0) {
        return Err(GenerateError::Times);
    }
    if recipe.ineligible_percent > 100 {
        return Err(GenerateError::Setting { setting: "ineligible", expected: "from 0 to 100" });
    }
    let Recipe { machines: widths, rules, .. } = recipe;
    rules.validate(widths.len())?;
    recipe.goal.validate()?;
    let dice_for = |draw| Dice::new(recipe.seed, recipe.stream, draw);
    let (mut dice, mut eligibility) = (dice_for(Draw::Times), dice_for(Draw::Ineligible));
    let mut shop = Instance::builder();

    // Everything is named first, so that a shop past the limits is refused before it is drawn.
    let mut stages = Vec::new();
    for (i, &count) in recipe.machines.iter().enumerate() {
        let (stage, mut machines) = (format!("S{}", i + 1), Vec::new());
        shop.stage(&stage)?;
        for k in 1..=count {
            let machine = format!("M{k}");
            shop.machine(&stage, &machine)?;
            let speed = if recipe.kind == Kind::Speed { dice.roll(&SPEED) } else { 0 };
            machines.push((machine, speed));
        }
        stages.push((stage, machines));
    }
    for j in 1..=recipe.jobs {
        shop.job(&format!("J{j}"))?;
    }
    if recipe.jobs == 0 {
        return Err(InstanceError::Empty.into());
    } else if let Some((stage, _)) = stages.iter().find(|(_, machines)| machines.is_empty()) {
        return Err(InstanceError::EmptyStage(stage.clone()).into());
    }
    rules.check_ways(widths)?;
    let ways = Ways::draw(widths, rules.closed_percent, dice_for(Draw::Ways));
    let is_open = |i, h, k| ways.is_open(i, h, k);
    rules.add_to(&mut shop, (recipe.jobs, widths), &is_open, &dice_for)?;

    for j in 1..=recipe.jobs {
        let job = format!("J{j}");
        for ((stage, machines), kept) in stages.iter().zip(ways.walk(&mut eligibility)) {
            let base = if recipe.kind == Kind::Free { 0 } else { dice.roll(&recipe.times) };
            for (k, (machine, speed)) in machines.iter().enumerate() {
                let time = match recipe.kind {
                    Kind::Free => dice.roll(&recipe.times),
                    Kind::Speed => scaled(base, speed * dice.roll(&NOISE)),
                    Kind::Identical => base,
                };
                if k == kept || !eligibility.chance(recipe.ineligible_percent) {
                    shop.add(&job, stage, machine, Time::from(time))?;
                }
            }
        }
    }
    recipe.goal.build(shop, &dice_for)
}

fn scaled(time: u32, millionths: u32) -> u32 {
    let rounded = (u64::from(time) * u64::from(millionths) + 500_000) / 1_000_000;
    u32::try_from(rounded.max(1)).unwrap_or(u32::MAX)
}

#[cfg(test)]
mod tests;
