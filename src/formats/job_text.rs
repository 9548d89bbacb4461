//! The table by job and the changes of a plan, for a terminal.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::text::{and_list, padded, shortened, terminal_text};
use super::wording::{counted, moment};
use crate::shop::{JobRow, JobTable, PlanChanges, Value};

const MOST_ROWS: usize = 20;
const MOST_NAMES: usize = 8;
const LONGEST_NAME: usize = 28;

/// The jobs that are latest, and a line for the rest.
pub(super) fn table(jobs: &JobTable) -> String {
    type Column = (&'static str, fn(&JobRow) -> Option<String>);
    let all = jobs.latest_first();
    let (shown, rest) = all.split_at(if all.len() > MOST_ROWS + 1 { MOST_ROWS } else { all.len() });
    let mut columns: Vec<Column> = vec![("End", |row| Some(moment(row.end())))];
    if all.iter().any(|row| row.due().is_some()) {
        columns.push(("Due", |row| row.due().map(moment)));
        columns.push(("Lateness", |row| Some(row.lateness()?.to_string())));
    }
    if all.iter().any(|row| row.weight() != Value::ONE) {
        columns.push(("Weight", |row| Some(row.weight().to_string())));
    }

    let names = || ["Job"].into_iter().chain(shown.iter().map(|row| row.job()));
    let widest = names().map(|name| terminal_text(name).width()).fold(0, usize::max);
    let mut lines: Vec<_> = names().map(|name| padded(name, widest.min(LONGEST_NAME))).collect();
    for (header, cell) in columns {
        let cells = shown.iter().map(|row| cell(row).unwrap_or_default());
        let cells: Vec<String> = [header.into()].into_iter().chain(cells).collect();
        let width = cells.iter().map(String::len).fold(0, usize::max);
        for (line, cell) in lines.iter_mut().zip(cells) {
            let _ = write!(line, "  {cell:>width$}");
        }
    }
    for (line, row) in lines[1..].iter_mut().zip(shown) {
        let _ = write!(line, "  {}", verdict(row));
    }
    if !rest.is_empty() {
        let late = rest.iter().filter(|row| row.is_late()).count();
        let late = if late == 0 { String::new() } else { format!(", {late} of them late") };
        lines.push(format!("and {}{late}", counted(rest.len(), "more job")));
    }
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}

fn verdict(row: &JobRow) -> String {
    match row.is_late_alone().zip(row.end_alone()) {
        Some((true, end)) => format!("late even alone, when it would end at {}", moment(end)),
        Some((false, _)) => "late, but on time if alone".into(),
        None if row.is_late() => "late".into(),
        None => String::new(),
    }
}

/// The summary's items that say what changed.
pub(super) fn changes(changes: &PlanChanges) -> Vec<(&'static str, String)> {
    let reassigned = match changes.reassigned() {
        0 => String::new(),
        count => format!(" ({count} to another machine)"),
    };
    let counts = format!(
        "{} kept, {} moved{reassigned}, {} added and {} dropped",
        counted(changes.kept(), "operation"),
        changes.moved().len(),
        changes.added().len(),
        changes.dropped().len()
    );
    let jobs = [("Became late", changes.became_late()), ("Now on time", changes.became_on_time())];
    let jobs = jobs.into_iter().filter(|(_, jobs)| !jobs.is_empty());
    [("Changes", counts)].into_iter().chain(jobs.map(|(item, jobs)| (item, named(jobs)))).collect()
}

fn named(jobs: &[String]) -> String {
    let name = |job: &String| shortened(&terminal_text(job), LONGEST_NAME).into_owned();
    let mut names: Vec<_> = jobs.iter().take(MOST_NAMES).map(name).collect();
    names.extend((jobs.len() > MOST_NAMES).then(|| format!("{} more", jobs.len() - MOST_NAMES)));
    and_list(&names)
}
