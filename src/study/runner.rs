//! Doing a study's runs, several at once.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::journal::Journal;
use super::plan::Case;
use super::record::{Figures, Optimum, Record, Sources};
use super::{Results, Study, StudyError};
use crate::formats::terminal_text;
use crate::highs::wait_for_abandoned;
use crate::{Cancel, Instance, Method, Outcome, Settings, Solver, Status, Time};

/// How often the caller's [`Cancel`] is looked at.
const POLL: Duration = Duration::from_millis(20);

/// A study that is ready to run, from [`Study::start`].
#[derive(Debug)]
#[must_use]
pub struct Runner<'a> {
    study: &'a Study,
    digest: String,
    journal: Option<Journal>,
    records: Vec<Record>,
    missing: Vec<usize>,
}

impl Study {
    /// Opens the file, if there is one, and finds what is left to do.
    pub fn start(&self) -> Result<Runner<'_>, StudyError> {
        let mut names = HashSet::new();
        if let Some(case) = self.cases.iter().find(|case| !names.insert(&case.subject.name)) {
            return Err(StudyError::Plan(format!("two instances are named {}", case.subject.name)));
        }
        Runner::new(self)
    }
}

impl<'a> Runner<'a> {
    fn new(study: &'a Study) -> Result<Self, StudyError> {
        let digest = study.digest();
        let open = |(path, existing): &(std::path::PathBuf, _)| {
            Journal::open(study, &digest, path, *existing)
        };
        let (journal, records) = study.file.as_ref().map(open).transpose()?.unzip();
        let records = records.unwrap_or_default();
        let done: HashSet<usize> = records.iter().map(|record| record.place.run - 1).collect();
        let missing = study.runs().filter(|run| !done.contains(run)).collect();
        Ok(Self { study, digest, journal, records, missing })
    }

    /// How many runs were saved before, and are kept.
    pub fn done(&self) -> usize {
        self.records.len()
    }

    /// How many runs are still to do.
    pub fn left(&self) -> usize {
        self.missing.len()
    }

    /// Does the runs, and calls `observer` with each once it is saved.
    ///
    /// When `cancel` is set, the runs that have ended are returned. Those under way are dropped,
    /// since their figures would not be those of an unbroken study.
    pub fn run(
        mut self,
        cancel: &Cancel,
        observer: impl FnMut(&Record),
    ) -> Result<Results, StudyError> {
        let (study, digest) = (self.study, self.digest.clone());
        let (missing, next) = (std::mem::take(&mut self.missing), AtomicUsize::new(0));
        // A flag of our own, so that a full disk can stop the runs without setting the caller's.
        let stop = Cancel::default();
        let optima = vec![OnceLock::new(); study.cases.len()];
        let work = |ended: mpsc::Sender<Record>| {
            while let Some(&run) = missing.get(next.fetch_add(1, Relaxed)) {
                let (case, settings) = study.task(run);
                let proved = &optima[run / study.methods.len()];
                let Some(result) = attempt(case, settings, proved, &stop) else { return };
                if ended.send(study.record(&digest, run, result)).is_err() {
                    return;
                }
            }
        };
        if !cancel.is_cancelled() {
            std::thread::scope(|scope| {
                let (sender, ended) = mpsc::channel();
                for started in 0..study.parallel.min(missing.len()) {
                    let (work, sender) = (&work, sender.clone());
                    let worker = std::thread::Builder::new().stack_size(8 << 20);
                    if let Err(error) = worker.spawn_scoped(scope, move || work(sender)) {
                        if started > 0 {
                            break;
                        }
                        return Err(StudyError::Plan(format!("cannot start a thread: {error}")));
                    }
                }
                drop(sender);
                self.collect(&ended, cancel, &stop, observer).inspect_err(|_| stop.cancel())
            })?;
        }
        self.records.sort_by_key(|record| record.place.run);
        let results = Results { records: self.records, table2: study.table2 };
        self.journal.map_or(Ok(()), |journal| journal.close(&results))?;
        Ok(results)
    }

    /// Saves runs until the last worker has ended.
    fn collect(
        &mut self,
        ended: &Receiver<Record>,
        cancel: &Cancel,
        stop: &Cancel,
        mut observer: impl FnMut(&Record),
    ) -> Result<(), StudyError> {
        loop {
            if cancel.is_cancelled() {
                stop.cancel();
            }
            let batch: Vec<Record> = match ended.recv_timeout(POLL) {
                Ok(first) => std::iter::once(first).chain(ended.try_iter()).collect(),
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            };
            if let Some(journal) = &mut self.journal {
                journal.append(&batch)?;
            }
            batch.iter().for_each(&mut observer);
            self.records.extend(batch);
        }
    }
}

/// A run's result, or `None` if it may have been cut short. In Table 2, the first run on an
/// instance leaves its optimum in `proved` for the others.
fn attempt(
    case: &Case,
    settings: &Settings,
    proved: &OnceLock<Result<Optimum, String>>,
    stop: &Cancel,
) -> Option<Result<Figures, String>> {
    let run = || {
        let instance = case.instance.as_ref().map_err(String::clone)?;
        let prove = || optimum(instance, case.stored_optimum, settings.bare, stop);
        let optimum = case.subject.problem.map(|_| proved.get_or_init(prove).clone());
        let (optimum, outcome) = (optimum.transpose()?, solve(instance, settings, stop)?);
        if let Some(Optimum { makespan: optimum, .. }) = optimum
            && !(outcome.lower_bound()..=outcome.makespan()).contains(&optimum)
        {
            return Err(format!("internal error: the result excludes milp's optimum, {optimum}"));
        }
        Ok(Figures::new(&outcome, optimum, terminal_text(&outcome.warnings().join("; ")).into()))
    };
    let result = (!stop.is_cancelled()).then(run)?;
    (!stop.is_cancelled()).then_some(result)
}

fn solve(instance: &Instance, settings: &Settings, stop: &Cancel) -> Result<Outcome, String> {
    // A solve that the last run left behind at its limit still takes this worker's core.
    wait_for_abandoned(&|| stop.is_cancelled());
    let solver = Solver::new(instance, settings).with_cancel(stop.clone());
    // A fault in one run must not cost a long study the others.
    match catch_unwind(AssertUnwindSafe(|| solver.solve())) {
        Ok(result) => result.map_err(|error| error.to_string()),
        Err(_) => Err(format!("internal error, please report it: {} panicked", settings.method)),
    }
}

/// The optimum that `milp` proves. It must agree with the one on file.
fn optimum(
    instance: &Instance,
    stored: Option<Time>,
    bare: bool,
    stop: &Cancel,
) -> Result<Optimum, String> {
    let milp = Settings::default().with_method(Method::Milp).with_threads(1).with_bare(bare);
    let outcome = solve(instance, &milp.with_time_limit(Duration::from_secs(600)), stop)?;
    let makespan = outcome.makespan();
    match stored {
        _ if outcome.status() != Status::Optimal => {
            Err(format!("milp proved no optimum (stopped by {})", outcome.stopped_by().name()))
        }
        Some(stored) if stored != makespan => {
            Err(format!("internal error: milp's optimum is {makespan}, not {stored}"))
        }
        _ => Ok(Optimum { makespan, sources: Sources::of(&outcome) }),
    }
}
