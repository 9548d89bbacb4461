//! Why a file cannot be read, and where.

use std::fmt;

use super::advice::Advice;
use super::message::Message;
use super::place::{Place, Sheet};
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
    /// The content has several meanings. [`ReadError::advice`] has the options that settle it.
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
        let cause = Message::from(cause.to_string());
        ReadError(Box::new(Details { kind: self, cause, file: None, sheet: None, place: None }))
    }
}

/// Why a file cannot be read. It displays as the file, the place in it, and the cause.
///
/// Where an option would settle the matter, [`advice`](Self::advice) has it, and
/// [`worded`](Self::worded) lets a program name it as its own users know it.
#[derive(Clone, Debug)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ReadErrorKind,
    cause: Message,
    file: Option<String>,
    sheet: Option<Sheet>,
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

    /// The options that would mend it. One with a definite value has been tried, unless the file
    /// is very large.
    pub fn advice(&self) -> impl Iterator<Item = &Advice> {
        self.0.cause.advice()
    }

    /// The file, the place and the cause, with each option in the words that `word` gives.
    pub fn worded(&self, word: &dyn Fn(&Advice) -> String) -> String {
        self.message().worded(word)
    }

    /// Says that this option is at fault. The cause then goes on from the option's name.
    pub(crate) fn about(mut self, option: impl Into<Advice>) -> Self {
        self.0.cause = self.0.cause.about(option);
        self
    }

    /// Adds an option that would mend it, and the case in which it is the right one.
    pub(crate) fn advise(mut self, advice: impl Into<Advice>, case: impl fmt::Display) -> Self {
        self.0.cause = self.0.cause.advise(advice, case);
        self
    }

    pub(crate) fn cause_mut(&mut self) -> &mut Message {
        &mut self.0.cause
    }

    /// The cause, after its whereabouts.
    pub(crate) fn message(&self) -> Message {
        let Details { cause, file, sheet, place, .. } = &*self.0;
        let in_cells = sheet.as_ref().is_some_and(|sheet| !sheet.is_text);
        let whereabouts = [
            file.clone(),
            sheet.as_ref().map(ToString::to_string),
            place.map(|place| place.describe(in_cells)),
        ];
        let whereabouts: Vec<_> = whereabouts.into_iter().flatten().collect();
        cause.clone().refusing(whereabouts.join(", "))
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    pub(crate) fn in_sheet(mut self, sheet: Option<&Sheet>) -> Self {
        self.0.sheet = self.0.sheet.take().or_else(|| sheet.cloned());
        self
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file = Some(file.into());
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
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
