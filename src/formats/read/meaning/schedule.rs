//! A plan that was made before. It is known only so that it is taken for nothing else.

use super::kind::{Claim, Kind, Reading};
use crate::formats::read::error::ReadError;
use crate::formats::read::notation::fields::Field;
use crate::formats::read::notation::topics::Topic;
use crate::formats::read::tables::table::Table;

pub(super) const KIND: Kind =
    Kind { name: "planned operations, a schedule", topic: Topic::Other, claim, read };

fn claim(table: &Table) -> Claim {
    let is_plan = table.has_any(&[Field::Job, Field::Product])
        && table.has_any(&[Field::Stage, Field::Machine, Field::Station])
        && table.has(Field::Start)
        && table.has(Field::End);
    Claim::of(table, is_plan)
}

fn read<'a>(table: &'a Table, _: Reading<'a, '_>) -> Result<(), ReadError> {
    table.mean(None);
    Ok(())
}
