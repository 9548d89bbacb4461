//! The Gantt chart as a picture. It grows wider with the schedule, so that bars keep their labels.

use std::borrow::Cow;

use super::gantt::{COLOURS, Gantt, data, details};
use super::markup::{Isolated, ems, picture, put, ticks};
use crate::formats::lanes::Lane;
use crate::formats::text::shortened;
use crate::shop::{Operation, Time};

const MARGIN: f64 = 16.0;
const TOP: f64 = 80.0;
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
    bottom: f64,
}

pub(super) fn draw(gantt: &Gantt) -> String {
    let lanes = || gantt.stages.iter().flatten();
    let room = |name: &str| ems(&shortened(name, LONGEST_NAME)) * NAME_FONT;
    let machine_x = MARGIN + 20.0 + 1.08 * lanes().map(|l| room(l.stage)).fold(0.0, f64::max);
    let left = machine_x + 10.0 + lanes().map(|l| room(l.machine)).fold(0.0, f64::max);
    let right = left + (gantt.readable_width() * BAR_FONT).clamp(800.0, 8000.0);
    let gaps = (gantt.stages.len() - 1) as f64 * STAGE_GAP;
    let bottom = TOP + lanes().count() as f64 * ROW + gaps;
    let layout = Layout { gantt, machine_x, left, right, bottom };

    let (mut bands, mut bars, mut y) = (String::new(), String::new(), TOP);
    for stage in &gantt.stages {
        let (width, height) = (right + 48.0 - MARGIN, stage.len() as f64 * ROW);
        put!(
            bands,
            r##"<rect x="{MARGIN}" y="{y}" width="{width:.1}" height="{height}" rx="4" fill="#f3f5f8"/>"##
        );
        name(&mut bands, stage[0].stage, (MARGIN + 8.0, y), r#" font-weight="bold""#);
        for lane in stage {
            layout.lane(&mut bars, lane, y);
            y += ROW;
        }
        y += STAGE_GAP;
    }
    let body = bands + &layout.axis() + &bars + &layout.bound();
    picture((right + 48.0 + MARGIN, bottom + 34.0), &gantt.heading(), &gantt.note(), &body)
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
        let Self { left, right, bottom, .. } = *self;
        let (makespan, mut svg) = (self.gantt.makespan, String::new());
        let spacing = (ems(&makespan.to_string()) * NAME_FONT + 20.0).max(56.0);
        for (at, label) in ticks(0.0, makespan.as_f64(), (right - left) / spacing) {
            let x = left + at / makespan.as_f64().max(1e-6) * (right - left);
            put!(svg, r##"<path d="M{x:.1} {TOP}V{}" stroke="#d5dbe1"/>"##, bottom + 4.0);
            put!(
                svg,
                r##"<text x="{x:.1}" y="{}" text-anchor="middle" fill="#52606d">{label}</text>"##,
                bottom + 18.0
            );
            svg.push('\n');
        }
        put!(
            svg,
            r##"<text x="{:.1}" y="{}" text-anchor="end" fill="#52606d">busy</text>"##,
            right + 42.0,
            TOP - 7.0
        );
        svg
    }

    fn bound(&self) -> String {
        let Some(bound) = self.gantt.bound else { return String::new() };
        let (x, label) = (self.x(bound), format!("lower bound {bound}"));
        let fits_left = x - ems(&label) * NAME_FONT > MARGIN + 5.0;
        let (anchor, dx) = if fits_left { ("end", -5) } else { ("start", 5) };
        format!(
            r##"<g class="bound"><path d="M{x:.1} {}V{}" stroke="#c62828" stroke-width="1.5" stroke-dasharray="5 3"/><text x="{x:.1}" dx="{dx}" y="{}" text-anchor="{anchor}" fill="#c62828">{label}</text></g>
"##,
            TOP - 18.0,
            self.bottom + 4.0,
            TOP - 7.0
        )
    }

    fn lane(&self, svg: &mut String, lane: &Lane, y: f64) {
        name(svg, lane.machine, (self.machine_x, y), "");
        let busy = lane.busy_percent(self.gantt.makespan);
        put!(
            svg,
            r##"<text x="{:.1}" y="{}" text-anchor="end" fill="#52606d">{busy:.0}%</text>"##,
            self.right + 42.0,
            y + 18.0
        );
        put!(svg, "\n<g font-size=\"{BAR_FONT}\" text-anchor=\"middle\">\n");
        for &(j, op) in &lane.operations {
            self.bar(svg, j, op, y + (ROW - BAR) / 2.0);
        }
        svg.push_str("</g>\n");
    }

    fn bar(&self, svg: &mut String, j: usize, op: &Operation, y: f64) {
        let (x, length) = (self.x(op.start()), self.x(op.end()) - self.x(op.start()));
        // A sliver of background parts neighbours, but no bar may vanish.
        let width = (length - 1.0).max(0.8 * length).max(0.4);
        put!(svg, r#"<g class="op" {}><title>{}</title>"#, data(op), details(op));
        let fill = COLOURS[j % COLOURS.len()];
        put!(
            svg,
            r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="{BAR}" rx="2" fill="{fill}"/>"#
        );
        let (x, y, short) = (x + width / 2.0, y + BAR / 2.0, self.gantt.short_names[j]);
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
