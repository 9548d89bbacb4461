//! What a Gantt chart shows, in either format.

use super::downtime::Marks;
use super::markup::{Escaped, Isolated, ems};
use crate::formats::lanes::{Lane, duration, lanes, short_names};
use crate::formats::summary::gap_in_words;
use crate::shop::{Downtime, Instance, Operation, Schedule, Time};

/// Light enough for dark labels, and ordered so that neighbours differ.
pub(super) const COLOURS: [&str; 19] = [
    "#8fbfe8", "#f9b976", "#97d49a", "#f29e9e", "#c3abe3", "#f3dd7c", "#7fd3cd", "#f4b3d7",
    "#cdb29c", "#c2d877", "#a9b4f0", "#fbd0b4", "#b8e3f5", "#e0a3dc", "#c5e8c8", "#e3c26b",
    "#b4c2cc", "#f7a98a", "#ded3f5",
];

pub(super) struct Gantt<'a> {
    pub stages: Vec<Vec<Lane<'a>>>,
    pub short_names: Vec<&'a str>,
    pub makespan: Time,
    pub bound: Option<Time>,
    /// What the shop has beside work.
    pub kinds: Vec<Downtime>,
}

impl<'a> Gantt<'a> {
    pub fn new(instance: &'a Instance, schedule: &'a Schedule, bound: Option<Time>) -> Self {
        let (stages, short_names) = (lanes(instance, schedule), short_names(instance));
        Self {
            stages,
            short_names,
            makespan: schedule.makespan(),
            bound,
            kinds: Downtime::of(instance),
        }
    }

    /// The marks of each stage's lanes, where there is room to tell this many breaks apart.
    pub fn marks(&self, room: usize) -> Vec<Vec<Marks<'_>>> {
        let lanes = self.stages.iter().map(Vec::len).sum();
        let marks = |lane| Marks::new(lane, self.makespan, lanes, room);
        self.stages.iter().map(|stage| stage.iter().map(marks).collect()).collect()
    }

    /// A time as a share of the makespan.
    pub fn share(&self, time: Time) -> f64 {
        time.millionths() as f64 / self.makespan.millionths().max(1) as f64
    }

    pub fn heading(&self) -> String {
        match (self.makespan, self.bound) {
            (makespan, Some(bound)) if bound == makespan => format!("Makespan {makespan}, optimal"),
            (makespan, Some(bound)) => format!("Makespan {makespan}, lower bound {bound}"),
            (makespan, None) => format!("Makespan {makespan}"),
        }
    }

    pub fn note(&self) -> String {
        let count = |n: usize, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        let jobs = count(self.short_names.len(), "job");
        let machines = count(self.stages.iter().map(Vec::len).sum(), "machine");
        let gap = self.bound.map(|bound| format!(" Gap {}.", gap_in_words(self.makespan, bound)));
        let stages = count(self.stages.len(), "stage");
        format!("{jobs}, {stages}, {machines}.{}", gap.unwrap_or_default())
    }

    /// The width of the time axis, in ems, at which three bars in four can hold a short name.
    pub fn readable_width(&self) -> f64 {
        let need = |(j, work): (usize, Time)| {
            // A name of a few digits can stand upright.
            let name = ems(self.short_names[j]);
            let room = if name < 2.0 { 1.1 } else { name.min(4.0) + 0.3 };
            room / self.share(work).max(1e-9)
        };
        let operations = self.stages.iter().flatten().flat_map(|Lane { timeline, .. }| {
            let work = |op: &Operation| timeline.hours.working(op.start(), op.end());
            timeline.operations.iter().map(move |&(j, op)| (j, work(op)))
        });
        let mut needs: Vec<f64> = operations.map(need).collect();
        needs.sort_unstable_by(f64::total_cmp);
        needs.get(needs.len() * 3 / 4).copied().unwrap_or(0.0)
    }
}

/// An operation's attributes, by which a program can find it.
pub(super) fn data(op: &Operation) -> String {
    let [job, stage, machine] = [op.job(), op.stage(), op.machine()].map(Escaped);
    let (start, end) = (op.start(), op.end());
    format!(
        r#"data-job="{job}" data-stage="{stage}" data-machine="{machine}" data-start="{start}" data-end="{end}""#
    )
}

/// What hovering over an operation shows.
pub(super) fn details(op: &Operation, lane: &Lane) -> String {
    let [job, stage, machine] = [op.job(), op.stage(), op.machine()].map(Isolated);
    let (start, end, hours) = (op.start(), op.end(), lane.timeline.hours);
    let length = match hours.resting(start, end) {
        Time::ZERO => duration(op).to_string(),
        pause => format!("{} of work, {pause} of breaks", hours.working(start, end)),
    };
    format!("{job}&#10;{stage}: {machine}&#10;{start} to {end} ({length})")
}
