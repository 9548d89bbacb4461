//! The paper's experiment: its 20 shapes, our instances of them, and its published figures.

mod data;
mod figures;
mod report;
mod sources;

pub(super) use report::{comparisons, csv, tables};

use data::{DRAWN_SHAPE, METHODS, PUBLISHED_SHAPE, SHAPES, STORED, Shape, numbers};

use super::{Recipe, Study, StudyError, generate};
use crate::Settings;

/// The most instances of a shape.
const REPLICATES: u32 = 10_000;

/// The experiment behind the paper's Table 2: `lr-sp` and `lr-dr` in both variants, and
/// `lr-strong`, each with its default settings on one thread. `milp` gives each optimum.
///
/// By default it has all 20 shapes, and the 10 built-in instances of each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table2 {
    problems: Vec<usize>,
    fresh: Option<(u64, u32)>,
    draws_shapes: bool,
    bare: bool,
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

    /// Draws each problem's shape too, as [`Recipe::table1`] does. The instances are then fresh:
    /// by default, 10 of each shape from seed 0.
    #[must_use]
    pub fn with_drawn_shapes(self, draws_shapes: bool) -> Self {
        Self { draws_shapes, ..self }
    }

    /// Runs each method [bare](Settings::with_bare), `milp` too.
    #[must_use]
    pub fn with_bare(self, bare: bool) -> Self {
        Self { bare, ..self }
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
            let settings = Settings::default().with_method(method).with_variant(variant);
            settings.with_threads(1).with_bare(self.bare)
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
        let letter = if self.draws_shapes { DRAWN_SHAPE } else { PUBLISHED_SHAPE };
        let mut add = |replicate: u32, instance, optimum| {
            let case =
                study.push(&format!("{letter}{:02}-{replicate:02}", shape.problem), instance);
            (case.subject.problem, case.stored_optimum) = (Some(shape.problem), optimum);
        };
        if let Some((seed, replicates)) = self.fresh.or(self.draws_shapes.then_some((0, 10))) {
            let recipe = match self.draws_shapes {
                true => Recipe::table1(seed, shape.problem as u64),
                false => Recipe::new(shape.jobs, &numbers(&shape.machines).collect::<Vec<_>>()),
            };
            for replicate in 1..=replicates {
                let stream = (shape.problem as u64) << 32 | u64::from(replicate);
                let recipe = recipe.clone().with_seed(seed).with_stream(stream);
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
    use crate::Method;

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
