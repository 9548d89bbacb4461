//! Telling a long table's data from its titles, notes and totals.

use std::collections::HashSet;

use super::header::Header;
use crate::formats::read::cells::grid::{Cell, Grid, Row};
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Invalid;
use crate::formats::read::message::Notes;
use crate::formats::read::message::{Ignored, quote};
use crate::formats::read::notation::text::fold;
use crate::formats::read::notation::units::{self, Gauge};
use crate::formats::read::notation::{number, words};
use crate::formats::read::options::ReadOptions;

/// The rows that hold data.
pub(crate) struct Body {
    /// Indices among the grid's rows.
    pub rows: Vec<u32>,
    /// What the time column's header says of its figures, or the cell under it.
    pub gauge: Gauge,
    /// Whether a job's or a stage's name is written once for a run of rows, as merged cells are.
    pub carries: [bool; 2],
    /// The first lone text that stands between rows of data.
    pub heading: Option<usize>,
}

/// The job, stage and machine cells. A column that the table lacks gives `None`.
pub(crate) fn names<'a>(row: Row<'a>, header: &Header) -> [Option<Cell<'a>>; 3] {
    [Some(header.job), header.stage, header.machine].map(|column| column.map(|k| row.cell(k)))
}

pub(crate) fn body(
    grid: &Grid,
    header: &Header,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Body, ReadError> {
    let titles = header.row.map(|index| grid.row(index));
    let gauge = titles.map(|row| units::measured(row.cell(header.time).text).1).unwrap_or_default();
    let mut body = Body { rows: Vec::new(), gauge, carries: [true; 2], heading: None };
    let mut ignored = Ignored::default();
    let (mut previous, mut stages) = ([""; 2], HashSet::new());
    for index in header.row.map_or(0, |index| index + 1)..grid.height() {
        let row = grid.row(index);
        let (names, time) = (names(row, header), row.cell(header.time));
        let texts = || names.iter().flatten().map(|cell| cell.text);
        let is_named = texts().all(|text| !text.is_empty());
        let is_timed = number::is_figure(time.text);
        // Some totals fill the other names too: `Total,-,-` or `Total,Total,Total`.
        let is_filler = |text: &str| text == "-" || text == row.cell(header.job).text;
        if options.ignores(row.cell(header.job).text) {
            continue;
        } else if texts().all(is_filler)
            && words::is_total(row.cell(header.job).text)
            && !body.rows.is_empty()
        {
            ignored.add(row.cell(header.job).text);
            continue;
        } else if !is_named || !is_timed {
            let repeats_header = titles.is_some_and(|titles| {
                [header.job, header.time]
                    .iter()
                    .all(|&k| fold(titles.cell(k).text) == fold(row.cell(k).text))
            });
            let may_be_units = body.rows.is_empty() && !is_named;
            if let Some(gauge) = may_be_units.then(|| Gauge::alone(time.text)).flatten() {
                body.gauge = gauge.or(body.gauge);
                continue;
            } else if repeats_header || row.is_rule() {
                continue;
            } else if is_remark(row, header, is_named, is_timed)
                && !is_broken(row, header, previous[0], &stages)
            {
                let next = (index + 1 < grid.height()).then(|| grid.row(index + 1));
                let heads_rows = next.is_some_and(|next| next.cells().len() > 2);
                if heads_rows && row.cells().len() == 1 && !body.rows.is_empty() {
                    body.heading.get_or_insert(index);
                }
                ignored.add(row.cells().next().unwrap_or_default().text);
                continue;
            }
        }
        check_width(grid, row, titles, header)?;
        let current = [0, 1].map(|k| names[k].unwrap_or_default().text);
        if current[1] != previous[1] && !current[1].is_empty() {
            stages.insert(current[1]);
        }
        let same_job = current[0].is_empty() || current[0] == previous[0];
        body.carries[0] &= current[0].is_empty() || !same_job;
        body.carries[1] &= current[1].is_empty() || !same_job || current[1] != previous[1];
        previous = [0, 1].map(|k| if current[k].is_empty() { previous[k] } else { current[k] });
        body.rows.push(index as u32);
    }
    notes.extend(ignored.note("row"));
    Ok(body)
}

/// Whether a row that lacks a name or a time is a total, a note or a comment.
fn is_remark(row: Row, header: &Header, is_named: bool, is_timed: bool) -> bool {
    let names = names(row, header);
    let first = row.cells().next().unwrap_or_default().text;
    if !is_named && row.cells().any(|cell| words::mentions_total(cell.text)) {
        let is_total = |cell: &Cell| words::mentions_total(cell.text);
        return names.iter().flatten().any(is_total)
            || names.iter().flatten().all(|cell| cell.is_empty());
    }
    let is_comment = first.starts_with("# ") || first.starts_with("//");
    // With the last of its names, a row says that this machine cannot do the job.
    let has_last_name = names.iter().flatten().next_back().is_some_and(|cell| !cell.is_empty());
    let is_lone_text = row.cells().len() == 1 && row.span().start == 0;
    !is_timed
        && (is_comment
            || is_lone_text
            || !has_last_name && number::is_blank(row.cell(header.time).text))
}

/// Whether a short line of text is the remains of data: it starts as data does, or it has the
/// wrong delimiter.
fn is_broken(row: Row, header: &Header, last_job: &str, stages: &HashSet<&str>) -> bool {
    let [job, stage, _] = names(row, header).map(|cell| cell.unwrap_or_default().text);
    let first = row.cells().next().unwrap_or_default().text;
    let pieces = || first.split([',', ';', '\t']);
    let is_unsplit = pieces().count() > 2
        && pieces().map(str::trim).any(|piece| piece == last_job || stages.contains(piece));
    is_unsplit
        || (1..=header.time).contains(&row.fields)
            && (!job.is_empty() && job == last_job || stages.contains(stage))
}

/// Refuses a line that was cut short, or that a decimal comma has split.
fn check_width(
    grid: &Grid,
    row: Row,
    titles: Option<Row>,
    header: &Header,
) -> Result<(), ReadError> {
    let Some(delimiter) = grid.delimiter else { return Ok(()) };
    if row.fields <= header.time {
        let cause = "the line ends before its time: write \"-\" if the machine cannot do the job";
        return Err(Invalid.because(cause).at(row.place()));
    }
    let (time, next) = (row.cell(header.time), row.cell(header.time + 1));
    let is_surplus = |titles: Row| row.fields > titles.fields && row.span().end > header.time + 1;
    let is_unnamed = titles.is_none_or(|titles| titles.cell(next.column()).is_empty());
    let is_split = (is_unnamed || titles.is_some_and(is_surplus))
        && matches!(delimiter, b',' | b' ')
        && number::is_time(next.text);
    if is_split && (titles.is_some() || row.fields != grid.row(0).fields) {
        let both = quote(&format!("{}{}{}", time.text, char::from(delimiter), next.text));
        return Err(Invalid
            .because(format!(
                "{both} is two cells, more than the header has: a name or a time with \
                 \"{}\" in it needs quotation marks",
                char::from(delimiter)
            ))
            .at(time.place));
    }
    Ok(())
}
