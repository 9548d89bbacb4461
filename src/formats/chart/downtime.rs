//! Setups, blocked time and breaks, as either Gantt chart shows them.

use super::markup::Isolated;
use crate::formats::lanes::{Lane, slices};
use crate::shop::{Downtime, Operation, Span, Time};

/// The most breaks that one chart draws, if it has few machines.
const MOST_BREAKS: usize = 20_000;
/// In how many slices a strip shows breaks that are too many to draw.
const SLICES: usize = 100;

/// The legend's words for the operations, and for the strip.
pub(super) const WORK: &str = "work, a colour per job";
pub(super) const STRIP: &str = "breaks too many to draw: the darker, the more";

/// The legend's words.
pub(super) fn legend(kind: Downtime) -> &'static str {
    match kind {
        Downtime::Setup => "setup",
        Downtime::Blocked => "blocked by a finished job",
        Downtime::Break => "break",
    }
}

/// A stretch of a lane that is not work.
pub(super) struct Mark {
    pub kind: Downtime,
    pub start: Time,
    pub end: Time,
    /// What hovering over it shows, as markup.
    pub details: String,
    /// In a strip of many breaks, their share of the stretch.
    pub density: Option<f64>,
}

impl Mark {
    /// The attributes by which a program can find it.
    pub fn data(&self) -> String {
        let class = if self.density.is_some() { "breaks" } else { self.kind.name() };
        format!(r#"class="{class}" data-start="{}" data-end="{}""#, self.start, self.end)
    }
}

/// All that a lane shows beside its operations.
pub(super) struct Marks<'a> {
    pub lane: &'a Lane<'a>,
    /// Breaks come last, to be drawn over what they interrupt.
    pub list: Vec<Mark>,
    pub has_strip: bool,
}

impl<'a> Marks<'a> {
    /// For one of `lanes` lanes, in which there is room to tell `room` breaks apart.
    pub fn new(lane: &'a Lane, makespan: Time, lanes: usize, room: usize) -> Self {
        let most = room.min(MOST_BREAKS / lanes).max(10);
        let breaks: Vec<_> = lane.timeline.breaks(makespan).take(most + 1).collect();
        let mut list: Vec<_> = lane.timeline.spans.iter().map(span).collect();
        let has_strip = breaks.len() > most;
        if has_strip {
            list.extend(strip(lane, makespan, SLICES.min(most)));
        } else {
            list.extend(breaks.iter().map(span));
        }
        Self { lane, list, has_strip }
    }

    /// The stretches in which an operation is worked, if it pauses for a break that is drawn.
    pub fn pieces(&self, op: &Operation) -> Option<Vec<(Time, Time)>> {
        let hours = self.lane.timeline.hours;
        let pauses = !self.has_strip && hours.resting(op.start(), op.end()) > Time::ZERO;
        pauses.then(|| hours.shifts(op.start(), op.end()).collect())
    }
}

fn span(&Span { kind, job, after, start, end, time }: &Span) -> Mark {
    let words = match kind {
        Downtime::Setup => "Setup for ",
        Downtime::Blocked => "Blocked by ",
        Downtime::Break => "Break",
    };
    let after = after.map(|job| format!(", after {}", Isolated(job))).unwrap_or_default();
    let what = format!("{words}{}{after}", Isolated(job.unwrap_or_default()));
    let details = format!("{what}&#10;{start} to {end} ({time})");
    Mark { kind, start, end, details, density: None }
}

fn strip(lane: &Lane, makespan: Time, count: usize) -> impl Iterator<Item = Mark> {
    let hours = lane.timeline.hours;
    slices(makespan, count).filter_map(move |(start, end)| {
        let resting = hours.resting(start, end);
        let density = resting.as_f64() / (end.as_f64() - start.as_f64());
        let details = format!("Breaks take {:.0}% here", 100.0 * density);
        let mark = Mark { kind: Downtime::Break, start, end, details, density: Some(density) };
        (resting > Time::ZERO).then_some(mark)
    })
}
