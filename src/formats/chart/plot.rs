//! The convergence plot: the value coming down, and the bound going up.

use super::markup::{ems, picture, put, ticks};
use crate::formats::wording::{capital, gap_in_words, run_in_words, value_name};
use crate::run::{Method, Outcome, Progress, Variant};

const SIZE: (f64, f64) = (860.0, 480.0);
const TOP: f64 = 92.0;
const BOTTOM: f64 = SIZE.1 - 52.0;
const RIGHT: f64 = SIZE.0 - 32.0;
/// More marks than this would hide the line.
const MOST_MARKS: usize = 200;

struct Series<'a> {
    name: &'a str,
    colour: &'static str,
    /// A best value holds until the next; `L(u)` is a new value in each iteration.
    stepped: bool,
    value: fn(&Progress) -> Option<f64>,
}

struct Axes {
    by_iteration: bool,
    left: f64,
    across: (f64, f64),
    up: (f64, f64),
}

pub(super) fn draw(outcome: &Outcome) -> String {
    let goal = value_name(outcome.objective());
    let mut series = vec![
        Series {
            name: &goal,
            colour: "#1565c0",
            stepped: true,
            value: |at| Some(at.value.as_f64()),
        },
        Series {
            name: "lower bound",
            colour: "#c62828",
            stepped: true,
            value: |at| Some(at.value_bound.as_f64()),
        },
    ];
    if outcome.lagrangian_value().is_some() {
        let paper = outcome.variant() == Some(Variant::Paper);
        let name = if paper { "L(u), which is not a bound" } else { "L(u)" };
        series.push(Series {
            name,
            colour: "#7b8794",
            stepped: false,
            value: |at| at.lagrangian_value,
        });
    }
    let axes = Axes::new(outcome, &series);
    let (mut svg, mut x) = (axes.grid(), axes.left);
    for Series { name, colour, .. } in &series {
        put!(
            svg,
            r#"<path d="M{x:.1} 74h20" stroke="{colour}" stroke-width="2"/><text x="{:.1}" y="78">{name}</text>"#,
            x + 26.0
        );
        x += 44.0 + 12.0 * ems(name);
    }
    let height = BOTTOM - TOP;
    put!(svg, r#"<clipPath id="plot"><rect y="{TOP}" width="100%" height="{height}"/></clipPath>"#);
    svg += "<g clip-path=\"url(#plot)\">\n";
    series.iter().rev().for_each(|series| axes.line(&mut svg, outcome, series));
    svg += "</g>\n";
    let (value, bound) = (outcome.value(), outcome.value_bound());
    let gap = gap_in_words(outcome.objective(), value, bound);
    let (goal, note) = (capital(&goal), format!("Gap {gap}. {}.", run_in_words(outcome)));
    picture(SIZE, &format!("{goal} {value}, lower bound {bound}"), &note, &svg)
}

impl Axes {
    fn new(outcome: &Outcome, series: &[Series]) -> Self {
        let trace = outcome.trace();
        let by_iteration =
            outcome.iterations() > 1 && matches!(outcome.method(), Method::LrSp | Method::LrDr);
        let across = if by_iteration {
            (0.0, outcome.iterations() as f64)
        } else {
            let first = trace.first().map_or(0.0, |at| at.elapsed.as_secs_f64());
            let end = log_seconds(outcome.elapsed().as_secs_f64());
            (log_seconds(first).floor().min(end - 1.0), end)
        };

        // The first values can be far off, and would flatten the part that matters.
        let (value, bound) = (outcome.value().as_f64(), outcome.value_bound().as_f64());
        let best = outcome.lagrangian_value().unwrap_or(bound);
        let (lowest, highest) = (bound.min(best), value.max(best));
        // A value of 0 gives no scale.
        let highest = if highest > 0.0 { highest } else { 1.0 };
        let reach =
            if by_iteration { highest } else { (3.0 * (highest - lowest)).max(0.1 * highest) };
        let values = || series.iter().flat_map(|series| trace.iter().filter_map(series.value));
        let low = values().fold(lowest, f64::min).max(lowest - reach).max(0.0);
        let high = values().fold(highest, f64::max).min(highest + reach);
        let margin = (0.05 * (high - low)).max(0.002 * high);
        let up = (low - margin, high + margin);
        let labels = ticks(up.0, up.1, 8.0).into_iter().map(|(_, label)| 12.0 * ems(&label));
        Self { by_iteration, left: 24.0 + labels.fold(0.0, f64::max), across, up }
    }

    fn x(&self, across: f64) -> f64 {
        self.left + (across - self.across.0) / (self.across.1 - self.across.0) * (RIGHT - self.left)
    }

    fn y(&self, value: f64) -> f64 {
        let share = (value - self.up.0) / (self.up.1 - self.up.0);
        BOTTOM - share.clamp(-1e3, 1e3) * (BOTTOM - TOP)
    }

    fn grid(&self) -> String {
        let (left, (from, to)) = (self.left, self.across);
        let (marks, title) = if self.by_iteration {
            (ticks(from, to, to.min(10.0)), "iteration")
        } else {
            let decade = |power: i32| {
                (power.into(), format!("{:.1$}", 10_f64.powi(power), (-power).max(0) as usize))
            };
            (
                (from.ceil() as i32..=to.floor() as i32).map(decade).collect(),
                "seconds, on a log scale",
            )
        };
        let mut svg = String::from("<g fill=\"#52606d\" text-anchor=\"middle\">\n");
        for (at, label) in marks {
            let (x, y) = (self.x(at), BOTTOM + 18.0);
            put!(
                svg,
                r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#e4e8ec"/><text x="{x:.1}" y="{y}">{label}</text>"##
            );
        }
        for (at, label) in ticks(self.up.0, self.up.1, 8.0) {
            let (x, y) = (left - 8.0, self.y(at));
            put!(svg, r##"<path d="M{left:.1} {y:.1}H{RIGHT}" stroke="#e4e8ec"/>"##);
            put!(svg, r#"<text x="{x:.1}" y="{y:.1}" dy="4" text-anchor="end">{label}</text>"#);
        }
        put!(
            svg,
            r#"<text x="{:.1}" y="{}">{title}</text></g>"#,
            (left + RIGHT) / 2.0,
            BOTTOM + 38.0
        );
        put!(
            svg,
            "<path d=\"M{left:.1} {TOP}V{BOTTOM}H{RIGHT}\" fill=\"none\" stroke=\"#9aa5b1\"/>\n"
        );
        svg
    }

    fn line(&self, svg: &mut String, outcome: &Outcome, series: &Series) {
        let Series { name, colour, stepped, value } = *series;
        let mut points: Vec<_> =
            outcome.trace().iter().filter_map(|at| Some((at, value(at)?))).collect();
        if stepped {
            points.dedup_by_key(|&mut (_, value)| value);
        }
        let (mut path, mut marks) = (String::new(), String::new());
        for &(at, value) in &points {
            let seconds = at.elapsed.as_secs_f64();
            let across = if self.by_iteration { at.iteration as f64 } else { log_seconds(seconds) };
            let (x, y) = (self.x(across), self.y(value));
            match (path.is_empty(), stepped) {
                (true, _) => put!(path, "M{x:.1} {y:.1}"),
                (false, true) => put!(path, "H{x:.1}V{y:.1}"),
                (false, false) => put!(path, "L{x:.1} {y:.1}"),
            }
            if points.len() <= MOST_MARKS {
                let value = (value * 1e6).round() / 1e6;
                put!(marks, r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="{colour}">"#);
                put!(
                    marks,
                    "<title>{name}: {value} at {seconds:.3} s, iteration {}</title></circle>\n",
                    at.iteration
                );
            }
        }
        if stepped {
            put!(path, "H{RIGHT}");
        }
        let width = if stepped { 2 } else { 1 };
        put!(
            svg,
            "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n{marks}"
        );
    }
}

/// Most gains come early, so time is drawn on a log scale, from a tenth of a millisecond.
fn log_seconds(seconds: f64) -> f64 {
    seconds.max(1e-4).log10()
}
