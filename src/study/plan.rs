//! What a study is to do: its instances, its methods, and this machine's share.

use std::collections::{HashMap, HashSet};
use std::fmt::{Display, Write};
use std::path::{Path, PathBuf};

use super::StudyError;
use super::digest::{Digest, digest_of};
use super::record::{Figures, Label, Place, Record, Subject};
use super::results::{other_instance, other_settings};
use crate::formats::terminal_text;
use crate::{Instance, Method, Settings, Time};

/// What to do with a file of runs that is already there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Existing {
    /// Replace it, but refuse if it holds an unfinished study.
    #[default]
    ProtectUnfinished,
    /// Keep its results, and do only what is missing. Refuse if they belong to another study.
    Resume,
    /// Replace it.
    Replace,
}

/// An instance of a study.
#[derive(Debug)]
pub(super) struct Case {
    pub subject: Subject,
    pub instance: Result<Instance, String>,
    /// The optimum on file, for the built-in instances of Table 2.
    pub stored_optimum: Option<Time>,
}

/// Methods to be run on instances. See the [module's example](super).
///
/// Runs are ordered by instance, then by method. Each uses the threads of its own [`Settings`].
#[derive(Debug)]
pub struct Study {
    pub(super) cases: Vec<Case>,
    pub(super) methods: Vec<Settings>,
    pub(super) table2: bool,
    pub(super) parallel: usize,
    pub(super) file: Option<(PathBuf, Existing)>,
    /// This share, from 0, and the number of shares.
    shard: (usize, usize),
}

impl Study {
    /// A study of these methods, each with its own settings, and no instances yet.
    pub fn new(methods: &[Settings]) -> Result<Self, StudyError> {
        let mut labels = HashSet::new();
        for settings in methods {
            settings.validate()?;
            if !labels.insert(label(settings)) {
                return Err(StudyError::Plan(format!("{} is named twice", label(settings))));
            }
        }
        let Some(threads) = methods.iter().map(Settings::threads).max() else {
            return Err(StudyError::Plan("a study needs a method".into()));
        };
        Ok(Self {
            cases: Vec::new(),
            methods: methods.to_vec(),
            table2: false,
            parallel: (Settings::default().threads() / threads).max(1),
            file: None,
            shard: (0, 1),
        })
    }

    /// Adds an instance. Its name must be its own.
    pub fn add(&mut self, name: &str, instance: Instance) {
        self.push(name, Ok(instance));
    }

    /// Adds an instance that could not be read. Each of its runs is recorded as failed.
    pub fn add_unreadable(&mut self, name: &str, why: impl Display) {
        self.push(name, Err(why.to_string()));
    }

    pub(super) fn push(&mut self, name: &str, instance: Result<Instance, String>) -> &mut Case {
        let mut subject = Subject { name: terminal_text(name).into(), ..Subject::default() };
        if let Ok(instance) = &instance {
            let machines = (0..instance.stages().len()).map(|i| instance.machines(i).len());
            subject.machines = machines.map(|n| n.to_string()).collect::<Vec<_>>().join(" ");
            subject.jobs = Some(instance.jobs().len());
            subject.digest = digest_of(instance);
        }
        let position = self.cases.len();
        self.cases.push(Case { subject, instance, stored_optimum: None });
        &mut self.cases[position]
    }

    /// Does only share `index` of `count`, from 1: every `count`th instance, with all methods.
    pub fn with_shard(self, index: usize, count: usize) -> Result<Self, StudyError> {
        if !(1..=count).contains(&index) {
            return Err(StudyError::Plan(format!("there is no shard {index} of {count}")));
        }
        Ok(Self { shard: (index - 1, count), ..self })
    }

    /// How many runs go on at once. Default: as many as the cores can hold.
    #[must_use]
    pub fn with_parallel_runs(self, runs: usize) -> Self {
        Self { parallel: runs.max(1), ..self }
    }

    /// Saves each run to this CSV file as it ends. Default: nothing is saved.
    #[must_use]
    pub fn with_file(self, path: impl AsRef<Path>, existing: Existing) -> Self {
        Self { file: Some((path.as_ref().into(), existing)), ..self }
    }

    /// This shard's runs, numbered from 0.
    pub(super) fn runs(&self) -> impl Iterator<Item = usize> {
        (0..self.cases.len() * self.methods.len()).filter(|&run| self.owns(run))
    }

    /// Whether the names of this shard's instances, and the reasons why any is unread, are ASCII.
    pub(super) fn is_ascii(&self) -> bool {
        self.runs().map(|run| self.task(run).0).all(|Case { subject, instance, .. }| {
            subject.name.is_ascii() && instance.as_ref().err().is_none_or(|why| why.is_ascii())
        })
    }

    fn owns(&self, run: usize) -> bool {
        run / self.methods.len() % self.shard.1 == self.shard.0
    }

    pub(super) fn task(&self, run: usize) -> (&Case, &Settings) {
        (&self.cases[run / self.methods.len()], &self.methods[run % self.methods.len()])
    }

