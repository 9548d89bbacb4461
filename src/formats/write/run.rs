//! The tables about a run: its summary and its trace.

use super::table::{Cell, Table};
use super::tables::hundredths;
use super::{answers, work_lists};
use crate::formats::findings::Findings;
use crate::run::Outcome;
use crate::shop::Objective;

pub(super) fn summary<'a>(findings: &Findings<'a>, has_lists: bool) -> Table<'a> {
    let (&Findings { instance, outcome, .. }, jobs) = (findings, &findings.jobs);
    let mut items = Vec::new();
    if outcome.objective() != Objective::Makespan {
        items.push(("objective", outcome.objective().name().into()));
        items.push(("value", Cell::Value(outcome.value())));
    }
    items.extend([
        ("makespan", Cell::Time(outcome.makespan())),
        ("lower bound", Cell::Value(outcome.value_bound())),
        ("gap %", hundredths(outcome.gap_percent())),
        ("status", outcome.status().name().into()),
        ("why the bound holds", Cell::Text(outcome.bound_reason().to_string().into())),
    ]);
    if instance.has_due_dates() {
        let alone = jobs.late().filter(|row| row.is_late_alone() == Some(true));
        items.push(("due dates missed", Cell::Count(jobs.late().count() as u64)));
        items.push(("late even alone", Cell::Count(alone.count() as u64)));
    }
    items.extend(jobs.now().map(|now| ("now", Cell::moment(now))));
    items.extend(findings.changes.iter().flat_map(answers::counts));
    items.push(("method", outcome.method().name().into()));
    items.extend(outcome.variant().map(|variant| ("variant", variant.name().into())));
    items.extend(outcome.lagrangian_value().map(|value| ("Lagrangian value", Cell::Number(value))));
    items.extend(outcome.is_bare().then(|| ("bare", "yes".into())));
    items.push(("schedule source", outcome.schedule_source().name().into()));
    items.push(("bound source", outcome.bound_source().name().into()));
    items.extend(outcome.second_opinion().map(|opinion| ("second opinion", opinion.name().into())));
    items.push(("stopped by", outcome.stopped_by().name().into()));
    items.push(("iterations", Cell::Count(outcome.iterations())));
    items.push(("seconds", hundredths(outcome.elapsed().as_secs_f64())));
    items.extend(outcome.warnings().iter().map(|warning| ("warning", warning.as_str().into())));
    if !has_lists {
        let most = work_lists::MOST_OPERATIONS;
        let why = format!("none, with over {most} operations: filter the schedule by machine");
        items.push(("lists for the machines", Cell::Text(why.into())));
    }
    let rows = items.into_iter().map(|(item, value)| vec![item.into(), value]);
    Table::new("Summary", &["item", "value"], rows)
}

pub(super) fn trace(outcome: &Outcome) -> Table<'_> {
    let header = [
        "iteration",
        "seconds",
        "makespan",
        "lower_bound",
        "gap_percent",
        "lagrangian_value",
        "pi",
        "value",
    ];
    // The value of the default goal is the makespan.
    let columns = header.len() - usize::from(outcome.objective() == Objective::Makespan);
    let rows = outcome.trace().iter().map(move |at| {
        let cells = [
            Cell::Count(at.iteration),
            Cell::Number(at.elapsed.as_micros() as f64 / 1e6),
            Cell::Time(at.makespan),
            Cell::Value(at.value_bound),
            Cell::finite(at.gap_percent()),
            at.lagrangian_value.map_or(Cell::Empty, Cell::Number),
            at.pi.map_or(Cell::Empty, Cell::Number),
            Cell::Value(at.value),
        ];
        cells.into_iter().take(columns).collect()
    });
    Table::new("Trace", &header[..columns], rows)
}
