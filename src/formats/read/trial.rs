//! Trying an error's advice before it is given.

use super::advice::Advice;
use super::error::ReadError;
use super::options::ReadOptions;

/// Reading more than this many bytes again would keep the user waiting for a refusal.
const MOST_BYTES: usize = 8 << 20;
const MOST_READINGS: usize = 24;
/// A file may raise this many questions in a row.
const DEPTH: usize = 4;

struct Trial<'a> {
    read: &'a dyn Fn(&ReadOptions) -> Result<(), ReadError>,
    readings_left: usize,
}

/// Drops the advice with which reading still fails. If none is left, the error says what else
/// stands in the way. `size` is the cost of one reading, in bytes of text.
pub(super) fn vetted(
    mut error: ReadError,
    options: &ReadOptions,
    size: usize,
    read: &dyn Fn(&ReadOptions) -> Result<(), ReadError>,
) -> ReadError {
    let mut trial = Trial { read, readings_left: MOST_READINGS.min(MOST_BYTES / size.max(1)) };
    let (mut obstacle, said) = (None, error.to_string());
    error.cause_mut().keep_advice(|advice| {
        trial.follow(advice, options, DEPTH).map_err(|next| obstacle.get_or_insert(next)).is_ok()
    });
    let is_left_without = error.advice().next().is_none();
    if let Some(mut next) = obstacle.filter(|next| is_left_without && next.to_string() != said) {
        next.cause_mut().keep_advice(|_| false);
        error.cause_mut().append(&format!("; and with that settled, {next}"));
    }
    error
}

impl Trial<'_> {
    /// Advice works if the file is then read, or raises another question that has an answer.
    fn follow(
        &mut self,
        advice: &Advice,
        options: &ReadOptions,
        depth: usize,
    ) -> Result<(), ReadError> {
        let next = options.following(advice).filter(|_| self.readings_left > 0 && depth > 0);
        let Some(next) = next else { return Ok(()) };
        self.readings_left -= 1;
        let Err(error) = (self.read)(&next) else { return Ok(()) };
        let has_answer = next != *options
            && error.advice().all(|further| further != advice)
            && error.advice().any(|further| self.follow(further, &next, depth - 1).is_ok());
        if has_answer { Ok(()) } else { Err(error) }
    }
}
