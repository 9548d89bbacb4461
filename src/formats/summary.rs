//! A result in words for a terminal, with each machine's utilisation and a small Gantt chart.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::findings::Findings;
use super::job_text;
use super::lane_text::TextChart;
use super::lanes::{Lane, lanes, share_names, short_names};
use super::text::{padded, terminal_text};
use super::wording::{capital, gap_in_words, missed_in_words, moment, run_in_words, value_name_in};
use crate::run::{SecondOpinion, Source, Status, Variant};
use crate::shop::{Downtime, Objective, Time};

const INDENT: usize = 12;
const LONGEST_NAME: usize = 18;
const NARROWEST_CHART: usize = 20;
/// A chart that the shares of setups and breaks would leave narrower than this gets its own table.
const ROOMY_CHART: usize = 80;

/// Plain text, whose chart is fitted to `width` columns.
pub(super) fn write(findings: &Findings, width: usize) -> String {
    let Findings { instance, outcome, jobs, changes } = findings;
    let (objective, value, bound) = (outcome.objective(), outcome.value(), outcome.value_bound());
    let goal = capital(&value_name_in(instance, objective));
    let optimal = if outcome.status() == Status::Optimal { " (optimal)" } else { "" };
    let mut lines = vec![
        (goal.as_str(), format!("{value}{optimal}")),
        ("Lower bound", bound.to_string()),
        ("Gap", gap_in_words(objective, value, bound)),
        ("Why", outcome.bound_reason().to_string()),
    ];
    if objective != Objective::Makespan {
        lines.push(("Makespan", outcome.makespan().to_string()));
    }
    lines.extend(missed_in_words(jobs).map(|missed| ("Due dates", missed)));
    let kept =
        |now| format!("{}: what had begun stays, and the bound is for such plans", moment(now));
    lines.extend(jobs.now().map(|now| ("Now", kept(now))));
    lines.append(&mut changes.as_ref().map(job_text::changes).unwrap_or_default());
    if let Some(value) = outcome.lagrangian_value() {
        let paper = outcome.variant() == Some(Variant::Paper);
        let caveat = if paper { " (in the paper variant, this is not a bound)" } else { "" };
        lines.push(("Best L(u)", format!("{value:.2}{caveat}")));
    }
    let [schedule, bound] =
        [outcome.schedule_source(), outcome.bound_source()].map(source_in_words);
    lines.push(("Sources", format!("the schedule is from {schedule}, and the bound from {bound}")));
    lines.extend(
        outcome.second_opinion().map(|opinion| ("Checked", opinion_in_words(opinion).into())),
    );
    lines.push(("Run", run_in_words(outcome)));

    let (mut text, indent) = (String::new(), goal.len().max(INDENT));
    for (item, value) in lines {
        text += &paragraph(item, &terminal_text(&value), indent, width);
    }
    text = text + "\n" + &machines(findings, width.min(1000));
    findings.shown_jobs().into_iter().fold(text, |text, jobs| text + "\n" + &job_text::table(jobs))
}

/// A value beside its item, broken between words to fit.
fn paragraph(item: &str, value: &str, indent: usize, width: usize) -> String {
    let (mut text, mut used) = (format!("{item:indent$}"), indent);
    for word in value.split(' ') {
        if used > indent && used + 1 + word.width() > width {
            let _ = write!(text, "\n{:indent$}", "");
            used = indent;
        }
        let _ = write!(text, " {word}");
        used += 1 + word.width();
    }
    text + "\n"
}

fn source_in_words(source: Source) -> &'static str {
    match source {
        Source::Given => "the start that was given",
        Source::Listed => "the jobs as they are listed",
        Source::Dispatch => "a dispatching rule",
        Source::LocalSearch => "the local search",
        Source::Repair => "the relaxation's repair",
        Source::Milp => "HiGHS",
        Source::Prover => "the prover",
        Source::SimpleBound => "a simple sum of work",
        Source::AssignmentBound => "a search of one stage",
        Source::Relaxation => "the relaxation",
    }
}

fn opinion_in_words(opinion: SecondOpinion) -> &'static str {
    match opinion {
        SecondOpinion::Confirmed => "our own search confirmed the figures of HiGHS",
        SecondOpinion::Unconfirmed => "a figure of HiGHS could not be confirmed, so it is no bound",
        SecondOpinion::Completed => "HiGHS ended without a proof, and our own search went on",
        SecondOpinion::Corrected => "a figure of HiGHS was wrong, and our own search corrected it",
    }
}

fn machines(Findings { instance, outcome, jobs, .. }: &Findings, width: usize) -> String {
    let (stages, makespan) = (lanes(instance, outcome.schedule()), outcome.makespan());
    let widest = |header: &str, name: for<'a> fn(&Lane<'a>) -> &'a str| {
        let widths = stages.iter().flatten().map(|lane| terminal_text(name(lane)).width());
        widths.fold(header.len(), usize::max).min(LONGEST_NAME)
    };
    let widths = (widest("Stage", |lane| lane.stage), widest("Machine", |lane| lane.machine));
    let names = |stage: &str, machine: &str| {
        format!("{}  {}", padded(stage, widths.0), padded(machine, widths.1))
    };
    let (mut left, mut rows) = (vec![names("Stage", "Machine")], Vec::new());
    for (k, lane) in stages.iter().flat_map(|stage| stage.iter().enumerate()) {
        left.push(names(if k == 0 { lane.stage } else { "" }, lane.machine));
        rows.push(lane);
    }

    let (kinds, mut text) = (Downtime::of(instance), String::new());
    let table = with_figures(&left, &rows, &kinds, makespan);
    if kinds.is_empty() || table[0].len() + 2 + ROOMY_CHART <= width {
        left = table;
    } else {
        text = table.join("\n") + "\n\n";
    }

    let columns = width.saturating_sub(left[0].len() + 2).max(NARROWEST_CHART);
    let most = rows.iter().map(|lane| lane.timeline.operations.len()).max().unwrap_or(0);
    let (short_names, has_bars) = (short_names(instance), 3 * most <= columns);
    let chart = TextChart { columns, makespan, short_names, has_bars };
    let _ = writeln!(text, "{}  0{makespan:>1$}", left[0], columns - 1);
    for (left, lane) in left[1..].iter().zip(rows) {
        let _ = writeln!(text, "{left}  {}", chart.row(lane));
    }
    if let Some(now) = jobs.now() {
        let _ = writeln!(text, "{:1$}  {2}", "", left[0].len(), chart.pointer(now, "now"));
    }
    if !kinds.is_empty() {
        let _ = write!(text, "\n{}", chart.legend(&kinds));
    }
    text
}

/// The header and each lane's names, followed by its jobs and its shares of the makespan.
fn with_figures(
    names: &[String],
    lanes: &[&Lane],
    kinds: &[Downtime],
    makespan: Time,
) -> Vec<String> {
    let header: Vec<String> = ["jobs"].into_iter().chain(share_names(kinds)).map(capital).collect();
    let figures = lanes.iter().map(|lane| {
        [vec![lane.timeline.operations.len().to_string()], lane.shares(kinds, makespan)].concat()
    });
    let line = |(names, cells): (&String, Vec<String>)| {
        let widths = header.iter().map(|name| name.len() + 1);
        let cells = cells.iter().zip(widths).map(|(cell, width)| format!(" {cell:>width$}"));
        names.clone() + &cells.collect::<String>()
    };
    names.iter().zip([header.clone()].into_iter().chain(figures)).map(line).collect()
}
