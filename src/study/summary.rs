//! The tables and tests of a comparison.

use std::collections::HashMap;

use super::comparison::Comparison;
use super::grid::{self, fixed};
use super::record::{Figures, Label, Record};
use super::statistics::mean;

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

/// A line per run.
pub(super) fn by_run(records: &[Record]) -> String {
    let header = ["instance", "method", "stopped by", "makespan", "bound", "gap %", "DG %"];
    let mut rows = vec![grid::row(&header)];
    rows[0].push("seconds".into());
    for record in records {
        let mut row = vec![record.instance().into(), record.label.to_string()];
        match record.figures() {
            None => row.push("error".into()),
            Some(found) => row.extend([
                found.stopped_by.clone(),
                found.makespan.to_string(),
                found.lower_bound.to_string(),
                fixed(found.gap_percent(), 2),
                fixed(found.dg_percent(), 2),
                fixed(Some(found.seconds), 3),
            ]),
        }
        rows.push(row);
    }
    grid::aligned(&rows, 3)
}

/// A line per method.
pub(super) fn by_method(records: &[Record]) -> String {
    let mut shortest = HashMap::new();
    for (name, makespan) in records.iter().filter_map(|r| Some((r.instance(), r.makespan()?))) {
        let known = shortest.entry(name).or_insert(makespan);
        *known = makespan.min(*known);
    }
    let header = ["method", "runs", "failed", "proved", "shortest", "gap %", "DG %", "seconds"];
    let mut rows = vec![grid::row(&header)];
    for label in labels(records) {
        let runs = records.iter().filter(|record| record.label == label).count();
        let found = found(records, label);
        let counts = [
            runs,
            runs - found.clone().count(),
            found.clone().filter(|(_, run)| run.proved()).count(),
            found.clone().filter(|(name, run)| run.makespan == shortest[name]).count(),
        ];
        let mut row = vec![label.to_string()];
        row.extend(counts.map(|count| count.to_string()));
        for ((_, measure), decimals) in MEASURES.into_iter().zip([2, 2, 3]) {
            row.push(fixed(mean(found.clone().filter_map(|(_, run)| measure(run))), decimals));
        }
        rows.push(row);
    }
    grid::aligned(&rows, 1)
}

/// Each method against each other, on the instances where both have a result.
pub(super) fn comparisons(records: &[Record]) -> Vec<Comparison> {
    let (labels, mut comparisons) = (labels(records), Vec::new());
    for (position, &first) in labels.iter().enumerate() {
        for &second in &labels[position + 1..] {
            let theirs: HashMap<_, _> = found(records, second).collect();
            let both_have_l = first.method.has_variants() && second.method.has_variants();
            for (measure, of) in MEASURES {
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
