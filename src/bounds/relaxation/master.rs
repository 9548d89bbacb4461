//! The cutting-plane master of `lr-strong`: an LP that proposes multipliers.
//!
//! Nothing is proved here, so its rounding errors can cost a bound but never falsify one.

use good_lp::Expression;

use crate::highs::{End, Highs, HighsError, Listener, Program};

/// `max Σ_g θ_g` over multipliers `u` in `[0, 1]`, where each cut holds a `θ_g` below a linear
/// function of `u`.
pub(super) struct Master {
    /// `None` after a failure.
    highs: Option<Highs>,
    multipliers: usize,
}

/// The master's optimum.
pub(super) struct Proposal {
    pub multipliers: Vec<f64>,
    /// Each `θ_g`.
    pub hopes: Vec<f64>,
}

struct Collector<'a> {
    values: Vec<f64>,
    stop: &'a dyn Fn() -> bool,
}

impl Listener for Collector<'_> {
    fn solution(&mut self, values: &[f64]) {
        self.values = values.to_vec();
    }

    fn bound(&mut self, _: f64) {}

    fn should_stop(&mut self) -> bool {
        (self.stop)()
    }
}

impl Master {
    /// No `θ_g` is further from 0 than `range`.
    pub fn new(multipliers: usize, groups: usize, range: f64) -> Result<Self, HighsError> {
        let mut program = Program::default();
        for _ in 0..multipliers {
            program.continuous(format_args!("u"), 0.0, 1.0);
        }
        let hopes = (0..groups).map(|_| program.continuous(format_args!("theta"), -range, range));
        program.objective = -hopes.sum::<Expression>();
        Ok(Self { highs: Some(program.load()?.0), multipliers })
    }

    /// Adds `θ_group ≤ Σ slope · u`, for terms of `(multiplier, slope)`.
    pub fn cut(&mut self, group: usize, terms: &[(usize, f64)]) -> Result<(), HighsError> {
        let slopes = terms.iter().map(|&(multiplier, slope)| (multiplier, -slope));
        let row = slopes.chain([(self.multipliers + group, 1.0)]);
        self.highs.as_mut().ok_or_else(lost)?.add_row(row, 0.0)
    }

    /// Solves from the last basis. `None` if it was stopped.
    pub fn propose(&mut self, stop: &dyn Fn() -> bool) -> Result<Option<Proposal>, HighsError> {
        let mut collector = Collector { values: Vec::new(), stop };
        let (highs, end) = self.highs.take().ok_or_else(lost)?.solve(&mut collector)?;
        self.highs = Some(highs);
        match (end, collector.values.split_at_checked(self.multipliers)) {
            (End::Stopped, _) => Ok(None),
            (End::Optimal, Some((multipliers, hopes))) => {
                Ok(Some(Proposal { multipliers: multipliers.to_vec(), hopes: hopes.to_vec() }))
            }
            _ => Err(HighsError::new("it found no multipliers")),
        }
    }
}

fn lost() -> HighsError {
    HighsError::new("its model was lost")
}
