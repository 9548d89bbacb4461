//! Why a file cannot be read, and where.

use std::fmt;

use crate::shop::InstanceError;

/// The kind of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The file cannot be opened or read.
    Io,
    /// The file or the shop is past a limit.
    Limit,
    /// The content is in no layout that is known.
    Unrecognised,
    /// The content has several meanings. The message names the option that settles it.
    Ambiguous,
    /// The content is damaged, mistyped or contradicts itself.
    Invalid,
    /// The jobs do not pass through the stages in one order.
    NotFlowShop,
    /// An option does not fit the file.
    Options,
}

impl ReadErrorKind {
    pub(crate) fn because(self, cause: impl fmt::Display) -> ReadError {
        let cause = cause.to_string();
        ReadError(Box::new(Details { kind: self, cause, file: None, sheet: None, place: None }))
    }
}

/// A line of a text or a row of a sheet, and perhaps a column. Both count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub line: u32,
    /// 0 stands for the whole line.
    pub column: u32,
}

impl Place {
    pub fn line(line: u32) -> Self {
        Self { line, column: 0 }
    }

    /// In the words of a spreadsheet, or of a text editor.
    pub fn describe(self, in_sheet: bool) -> String {
        match (in_sheet, self.column) {
            (false, 0) => format!("line {}", self.line),
            (false, column) => format!("line {}, column {column}", self.line),
            (true, 0) => format!("row {}", self.line),
            (true, column) => format!("cell {}{}", column_letters(column), self.line),
        }
    }
}

fn column_letters(column: u32) -> String {
    let Some(before) = column.checked_sub(1) else { return String::new() };
    format!("{}{}", column_letters(before / 26), char::from(b'A' + (before % 26) as u8))
}

/// Why a file cannot be read. It displays as the file, the place in it, and the cause.
///
/// Where an option would settle the matter, the cause names it as the command line does:
/// `--stage-order` is [`ReadOptions::with_stage_order`](super::ReadOptions::with_stage_order).
#[derive(Clone, Debug)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ReadErrorKind,
    cause: String,
    file: Option<String>,
    sheet: Option<String>,
    place: Option<Place>,
}

impl ReadError {
    /// What kind of fault it is.
    pub fn kind(&self) -> ReadErrorKind {
        self.0.kind
    }

    /// The line of a text, or the row of a sheet, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.map(|place| place.line as usize)
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    pub(crate) fn in_sheet(mut self, sheet: Option<&str>) -> Self {
        self.0.sheet = sheet.map(String::from);
        self
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file = Some(file.into());
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { cause, file, sheet, place, .. } = &*self.0;
        let whereabouts = [
            file.clone(),
            sheet.as_ref().map(|sheet| format!("sheet {}", quote(sheet))),
            place.map(|place| place.describe(sheet.is_some())),
        ];
        let whereabouts: Vec<_> = whereabouts.into_iter().flatten().collect();
        if !whereabouts.is_empty() {
            write!(f, "{}: ", whereabouts.join(", "))?;
        }
        f.write_str(cause)
    }
}

impl std::error::Error for ReadError {}

impl From<InstanceError> for ReadError {
    fn from(error: InstanceError) -> Self {
        match error {
            InstanceError::Limit { .. } => ReadErrorKind::Limit.because(error),
            _ => ReadErrorKind::Invalid.because(error),
        }
    }
}

/// A user's text for a message: in quotes, on one line, and not too long.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let (shown, more) = match text.char_indices().nth(LONGEST) {
        Some((end, _)) => (&text[..end], "…"),
        None => (text, ""),
    };
    format!("\"{}{more}\"", crate::formats::terminal_text(shown))
}

/// The first few of a user's texts, each in quotes.
pub(super) fn quote_all<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> String {
    let mut texts = texts.into_iter();
    let shown: Vec<_> = texts.by_ref().take(12).map(|text| quote(text.as_ref())).collect();
    match texts.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "1 job", "2 jobs".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Counts as `--machines` takes them.
pub(super) fn comma_list(counts: impl IntoIterator<Item = usize>) -> String {
    counts.into_iter().map(|count| count.to_string()).collect::<Vec<_>>().join(",")
}
