//! Whether a wide table has a row for each job, or a column.

use super::frame::Frame;
use super::head::split_header;
use super::head::{SAMPLE, corner_role};
use crate::formats::read::advice::ReadOption;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Ambiguous;
use crate::formats::read::message::quote;
use crate::formats::read::message::{Notes, say};
use crate::formats::read::notation::number;
use crate::formats::read::notation::words::{self, Role};

/// Weighs what the names say. Each sign counts above 0 if the rows are jobs, and else below.
pub(crate) fn is_flipped(
    frame: &Frame,
    has_stage_row: bool,
    notes: &mut Notes,
) -> Result<bool, ReadError> {
    let headers = || frame.lanes.iter().map(|&lane| frame.text(frame.name_line, Some(lane)));
    let labels = || frame.lines.iter().map(|&line| frame.text(Some(line), frame.label_lane));
    let in_headers = |test: &dyn Fn(&str) -> bool| mostly(headers(), test) - mostly(labels(), test);
    let corner = frame.text(frame.name_line, frame.label_lane);
    let next = frame.text(frame.name_line, frame.label_lane.map(|lane| lane + 1));
    let is_equipment = |role| matches!(role, Some(Role::Stage | Role::Machine | Role::Station));
    // In `Job,1,2,3`, as textbooks write it, the corner may name the numbers beside it.
    let may_head_row =
        !has_stage_row && words::role(corner).is_some() && in_headers(&number::is_time) > 0;
    let by_corner = match corner_role(corner) {
        role if is_equipment(role) && is_equipment(words::role(next)) => -8,
        _ if may_head_row => 0,
        Some(Role::Job) => 3,
        role if is_equipment(role) => -3,
        _ => 0,
    };
    // A job may be called `M1`, but hardly `Machine 1`.
    let is_spelled_out =
        |name: &str| words::stem(name).is_some_and(|stem| is_equipment(words::role(&stem)));
    let leaning = by_corner + 3 * i32::from(has_stage_row)
        - 4 * in_headers(&|name| words::numbered_role(name) == Some(Role::Job))
        + 2 * in_headers(&|name| is_equipment(words::numbered_role(name)))
        + 2 * in_headers(&is_spelled_out)
        - 3 * i32::from(headers().take(2).any(words::is_machine_count))
        + 4 * mostly(headers(), &|name| split_header(name).is_some())
        - 2 * mostly(labels(), &|name| split_header(name).is_some());
    if leaning == 0 && may_head_row {
        return Err(Ambiguous
            .because(format!("{} may name the row beside it or the column under it", quote(corner)))
            .advise(ReadOption::Transpose, "if each column is a job")
            .advise(ReadOption::Transpose.set(false), "if each row is"));
    } else if leaning == 0 {
        notes.push(
            say("each row was taken as a job").advise(ReadOption::Transpose, "takes each column"),
        );
    }
    Ok(leaning < 0)
}

/// 1 if most of the first names pass the test, and else 0.
fn mostly<'a>(names: impl Iterator<Item = &'a str>, test: &dyn Fn(&str) -> bool) -> i32 {
    let names: Vec<_> = names.filter(|name| !name.is_empty()).take(SAMPLE).collect();
    i32::from(2 * names.iter().filter(|name| test(name)).count() > names.len())
}
