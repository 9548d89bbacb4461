//! The tables that we write: their columns and rows.

use std::iter::once;

use super::table::{Cell, Table};
use crate::formats::{OutputFormat, ReadOptions, parse_instance};
use crate::shop::{Instance, Schedule};

/// Every machine, as its stage's number and name, then its own.
fn columns(instance: &Instance) -> impl Iterator<Item = (usize, &str, usize, &str)> {
    instance.stages().enumerate().flat_map(|(i, stage)| {
        instance.machines(i).enumerate().map(move |(k, machine)| (i, stage, k, machine))
    })
}

pub(super) fn long(instance: &Instance) -> Table<'_> {
    let numbered = !order_is_plain(instance);
    let rows = instance.jobs().enumerate().flat_map(move |(j, job)| {
        columns(instance).filter_map(move |(i, stage, k, machine)| {
            let time = Cell::Time(instance.time(j, i, k)?);
            let mut row = vec![job.into(), stage.into(), machine.into(), time];
            row.extend(numbered.then_some(Cell::Count(i as u64 + 1)));
            Some(row)
        })
    });
    let header = ["job", "stage", "machine", "time", "stage order"];
    Table::new("Times", &header[..4 + usize::from(numbered)], rows)
}

/// Whether a long table shows the order of its stages: its jobs link each stage to the next, and
/// the reader finds no other order in the stages' names.
fn order_is_plain(instance: &Instance) -> bool {
    let linked =
        |i| (0..instance.jobs().len()).any(|j| instance.visits(j, i - 1) && instance.visits(j, i));
    let row = |stage| vec!["J".into(), Cell::from(stage), "M".into(), Cell::Count(1)];
    let sample =
        Table::new("Times", &["job", "stage", "machine", "time"], instance.stages().map(row));
    let read = |bytes: Vec<u8>| parse_instance(&bytes, "", &ReadOptions::default()).ok();
    (1..instance.stages().len()).all(linked)
        && (sample.write(OutputFormat::Csv).ok().and_then(read))
            .is_some_and(|read| read.instance().stages().eq(instance.stages()))
}

pub(super) fn wide(instance: &Instance) -> Table<'_> {
    let rows = instance.jobs().enumerate().map(move |(j, job)| {
        let times = columns(instance).map(|(i, _, k, _)| instance.time(j, i, k));
        once(job.into()).chain(times.map(|time| time.map_or(Cell::Empty, Cell::Time))).collect()
    });
    let named = columns(instance).map(|(_, stage, _, machine)| (stage, machine));
    let (stages, machines) = once(("", "job")).chain(named).unzip();
    Table { name: "Times", headers: vec![stages, machines], rows: Box::new(rows) }
}

pub(super) fn schedule(schedule: &Schedule) -> Table<'_> {
    let rows = schedule.operations().iter().map(|op| {
        let (start, end) = (Cell::Time(op.start()), Cell::Time(op.end()));
        vec![op.job().into(), op.stage().into(), op.machine().into(), start, end]
    });
    Table::new("Schedule", &["job", "stage", "machine", "start", "end"], rows)
}

pub(super) fn hundredths(number: f64) -> Cell<'static> {
    Cell::finite((number * 100.0).round() / 100.0)
}
