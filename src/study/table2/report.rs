//! Our figures beside the published ones, shape by shape.

use super::{SHAPES, Shape, labels, numbers};
use crate::Method;
use crate::study::comparison::Comparison;
use crate::study::grid::{self, fixed};
use crate::study::record::{Figures, Label, Record, rounded};
use crate::study::row::{FORMAT, cell};
use crate::study::statistics::mean;
use crate::study::summary::Measure;

/// Whose figures a group of columns holds.
#[derive(Clone, Copy)]
enum Source {
    Published(Method),
    Ours(Label),
}

#[derive(Clone, Copy, PartialEq)]
enum Figure {
    Dg,
    Seconds,
    Nos,
    LAboveOptimum,
    CertifiedGap,
}

impl Figure {
    /// The name in CSV files, the heading on the terminal, and the decimals there.
    fn style(self) -> (&'static str, &'static str, usize) {
        match self {
            Self::Dg => ("dg_percent", "DG %", 1),
            Self::Seconds => ("seconds", "sec", 3),
            Self::Nos => ("optimal_of_10", "NOS", 1),
            Self::LAboveOptimum => ("l_above_optimum", "L>opt", 0),
            Self::CertifiedGap => ("certified_gap_percent", "gap %", 1),
        }
    }
}

/// The figures of the paper's table.
const PUBLISHED: [Figure; 3] = [Figure::Dg, Figure::Seconds, Figure::Nos];

impl Source {
    /// Each of the paper's methods as published and in our two variants, then `lr-strong`.
    fn groups() -> [Vec<Self>; 3] {
        let [sp_paper, sp_sound, dr_paper, dr_sound, strong] = labels().map(Self::Ours);
        [
            vec![Self::Published(Method::LrSp), sp_paper, sp_sound],
            vec![Self::Published(Method::LrDr), dr_paper, dr_sound],
            vec![strong],
        ]
    }

    fn method(self) -> Method {
        match self {
            Self::Published(method) | Self::Ours(Label { method, .. }) => method,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Published(method) => format!("{method}:published"),
            Self::Ours(label) => label.to_string(),
        }
    }

    fn figures(self) -> Vec<Figure> {
        let mut figures = PUBLISHED.to_vec();
        if matches!(self, Self::Ours(_)) && self.method().has_variants() {
            figures.push(Figure::LAboveOptimum);
        }
        figures
    }
}

/// A shape, and our results on it.
struct Row<'a> {
    shape: &'static Shape,
    records: Vec<&'a Record>,
}

/// The shapes on which something was run.
fn rows(records: &[Record]) -> Vec<Row<'_>> {
    let row = |shape: &'static Shape| {
        let own = records.iter().filter(|record| record.subject.problem == Some(shape.problem));
        Row { shape, records: own.filter(|record| record.error().is_none()).collect() }
    };
    SHAPES.iter().map(row).filter(|row| !row.records.is_empty()).collect()
}

impl Row<'_> {
    fn instances(&self) -> usize {
        self.records.chunk_by(|a, b| a.instance() == b.instance()).count()
    }

    fn get(&self, source: Source, figure: Figure) -> Option<f64> {
        let label = match source {
            Source::Published(method) => return self.shape.published(method, figure),
            Source::Ours(label) => label,
        };
        let measure: Measure = match figure {
            Figure::Dg if label.method.has_variants() => Figures::dg_percent,
            Figure::Dg | Figure::CertifiedGap => Figures::gap_percent,
            Figure::Seconds => |run| Some(run.seconds),
            Figure::Nos => |run| Some(10.0 * f64::from(run.found_optimum()?)),
            Figure::LAboveOptimum => |run| run.l_above_optimum().map(f64::from),
        };
        let own = self.records.iter().filter(|record| record.label == label);
        figure.combine(own.filter_map(|record| measure(record.figures()?)))
    }
}

impl Figure {
    /// A count is summed over runs and shapes; the other figures are averaged.
    fn combine(self, values: impl Iterator<Item = f64>) -> Option<f64> {
        if self == Self::LAboveOptimum { values.reduce(|a, b| a + b) } else { mean(values) }
    }

    fn overall(self, rows: &[Row], source: Source) -> Option<f64> {
        self.combine(rows.iter().filter_map(|row| row.get(source, self)))
    }

    /// For the terminal, without a fraction where the figure is a whole number by nature.
    fn show(self, source: Source, value: Option<f64>) -> String {
        let whole = matches!((self, source), (Self::Seconds, Source::Published(_)));
        fixed(value, if whole { 0 } else { self.style().2 })
    }
}

impl Shape {
    fn published(&self, method: Method, figure: Figure) -> Option<f64> {
        let figures = match method {
            Method::LrSp => [self.sp_gap_percent, self.sp_seconds, self.sp_optimal_of_10],
            _ => [self.dr_gap_percent, self.dr_seconds, self.dr_optimal_of_10],
        };
        Some(figures[PUBLISHED.iter().position(|&published| published == figure)?])
    }
}

