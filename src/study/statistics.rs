//! Student's t-tests, two-sided.

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TTest {
    pub t: f64,
    pub freedom: usize,
    pub p: f64,
}

/// Why a test has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Undefined {
    #[error("too few runs")]
    TooFew,
    #[error("no variance")]
    NoVariance,
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), x| (sum + x, n + 1.0));
    (count > 0.0).then(|| sum / count)
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(values[last / 2].midpoint(values[last.div_ceil(2)]))
}

/// The two-sample test with pooled variance, which takes the two sides as independent.
pub(super) fn pooled(pairs: &[(f64, f64)]) -> Result<TTest, Undefined> {
    let (a, b): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
    let variance = a.iter().variance() + b.iter().variance();
    test(pairs, variance, 2)
}

/// The test of the differences within the pairs.
pub(super) fn paired(pairs: &[(f64, f64)]) -> Result<TTest, Undefined> {
    test(pairs, pairs.iter().map(|(a, b)| a - b).variance(), 1)
}

/// `variance` is that of one difference, estimated from this many `samples`.
fn test(pairs: &[(f64, f64)], variance: f64, samples: usize) -> Result<TTest, Undefined> {
    let freedom = samples * pairs.len().saturating_sub(1);
    let student = StudentsT::new(0.0, 1.0, freedom as f64).map_err(|_| Undefined::TooFew)?;
    // A spread no larger than the rounding of the values would give a huge and meaningless t.
    let largest = pairs.iter().fold(0.0, |most: f64, (a, b)| most.max(a.abs()).max(b.abs()));
    let spread = variance.sqrt();
    let t = pairs.iter().map(|(a, b)| a - b).mean() * (pairs.len() as f64).sqrt() / spread;
    if !t.is_finite() || spread <= 1e-9 * largest {
        return Err(Undefined::NoVariance);
    }
    Ok(TTest { t, freedom, p: (2.0 * student.sf(t.abs())).min(1.0) })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Student's own example, on two sleeping drugs.
    #[test]
    fn the_textbook_example_gives_the_textbook_figures() {
        let a = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
        let b = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
        let pairs: Vec<_> = a.into_iter().zip(b).collect();
        let shown = |TTest { t, freedom, p }| format!("{t:.4} {freedom} {p:.5}");
        assert_eq!(shown(pooled(&pairs).unwrap()), "-1.8608 18 0.07919");
        assert_eq!(shown(paired(&pairs).unwrap()), "-4.0621 9 0.00283");
    }

    #[test]
    fn a_median_is_the_middle_value_or_halfway_between_two() {
        let medians = [vec![], vec![9.0, -1.0, 2.0], vec![9.0, -1.0, 2.0, 0.0]].map(median);
        assert_eq!(medians, [None, Some(2.0), Some(1.0)]);
    }

    #[test]
    fn a_test_without_a_result_says_why() {
        for test in [pooled, paired] {
            assert_eq!(test(&[]), Err(Undefined::TooFew));
            assert_eq!(test(&[(1.0, 2.0)]), Err(Undefined::TooFew));
            assert_eq!(test(&[(0.0, 0.0); 3]), Err(Undefined::NoVariance));
            assert_eq!(test(&[(0.1, 0.7); 7]), Err(Undefined::NoVariance));
        }
        let shifted = [(0.1, 0.2), (0.2, 0.3), (0.7, 0.8)];
        assert_eq!(paired(&shifted), Err(Undefined::NoVariance));
        assert!(pooled(&shifted).unwrap().p > 0.5);
    }
}
