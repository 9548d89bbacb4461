//! Why a shop cannot be generated, or a study cannot be run, resumed or merged.

use std::io;
use std::path::PathBuf;

use crate::formats::WriteError;
use crate::{InstanceError, SettingError};

/// Why a recipe gives no shop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// The range of times is empty, or holds zero.
    #[error("the range of times must start at 1 or more, and must not end before it starts")]
    Times,
    /// Another part of the recipe is outside its range.
    #[error("{setting} must be {expected}")]
    #[non_exhaustive]
    Setting {
        /// Its name, as on the command line.
        setting: &'static str,
        /// What it must be.
        expected: &'static str,
    },
    /// A rule names a stage that the shop does not have.
    #[error("a rule names stage S{}, but the shop has {stages}", .stage.saturating_add(1))]
    #[non_exhaustive]
    NoSuchStage {
        /// The stage, from 0.
        stage: usize,
        /// How many stages there are.
        stages: usize,
    },
    /// The shop would be empty, or past a limit.
    #[error(transparent)]
    Instance(#[from] InstanceError),
}

/// Why a study cannot be run, resumed or merged. A run that fails is no such error: it becomes a
/// [`Record`](super::Record) that says why.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// A method's setting is outside its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// The study cannot be set up as asked; the text says why.
    #[error("{0}")]
    Plan(String),
    /// The file of runs cannot be created or replaced.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// The file of runs cannot be read or extended.
    #[error("{path}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The system's error.
        source: io::Error,
    },
    /// Another study is writing to the file.
    #[error("{0} is in use by another study: give each study and each shard a file of its own")]
    Busy(PathBuf),
    /// The file was not written by a study.
    #[error("{0} is not a file of runs from compare or reproduce")]
    NotAStudy(PathBuf),
    /// A row cannot be read.
    #[error("{path}, line {line}: {cause}")]
    #[non_exhaustive]
    Damaged {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// The file holds work that a new start would lose.
    #[error("{path} holds {saved} of the {total} runs of an unfinished study")]
    #[non_exhaustive]
    Unfinished {
        /// The file.
        path: PathBuf,
        /// The runs in the file.
        saved: usize,
        /// The runs of the whole study.
        total: usize,
    },
    /// The file's runs were made with other settings, methods or instances.
    #[error("{path} belongs to another study: {difference}")]
    #[non_exhaustive]
    OtherStudy {
        /// The file.
        path: PathBuf,
        /// The first difference that was found.
        difference: String,
    },
}
