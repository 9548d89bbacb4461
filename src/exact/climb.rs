//! Which score to ask about next, on the way up from the bound.
//!
//! The work of a proof grows steeply with the score. Each question should take about twice as long
//! as the last. What the engine learns is kept, so a question that turns out too hard is not wasted:
//! it has done much of the work for an easier one.

use crate::shop::Score;

/// A question is given up for an easier one after this many times the events of the last.
const PATIENCE: u64 = 4;

pub(super) struct Climb {
    /// The score in question.
    aim: Option<Score>,
    /// How far above the last ruled out score the next question lies.
    stride: Score,
    /// The engine's count of events when the question was asked, and when it is to be given up.
    asked: u64,
    due: u64,
    /// The events of the last question, and a number of them that is too small to matter.
    last: u64,
    cheap: u64,
}

impl Climb {
    pub fn new(cheap: u64) -> Self {
        Self { aim: None, stride: 1, asked: 0, due: 0, last: 0, cheap }
    }

    pub fn aim(&self) -> Option<Score> {
        self.aim
    }

    /// A new aim from `lower` to below `upper`, if the old one is settled or too hard.
    pub fn next(&mut self, lower: Score, upper: Score, events: u64) -> Option<Score> {
        let spent = events - self.asked;
        match self.aim {
            Some(aim) if aim < lower => {
                if spent < self.cheap.max(self.last + self.last / 2) {
                    self.stride = (2 * self.stride).min(upper - lower);
                }
                (self.last, self.asked) = (spent, events);
            }
            Some(aim) if aim > lower && events > self.due => {
                self.stride = (self.stride.min(aim + 1 - lower) + 1) / 2;
            }
            Some(aim) if aim < upper => return None,
            _ => {}
        }
        self.due = events + PATIENCE * self.last.max(self.cheap).max(spent / 8);
        Some(*self.aim.insert((lower + self.stride).min(upper) - 1))
    }
}
