//! Two methods tested against each other, and the table of such tests.

use super::grid::{self, fixed};
use super::record::rounded;
use super::row::{FORMAT, cell};
use super::statistics::{TTest, Undefined, mean, paired, pooled};

/// One measure of two methods, on the same instances or shapes.
pub(super) struct Comparison {
    pub first: String,
    pub second: String,
    pub measure: &'static str,
    pub pairs: Vec<(f64, f64)>,
}

impl Comparison {
    fn means(&self) -> [Option<f64>; 2] {
        [mean(self.pairs.iter().map(|pair| pair.0)), mean(self.pairs.iter().map(|pair| pair.1))]
    }

    fn tests(&self) -> [(&'static str, Result<TTest, Undefined>); 2] {
        [("pooled", pooled(&self.pairs)), ("paired", paired(&self.pairs))]
    }

    fn names(&self) -> Vec<String> {
        grid::row(&[&self.first, &self.second, self.measure])
    }
}

/// A row per comparison and kind of test.
pub(super) fn csv(comparisons: &[Comparison]) -> String {
    let header = "first,second,measure,test,n,first_mean,second_mean,t,df,p,note,format";
    let mut rows = vec![header.split(',').map(String::from).collect()];
    for comparison in comparisons {
        for (kind, result) in comparison.tests() {
            let (mut row, test) = (comparison.names(), result.ok());
            row.extend([kind.into(), comparison.pairs.len().to_string()]);
            row.extend(comparison.means().map(|mean| cell(mean.map(rounded))));
            row.extend([
                cell(test.map(|test| rounded(test.t))),
                cell(test.map(|test| test.freedom)),
                cell(test.map(|test| probability(test.p))),
                cell(result.err()),
                FORMAT.to_string(),
            ]);
            rows.push(row);
        }
    }
    grid::csv(rows)
}

fn probability(p: f64) -> String {
    if p < 1e-3 { format!("{p:.3e}") } else { format!("{p:.6}") }
}

/// A line per comparison.
pub(super) fn table(comparisons: &[Comparison]) -> String {
    let header = ["first", "second", "measure", "n", "mean 1", "mean 2", "p pooled", "p paired"];
    let mut rows = vec![grid::row(&header)];
    for comparison in comparisons {
        let mut row = comparison.names();
        row.push(comparison.pairs.len().to_string());
        row.extend(comparison.means().map(|mean| fixed(mean, 4)));
        row.extend(comparison.tests().map(|(_, result)| match result {
            Ok(test) if test.p < 1e-3 => "<0.001".into(),
            Ok(test) => fixed(Some(test.p), 3),
            Err(why) => why.to_string(),
        }));
        rows.push(row);
    }
    grid::aligned(&rows, 3)
}
