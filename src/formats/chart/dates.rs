//! Due dates, as either Gantt chart shows them: a mark for each, and for a late job a line to its end.

use super::markup::{Escaped, Isolated, ems};
use crate::formats::text::shortened;
use crate::formats::wording::moment;
use crate::shop::{Instance, JobRow, JobTable, Time, Value};

pub(super) const LATE: &str = "#c62828";
pub(super) const NOW: &str = "#1565c0";
/// The legend's words for a due date, and for a late job.
pub(super) const LEGEND: [&str; 2] = ["due date", "late job"];

const MOST_ROWS: usize = 12;
const LONGEST_LABEL: usize = 16;

/// A job's due date. Places are shares of the time axis.
pub(super) struct DueMark<'a> {
    pub job: usize,
    pub row: &'a JobRow,
    /// Which row of the band it is in.
    pub level: usize,
    /// The due date, or the end of the axis beyond which it lies.
    pub at: f64,
    /// Where its line ends, which is `at` unless the job is late.
    pub until: f64,
    /// The job's name if there is room, and whether it stands before the mark.
    pub label: Option<(String, bool)>,
}

/// The marks of all due dates, late jobs first, in a few rows along an axis that is `width` ems long.
pub(super) fn marks<'a>(
    instance: &Instance,
    jobs: &'a JobTable,
    short_names: &[&str],
    (makespan, width): (Time, f64),
) -> Vec<DueMark<'a>> {
    let share = |time: f64| (time / makespan.as_f64().max(1e-6)).clamp(0.0, 1.0);
    // By row, the stretches that labelled marks take. They are few, as each has a label's width.
    let mut taken = vec![Vec::<(f64, f64)>::new(); MOST_ROWS];
    let mark = |(n, row): (usize, &'a JobRow)| {
        let (job, at) = (instance.job_index(row.job())?, share(row.due()?.as_f64()));
        let until = if row.is_late() { share(row.end().as_f64()) } else { at };
        let mut name = shortened(short_names[job], LONGEST_LABEL).into_owned();
        // A mark at an end of the axis does not show when its job is due.
        let is_off_axis = |due: &Value| !(Value::ZERO..=makespan.into()).contains(due);
        name.extend(row.due().filter(is_off_axis).map(|due| format!(" (due {})", moment(due))));
        let (room, margin) = ((ems(&name) + 1.0) / width, 0.7 / width);
        let is_before = at >= room;
        let (from, to) = if is_before { (at - room, until + margin) } else { (0.0, until + room) };
        let is_free = |level: &Vec<(f64, f64)>| level.iter().all(|it| to <= it.0 || it.1 <= from);
        let free = taken.iter().position(is_free);
        free.into_iter().for_each(|level| taken[level].push((from, to)));
        // The marks for which there is no room share three further rows.
        let level = free.unwrap_or(MOST_ROWS + n % 3);
        Some(DueMark { job, row, level, at, until, label: free.map(|_| (name, is_before)) })
    };
    jobs.latest_first().into_iter().enumerate().filter_map(mark).collect()
}

/// How many rows these marks fill.
pub(super) fn levels(marks: &[DueMark]) -> usize {
    marks.iter().map(|mark| mark.level + 1).max().unwrap_or(0)
}

impl DueMark<'_> {
    /// The attributes by which a program can find it.
    pub fn data(&self) -> String {
        let (job, due) = (Escaped(self.row.job()), self.row.due().unwrap_or_default());
        format!(r#"data-job="{job}" data-due="{due}"{}"#, late_attribute(self.row))
    }

    /// What hovering over it shows.
    pub fn details(&self) -> String {
        format!("{}{}", Isolated(self.row.job()), standing(self.row))
    }
}

/// The attribute of all that belongs to a late job.
pub(super) fn late_attribute(row: &JobRow) -> String {
    let lateness = row.lateness().filter(|_| row.is_late());
    lateness.map(|by| format!(r#" data-late="{by}""#)).unwrap_or_default()
}

/// A further line of details for a job with a due date.
pub(super) fn standing(row: &JobRow) -> String {
    let Some((due, lateness)) = row.due().zip(row.lateness()) else { return String::new() };
    let verdict = match row.is_late_alone() {
        Some(true) => format!("{lateness} late, and late even alone in the shop"),
        _ if row.is_late() => format!("{lateness} late"),
        _ => "on time".into(),
    };
    format!("&#10;Due at {}, ends at {}: {verdict}", moment(due), moment(row.end()))
}
