//! The Gantt chart as a picture. It grows wider with the schedule, so that bars keep their labels.

use std::borrow::Cow;
use std::fmt::Display;

use super::dates::{LATE, NOW};
use super::downtime::Marks;
use super::gantt::{COLOURS, Gantt};
use super::markup::{Isolated, ems, picture, put, ticks};
use super::{dates_svg, marks_svg};
use crate::formats::lanes::share_names;
use crate::formats::text::shortened;
use crate::formats::wording::moment;
use crate::shop::{Operation, Time};

const MARGIN: f64 = 16.0;
const HEADING: f64 = 80.0;
const LEGEND: f64 = 26.0;
/// The width of each column of shares after the first.
const SHARE: f64 = 54.0;
const ROW: f64 = 28.0;
const BAR: f64 = 22.0;
const STAGE_GAP: f64 = 8.0;
const NAME_FONT: f64 = 12.0;
const BAR_FONT: f64 = 10.5;
const LONGEST_NAME: usize = 28;

struct Layout<'a> {
    gantt: &'a Gantt<'a>,
    machine_x: f64,
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

pub(super) fn draw(gantt: &Gantt) -> String {
    let lanes = || gantt.stages.iter().flatten();
    let room = |name: &str| ems(&shortened(name, LONGEST_NAME)) * NAME_FONT;
    let machine_x = MARGIN + 20.0 + 1.08 * lanes().map(|l| room(l.stage)).fold(0.0, f64::max);
    let left = machine_x + 10.0 + lanes().map(|l| room(l.machine)).fold(0.0, f64::max);
    let right = left + (gantt.readable_width() * BAR_FONT).clamp(800.0, 8000.0);
    let gaps = (gantt.stages.len() - 1) as f64 * STAGE_GAP;
    let dues = gantt.due_marks((right - left) / BAR_FONT);
    let legends = [!gantt.kinds.is_empty(), !dues.is_empty()].into_iter().filter(|&it| it).count();
    let top = HEADING + LEGEND * legends as f64;
    let below = if dues.is_empty() { 0.0 } else { STAGE_GAP + dates_svg::height(&dues) };
    let bottom = top + lanes().count() as f64 * ROW + gaps + below;
    let layout = Layout { gantt, machine_x, left, right, top, bottom };
    let edge = right + 48.0 + SHARE * gantt.kinds.len() as f64;
    let stages = gantt.marks((right - left) as usize / 4);

    let (mut bands, mut bars, mut y) = (String::new(), marks_svg::key(gantt, &stages), top);
    let mut band = |title: &str, y: f64, height: f64| {
        let width = edge - MARGIN;
        put!(
            bands,
            r##"<rect x="{MARGIN}" y="{y}" width="{width:.1}" height="{height}" rx="4" fill="#f3f5f8"/>"##
        );
        name(&mut bands, title, (MARGIN + 8.0, y), r#" font-weight="bold""#);
    };
    for stage in &stages {
        band(stage[0].lane.stage, y, stage.len() as f64 * ROW);
        for marks in stage {
            layout.lane(&mut bars, marks, y);
            y += ROW;
        }
        y += STAGE_GAP;
    }
    if let Some(missed) = gantt.missed() {
        band("Due", y, dates_svg::height(&dues));
        bars += &dates_svg::band(&dues, (left, right), y);
        bars += &dates_svg::key(top - 38.0, &missed);
    }
    let body = bands + &layout.axis() + &bars + &layout.now() + &layout.bound();
    let foot = if gantt.now.is_some() { 44.0 } else { 34.0 };
    picture((edge + MARGIN, bottom + foot), &gantt.heading(), &gantt.note(), &body)
}

fn name(svg: &mut String, name: &str, (x, y): (f64, f64), style: &str) {
    let short = shortened(name, LONGEST_NAME);
    put!(svg, r#"<text x="{x:.1}" y="{}"{style}>{}"#, y + 18.0, Isolated(&short));
    if short != name {
        put!(svg, "<title>{}</title>", Isolated(name));
    }
    svg.push_str("</text>\n");
}

impl Layout<'_> {
    fn x(&self, time: Time) -> f64 {
        self.left + self.gantt.share(time) * (self.right - self.left)
    }

    fn axis(&self) -> String {
        let Self { left, right, top, bottom, .. } = *self;
        let (makespan, mut svg) = (self.gantt.makespan, String::new());
        let spacing = (ems(&makespan.to_string()) * NAME_FONT + 20.0).max(56.0);
        for (at, label) in ticks(0.0, makespan.as_f64(), (right - left) / spacing) {
            let x = left + at / makespan.as_f64().max(1e-6) * (right - left);
            put!(svg, r##"<path d="M{x:.1} {top}V{}" stroke="#d5dbe1"/>"##, bottom + 4.0);
            put!(
                svg,
                r##"<text x="{x:.1}" y="{}" text-anchor="middle" fill="#52606d">{label}</text>"##,
                bottom + 18.0
            );
            svg.push('\n');
        }
        self.shares(&mut svg, share_names(&self.gantt.kinds), top - 7.0);
        svg
    }

    /// A row of the columns to the right of the bars.
    fn shares(&self, svg: &mut String, cells: impl IntoIterator<Item = impl Display>, y: f64) {
        for (n, cell) in cells.into_iter().enumerate() {
            let x = self.right + 42.0 + SHARE * n as f64;
            put!(
                svg,
                r##"<text x="{x:.1}" y="{y}" text-anchor="end" fill="#52606d">{cell}</text>"##
            );
        }
    }

    fn bound(&self) -> String {
        let Some(bound) = self.gantt.bound else { return String::new() };
        let (x, label) = (self.x(bound), format!("lower bound {bound}"));
        let fits_left = x - ems(&label) * NAME_FONT > MARGIN + 5.0;
        let (anchor, dx) = if fits_left { ("end", -5) } else { ("start", 5) };
        format!(
            r##"<g class="bound"><path d="M{x:.1} {}V{}" stroke="#c62828" stroke-width="1.5" stroke-dasharray="5 3"/><text x="{x:.1}" dx="{dx}" y="{}" text-anchor="{anchor}" fill="#c62828">{label}</text></g>
"##,
            self.top - 18.0,
            self.bottom + 4.0,
            self.top - 7.0
        )
    }

    /// A line at the time of planning again, with the past in its shade.
    fn now(&self) -> String {
        let Some(now) = self.gantt.now else { return String::new() };
        let Self { left, top, bottom, .. } = *self;
        let (x, label) = (self.x(now).min(self.right), format!("now {}", moment(now)));
        let (past, height, y) = (x - left, bottom - top, bottom + 32.0);
        format!(
            r#"<g class="now" data-now="{now}" pointer-events="none" fill="{NOW}"><rect x="{left:.1}" y="{top}" width="{past:.1}" height="{height}" opacity="0.07"/><path d="M{x:.1} {top}V{}" stroke="{NOW}" stroke-width="2"/><text x="{x:.1}" y="{y}" text-anchor="middle">{label}</text></g>
"#,
            bottom + 4.0
        )
    }

    fn lane(&self, svg: &mut String, marks: &Marks, y: f64) {
        let (lane, gantt) = (marks.lane, self.gantt);
        name(svg, lane.machine, (self.machine_x, y), "");
        self.shares(svg, lane.shares(&gantt.kinds, gantt.makespan), y + 18.0);
        for mark in &marks.list {
            marks_svg::mark(svg, mark, (self.x(mark.start), self.x(mark.end)), (y, ROW));
        }
        put!(svg, "\n<g font-size=\"{BAR_FONT}\" text-anchor=\"middle\">\n");
        for &(j, op) in &lane.timeline.operations {
            self.bar(svg, marks, (j, op), y + (ROW - BAR) / 2.0);
        }
        svg.push_str("</g>\n");
    }

    /// An operation that pauses is drawn in pieces, joined by a line. The longest has the label,
    /// if that fits.
    fn bar(&self, svg: &mut String, marks: &Marks, (j, op): (usize, &Operation), y: f64) {
        let (data, details) = (self.gantt.data(j, op), self.gantt.details(j, op, marks.lane));
        put!(svg, r#"<g class="op" {data}><title>{details}</title>"#);
        let frame =
            self.gantt.is_late(j).then(|| format!(r#" stroke="{LATE}" stroke-width="1.5""#));
        let frame = frame.unwrap_or_default();
        let fill = COLOURS[j % COLOURS.len()];
        let mut rectangle = |(start, end): (Time, Time), height: f64| {
            let (x, length, y) = (self.x(start), self.x(end) - self.x(start), y + BAR - height);
            // A sliver of background parts neighbours, but no bar may vanish.
            let width = (length - 1.0).max(0.8 * length).max(0.4);
            put!(
                svg,
                r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="{height}" rx="2" fill="{fill}"{frame}/>"#
            );
            (x, width)
        };
        let pieces = marks.pieces(op);
        let whole = rectangle((op.start(), op.end()), if pieces.is_some() { 4.0 } else { BAR });
        let pieces = pieces.into_iter().flatten().map(|piece| rectangle(piece, BAR));
        let short = self.gantt.short_names[j];
        let has_room =
            |piece: &(f64, f64)| label(op.job(), short, (piece.1 - 1.0) / BAR_FONT).is_some();
        let (x, width) =
            pieces.max_by(|a, b| a.1.total_cmp(&b.1)).filter(has_room).unwrap_or(whole);
        let (x, y) = (x + width / 2.0, y + BAR / 2.0);
        if let Some(label) = label(op.job(), short, (width - 1.0) / BAR_FONT) {
            put!(svg, r#"<text x="{x:.1}" y="{}">{}</text>"#, y + 4.0, Isolated(&label));
        } else if width >= 0.8 * BAR_FONT && ems(short) * BAR_FONT <= BAR {
            put!(
                svg,
                r#"<text transform="translate({:.1} {y}) rotate(-90)">{}</text>"#,
                x + 3.7,
                Isolated(short)
            );
        }
        svg.push_str("</g>\n");
    }
}

/// As much of a job's name as fits in `room` ems, if that is enough to know it by.
fn label<'a>(name: &'a str, short: &'a str, room: f64) -> Option<Cow<'a, str>> {
    let cut = (4..=(2.0 * room) as usize).rev().map(|columns| shortened(short, columns));
    [name.into(), short.into()].into_iter().chain(cut).find(|text| ems(text) <= room)
}
