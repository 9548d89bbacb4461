//! The file of runs while a study lasts: locked, and extended by whole rows.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::Path;

use super::record::Record;
use super::results::{Results, rows};
use super::{Existing, Study, StudyError};
use crate::formats::{BYTE_ORDER_MARK, OutputFile};

#[derive(Debug)]
pub(super) struct Journal {
    output: OutputFile,
    file: File,
    /// The file that was replaced stays locked, for a study that opened it just before.
    _replaced: File,
    table2: bool,
}

impl Journal {
    /// Takes over the file, and returns the results that are kept. A refusal leaves it as it was.
    pub fn open(
        study: &Study,
        digest: &str,
        path: &Path,
        existing: Existing,
    ) -> Result<(Self, Vec<Record>), StudyError> {
        let output = OutputFile::prepare(path)?;
        if path.exists() && !path.is_file() {
            let source = io::Error::other("runs can be saved only to an ordinary file");
            return Err(StudyError::Io { path: path.into(), source });
        }
        let _replaced = lock(path)?;
        let records = match existing {
            Existing::Resume => {
                let other = |difference| StudyError::OtherStudy { path: path.into(), difference };
                study.adopt(digest, Results::read(path)?.records).map_err(other)?
            }
            Existing::ProtectUnfinished => {
                refuse_unfinished(study, digest, path).map(|()| vec![])?
            }
            Existing::Replace => Vec::new(),
        };
        let kept = Results { records, table2: study.table2 };
        let mut text = kept.runs_csv();
        // Rows are only appended, so the mark that a later one will need must be there already.
        if text.is_ascii() && !study.is_ascii() {
            text.insert_str(0, BYTE_ORDER_MARK);
        }
        output.write(text.as_bytes())?;
        Ok((Self { output, file: lock(path)?, _replaced, table2: kept.table2 }, kept.records))
    }

    /// Puts these rows on the disk, all or none.
    pub fn append(&mut self, records: &[Record]) -> Result<(), StudyError> {
        let (file, rows) = (&mut self.file, rows(records, self.table2));
        let written = file.metadata().and_then(|before| {
            file.write_all(rows.as_bytes()).and_then(|()| file.sync_data()).inspect_err(|_| {
                // If this fails too, the torn line is left out when the file is read.
                let _ = file.set_len(before.len());
            })
        });
        written.map_err(|source| StudyError::Io { path: self.output.path().into(), source })
    }

    /// Rewrites the file in the study's order.
    pub fn close(self, results: &Results) -> Result<(), StudyError> {
        Ok(self.output.write(results.runs_csv().as_bytes())?)
    }
}

fn lock(path: &Path) -> Result<File, StudyError> {
    let file = File::options().create(true).append(true).open(path);
    let file = file.map_err(|source| StudyError::Io { path: path.into(), source })?;
    // Some network file systems have no locks, and on Windows one would shut out our own reads.
    if cfg!(unix) && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        return Err(StudyError::Busy(path.into()));
    }
    Ok(file)
}

fn refuse_unfinished(study: &Study, digest: &str, path: &Path) -> Result<(), StudyError> {
    let records = match Results::read(path) {
        Err(StudyError::NotAStudy(_)) => return Ok(()),
        saved => saved?.records,
    };
    let Some(Record { place, .. }) = records.first() else { return Ok(()) };
    let is_this_shard =
        place.study == digest && records.iter().map(|saved| saved.place.run - 1).eq(study.runs());
    if records.len() >= place.runs || is_this_shard {
        return Ok(());
    }
    Err(StudyError::Unfinished { path: path.into(), saved: records.len(), total: place.runs })
}