    /// The same for all shards of a study, and different for any other study.
    pub(super) fn digest(&self) -> String {
        let mut digest = Digest::new();
        for Case { subject, .. } in &self.cases {
            digest.add(format!("{}\n{}\n", subject.name, subject.digest).as_bytes());
        }
        for settings in &self.methods {
            digest.add(format!("{}\n{}\n", label(settings), describe(settings)).as_bytes());
        }
        digest.finish()
    }

    fn place(&self, digest: &str, run: usize) -> Place {
        Place { study: digest.into(), run: run + 1, runs: self.cases.len() * self.methods.len() }
    }

    pub(super) fn record(
        &self,
        digest: &str,
        run: usize,
        result: Result<Figures, String>,
    ) -> Record {
        let (case, settings) = self.task(run);
        Record {
            subject: case.subject.clone(),
            label: label(settings),
            result: result.map_err(|why| terminal_text(&why).into()),
            settings: describe(settings),
            version: env!("CARGO_PKG_VERSION").into(),
            place: self.place(digest, run),
        }
    }

    /// Gives each saved result its place in this study, which may have grown, or says why one has
    /// none. Failed runs are dropped, to be tried again.
    pub(super) fn adopt(&self, digest: &str, saved: Vec<Record>) -> Result<Vec<Record>, String> {
        let names = self.cases.iter().map(|case| case.subject.name.as_str());
        let positions: HashMap<&str, usize> = names.zip(0..).collect();
        // A file from another folder changes the names of all the others, but not their ends.
        let renamed: HashMap<_, usize> =
            self.cases.iter().map(|case| case.subject.without_folder()).zip(0..).collect();
        let (mut adopted, mut seen) = (Vec::new(), HashSet::new());
        for record in saved.into_iter().filter(|record| record.error().is_none()) {
            let (name, of) = (record.instance(), record.label);
            let method = self.methods.iter().position(|settings| label(settings) == of);
            let method = method.ok_or_else(|| format!("{of} is not among the methods"))?;
            let case =
                positions.get(name).or_else(|| renamed.get(&record.subject.without_folder()));
            let case = case.ok_or_else(|| format!("{name} is not among the instances"))?;
            let run = case * self.methods.len() + method;
            let (case, settings) = self.task(run);
            if record.settings != describe(settings) {
                return Err(other_settings(&record, &describe(settings)));
            } else if let Err(why) = &case.instance {
                return Err(format!("{name} can no longer be read: {why}"));
            } else if record.subject.without_folder() != case.subject.without_folder() {
                return Err(other_instance(&record));
            } else if !self.owns(run) {
                return Err(format!("{name} is in another shard"));
            } else if seen.insert(run) {
                let (subject, place) = (case.subject.clone(), self.place(digest, run));
                adopted.push(Record { subject, place, ..record });
            }
        }
        Ok(adopted)
    }
}

fn label(settings: &Settings) -> Label {
    Label::new(settings.method, settings.variant)
}

/// Every setting that can change the method's result, by its flag's name. Saved studies hold this
/// text, so a new setting may appear only where it is not at its default.
fn describe(settings: &Settings) -> String {
    let (seconds, threads) = (settings.time_limit().as_secs_f64(), settings.threads());
    let Settings { gap_percent, seed, pi, halve_after, first_multiplier, .. } = settings;
    let mut text =
        format!("time-limit={seconds} gap={gap_percent} seed={seed} threads-per-run={threads}");
    if let Some(iterations) = settings.iterations() {
        let _ = write!(text, " iterations={iterations}");
    }
    if let Some(patience) = settings.patience() {
        let _ = write!(text, " patience={}", patience.as_secs_f64());
    }
    if settings.method.has_variants() {
        let _ = write!(text, " pi={pi} halve-after={halve_after}");
        let _ = write!(text, " first-multiplier={first_multiplier}");
    }
    if settings.method == Method::Milp && settings.tighten {
        text += " tighten";
    }
    if settings.bare {
        text += " bare";
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A change to any of these would make every saved study refuse to resume.
    #[test]
    fn digests_and_settings_are_written_the_same_for_ever() {
        let mut digest = Digest::new();
        digest.add(b"foobar");
        assert_eq!(digest.finish(), "x85944171f73967e8");

        let mut shop = Instance::builder();
        shop.add("J", "S", "A", 1.into()).unwrap().add("K", "S", "B", 2.into()).unwrap();
        assert_eq!(digest_of(&shop.build().unwrap()), "xc5f63a52d697d6a2");

        let settings = Settings::default().with_method(Method::LrSp).with_threads(1);
        let expected = "time-limit=600 gap=0 seed=0 threads-per-run=1 iterations=50 pi=1 \
                        halve-after=5 first-multiplier=0";
        assert_eq!(describe(&settings), expected);
        let impatient = settings.with_patience(std::time::Duration::from_millis(1500));
        assert_eq!(describe(&impatient), expected.replace(" pi=", " patience=1.5 pi="));
    }
}
