//! The Gantt chart as a page. It is whole without its script, which adds zoom, search and hover.

use super::gantt::{COLOURS, Gantt, data, details};
use super::markup::{Escaped, page, put, ticks};
use crate::formats::lanes::{Lane, duration};

const CONTROLS: &str = r#"<div id="controls" hidden>
<input id="find" type="search" dir="auto" placeholder="Find a job" aria-label="Find a job">
<output id="found"></output>
<button id="out" aria-label="Zoom out">−</button><button id="in" aria-label="Zoom in">+</button><button id="fit">Fit</button>
</div>"#;

pub(super) fn draw(gantt: &Gantt) -> String {
    let (heading, makespan) = (gantt.heading(), gantt.makespan);
    let mut html = String::new();
    put!(html, "<header><div><h1>{heading}</h1><p>{}</p></div>{CONTROLS}</header>\n", gantt.note());
    put!(
        html,
        r#"<main data-makespan="{makespan}" data-readable="{:.0}">"#,
        gantt.readable_width()
    );
    html += r#"<div id="chart"><div id="axis"><div class="corner">busy</div><div class="track">"#;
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
    html += "</div></div>\n";
    for lanes in &gantt.stages {
        stage(&mut html, gantt, lanes, bound_at);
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
    page(&heading, &style, &html)
}

fn stage(html: &mut String, gantt: &Gantt, lanes: &[Lane], bound_at: Option<f64>) {
    let stage = Escaped(lanes[0].stage);
    put!(html, r#"<section><div class="names"><h2 dir="auto" title="{stage}">{stage}</h2><ul>"#);
    for lane in lanes {
        let (machine, busy) = (Escaped(lane.machine), lane.busy_percent(gantt.makespan));
        put!(html, r#"<li><bdi title="{machine}">{machine}</bdi><i>{busy:.0}%</i></li>"#);
    }
    html.push_str("</ul></div><div class=\"track\">\n");
    for lane in lanes {
        html.push_str("<div class=\"lane\">\n");
        for &(j, op) in &lane.operations {
            let [left, width] = [op.start(), duration(op)].map(|time| 100.0 * gantt.share(time));
            put!(html, r#"<div class="op c{}" {} "#, j % COLOURS.len(), data(op));
            put!(
                html,
                r#"data-short="{}" title="{}" "#,
                Escaped(gantt.short_names[j]),
                details(op)
            );
            put!(html, "style=\"left:{left:.5}%;width:{width:.5}%\">{}</div>\n", Escaped(op.job()));
        }
        html.push_str("</div>\n");
    }
    if let Some(at) = bound_at {
        put!(html, r#"<div class="bound" style="left:{at:.5}%"></div>"#);
    }
    html.push_str("</div></section>\n");
}
