//! Generating instances and comparing methods.
//!
//! A [`Study`] runs each of its methods on each of its instances, and gives [`Results`].
//!
//! ```
//! use flowbound::study::{Recipe, Study, generate};
//! use flowbound::{Cancel, Method, Settings};
//!
//! let one_thread = Settings::default().with_threads(1);
//! let methods = [Method::LrDr, Method::Milp].map(|method| one_thread.clone().with_method(method));
//! let mut study = Study::new(&methods)?;
//! for seed in 1..=3 {
//!     study.add(&format!("shop {seed}"), generate(&Recipe::new(3, &[2, 2]).with_seed(seed))?);
//! }
//! let results = study.start()?.run(&Cancel::default(), |_| {})?;
//! assert_eq!(results.records().len(), 6);
//! assert!(results.report().contains("lr-dr:sound"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comparison;
mod dice;
mod digest;
mod error;
mod generate;
mod goal_recipe;
mod grid;
mod journal;
mod plan;
mod record;
mod results;
mod row;
mod rule_recipe;
mod runner;
mod statistics;
mod summary;
mod table2;
mod ways;

pub use error::{GenerateError, StudyError};
pub use generate::{Kind, Recipe, generate};
pub use goal_recipe::GoalRecipe;
pub use plan::{Existing, Study};
pub use record::Record;
pub use results::Results;
pub use rule_recipe::RuleRecipe;
pub use runner::Runner;
pub use table2::Table2;
