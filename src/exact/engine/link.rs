//! A bound that passes from one variable to another through a rising function.

use super::literal::{Lit, MAX_VALUE, View};
use super::trail::{Conflict, Reason, Trail};

/// A function that never falls.
pub(crate) enum Shape<'a> {
    /// Adds a constant.
    Shift(i64),
    Curve(Box<dyn Fn(i64) -> i64 + 'a>),
}

/// If `guard` holds, `to ≥ shape(from)`. The two may be one view.
pub(super) struct Link<'a> {
    pub guard: Lit,
    pub from: View,
    pub to: View,
    pub shape: Shape<'a>,
}

impl Link<'_> {
    fn at(&self, from: i64) -> i64 {
        let to = match &self.shape {
            Shape::Shift(by) => from + by,
            Shape::Curve(curve) => curve(from),
        };
        to.clamp(-MAX_VALUE, MAX_VALUE)
    }

    /// The least value from `low` on that asks for `target` or more. `high` does.
    fn least_for(&self, target: i64, mut low: i64, mut high: i64) -> i64 {
        if let Shape::Shift(by) = self.shape {
            return (target - by).clamp(low, high);
        }
        while low < high {
            let middle = low + (high - low) / 2;
            if self.at(middle) >= target { high = middle } else { low = middle + 1 }
        }
        low
    }

    pub fn run(&self, id: u32, trail: &mut Trail) -> Result<(), Conflict> {
        if trail.fails(self.guard) {
            return Ok(());
        }
        let wanted = self.to.at_least(self.at(trail.low(self.from)));
        if trail.holds(self.guard) {
            trail.set(wanted, Reason::Link(id))?;
            let (low, high, most) =
                (trail.low(self.from), -trail.low(-self.from), -trail.low(-self.to));
            if self.at(high) > most {
                let beyond = self.least_for(most + 1, low, high);
                trail.set(self.from.at_most(beyond - 1), Reason::LinkBack(id))?;
            }
        } else if trail.fails(wanted) {
            trail.set(!self.guard, Reason::LinkOverrun { id, limit: trail.bound(-self.to) })?;
        }
        Ok(())
    }

    /// The weakest lower bound of `from` that asks for `lit`, a lower bound of `to`.
    pub fn cause(&self, lit: Lit, trail: &Trail) -> Lit {
        let (low, high) = (trail.low_at_root(self.from), trail.low(self.from));
        self.from.at_least(self.least_for(lit.value(), low, high))
    }

    /// The weakest upper bound of `to` that asks for `lit`, an upper bound of `from`.
    pub fn cause_back(&self, lit: Lit) -> Lit {
        self.to.at_most(self.at((!lit).value()) - 1)
    }
}
