//! The due dates in the picture.

use super::dates::{DueMark, LATE, LEGEND, levels};
use super::gantt::COLOURS;
use super::markup::{Isolated, ems, put};

const ROW: f64 = 14.0;
const PADDING: f64 = 7.0;

/// The height of the band that holds these marks.
pub(super) fn height(marks: &[DueMark]) -> f64 {
    levels(marks) as f64 * ROW + 2.0 * PADDING
}

fn diamond(svg: &mut String, (x, y): (f64, f64), fill: &str, stroke: &str) {
    put!(svg, r#"<path d="M{x:.1} {}l5 5l-5 5l-5 -5z" fill="{fill}" stroke="{stroke}"/>"#, y - 5.0);
}

/// Draws the marks from `top` down, along the axis from `left` to `right`.
pub(super) fn band(marks: &[DueMark], (left, right): (f64, f64), top: f64) -> String {
    let mut svg = String::from("<g font-size=\"10.5\">\n");
    for mark in marks {
        let [x, until] = [mark.at, mark.until].map(|share| left + share * (right - left));
        let y = top + PADDING + (mark.level as f64 + 0.5) * ROW;
        let ink = if mark.row.is_late() { LATE } else { "#52606d" };
        put!(svg, r#"<g class="due" {}><title>{}</title>"#, mark.data(), mark.details());
        if mark.row.is_late() {
            put!(
                svg,
                r#"<path d="M{x:.1} {y}H{until:.1}m0 -4v8" stroke="{LATE}" stroke-width="2"/>"#
            );
        }
        diamond(&mut svg, (x, y), COLOURS[mark.job % COLOURS.len()], ink);
        if let Some((label, is_before)) = &mark.label {
            let (x, anchor) = if *is_before { (x - 8.0, "end") } else { (until + 8.0, "start") };
            let (y, label) = (y + 4.0, Isolated(label));
            put!(
                svg,
                r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}" fill="{ink}">{label}</text>"#
            );
        }
        svg.push_str("</g>\n");
    }
    svg + "</g>\n"
}

/// The legend's row for due dates, whose middle is at `y`. It ends with how many are `missed`.
pub(super) fn key(y: f64, missed: &str) -> String {
    let ([due, late], mut svg) = (LEGEND, String::from(r##"<g class="legend" fill="#52606d">"##));
    let (x, top, base) = (58.0 + 12.0 * ems(due), y - 6.0, y + 4.0);
    diamond(&mut svg, (27.0, y), COLOURS[0], "#52606d");
    put!(svg, r#"<text x="44" y="{base}">{due}</text><rect x="{x:.0}" y="{top}" width="22" "#);
    put!(svg, r#"height="12" rx="2" fill="{}" stroke="{LATE}" stroke-width="1.5"/>"#, COLOURS[0]);
    put!(svg, "<text x=\"{:.0}\" y=\"{base}\">{late}</text>", x + 28.0);
    put!(svg, "<text x=\"{:.0}\" y=\"{base}\">{missed}</text></g>\n", x + 42.0 + 12.0 * ems(late));
    svg
}
