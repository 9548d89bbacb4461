//! Finds cycles that raise their own bounds. Left alone, one creeps across the whole horizon, which
//! takes for ever where times differ by many orders of size.

use super::Engine;
use super::link::Shape;
use super::trail::{ROOT, Reason};

impl Engine<'_> {
    /// Whether event `at` follows from a lower bound on its own view, by steps that each add a
    /// constant. Then the view exceeds itself, so the literals that fix those constants are a
    /// conflict, and they are left on the analysis's stack.
    pub(super) fn is_cycle(&mut self, mut at: u32) -> bool {
        let start = self.trail.events[at as usize].lit;
        let mut lit = start;
        while at != ROOT {
            let (reason, base) = (self.trail.events[at as usize].reason, self.analysis.stack.len());
            // An arc's reason is its guard, and then the bound that it passes on.
            let candidates = match reason {
                Reason::Arc { .. } => base + 1,
                Reason::Link(id) | Reason::LinkBack(id)
                    if matches!(self.rules.links[id as usize].shape, Shape::Shift(_)) =>
                {
                    base + 1
                }
                Reason::Sum(id) if self.rules.has_unit_factors(id) => base,
                _ => break,
            };
            self.explain(lit, reason, at);
            let stack = &mut self.analysis.stack;
            let latest = (candidates..stack.len())
                .max_by_key(|&index| self.trail.cause(stack[index]).wrapping_add(1));
            let Some(latest) = latest else { break };
            lit = stack.swap_remove(latest);
            if lit.view() == start.view() && lit < start {
                return true;
            }
            at = self.trail.cause(lit);
        }
        self.analysis.stack.clear();
        false
    }
}
