//! The tables and tests of a comparison.

use std::collections::HashMap;

use super::comparison::Comparison;
use super::grid::{self, fixed};
use super::record::{Figures, Label, Record};
use super::statistics::mean;
use crate::Objective;

pub(super) type Measure = fn(&Figures) -> Option<f64>;

const MEASURES: [(&str, Measure); 3] = [
    ("gap_percent", Figures::gap_percent),
    ("dg_percent", Figures::dg_percent),
    ("seconds", |found| Some(found.seconds)),
];

/// The methods, in the study's order.
fn labels(records: &[Record]) -> Vec<Label> {
    let mut labels = Vec::new();
    for record in records {
        if !labels.contains(&record.label) {
            labels.push(record.label);
        }
    }
    labels
}

/// A method's runs that have a result, with their instances' names.
fn found(records: &[Record], label: Label) -> impl Iterator<Item = (&str, &Figures)> + Clone {
    let own = records.iter().filter(move |record| record.label == label);
    own.filter_map(|record| Some((record.instance(), record.figures()?)))
}

/// The goal of all runs that have a result, if they have just one.
fn common_goal(records: &[Record]) -> Option<Objective> {
    let mut goals = records.iter().filter_map(Record::objective);
    let first = goals.next().unwrap_or_default();
    goals.all(|goal| goal == first).then_some(first)
}

/// A line per run.
pub(super) fn by_run(records: &[Record]) -> String {
    let goal = common_goal(records);
    let value = goal.map_or("value", Objective::name);
    let header = ["instance", "method", "stopped by", value, "bound", "gap %", "DG %", "seconds"];
    let mut rows = vec![grid::row(&header)];
    rows[0].extend(goal.is_none().then(|| "goal".into()));
    for record in records {
        let mut row = vec![record.instance().into(), record.label.to_string()];
        match record.figures() {
            None => row.push("error".into()),
            Some(found) => row.extend([
                found.stopped_by.clone(),
                found.value.to_string(),
                found.value_bound.to_string(),
                fixed(found.gap_percent(), 2),
                fixed(found.dg_percent(), 2),
                fixed(Some(found.seconds), 3),
            ]),
        }
        row.extend(record.objective().filter(|_| goal.is_none()).map(|goal| goal.to_string()));
        rows.push(row);
    }
    grid::aligned(&rows, 3)
}

/// A line per method.
pub(super) fn by_method(records: &[Record]) -> String {
    let mut least = HashMap::new();
    for (name, value) in records.iter().filter_map(|r| Some((r.instance(), r.value()?))) {
        let known = least.entry(name).or_insert(value);
        *known = value.min(*known);
    }
    let best = if common_goal(records) == Some(Objective::Makespan) { "shortest" } else { "best" };
    let header = ["method", "runs", "failed", "proved", best, "gap %", "DG %", "seconds"];
    let mut rows = vec![grid::row(&header)];
    // A run in which only the bound is 0 has no gap, and so is not in the mean.
    let lacks_gap = |run: &Figures| run.gap_percent().is_none();
    let any_lacks_gap = records.iter().filter_map(Record::figures).any(lacks_gap);
    rows[0].extend(any_lacks_gap.then(|| "no gap".into()));
    for label in labels(records) {
        let runs = records.iter().filter(|record| record.label == label).count();
        let found = found(records, label);
        let counts = [
            runs,
            runs - found.clone().count(),
            found.clone().filter(|(_, run)| run.proved()).count(),
            found.clone().filter(|(name, run)| run.value == least[name]).count(),
        ];
        let mut row = vec![label.to_string()];
        row.extend(counts.map(|count| count.to_string()));
        for ((_, measure), decimals) in MEASURES.into_iter().zip([2, 2, 3]) {
            row.push(fixed(mean(found.clone().filter_map(|(_, run)| measure(run))), decimals));
        }
        row.extend(any_lacks_gap.then(|| found.filter(|it| lacks_gap(it.1)).count().to_string()));
        rows.push(row);
    }
    grid::aligned(&rows, 1)
}

/// Each method against each other, on the instances where both have a result.
pub(super) fn comparisons(records: &[Record]) -> Vec<Comparison> {
    let (labels, mut comparisons) = (labels(records), Vec::new());
    // A gap may be missing under the other goals, so their values are compared too.
    let has_other_goal = common_goal(records).is_some_and(|goal| goal != Objective::Makespan);
    let value: (&str, Measure) = ("value", |found| Some(found.value.as_f64()));
    for (position, &first) in labels.iter().enumerate() {
        for &second in &labels[position + 1..] {
            let theirs: HashMap<_, _> = found(records, second).collect();
            let both_have_l = first.method.has_variants() && second.method.has_variants();
            for (measure, of) in has_other_goal.then_some(value).into_iter().chain(MEASURES) {
                if measure == "dg_percent" && !both_have_l {
                    continue;
                }
                let pair = |(name, ours)| of(ours).zip(of(theirs.get(name)?));
                let pairs = found(records, first).filter_map(pair).collect();
                let (first, second) = (first.to_string(), second.to_string());
                comparisons.push(Comparison { first, second, measure, pairs });
            }
        }
    }
    comparisons
}

/// A line for each cause of failure on each instance, under a heading; or nothing.
pub(super) fn failures(records: &[Record]) -> String {
    let line = |record: &Record| Some(grid::row(&[record.instance(), record.error()?]));
    let mut rows: Vec<_> = records.iter().filter_map(line).collect();
    rows.dedup();
    if rows.is_empty() { String::new() } else { format!("\nFailed\n{}", grid::aligned(&rows, 2)) }
}
