//! Whether the dates of a file start with the day or with the month. That shows only in the whole.

use std::cell::OnceCell;

use jiff::civil::Date;

use crate::formats::read::advice::ReadOption;
use crate::formats::read::cells::grid::{Grid, Row};
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Ambiguous, Invalid};
use crate::formats::read::message::quote;
use crate::formats::read::notation::dates::{self, Typed};
use crate::formats::read::options::DateOrder::{self, DayFirst, MonthFirst};
use crate::shop::Moment;

/// Settles the dates of one file.
pub(crate) struct Dating<'a> {
    grids: Vec<&'a Grid>,
    given: Option<DateOrder>,
    shown: OnceCell<Option<DateOrder>>,
}

impl<'a> Dating<'a> {
    pub fn new(grids: impl IntoIterator<Item = &'a Grid>, given: Option<DateOrder>) -> Self {
        Self { grids: grids.into_iter().collect(), given, shown: OnceCell::new() }
    }

    /// The one order that every date of the file allows, if there is just one.
    fn shown(&self) -> Option<DateOrder> {
        *self.shown.get_or_init(|| {
            let cells = self.grids.iter().flat_map(|grid| grid.rows().flat_map(Row::cells));
            let texts = cells.map(|cell| cell.text).filter(|text| text.contains(['/', '-']));
            let (mut day_first, mut month_first) = (true, true);
            for typed in texts.filter_map(Typed::parse) {
                day_first &= typed.day_first.is_some();
                month_first &= typed.month_first.is_some();
            }
            (day_first != month_first).then_some(if day_first { DayFirst } else { MonthFirst })
        })
    }

    /// The moment in a text that holds a date, which without a time of day is its midnight.
    pub fn moment(&self, text: &str) -> Result<Option<Moment>, ReadError> {
        let Some(typed) = Typed::parse(text) else { return Ok(None) };
        Ok(dates::midnight(self.date(typed, text)?).plus_micros(typed.time.unwrap_or(0)))
    }

    /// The day that `text` means.
    pub fn date(&self, typed: Typed, text: &str) -> Result<Date, ReadError> {
        let order = self.given.or_else(|| typed.is_ambiguous().then(|| self.shown()).flatten());
        let found = match (order, typed.day_first, typed.month_first) {
            (Some(DayFirst), date, _) | (Some(MonthFirst), _, date) => date,
            (None, Some(first), Some(second)) if first != second => {
                return Err(Ambiguous
                    .because(format!(
                        "{} has two readings, and the file's other dates do not settle it",
                        quote(text)
                    ))
                    .advise(ReadOption::Dates.set("day-first"), format!("for {first}"))
                    .advise(ReadOption::Dates.set("month-first"), format!("for {second}")));
            }
            (None, first, second) => first.or(second),
        };
        let cause = || format!("gives an order in which {} is no date", quote(text));
        found.ok_or_else(|| Invalid.because(cause()).about(ReadOption::Dates))
    }
}
