//! Variables, and statements about their bounds.

use std::ops::{Neg, Not};

const VALUE_BITS: u32 = 44;
const OFFSET: i64 = (1 << (VALUE_BITS - 1)) - 1;

/// The most variables.
pub(crate) const MAX_VARIABLES: usize = 1 << (63 - VALUE_BITS);
/// The largest size of a variable's value. The sum of two still fits a literal.
pub(crate) const MAX_VALUE: i64 = OFFSET / 2;

/// An integer variable or its negative, so that an upper bound is the lower bound of a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct View(u32);

impl View {
    pub(super) fn of(variable: usize) -> Self {
        Self(2 * variable as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn variable(self) -> usize {
        self.index() / 2
    }

    pub fn at_least(self, value: i64) -> Lit {
        debug_assert!(value.abs() <= OFFSET);
        Lit(u64::from(self.0) << VALUE_BITS | (value + OFFSET) as u64)
    }

    pub fn at_most(self, value: i64) -> Lit {
        (-self).at_least(-value)
    }
}

impl Neg for View {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The statement `view ≥ value`. Of two on one view, the greater implies the lesser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lit(u64);

impl Lit {
    pub fn view(self) -> View {
        View((self.0 >> VALUE_BITS) as u32)
    }

    pub(super) fn value(self) -> i64 {
        (self.0 & ((1 << VALUE_BITS) - 1)) as i64 - OFFSET
    }

    /// The same statement about another view.
    pub(super) fn on(self, view: View) -> Self {
        view.at_least(self.value())
    }
}

impl Not for Lit {
    type Output = Self;

    /// `−view ≥ 1 − value`: the offset makes that a flip of the low bits.
    fn not(self) -> Self {
        Self(self.0 ^ ((2 << VALUE_BITS) - 1))
    }
}

#[test]
fn negation_is_the_opposite_bound() {
    let view = View::of(MAX_VARIABLES - 1);
    for value in [-MAX_VALUE, -1, 0, 1, MAX_VALUE] {
        assert_eq!(!view.at_least(value), view.at_most(value - 1));
        assert_eq!((view.at_least(value).view(), view.at_least(value).value()), (view, value));
    }
}
