//! Setups, blocked time and breaks in the picture, and their legend.

use super::downtime::{Mark, Marks, STRIP, WORK, legend};
use super::gantt::{COLOURS, Gantt};
use super::markup::{ems, put};
use crate::shop::Downtime;

const PATTERNS: &str = r##"<defs>
<pattern id="blocked" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(-45)"><path d="M0 0h4v4H0z" fill="#fde3e1"/><path d="M0 0h2v4H0z" fill="#c62828"/></pattern>
<pattern id="break" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0 0h5v5H0z" fill="#e2e7ec"/><path d="M0 0h1v5H0z" fill="#b4bec8"/></pattern>
</defs>
"##;
const STRIP_FILL: &str = "#1f2933";
const STRIP_HEIGHT: f64 = 3.0;
/// Setups and blocked time are lower than work, to differ from it without colour too.
const LOW: f64 = 12.0;

fn fill(kind: Downtime) -> &'static str {
    match kind {
        Downtime::Setup => "#52606d",
        Downtime::Blocked => "url(#blocked)",
        Downtime::Break => "url(#break)",
    }
}

/// Draws a mark between two `x`, in the row with this top and height.
pub(super) fn mark(svg: &mut String, mark: &Mark, (x, right): (f64, f64), (top, row): (f64, f64)) {
    let (y, height, fill) = match (mark.density, mark.kind) {
        (Some(_), _) => (top + row - STRIP_HEIGHT, STRIP_HEIGHT, STRIP_FILL),
        (None, Downtime::Break) => (top, row, fill(mark.kind)),
        (None, kind) => (top + (row - LOW) / 2.0, LOW, fill(kind)),
    };
    let opacity = mark.density.map(|share| format!(r#" opacity="{share:.2}""#)).unwrap_or_default();
    put!(svg, "\n<rect {} ", mark.data());
    put!(svg, r#"x="{x:.2}" y="{y}" width="{:.2}" height="{height}" "#, (right - x).max(0.05));
    put!(svg, r#"fill="{fill}"{opacity}><title>{}</title></rect>"#, mark.details);
}

/// The legend, if the chart shows more than work.
pub(super) fn key(gantt: &Gantt, stages: &[Vec<Marks>]) -> String {
    if gantt.kinds.is_empty() {
        return String::new();
    }
    let kinds = gantt.kinds.iter().map(|&kind| (fill(kind), LOW, legend(kind)));
    let has_strip = stages.iter().flatten().any(|marks| marks.has_strip);
    let strip = has_strip.then_some((STRIP_FILL, STRIP_HEIGHT, STRIP));
    let (mut svg, mut x) = (format!(r##"{PATTERNS}<g class="legend" fill="#52606d">"##), 16.0);
    for (fill, height, words) in [(COLOURS[0], LOW, WORK)].into_iter().chain(kinds).chain(strip) {
        let y = 68.0 - height / 2.0;
        put!(svg, r#"<rect x="{x:.0}" y="{y}" width="22" height="{height}" fill="{fill}"/>"#);
        put!(svg, r#"<text x="{:.0}" y="72">{words}</text>"#, x + 28.0);
        x += 42.0 + 12.0 * ems(words);
    }
    svg + "</g>\n"
}
