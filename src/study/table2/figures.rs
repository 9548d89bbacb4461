//! The figures of the table: whose they are, and how they follow from the runs.

use super::data::{DRAWN_SHAPE, SHAPES, Shape, labels};
use crate::Method;
use crate::study::record::{Figures, Label, Record};
use crate::study::statistics::{mean, median};
use crate::study::summary::Measure;

/// Whose figures a group of columns holds.
#[derive(Clone, Copy)]
pub(super) enum Whose {
    Published(Method),
    Ours(Label),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Figure {
    Dg,
    MedianDg,
    Seconds,
    MedianSeconds,
    Nos,
    OwnNos,
    LAboveOptimum,
    CertifiedGap,
    MedianCertifiedGap,
}

/// The figures of the paper's table.
pub(super) const PUBLISHED: [Figure; 3] = [Figure::Dg, Figure::Seconds, Figure::Nos];

impl Whose {
    /// Each of the paper's methods as published and in our two variants, then `lr-strong`.
    pub fn groups() -> [Vec<Self>; 3] {
        let [sp_paper, sp_sound, dr_paper, dr_sound, strong] = labels().map(Self::Ours);
        [
            vec![Self::Published(Method::LrSp), sp_paper, sp_sound],
            vec![Self::Published(Method::LrDr), dr_paper, dr_sound],
            vec![strong],
        ]
    }

    pub fn method(self) -> Method {
        match self {
            Self::Published(method) | Self::Ours(Label { method, .. }) => method,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Published(method) => format!("{method}:published"),
            Self::Ours(label) => label.to_string(),
        }
    }

    /// The figures that the terminal gives for each shape.
    pub fn figures(self) -> Vec<Figure> {
        let mut figures = PUBLISHED.to_vec();
        if matches!(self, Self::Ours(_)) && self.method().has_variants() {
            figures.push(Figure::LAboveOptimum);
        }
        figures
    }
}

impl Figure {
    /// The name in CSV files, the heading on the terminal, and the decimals there.
    pub fn style(self) -> (&'static str, &'static str, usize) {
        match self {
            Self::Dg => ("dg_percent", "DG %", 1),
            Self::MedianDg => ("median_dg_percent", "median", 1),
            Self::Seconds => ("seconds", "sec", 3),
            Self::MedianSeconds => ("median_seconds", "median", 3),
            Self::Nos => ("optimal_of_10", "NOS", 1),
            Self::OwnNos => ("own_optimal_of_10", "own", 1),
            Self::LAboveOptimum => ("l_above_optimum", "L>opt", 0),
            Self::CertifiedGap => ("certified_gap_percent", "gap %", 1),
            Self::MedianCertifiedGap => ("median_certified_gap_percent", "median", 1),
        }
    }

    fn is_median(self) -> bool {
        matches!(self, Self::MedianDg | Self::MedianSeconds | Self::MedianCertifiedGap)
    }

    /// The figure over one method's runs among these.
    fn of_runs<'a>(self, label: Label, records: impl Iterator<Item = &'a Record>) -> Option<f64> {
        let measure: Measure = match self {
            Self::Dg | Self::MedianDg if label.method.has_variants() => Figures::dg_percent,
            Self::Dg | Self::MedianDg => Figures::gap_percent,
            Self::CertifiedGap | Self::MedianCertifiedGap => Figures::gap_percent,
            Self::Seconds | Self::MedianSeconds => |run| Some(run.seconds),
            Self::Nos => |run| Some(10.0 * f64::from(run.found_optimum()?)),
            Self::OwnNos => |run| Some(10.0 * f64::from(run.repaired_to_optimum()?)),
            Self::LAboveOptimum => |run| run.l_above_optimum().map(f64::from),
        };
        let own = records.filter(|record| record.label == label);
        self.combine(own.filter_map(|record| measure(record.figures()?)))
    }

    fn combine(self, values: impl Iterator<Item = f64>) -> Option<f64> {
        match self {
            Self::LAboveOptimum => values.reduce(|a, b| a + b),
            _ if self.is_median() => median(values),
            _ => mean(values),
        }
    }

    /// Each shape's figure. Beside drawn shapes stand all of the published ones.
    pub fn by_shape(self, rows: &[Row], whose: Whose) -> Vec<Option<f64>> {
        match whose {
            Whose::Published(method) if rows.iter().any(|row| row.published.is_none()) => {
                SHAPES.iter().map(|shape| self.as_published(shape, method)).collect()
            }
            _ => rows.iter().map(|row| row.get(whose, self)).collect(),
        }
    }

    /// A mean is over the shapes, as in the paper, and a median over all instances.
    pub fn overall(self, rows: &[Row], whose: Whose) -> Option<f64> {
        match whose {
            Whose::Ours(label) if self.is_median() => {
                self.of_runs(label, rows.iter().flat_map(|row| row.records.iter().copied()))
            }
            _ => self.combine(self.by_shape(rows, whose).into_iter().flatten()),
        }
    }

    fn as_published(self, shape: &Shape, method: Method) -> Option<f64> {
        let figures = match method {
            Method::LrSp => [shape.sp_gap_percent, shape.sp_seconds, shape.sp_optimal_of_10],
            _ => [shape.dr_gap_percent, shape.dr_seconds, shape.dr_optimal_of_10],
        };
        Some(figures[PUBLISHED.iter().position(|&published| published == self)?])
    }
}

/// A shape, and our results on it.
#[derive(Default)]
pub(super) struct Row<'a> {
    pub problem: usize,
    pub jobs: usize,
    pub machines: &'a str,
    /// The paper's row, unless the shape was drawn.
    pub published: Option<&'static Shape>,
    pub records: Vec<&'a Record>,
}

impl<'a> Row<'a> {
    /// The shapes on which something was run.
    pub fn all(records: &'a [Record]) -> Vec<Self> {
        let row = |shape: &'static Shape| {
            let own = records.iter().filter(|record| record.subject.problem == Some(shape.problem));
            let records: Vec<_> = own.filter(|record| record.error().is_none()).collect();
            let subject = &records.first()?.subject;
            let published = (!subject.name.starts_with(DRAWN_SHAPE)).then_some(shape);
            let (problem, jobs, machines) = (shape.problem, subject.jobs?, &subject.machines);
            Some(Self { problem, jobs, machines, published, records })
        };
        SHAPES.iter().filter_map(row).collect()
    }

    pub fn instances(&self) -> usize {
        self.records.chunk_by(|a, b| a.instance() == b.instance()).count()
    }

    pub fn get(&self, whose: Whose, figure: Figure) -> Option<f64> {
        match whose {
            Whose::Published(method) => figure.as_published(self.published?, method),
            Whose::Ours(label) => figure.of_runs(label, self.records.iter().copied()),
        }
    }
}