/// A row per shape.
pub(in crate::study) fn csv(records: &[Record]) -> String {
    let mut header = grid::row(&["problem", "jobs", "stages", "machines", "instances"]);
    let mut columns = Vec::new();
    for source in Source::groups().concat() {
        let certified = matches!(source, Source::Ours(_)).then_some(Figure::CertifiedGap);
        for figure in source.figures().into_iter().chain(certified) {
            header.push(format!("{}_{}", source.name().replace(['-', ':'], "_"), figure.style().0));
            columns.push((source, figure));
        }
    }
    header.push("format".into());
    let line = |row: &Row| {
        let Shape { problem, jobs, machines, .. } = row.shape;
        let stages = numbers::<usize>(machines).count();
        let mut cells = [problem, jobs, &stages].map(usize::to_string).to_vec();
        cells.extend([machines.clone(), row.instances().to_string()]);
        cells.extend(columns.iter().map(|&(of, figure)| cell(row.get(of, figure).map(rounded))));
        cells.push(FORMAT.to_string());
        cells
    };
    grid::csv(std::iter::once(header).chain(rows(records).iter().map(line)))
}

const LEGEND: &str = "\
DG     100 (makespan - L) / L on the method's best L(u); for lr-strong, on its proven bound
NOS    schedules that are optimal, per 10 instances; the optima are proved by milp
L>opt  instances on which L passed the optimum, and so was no bound
gap    the certified gap: 100 (makespan - bound) / bound, on the proven bound
";

/// A table per method, and one of the means.
pub(in crate::study) fn tables(records: &[Record]) -> String {
    let rows = rows(records);
    let by_shape = Source::groups().map(|group| by_shape(&rows, &group)).join("\n");
    let instances: usize = rows.iter().map(Row::instances).sum();
    format!("{by_shape}\nOver all {instances} instances\n{}\n{LEGEND}", overall(&rows))
}

fn by_shape(rows: &[Row], sources: &[Source]) -> String {
    let mut lines = vec![grid::row(&["", "", ""]), grid::row(&["problem", "jobs", "machines"])];
    for Row { shape, .. } in rows {
        lines.push(vec![shape.problem.to_string(), shape.jobs.to_string(), shape.machines.clone()]);
    }
    for &source in sources {
        for figure in source.figures() {
            let name = source.name();
            let title = name.split_once(':').filter(|_| figure == Figure::Dg).unwrap_or_default().1;
            let values = rows.iter().map(|row| figure.show(source, row.get(source, figure)));
            let column = [title.into(), figure.style().1.into()].into_iter().chain(values);
            lines.iter_mut().zip(column).for_each(|(line, cell)| line.push(cell));
        }
    }
    lines[0][0] = sources.first().map(|source| source.method().to_string()).unwrap_or_default();
    grid::aligned(&lines, 3)
}

fn overall(rows: &[Row]) -> String {
    let figures = [PUBLISHED.as_slice(), &[Figure::LAboveOptimum, Figure::CertifiedGap]].concat();
    let mut lines = vec![grid::row(&["method"])];
    lines[0].extend(figures.iter().map(|figure| figure.style().1.into()));
    for source in Source::groups().concat() {
        let mut line = vec![source.name()];
        line.extend(figures.iter().map(|&figure| match (figure, figure.overall(rows, source)) {
            (Figure::Seconds, value) if matches!(source, Source::Ours(_)) => fixed(value, 4),
            (Figure::Seconds | Figure::LAboveOptimum, value) => figure.show(source, value),
            (_, value) => fixed(value, 2),
        }));
        lines.push(line);
    }
    grid::aligned(&lines, 1)
}

/// As in the paper, a shape's mean is one observation.
pub(in crate::study) fn comparisons(records: &[Record]) -> Vec<Comparison> {
    compare(&rows(records))
}

fn compare(rows: &[Row]) -> Vec<Comparison> {
    let [sp, dr, strong] = Source::groups();
    let against_strong = sp[1..].iter().map(|&ours| (strong[0], ours));
    let mut comparisons = Vec::new();
    for (first, second) in sp.iter().copied().zip(dr).chain(against_strong) {
        comparisons.extend(PUBLISHED.map(|figure| {
            Comparison {
                first: first.name(),
                second: second.name(),
                measure: figure.style().0,
                pairs: (rows.iter())
                    .filter_map(|row| row.get(first, figure).zip(row.get(second, figure)))
                    .collect(),
            }
        }));
    }
    comparisons
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::statistics::{paired, pooled};

    #[test]
    fn the_pooled_test_on_the_published_table_gives_the_published_p_values() {
        let rows: Vec<_> = SHAPES.iter().map(|shape| Row { shape, records: Vec::new() }).collect();
        let published = &compare(&rows)[..3];
        let p =
            |test: &Comparison| format!("{} {:.3}", test.measure, pooled(&test.pairs).unwrap().p);
        assert_eq!(
            published.iter().map(p).collect::<Vec<_>>(),
            ["dg_percent 0.146", "seconds 0.585", "optimal_of_10 0.333"]
        );
        assert!(published.iter().all(|test| paired(&test.pairs).unwrap().p < 0.01));
    }
}
