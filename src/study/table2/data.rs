//! The built-in tables: the paper's rows, our instances of its shapes, and the methods that run.

use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::study::record::Label;
use crate::{Instance, InstanceError, Method, Time, Variant};

/// The first letter of an instance's name says whether its shape is the paper's, or was drawn.
pub(super) const PUBLISHED_SHAPE: char = 't';
pub(super) const DRAWN_SHAPE: char = 'd';

pub(super) const METHODS: [(Method, Variant); 5] = [
    (Method::LrSp, Variant::Paper),
    (Method::LrSp, Variant::Sound),
    (Method::LrDr, Variant::Paper),
    (Method::LrDr, Variant::Sound),
    (Method::LrStrong, Variant::Sound),
];

pub(super) fn labels() -> [Label; 5] {
    METHODS.map(|(method, variant)| Label::new(method, variant))
}

/// A row of the paper's table.
#[derive(Debug, Deserialize)]
pub(super) struct Shape {
    pub problem: usize,
    pub jobs: usize,
    pub machines: String,
    pub dr_gap_percent: f64,
    pub dr_seconds: f64,
    pub dr_optimal_of_10: f64,
    pub sp_gap_percent: f64,
    pub sp_seconds: f64,
    pub sp_optimal_of_10: f64,
}

/// One of our instances. Its times are listed by job, then stage, then machine.
#[derive(Debug, Deserialize)]
pub(super) struct Stored {
    pub problem: usize,
    pub replicate: u32,
    pub optimum: u32,
    pub times: String,
}

pub(super) static SHAPES: LazyLock<Vec<Shape>> =
    LazyLock::new(|| built_in(include_str!("../../../data/table2/published.csv")));
pub(super) static STORED: LazyLock<Vec<Stored>> =
    LazyLock::new(|| built_in(include_str!("../../../data/table2/instances.csv")));

fn built_in<T: DeserializeOwned>(text: &str) -> Vec<T> {
    let rows: Result<_, _> = csv::Reader::from_reader(text.as_bytes()).deserialize().collect();
    rows.expect("a test reads the built-in tables")
}

pub(super) fn numbers<T: std::str::FromStr>(list: &str) -> impl Iterator<Item = T> {
    list.split(' ').filter_map(|number| number.parse().ok())
}

impl Stored {
    pub fn instance(&self, shape: &Shape) -> Result<Instance, InstanceError> {
        let (mut shop, mut times) = (Instance::builder(), numbers::<Time>(&self.times));
        for j in 1..=shape.jobs {
            for (i, machines) in (1..).zip(numbers::<usize>(&shape.machines)) {
                for k in 1..=machines {
                    let time = times.next().unwrap_or_default();
                    shop.add(&format!("J{j}"), &format!("S{i}"), &format!("M{k}"), time)?;
                }
            }
        }
        shop.build()
    }
}
