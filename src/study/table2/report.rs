//! Our figures beside the published ones, shape by shape.

use super::data::numbers;
use super::figures::{Figure, PUBLISHED, Row, Whose};
use super::sources;
use crate::study::comparison::Comparison;
use crate::study::grid::{self, fixed};
use crate::study::record::{Record, rounded};
use crate::study::row::{FORMAT, cell};

/// Each method's means, and after them all the medians and the counts of own schedules.
fn csv_columns() -> Vec<(Whose, Figure)> {
    use Figure::*;
    let (mut means, mut later) = (Vec::new(), Vec::new());
    for whose in Whose::groups().concat() {
        means.extend(whose.figures().into_iter().map(|figure| (whose, figure)));
        if matches!(whose, Whose::Ours(_)) {
            means.push((whose, CertifiedGap));
            later.extend(
                [MedianDg, MedianSeconds, MedianCertifiedGap, OwnNos].map(|it| (whose, it)),
            );
        }
    }
    [means, later].concat()
}

/// A row per shape.
pub(in crate::study) fn csv(records: &[Record]) -> String {
    let columns = csv_columns();
    let mut header = grid::row(&["problem", "jobs", "stages", "machines", "instances"]);
    header.extend(columns.iter().map(|(whose, figure)| {
        format!("{}_{}", whose.name().replace(['-', ':'], "_"), figure.style().0)
    }));
    header.push("format".into());
    let line = |row: &Row| {
        let machines: Vec<String> = numbers::<usize>(row.machines).map(|n| n.to_string()).collect();
        let mut cells = [row.problem, row.jobs, machines.len()].map(|n| n.to_string()).to_vec();
        cells.extend([machines.join(" "), row.instances().to_string()]);
        cells.extend(columns.iter().map(|&(of, figure)| cell(row.get(of, figure).map(rounded))));
        cells.push(FORMAT.to_string());
        cells
    };
    grid::csv(std::iter::once(header).chain(Row::all(records).iter().map(line)))
}

const LEGEND: &str = "\
DG      100 (makespan - L) / L on the method's best L(u); for lr-strong, on its proven bound
median  of the figure before it, over all instances; that figure is a mean
NOS     schedules that are optimal, per 10 instances; the optima are proved by milp
own     those of them that the relaxation's repair found, and not a start or a local search
L>opt   instances on which L passed the optimum, and so was no bound
gap     the certified gap: 100 (makespan - bound) / bound, on the proven bound
";

/// A table per method, one of the means and medians, and those of the sources.
pub(in crate::study) fn tables(records: &[Record]) -> String {
    let rows = Row::all(records);
    let by_shape = Whose::groups().map(|group| by_shape(&rows, &group)).join("\n");
    let instances: usize = rows.iter().map(Row::instances).sum();
    let (overall, sources) = (overall(&rows), sources::tables(records));
    format!("{by_shape}\nOver all {instances} instances\n{overall}\n{LEGEND}\n{sources}")
}

/// For the terminal, without a fraction where the figure is a whole number by nature.
fn show(whose: Whose, figure: Figure, value: Option<f64>, more_decimals: usize) -> String {
    match (figure, whose) {
        (Figure::Seconds, Whose::Published(_)) | (Figure::LAboveOptimum, _) => fixed(value, 0),
        _ => fixed(value, figure.style().2 + more_decimals),
    }
}

fn by_shape(rows: &[Row], group: &[Whose]) -> String {
    let mut lines = vec![grid::row(&["", "", ""]), grid::row(&["problem", "jobs", "machines"])];
    for row in rows {
        lines.push(vec![row.problem.to_string(), row.jobs.to_string(), row.machines.into()]);
    }
    let are_drawn = rows.iter().any(|row| row.published.is_none());
    for &whose in group.iter().filter(|whose| !are_drawn || matches!(whose, Whose::Ours(_))) {
        for figure in whose.figures() {
            let name = whose.name();
            let title = name.split_once(':').filter(|_| figure == Figure::Dg).unwrap_or_default().1;
            let values = rows.iter().map(|row| show(whose, figure, row.get(whose, figure), 0));
            let column = [title.into(), figure.style().1.into()].into_iter().chain(values);
            lines.iter_mut().zip(column).for_each(|(line, cell)| line.push(cell));
        }
    }
    lines[0][0] = group.first().map(|whose| whose.method().to_string()).unwrap_or_default();
    grid::aligned(&lines, 3)
}

fn overall(rows: &[Row]) -> String {
    use Figure::*;
    let figures = [
        Dg,
        MedianDg,
        Seconds,
        MedianSeconds,
        Nos,
        OwnNos,
        LAboveOptimum,
        CertifiedGap,
        MedianCertifiedGap,
    ];
    let mut lines = vec![grid::row(&["method"])];
    lines[0].extend(figures.iter().map(|figure| figure.style().1.into()));
    for whose in Whose::groups().concat() {
        let mut line = vec![whose.name()];
        line.extend(figures.map(|figure| show(whose, figure, figure.overall(rows, whose), 1)));
        lines.push(line);
    }
    grid::aligned(&lines, 1)
}

/// As in the paper, a shape's mean is one observation.
pub(in crate::study) fn comparisons(records: &[Record]) -> Vec<Comparison> {
    compare(&Row::all(records))
}

fn compare(rows: &[Row]) -> Vec<Comparison> {
    let [sp, dr, strong] = Whose::groups();
    let against_strong = sp[1..].iter().map(|&ours| (strong[0], ours));
    let mut comparisons = Vec::new();
    for (first, second) in sp.iter().copied().zip(dr).chain(against_strong) {
        comparisons.extend(PUBLISHED.map(|figure| {
            let both = figure.by_shape(rows, first).into_iter().zip(figure.by_shape(rows, second));
            Comparison {
                first: first.name(),
                second: second.name(),
                measure: figure.style().0,
                pairs: both.filter_map(|(first, second)| first.zip(second)).collect(),
            }
        }));
    }
    comparisons
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::statistics::{paired, pooled};
    use crate::study::table2::data::SHAPES;

    #[test]
    fn the_pooled_test_on_the_published_table_gives_the_published_p_values() {
        let rows: Vec<_> =
            SHAPES.iter().map(|shape| Row { published: Some(shape), ..Row::default() }).collect();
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
