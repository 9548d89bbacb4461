//! Why a study cannot be run, resumed or merged.

use std::io;
use std::path::PathBuf;

use crate::SettingError;
use crate::formats::WriteError;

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
