//! The paper's experiment: its 20 shapes, our instances of them, and its published figures.

mod report;

pub(super) use report::{comparisons, csv, tables};

use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::record::Label;
use super::{Recipe, Study, StudyError, generate};
use crate::{Instance, InstanceError, Method, Settings, Time, Variant};

/// The most instances of a shape.
const REPLICATES: u32 = 10_000;

const METHODS: [(Method, Variant); 5] = [
    (Method::LrSp, Variant::Paper),
    (Method::LrSp, Variant::Sound),
    (Method::LrDr, Variant::Paper),
    (Method::LrDr, Variant::Sound),
    (Method::LrStrong, Variant::Sound),
];

fn labels() -> [Label; 5] {
    METHODS.map(|(method, variant)| Label::new(method, variant))
}

/// A row of the paper's table.
#[derive(Debug, Deserialize)]
struct Shape {
    problem: usize,
    jobs: usize,
    machines: String,
    dr_gap_percent: f64,
    dr_seconds: f64,
    dr_optimal_of_10: f64,
    sp_gap_percent: f64,
    sp_seconds: f64,
    sp_optimal_of_10: f64,
}

/// One of our instances. Its times are listed by job, then stage, then machine.
#[derive(Debug, Deserialize)]
struct Stored {
    problem: usize,
    replicate: u32,
    optimum: u32,
    times: String,
}

static SHAPES: LazyLock<Vec<Shape>> =
    LazyLock::new(|| built_in(include_str!("../../../data/table2/published.csv")));
static STORED: LazyLock<Vec<Stored>> =
    LazyLock::new(|| built_in(include_str!("../../../data/table2/instances.csv")));

fn built_in<T: DeserializeOwned>(text: &str) -> Vec<T> {
    let rows: Result<_, _> = csv::Reader::from_reader(text.as_bytes()).deserialize().collect();
    rows.expect("a test reads the built-in tables")
}

fn numbers<T: std::str::FromStr>(list: &str) -> impl Iterator<Item = T> {
    list.split(' ').filter_map(|number| number.parse().ok())
}

impl Stored {
    fn instance(&self, shape: &Shape) -> Result<Instance, InstanceError> {
        let (mut shop, mut times) = (Instance::builder(), numbers::<Time>(&self.times));
        for j in 1..=shape.jobs {
            for (i, machines) in (1..).zip(numbers::<usize>(&shape.machines)) {
                for k in 1..=machines {
                    let time = times.next().unwrap_or_default();
                    shop.add(&format!("J{j}"), &format!("S{i}"), &format!("M{k}"), time)?;
                }
            }
        }
        shop.build()
    }
}

/// The experiment behind the paper's Table 2: `lr-sp` and `lr-dr` in both variants, and
/// `lr-strong`, each with its default settings on one thread. `milp` gives each optimum.
///
/// By default it has all 20 shapes, and the 10 built-in instances of each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table2 {
    problems: Vec<usize>,
    fresh: Option<(u64, u32)>,
}

impl Table2 {
    /// Only these rows of the table, from 1 to 20.
    #[must_use]
    pub fn with_problems(self, problems: &[usize]) -> Self {
        Self { problems: problems.to_vec(), ..self }
    }

    /// Draws this many instances of each shape, from 1 to 10,000, in place of the built-in ones.
    /// More replicates of a seed begin with the same instances.
    #[must_use]
    pub fn with_fresh_instances(self, seed: u64, replicates: u32) -> Self {
        Self { fresh: Some((seed, replicates)), ..self }
    }

    /// The study that makes the table.
    pub fn study(&self) -> Result<Study, StudyError> {
        let refuse = |why: String| Err(StudyError::Plan(why));
        if let Some(problem) = self.problems.iter().find(|p| !(1..=SHAPES.len()).contains(p)) {
            return refuse(format!("the problems are 1 to {}, not {problem}", SHAPES.len()));
        }
        if self.fresh.is_some_and(|(_, replicates)| !(1..=REPLICATES).contains(&replicates)) {
            return refuse(format!("replicates must be from 1 to {REPLICATES}"));
        }
        let mut study = Study::new(&METHODS.map(|(method, variant)| {
            Settings::default().with_method(method).with_variant(variant).with_threads(1)
        }))?;
        study.table2 = true;
        for shape in SHAPES.iter() {
            if self.problems.is_empty() || self.problems.contains(&shape.problem) {
                self.add_instances(&mut study, shape);
            }
        }
        Ok(study)
    }

    fn add_instances(&self, study: &mut Study, shape: &Shape) {
        let mut add = |replicate: u32, instance, optimum| {
            let case = study.push(&format!("t{:02}-{replicate:02}", shape.problem), instance);
            (case.subject.problem, case.stored_optimum) = (Some(shape.problem), optimum);
        };
        if let Some((seed, replicates)) = self.fresh {
            let machines: Vec<usize> = numbers(&shape.machines).collect();
            for replicate in 1..=replicates {
                let stream = (shape.problem as u64) << 32 | u64::from(replicate);
                let recipe = Recipe::new(shape.jobs, &machines).with_seed(seed).with_stream(stream);
                add(replicate, generate(&recipe).map_err(|error| error.to_string()), None);
            }
        } else {
            for stored in STORED.iter().filter(|stored| stored.problem == shape.problem) {
                let instance = stored.instance(shape).map_err(|error| error.to_string());
                add(stored.replicate, instance, Some(stored.optimum.into()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn digests(table: &Table2) -> Vec<String> {
        table.study().unwrap().cases.into_iter().map(|case| case.subject.digest).collect()
    }

    #[test]
    fn ten_instances_of_each_shape_are_built_in() {
        assert_eq!((SHAPES.len(), STORED.len()), (20, 200));
        for (position, stored) in STORED.iter().enumerate() {
            let shape = &SHAPES[position / 10];
            let cells = shape.jobs * numbers::<usize>(&shape.machines).sum::<usize>();
            let times = numbers::<u32>(&stored.times).filter(|time| (5..=100).contains(time));
            assert_eq!((stored.problem, times.count()), (shape.problem, cells));
        }
        assert_eq!(digests(&Table2::default()).into_iter().collect::<HashSet<_>>().len(), 200);
    }

    #[test]
    fn milp_proves_each_stored_optimum() {
        let milp = Settings::default().with_method(Method::Milp).with_threads(1);
        for case in Table2::default().study().unwrap().cases {
            let outcome = crate::solve(&case.instance.unwrap(), &milp).unwrap();
            let (found, optimum) =
                ([outcome.lower_bound(), outcome.makespan()], case.stored_optimum);
            assert_eq!(found.map(Some), [optimum; 2], "{}", case.subject.name);
        }
    }

    #[test]
    fn fresh_instances_depend_only_on_seed_problem_and_replicate() {
        let fresh = |seed, replicates| Table2::default().with_fresh_instances(seed, replicates);
        let all = digests(&fresh(1, 3));
        assert_eq!(all.iter().collect::<HashSet<_>>().len(), 60);
        assert_eq!(digests(&fresh(1, 2).with_problems(&[2])), all[3..5]);
        assert!(digests(&fresh(2, 3)).iter().all(|digest| !all.contains(digest)));
    }
}
