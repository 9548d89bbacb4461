//! Reading a table's times together: its decimal mark and its unit show only in the whole.

use super::DecimalMark::{self, Comma, Point};
use super::ReadOptions;
use super::error::ReadErrorKind::{Ambiguous, Invalid, Limit};
use super::error::{ReadError, quote};
use super::grid::Cell;
use super::number::{self, Written};
use super::words::Unit;
use crate::shop::{Time, TimeError};

/// Forms that cannot be compared with each other.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Bare,
    /// With a unit, or as `h:mm:ss`.
    Measured,
    /// `1:30`, which may be `h:mm` or `m:ss`.
    OneColon,
}

impl Form {
    const ALL: [Self; 3] = [Self::OneColon, Self::Measured, Self::Bare];

    fn of(written: &Written, unit: Option<Unit>) -> Self {
        match written.unit.or(unit) {
            _ if written.colons == 1 => Self::OneColon,
            Some(_) => Self::Measured,
            None => Self::Bare,
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Bare => "a number without a unit",
            Self::Measured => "a time with a unit or as h:mm:ss",
            Self::OneColon => "a time with one colon",
        }
    }
}

/// Reads cells as times.
pub(crate) struct TimeReader {
    /// The mark that settles a number such as `1.250`.
    mark: Option<DecimalMark>,
    is_mark_given: bool,
    delimiter: Option<u8>,
    round: Option<u32>,
    form: Form,
    /// The smallest unit in use, to which the others are converted.
    unit: Option<Unit>,
    is_converted: bool,
}

impl TimeReader {
    /// Looks at all the cells that will be read, each with the unit that its header gives.
    pub fn survey<'a>(
        cells: impl Iterator<Item = (Cell<'a>, Option<Unit>)>,
        delimiter: Option<u8>,
        options: &ReadOptions,
    ) -> Self {
        let (mut points, mut commas, mut is_converted) = (false, false, false);
        let (mut forms, mut smallest) = ([0_usize; 3], None::<Unit>);
        for (cell, header_unit) in cells {
            let Some(written) = Written::parse(cell.text) else { continue };
            if written.has_mark() && !cell.is_number {
                points = points || written.plain(Comma).is_none();
                commas = commas || written.plain(Point).is_none();
            }
            if written.is_zero() {
                continue;
            }
            forms[Form::of(&written, header_unit) as usize] += 1;
            if let Some(unit) = written.unit.or(header_unit) {
                is_converted |= written.colons == 2
                    || written.sixties > 0
                    || smallest.is_some_and(|other| other != unit);
                smallest = Some(smallest.map_or(unit, |other| other.min(unit)));
            }
        }
        let shown = (points != commas).then_some(if points { Point } else { Comma });
        Self {
            mark: options.decimal.or(shown),
            is_mark_given: options.decimal.is_some(),
            delimiter,
            round: options.round,
            form: Form::ALL
                .into_iter()
                .max_by_key(|&form| forms[form as usize])
                .unwrap_or(Form::Bare),
            unit: smallest,
            is_converted,
        }
    }

    /// What the user needs to know about the unit of the results.
    pub fn note(&self) -> Option<String> {
        match (self.form, self.unit) {
            (Form::OneColon, _) => Some("a time such as 1:30 counts as 90".into()),
            (_, Some(unit)) if self.is_converted => Some(format!("times are in {}", unit.name())),
            _ => None,
        }
    }

    /// The time in a cell, or `None` if it is empty or marked as such.
    pub fn read(&self, cell: Cell, header_unit: Option<Unit>) -> Result<Option<Time>, ReadError> {
        if number::is_blank(cell.text) {
            return Ok(None);
        }
        self.time(cell, header_unit).map(Some).map_err(|error| error.at(cell.place))
    }

    fn time(&self, cell: Cell, header_unit: Option<Unit>) -> Result<Time, ReadError> {
        let refuse = |error| refusal(cell.text, error);
        let written = Written::parse(cell.text).ok_or_else(|| refuse(TimeError::NotANumber))?;
        if written.is_zero() {
            return Ok(Time::ZERO);
        } else if written.is_negative {
            return Err(refuse(TimeError::Negative));
        }
        let form = Form::of(&written, header_unit);
        if form != self.form {
            let (text, this, usual) = (quote(cell.text), form.describe(), self.form.describe());
            return Err(Invalid.because(format!(
                "{text} is {this}, but other cells hold {usual}: write them all in one way"
            )));
        }
        let mark =
            if cell.is_number || !written.has_mark() { Point } else { self.mark(&written, cell)? };
        let plain = written.plain(mark).ok_or_else(|| {
            Invalid
                .because(format!("{} does not have the mark given by --decimal", quote(cell.text)))
        })?;
        let last_part = number::value(&plain, self.round).map_err(refuse)?;
        let factor = match (written.unit.or(header_unit), self.unit) {
            (Some(own), Some(common)) if form == Form::Measured => own.seconds() / common.seconds(),
            _ => 1,
        };
        let millionths = written.sixties.saturating_mul(Time::from(1).millionths());
        let millionths = millionths.saturating_add(last_part.millionths()).saturating_mul(factor);
        if millionths == 0 && self.round.is_some() {
            return Err(Invalid.because(format!("--round would make {} zero", quote(cell.text))));
        }
        Time::from_millionths(millionths).map_err(refuse)
    }

    fn mark(&self, written: &Written, cell: Cell) -> Result<DecimalMark, ReadError> {
        let fits = |mark| written.plain(mark).is_some();
        match (self.mark, self.delimiter, written.has_comma()) {
            (Some(mark), ..) if self.is_mark_given || fits(mark) => Ok(mark),
            _ if !fits(Comma) => Ok(Point),
            _ if !fits(Point) => Ok(Comma),
            // Spreadsheets put commas between cells where the mark is a point, and else semicolons.
            (_, Some(b',' | b' '), false) => Ok(Point),
            (_, Some(b';'), true) => Ok(Comma),
            _ => Err(Ambiguous.because(format!(
                "{} may have decimals or thousands: give --decimal point or --decimal comma",
                quote(cell.text)
            ))),
        }
    }
}

fn refusal(text: &str, error: TimeError) -> ReadError {
    let quoted = quote(text);
    match error {
        TimeError::NotANumber if text.starts_with('=') => Invalid.because(format!(
            "the formula {quoted} has no saved result: open the file in a spreadsheet, and save it"
        )),
        TimeError::NotANumber => Invalid.because(format!(
            "{quoted} is not a time: write a number or h:mm:ss, or \"-\" if the machine cannot do \
             the job"
        )),
        TimeError::Negative => Invalid.because(format!("{quoted}: {error}")),
        TimeError::TooManyDecimals => Limit.because(format!(
            "{quoted} has {error}: to round the times, give the decimals to keep, as in --round 2"
        )),
        _ => Limit.because(format!("{quoted} is {error}")),
    }
}
