//! The Gantt chart as a page. It is whole without its script, which adds zoom, search and hover.

use super::dates::{self, DueMark};
use super::downtime::{Marks, STRIP, WORK, legend};
use super::gantt::{COLOURS, Gantt};
use super::markup::{Escaped, page, put, ticks};
use crate::formats::lanes::{duration, share_names};
use crate::formats::wording::moment;
use crate::shop::{Operation, Time};

/// A page can be zoomed, so it has room for this many breaks in a lane.
const MOST_BREAKS: usize = 2_000;

/// The due dates' labels keep apart on an axis of this many ems, or a longer one.
const NARROW_AXIS: f64 = 80.0;
const DUE_ROW: usize = 14;

const CONTROLS: &str = r#"<div id="controls" hidden>
<input id="find" type="search" dir="auto" placeholder="Find a job" aria-label="Find a job">
<output id="found"></output>
<button id="out" aria-label="Zoom out">−</button><button id="in" aria-label="Zoom in">+</button><button id="fit">Fit</button>
</div>"#;

pub(super) fn draw(gantt: &Gantt) -> String {
    let (heading, makespan) = (gantt.heading(), gantt.makespan);
    let mut html = String::new();
    let stages = gantt.marks(MOST_BREAKS);
    let (note, key) = (gantt.note(), key(gantt, &stages));
    put!(html, "<header><div><h1>{heading}</h1><p>{note}</p>{key}</div>{CONTROLS}</header>\n");
    put!(
        html,
        r#"<main data-makespan="{makespan}" data-readable="{:.0}">"#,
        gantt.readable_width()
    );
    let corner: String = match gantt.kinds.is_empty() {
        true => share_names(&[]).collect(),
        false => share_names(&gantt.kinds).map(|name| format!("<i>{name}</i>")).collect(),
    };
    put!(
        html,
        r#"<div id="chart"><div id="axis"><div class="corner">{corner}</div><div class="track">"#
    );
    html += r#"<div id="ticks">"#;
    for (at, label) in ticks(0.0, makespan.as_f64(), 10.0) {
        put!(
            html,
            r#"<span style="left:{:.4}%">{label}</span>"#,
            100.0 * at / makespan.as_f64().max(1e-6)
        );
    }
    html += "</div>";
    let bound_at = gantt.bound.map(|bound| 100.0 * gantt.share(bound));
    if let Some((bound, at)) = gantt.bound.zip(bound_at) {
        let side = if at < 25.0 { "after" } else { "before" };
        put!(
            html,
            r#"<div class="bound {side}" style="left:{at:.5}%"><b>lower bound {bound}</b></div>"#
        );
    }
    // These lines run on through every section.
    let mut lines = String::new();
    if let Some(now) = gantt.now {
        let at = 100.0 * gantt.share(now).min(1.0);
        let side = if at < 10.0 { "after" } else { "before" };
        put!(html, r#"<div class="now {side}" data-now="{now}" style="width:{at:.5}%">"#);
        put!(html, "<b>now {}</b></div>", moment(now));
        put!(lines, r#"<div class="now" style="width:{at:.5}%"></div>"#);
    }
    if let Some(at) = bound_at {
        put!(lines, r#"<div class="bound" style="left:{at:.5}%"></div>"#);
    }
    html += "</div></div>\n";
    for lanes in &stages {
        stage(&mut html, gantt, lanes, &lines);
    }
    let dues = gantt.due_marks(NARROW_AXIS);
    if !dues.is_empty() {
        due_dates(&mut html, &dues, &lines);
    }
    put!(
        html,
        "</div></main>\n<div id=\"tip\" hidden></div>\n<script>\n{}</script>\n",
        include_str!("gantt.js")
    );

    let mut style = String::from(include_str!("gantt.css"));
    for (c, colour) in COLOURS.iter().enumerate() {
        put!(style, ".c{c} {{ background: {colour}; }}\n");
    }
    if !gantt.kinds.is_empty() {
        style += include_str!("downtime.css");
    }
    if !key.is_empty() {
        style += include_str!("legend.css");
    }
    if gantt.now.is_some() || !dues.is_empty() {
        style += include_str!("dates.css");
    }
    page(&heading, &style, &html)
}

/// The legend, if the chart shows more than work.
fn key(gantt: &Gantt, stages: &[Vec<Marks>]) -> String {
    let missed = gantt.missed();
    if gantt.kinds.is_empty() && missed.is_none() {
        return String::new();
    }
    let kinds = gantt.kinds.iter().map(|&kind| (kind.name(), legend(kind)));
    let strip = stages.iter().flatten().any(|marks| marks.has_strip).then_some(("breaks", STRIP));
    let item = |(class, words)| format!(r#"<span><b class="{class}"></b>{words}</span>"#);
    let dates =
        missed.iter().flat_map(|_| ["diamond c0", "late c0"].into_iter().zip(dates::LEGEND));
    let items = [("c0", WORK)].into_iter().chain(kinds).chain(strip).chain(dates);
    let items: String = items.map(item).collect();
    format!(r#"<p id="legend">{items}{}</p>"#, missed.unwrap_or_default())
}

fn due_dates(html: &mut String, marks: &[DueMark], lines: &str) {
    html.push_str(r#"<section id="dates"><div class="names"><h2>Due</h2></div>"#);
    put!(
        html,
        "<div class=\"track\" style=\"height:{}px\">\n",
        DUE_ROW * (dates::levels(marks) + 1)
    );
    for mark in marks {
        let (left, width) = (100.0 * mark.at, 100.0 * (mark.until - mark.at));
        let top = DUE_ROW * mark.level + DUE_ROW / 2;
        let side = if matches!(mark.label, Some((_, true))) { " before" } else { "" };
        put!(html, r#"<div class="due{side}" {} title="{}" "#, mark.data(), mark.details());
        put!(html, r#"style="left:{left:.5}%;width:{width:.5}%;top:{top}px">"#);
        put!(html, r#"<b class="c{}"></b>"#, mark.job % COLOURS.len());
        mark.label.iter().for_each(|(label, _)| put!(html, "<bdi>{}</bdi>", Escaped(label)));
        html.push_str("</div>\n");
    }
    put!(html, "{lines}</div></section>\n");
}

fn stage(html: &mut String, gantt: &Gantt, lanes: &[Marks], lines: &str) {
    let stage = Escaped(lanes[0].lane.stage);
    put!(html, r#"<section><div class="names"><h2 dir="auto" title="{stage}">{stage}</h2><ul>"#);
    for Marks { lane, .. } in lanes {
        let machine = Escaped(lane.machine);
        let shares = lane.shares(&gantt.kinds, gantt.makespan).join("</i><i>");
        put!(html, r#"<li><bdi title="{machine}">{machine}</bdi><i>{shares}</i></li>"#);
    }
    html.push_str("</ul></div><div class=\"track\">\n");
    lanes.iter().for_each(|marks| lane(html, gantt, marks));
    put!(html, "{lines}</div></section>\n");
}

fn lane(html: &mut String, gantt: &Gantt, marks: &Marks) {
    html.push_str("<div class=\"lane\">\n");
    for mark in &marks.list {
        let [left, right] = [mark.start, mark.end].map(|time| 100.0 * gantt.share(time));
        let opacity = mark.density.map(|share| format!(";opacity:{share:.2}")).unwrap_or_default();
        put!(html, r#"<div {} title="{}" "#, mark.data(), mark.details);
        put!(html, "style=\"left:{left:.5}%;width:{:.5}%{opacity}\"></div>\n", right - left);
    }
    for &(j, op) in &marks.lane.timeline.operations {
        let [left, width] = [op.start(), duration(op)].map(|time| 100.0 * gantt.share(time));
        let (colour, short) = (j % COLOURS.len(), Escaped(gantt.short_names[j]));
        let gaps = marks.pieces(op).map(|pieces| with_gaps(op, &pieces, COLOURS[colour]));
        put!(html, r#"<div class="op c{colour}" {} "#, gantt.data(j, op));
        put!(html, r#"data-short="{short}" title="{}" "#, gantt.details(j, op, marks.lane));
        put!(html, r#"style="left:{left:.5}%;width:{width:.5}%{}">"#, gaps.unwrap_or_default());
        put!(html, "{}</div>\n", Escaped(op.job()));
    }
    html.push_str("</div>\n");
}

/// The style of an operation that pauses: its pieces, joined by a line, with the label at the
/// longer end.
fn with_gaps(op: &Operation, pieces: &[(Time, Time)], colour: &str) -> String {
    let at = |time: Time| 100.0 * (time.as_f64() - op.start().as_f64()) / duration(op).as_f64();
    let stop = |&(start, end): &(Time, Time)| {
        format!(",#0000 0 {:.2}%,{colour} 0 {:.2}%", at(start), at(end))
    };
    let length =
        |piece: Option<&(Time, Time)>| piece.map_or(0.0, |&(start, end)| at(end) - at(start));
    let side = if length(pieces.first()) >= length(pieces.last()) { "left" } else { "right" };
    let stops: String = pieces.iter().map(stop).collect();
    format!(
        ";background:linear-gradient(90deg{stops}),linear-gradient(0deg,{colour} 4px,#0000 0);text-align:{side}"
    )
}
