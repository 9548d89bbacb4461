//! The table by job, and the table of what changed since an old plan.

use super::table::{Cell, Table};
use crate::shop::{JobTable, Operation, PlanChanges};

/// The most changed operations that are listed, so that the workbook can still be read back.
const MOST_CHANGES: usize = 50_000;

pub(super) fn jobs(jobs: &JobTable) -> Table<'_> {
    let header = ["job", "end", "due", "lateness", "weight", "late", "late_alone", "end_alone"];
    let rows = jobs.rows().iter().map(|row| {
        vec![
            row.job().into(),
            Cell::moment(row.end()),
            row.due().map_or(Cell::Empty, Cell::moment),
            row.lateness().map_or(Cell::Empty, Cell::Value),
            Cell::Value(row.weight()),
            Cell::Flag(row.is_late()),
            row.is_late_alone().map_or(Cell::Empty, Cell::Flag),
            row.end_alone().map_or(Cell::Empty, Cell::moment),
        ]
    });
    Table::new("Jobs", &header, rows)
}

/// No column is called "start" or "end", so that this sheet is never taken for the schedule.
pub(super) fn changes(changes: &PlanChanges) -> Table<'_> {
    fn of_operation<'a>(change: &'a str, plans: [Option<&'a Operation>; 2]) -> Vec<Cell<'a>> {
        let names = plans.into_iter().flatten().take(1).flat_map(|op| [op.job(), op.stage()]);
        let machines = plans.map(|op| op.map_or(Cell::Empty, |op| op.machine().into()));
        let starts = plans.map(|op| op.map_or(Cell::Empty, |op| Cell::moment(op.start())));
        [change].into_iter().chain(names).map(Cell::from).chain(machines).chain(starts).collect()
    }
    let header = ["change", "job", "stage", "old machine", "new machine", "old start", "new start"];
    let jobs =
        [("became late", changes.became_late()), ("became on time", changes.became_on_time())];
    let jobs = jobs.into_iter().flat_map(|(change, jobs)| {
        jobs.iter().map(move |job| vec![change.into(), job.as_str().into()])
    });
    let added = changes.added().iter().map(|op| of_operation("added", [None, Some(op)]));
    let dropped = changes.dropped().iter().map(|op| of_operation("dropped", [Some(op), None]));
    let moved =
        changes.moved().iter().map(|(was, is)| of_operation("moved", [Some(was), Some(is)]));
    let further = (added.len() + dropped.len() + moved.len()).saturating_sub(MOST_CHANGES);
    let further = (further > 0).then(|| vec![Cell::Text(format!("and {further} more").into())]);
    let operations = added.chain(dropped).chain(moved).take(MOST_CHANGES);
    Table::new("Changes", &header, jobs.chain(operations).chain(further))
}

/// The summary's rows that count the changes.
pub(super) fn counts<'a>(changes: &PlanChanges) -> [(&'static str, Cell<'a>); 7] {
    [
        ("operations kept", changes.kept()),
        ("operations moved", changes.moved().len()),
        ("of those, to another machine", changes.reassigned()),
        ("operations added", changes.added().len()),
        ("operations dropped", changes.dropped().len()),
        ("jobs that became late", changes.became_late().len()),
        ("jobs that became on time", changes.became_on_time().len()),
    ]
    .map(|(item, count)| (item, Cell::Count(count as u64)))
}
