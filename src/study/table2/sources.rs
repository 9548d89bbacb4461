//! How many of each method's schedules and bounds came from where.

use std::collections::{BTreeMap, BTreeSet};

use super::data::labels;
use crate::Method;
use crate::study::grid;
use crate::study::record::{Record, Sources};

/// Each method's name, with the sources of its results. `milp` has one for each instance.
fn by_method(records: &[Record]) -> Vec<(String, Vec<&Sources>)> {
    let of_label = |label| {
        let own = records.iter().filter(|record| record.label == label);
        (label.to_string(), own.filter_map(|record| Some(&record.figures()?.sources)).collect())
    };
    let optima = records.chunk_by(|a, b| a.instance() == b.instance()).filter_map(|runs| {
        runs.iter().find_map(|record| Some(&record.figures()?.optimum.as_ref()?.sources))
    });
    labels()
        .into_iter()
        .map(of_label)
        .chain([(Method::Milp.to_string(), optima.collect())])
        .collect()
}

/// A line per method, and a column for each source that occurs.
fn counts(title: &str, methods: &[(String, Vec<&Sources>)], of: fn(&Sources) -> &str) -> String {
    let names: BTreeSet<&str> = methods.iter().flat_map(|(_, all)| all).map(|it| of(it)).collect();
    let mut lines = vec![grid::row(&[title])];
    lines[0]
        .extend(names.iter().map(|&name| if name.is_empty() { "not saved" } else { name }.into()));
    for (method, all) in methods {
        let mut counts: BTreeMap<&str, usize> = names.iter().map(|&name| (name, 0)).collect();
        all.iter().for_each(|sources| *counts.entry(of(sources)).or_default() += 1);
        lines.push(
            [method.clone()].into_iter().chain(counts.values().map(usize::to_string)).collect(),
        );
    }
    grid::aligned(&lines, 1)
}

pub(super) fn tables(records: &[Record]) -> String {
    let methods = by_method(records);
    let schedules = counts("Schedules from", &methods, |sources| &sources.schedule);
    schedules + "\n" + &counts("Bounds from", &methods, |sources| &sources.bound)
}
