//! What a Gantt chart shows, in either format.

use super::dates::{self, DueMark};
use super::downtime::Marks;
use super::markup::{Escaped, Isolated, ems, put};
use crate::formats::lanes::{Lane, duration, lanes, short_names};
use crate::formats::wording::{
    capital, counted, gap_in_words, missed_in_words, moment, value_name_in,
};
use crate::shop::{
    Downtime, Instance, JobRow, JobTable, Objective, Operation, Schedule, Time, Value,
};

/// Light enough for dark labels, and ordered so that neighbours differ.
pub(super) const COLOURS: [&str; 19] = [
    "#8fbfe8", "#f9b976", "#97d49a", "#f29e9e", "#c3abe3", "#f3dd7c", "#7fd3cd", "#f4b3d7",
    "#cdb29c", "#c2d877", "#a9b4f0", "#fbd0b4", "#b8e3f5", "#e0a3dc", "#c5e8c8", "#e3c26b",
    "#b4c2cc", "#f7a98a", "#ded3f5",
];

pub(super) struct Gantt<'a> {
    instance: &'a Instance,
    jobs: &'a JobTable,
    /// By the jobs' numbers.
    rows: Vec<Option<&'a JobRow>>,
    pub stages: Vec<Vec<Lane<'a>>>,
    pub short_names: Vec<&'a str>,
    pub makespan: Time,
    /// The goal that the heading is about, the schedule's value, and any bound on that.
    goal: (Objective, Value, Option<Value>),
    /// The bound, if it is one on the makespan and so has a place on the axis.
    pub bound: Option<Time>,
    /// When the schedule was planned again.
    pub now: Option<Time>,
    /// What the shop has beside work.
    pub kinds: Vec<Downtime>,
}

impl<'a> Gantt<'a> {
    pub fn new(
        instance: &'a Instance,
        schedule: &'a Schedule,
        jobs: &'a JobTable,
        bound: Option<(Objective, Value)>,
    ) -> Self {
        let mut rows = vec![None; instance.jobs().len()];
        for row in jobs.rows() {
            instance.job_index(row.job()).into_iter().for_each(|j| rows[j] = Some(row));
        }
        let (objective, bound) = bound.unzip();
        let objective = objective.unwrap_or(instance.objective());
        Self {
            instance,
            jobs,
            rows,
            stages: lanes(instance, schedule),
            short_names: short_names(instance),
            makespan: schedule.makespan(),
            goal: (objective, instance.value_under(objective, schedule), bound),
            bound: bound.filter(|_| objective == Objective::Makespan).and_then(Value::to_time),
            now: jobs.now(),
            kinds: Downtime::of(instance),
        }
    }

    /// The marks of the due dates, along an axis that is `width` ems long.
    pub fn due_marks(&self, width: f64) -> Vec<DueMark<'a>> {
        dates::marks(self.instance, self.jobs, &self.short_names, (self.makespan, width))
    }

    pub fn is_late(&self, j: usize) -> bool {
        self.rows[j].is_some_and(JobRow::is_late)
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
        let (objective, value, bound) = self.goal;
        let name = capital(&value_name_in(self.instance, objective));
        match bound {
            Some(bound) if bound == value => format!("{name} {value}, optimal"),
            Some(bound) => format!("{name} {value}, lower bound {bound}"),
            None => format!("{name} {value}"),
        }
    }

    pub fn note(&self) -> String {
        let (objective, value, bound) = self.goal;
        let jobs = counted(self.short_names.len(), "job");
        let machines = counted(self.stages.iter().map(Vec::len).sum(), "machine");
        let mut note = format!("{jobs}, {}, {machines}.", counted(self.stages.len(), "stage"));
        if objective != Objective::Makespan {
            put!(note, " Makespan {}.", self.makespan);
        }
        if let Some(bound) = bound {
            put!(note, " Gap {}.", gap_in_words(objective, value, bound));
        }
        note
    }

    /// How many due dates are missed, if the shop has any.
    pub fn missed(&self) -> Option<String> {
        missed_in_words(self.jobs).map(|missed| format!("Due dates: {missed}."))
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

    /// The attributes of job `j`'s operation, by which a program can find it.
    pub fn data(&self, j: usize, op: &Operation) -> String {
        let [job, stage, machine] = [op.job(), op.stage(), op.machine()].map(Escaped);
        let (start, end) = (op.start(), op.end());
        let late = self.rows[j].map(dates::late_attribute).unwrap_or_default();
        format!(
            r#"data-job="{job}" data-stage="{stage}" data-machine="{machine}" data-start="{start}" data-end="{end}"{late}"#
        )
    }

    /// What hovering over it shows.
    pub fn details(&self, j: usize, op: &Operation, lane: &Lane) -> String {
        let [job, stage, machine] = [op.job(), op.stage(), op.machine()].map(Isolated);
        let (start, end, hours) = (op.start(), op.end(), lane.timeline.hours);
        let length = match hours.resting(start, end) {
            Time::ZERO => duration(op).to_string(),
            pause => format!("{} of work, {pause} of breaks", hours.working(start, end)),
        };
        let [start, end] = [start, end].map(moment);
        let standing = self.rows[j].map(dates::standing).unwrap_or_default();
        format!("{job}&#10;{stage}: {machine}&#10;{start} to {end} ({length}){standing}")
    }
}
