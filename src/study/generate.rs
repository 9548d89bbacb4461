//! Random shops. A recipe gives the same shop on every platform and in every version.

use std::ops::RangeInclusive;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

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
}

impl Recipe {
    /// A shop of this many jobs, and this many machines at each stage.
    pub fn new(jobs: usize, machines: &[usize]) -> Self {
        let machines = machines.to_vec();
        Self { jobs, machines, kind: Kind::Free, times: 5..=100, seed: 0, stream: 0 }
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

/// Why a recipe gives no shop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// The range of times is empty, or holds zero.
    #[error("the range of times must start at 1 or more, and must not end before it starts")]
    Times,
    /// The shop would be empty, or past a limit.
    #[error(transparent)]
    Instance(#[from] InstanceError),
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
    let mut dice = Dice::new(recipe.seed, recipe.stream, Draw::Times);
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

    for j in 1..=recipe.jobs {
        let job = format!("J{j}");
        for (stage, machines) in &stages {
            let base = if recipe.kind == Kind::Free { 0 } else { dice.roll(&recipe.times) };
            for (machine, speed) in machines {
                let time = match recipe.kind {
                    Kind::Free => dice.roll(&recipe.times),
                    Kind::Speed => scaled(base, speed * dice.roll(&NOISE)),
                    Kind::Identical => base,
                };
                shop.add(&job, stage, machine, Time::from(time))?;
            }
        }
    }
    Ok(shop.build()?)
}

fn scaled(time: u32, millionths: u32) -> u32 {
    let rounded = (u64::from(time) * u64::from(millionths) + 500_000) / 1_000_000;
    u32::try_from(rounded.max(1)).unwrap_or(u32::MAX)
}

/// What dice are for. Each purpose has numbers of its own.
enum Draw {
    Times = 0,
    Shape = 1,
}

/// ChaCha8 with our own key and range mapping, since `rand` may change its own between versions.
struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64, stream: u64, draw: Draw) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..16].copy_from_slice(&stream.to_le_bytes());
        key[16] = draw as u8;
        Self(ChaCha8Rng::from_seed(key))
    }

    /// A word modulo the range's size. Words that would favour small values are drawn again.
    fn roll(&mut self, range: &RangeInclusive<u32>) -> u32 {
        let size = range.end() - range.start() + 1;
        loop {
            let word = self.0.next_u32();
            if (word - word % size).checked_add(size - 1).is_some() {
                return range.start() + word % size;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The times of each job at each stage.
    fn rows(recipe: &Recipe) -> Vec<Vec<u32>> {
        let shop = generate(recipe).unwrap();
        let row = |j, i| {
            let time = |k| shop.time(j, i, k).unwrap().as_f64() as u32;
            (0..shop.machines(i).len()).map(time).collect()
        };
        let stages = shop.stages().len();
        (0..shop.jobs().len() * stages).map(|n| row(n / stages, n % stages)).collect()
    }

    #[test]
    fn a_seed_gives_the_same_shop_for_ever() {
        let recipe = Recipe::new(2, &[2, 1]).with_seed(42);
        let times = |recipe: Recipe| rows(&recipe).concat();
        assert_eq!(times(recipe.clone()), [44, 22, 48, 73, 27, 36]);
        assert_eq!(times(recipe.clone().with_kind(Kind::Speed)), [88, 86, 60, 77, 73, 22]);
        assert_eq!(times(recipe.clone().with_kind(Kind::Identical)), [44, 44, 22, 48, 48, 73]);
        assert_eq!(times(recipe.with_stream(1)), [38, 60, 73, 26, 92, 92]);
    }

    #[test]
    fn free_times_cover_the_range_evenly() {
        let times = rows(&Recipe::new(4800, &[4])).concat();
        assert!(times.iter().all(|time| (5..=100).contains(time)));
        for value in 5..=100 {
            let count = times.iter().filter(|&&time| time == value).count();
            assert!((140..=260).contains(&count), "{value} came up {count} times, not about 200");
        }
    }

    #[test]
    fn shapes_cover_table_1_evenly() {
        let recipes: Vec<_> = (0..3000).map(|seed| Recipe::table1(seed, 0)).collect();
        let is_even = |of: fn(&Recipe) -> usize, values: [usize; 3]| {
            let counts = values.map(|value| recipes.iter().filter(|r| of(r) == value).count());
            counts.iter().sum::<usize>() == 3000 && counts.iter().all(|n| (900..1100).contains(n))
        };
        assert!(is_even(|recipe| recipe.jobs, [3, 4, 5]));
        assert!(is_even(|recipe| recipe.machines.len(), [2, 3, 4]));
        assert!(is_even(|recipe| recipe.machines[0], [1, 2, 3]));
        assert!(is_even(|recipe| recipe.machines[recipe.machines.len() - 1], [1, 2, 3]));
    }

    #[test]
    fn a_speed_holds_for_all_jobs() {
        let rows = rows(&Recipe::new(200, &[5]).with_kind(Kind::Speed).with_times(1000..=1000));
        for k in 0..5 {
            let times = || rows.iter().map(|row| row[k]);
            let (least, most) = (times().min().unwrap(), times().max().unwrap());
            assert!(least >= 630 && most <= 1430);
            assert!((1.18..1.23).contains(&(f64::from(most) / f64::from(least))));
        }
    }

    #[test]
    fn a_bad_recipe_names_its_cause() {
        let small = || Recipe::new(2, &[2]);
        for (recipe, cause) in [
            (Recipe::new(0, &[2]), "no jobs"),
            (Recipe::new(2, &[2, 0]), "\"S2\" has no machine"),
            (Recipe::new(usize::MAX, &[2]), "limit of 100000 jobs"),
            (Recipe::new(2, &[usize::MAX]), "limit of 5000 machines"),
            (small().with_times(0..=u32::MAX), "range of times"),
            (small().with_times(RangeInclusive::new(9, 3)), "range of times"),
            (small().with_kind(Kind::Speed).with_times(u32::MAX..=u32::MAX), "processing time"),
        ] {
            let error = generate(&recipe).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
