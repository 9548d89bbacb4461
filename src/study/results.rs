//! The runs of a study: reading and writing them, merging shards, and the reports.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use super::record::Record;
use super::row::{Bad, columns};
use super::{StudyError, comparison, grid, summary, table2};
use crate::formats::{BYTE_ORDER_MARK, csv_file};

/// The runs of a study, or some of them, in the study's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results {
    pub(super) records: Vec<Record>,
    pub(super) table2: bool,
}

impl Results {
    /// Reads a file of runs. A last line that a crash cut short is left out.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, StudyError> {
        let path = path.as_ref();
        let failed = |source| StudyError::Io { path: path.into(), source };
        let mut file = BufReader::new(File::open(path).map_err(failed)?);

        // The header comes first, so that a large file of another kind is not read.
        let mut bytes = Vec::new();
        (&mut file).take(4096).read_until(b'\n', &mut bytes).map_err(failed)?;
        // A crash can cut even the mark short.
        let marked = bytes.iter().zip(BYTE_ORDER_MARK.as_bytes()).take_while(|(a, b)| a == b);
        bytes.drain(..marked.count());
        let first = String::from_utf8_lossy(&bytes).into_owned();
        let has = |column| first.trim_end().split(',').any(|name| name.trim_matches('"') == column);
        let torn = |table2| header(table2).starts_with(&first) && !first.ends_with('\n');
        if torn(true) || torn(false) {
            return Ok(Self::default());
        }
        if !(has("study") && has("run") && has("format")) {
            return Err(StudyError::NotAStudy(path.into()));
        }
        file.read_to_end(&mut bytes).map_err(failed)?;
        let damaged = |(line, cause)| StudyError::Damaged { path: path.into(), line, cause };
        Ok(Self { records: parse(&bytes).map_err(damaged)?, table2: has("problem") })
    }

    /// Joins files of runs, such as a study's shards. Of a run that is there twice, the first
    /// result counts. See [`missing`](Self::missing) for whether the whole is complete.
    pub fn merge(paths: &[impl AsRef<Path>]) -> Result<Self, StudyError> {
        let (mut runs, mut table2) = (BTreeMap::<usize, Record>::new(), false);
        for path in paths {
            let part = Self::read(path)?;
            table2 |= part.table2;
            for record in part.records {
                if runs.values().next().is_some_and(|known| known.place.study != record.place.study)
                {
                    let difference = difference(&record, runs.values());
                    return Err(StudyError::OtherStudy { path: path.as_ref().into(), difference });
                }
                if runs.get(&record.place.run).is_none_or(|known| known.error().is_some()) {
                    runs.insert(record.place.run, record);
                }
            }
        }
        Ok(Self { records: runs.into_values().collect(), table2 })
    }

    /// The runs.
    pub fn records(&self) -> &[Record] {
        &self.records
    }

    /// How many runs of the whole study are not here; unknown if none is.
    pub fn missing(&self) -> Option<usize> {
        Some(self.records.first()?.place.runs.saturating_sub(self.records.len()))
    }

    /// The file of runs.
    pub fn runs_csv(&self) -> String {
        csv_file(header(self.table2) + &rows(&self.records, self.table2))
    }

    /// The pooled and paired t-tests.
    pub fn tests_csv(&self) -> String {
        comparison::csv(&self.comparisons())
    }

    /// For a study of the paper's [`Table2`](super::Table2): our figures beside the published ones.
    pub fn table2_csv(&self) -> Option<String> {
        self.table2.then(|| table2::csv(&self.records))
    }

    /// A table for the terminal, with a line per run.
    pub fn runs_table(&self) -> String {
        summary::by_run(&self.records)
    }

    /// The summary for the terminal: means, t-tests and failures.
    pub fn report(&self) -> String {
        let tables = if self.table2 { table2::tables } else { summary::by_method };
        let (mut report, comparisons) = (tables(&self.records), self.comparisons());
        if !comparisons.is_empty() {
            let over = if self.table2 { "shapes" } else { "instances" };
            report += &format!("\nTwo-sided t-tests over the {over}\n");
            report += &comparison::table(&comparisons);
        }
        report + &summary::failures(&self.records)
    }

    fn comparisons(&self) -> Vec<comparison::Comparison> {
        (if self.table2 { table2::comparisons } else { summary::comparisons })(&self.records)
    }
}

pub(super) fn header(table2: bool) -> String {
    grid::csv([columns(table2).map(|&(name, _)| name.into()).collect()])
}

pub(super) fn rows(records: &[Record], table2: bool) -> String {
    grid::csv(records.iter().map(|record| columns(table2).map(|(_, cell)| cell(record)).collect()))
}

/// The rows in the study's order, or a line and what is wrong with it.
fn parse(bytes: &[u8]) -> Result<Vec<Record>, (u64, String)> {
    // No cell holds a line break, so a row was written whole exactly if its line ends.
    let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let text = String::from_utf8_lossy(&bytes[..whole]);
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
    let header = reader.headers().map_err(|error| (1, error.to_string()))?.clone();
    let (mut rows, mut records) = (reader.records().peekable(), BTreeMap::new());
    let last_line = text.trim_end().lines().count() as u64;
    while let Some(row) = rows.next() {
        let row = row.map_err(|error| (last_line, error.to_string()))?;
        let line = row.position().map_or(last_line, csv::Position::line);
        match Record::parse(&header, &row) {
            Ok(record) => drop(records.entry((record.place.run, line)).or_insert(record)),
            // An editor may have ended the torn line.
            Err(Bad::Row(_)) if line == last_line && rows.peek().is_none() => {}
            Err(cause) => return Err((line, cause.to_string())),
        }
    }
    Ok(records.into_values().collect())
}

/// How a run differs from those of another study, as far as the rows tell.
fn difference<'a>(odd: &Record, others: impl Iterator<Item = &'a Record>) -> String {
    for other in others {
        if other.label == odd.label && other.settings != odd.settings {
            return other_settings(odd, &other.settings);
        }
        if other.instance() == odd.instance() && other.subject != odd.subject {
            return other_instance(odd);
        }
    }
    "its methods or instances differ from those of the runs before it".into()
}

/// Names the settings in which a saved run differs from `expected`.
pub(super) fn other_settings(saved: &Record, expected: &str) -> String {
    let only = |ours: &str, theirs: &str| {
        let own = ours.split(' ').filter(|word| !theirs.split(' ').any(|other| other == *word));
        let own = own.collect::<Vec<_>>().join(" ");
        if own.is_empty() { "the default".into() } else { own }
    };
    let (was, is) = (only(&saved.settings, expected), only(expected, &saved.settings));
    format!("{} was run with other settings: {was}, not {is}", saved.label)
}

pub(super) fn other_instance(saved: &Record) -> String {
    let hint = if saved.subject.problem.is_some() { " (another seed?)" } else { "" };
    format!("the instance {} has changed{hint}", saved.instance())
}
