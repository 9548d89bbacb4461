//! Generating instances and comparing methods.

mod generate;

pub use generate::{GenerateError, Kind, Recipe, generate};
