//! Times without work: holidays, maintenance, and the breaks of each day.

use super::kind::{Claim, Kind, Reading};
use super::periods;
use crate::formats::read::error::ReadError;
use crate::formats::read::notation::fields::Field;
use crate::formats::read::notation::topics::Topic;
use crate::formats::read::tables::table::Table;

pub(super) const KIND: Kind = Kind { name: "holidays or stops", topic: Topic::Stops, claim, read };

fn claim(table: &Table) -> Claim {
    let is_headed = table
        .columns
        .iter()
        .any(|it| Topic::of(&it.header) == Some(Topic::Stops) && it.field == Some(Field::Date));
    let has_reason = table.has(Field::Reason) && table.topic() != Some(Topic::Shifts);
    let is_named =
        matches!(table.topic(), Some(Topic::Stops | Topic::Breaks)) || is_headed || has_reason;
    let has_times =
        table.has_any(&[Field::Date, Field::Start, Field::From, Field::StopStart, Field::Day]);
    Claim::sure_if(is_named && has_times && !table.has_any(&[Field::Job, Field::Product]))
}

fn read<'a>(table: &'a Table, reading: Reading<'a, '_>) -> Result<(), ReadError> {
    periods::read(table, false, reading)
}
