//! What `compare`, `reproduce` and `merge` share: saving, resuming, shards and progress.

use std::path::Path;

use clap::Args;
use flowbound::study::{Existing, Record, Results, Study, StudyError};
use indicatif::{ProgressBar, ProgressStyle};

use super::{Failure, console, note, signals, warn};

/// The flags of a long study.
#[derive(Args)]
#[command(next_help_heading = "Long studies", about = None, long_about = None)]
pub struct StudyArgs {
    /// Keep the saved runs, and do only those that are missing or failed
    #[arg(long)]
    resume: bool,
    /// Start again, even if that discards an unfinished study
    #[arg(long, conflicts_with = "resume")]
    restart: bool,
    /// Do only share I of N, from 1/N to N/N; `flowbound merge` joins the shares
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
}

/// A study that has ended, or was stopped.
pub struct Ended {
    pub results: Results,
    /// The runs that were asked for.
    total: usize,
    saved: bool,
}

impl StudyArgs {
    /// The first flag given that is of no use without a file.
    pub fn needing_a_file(&self) -> Option<&'static str> {
        self.resume.then_some("--resume").or(self.shard.map(|_| "--shard"))
    }

    /// Runs the study until it ends or a signal stops it, and saves each run to `file`.
    pub fn run(&self, mut study: Study, file: Option<&Path>) -> Result<Ended, Failure> {
        if let Some((index, count)) = self.shard {
            study = study.with_shard(index, count)?;
        }
        if let Some(file) = file {
            study = study.with_file(file, self.existing());
        }
        let cancel = signals::cancel_on_signals();
        let runner = study.start()?;
        let (done, total) = (runner.done(), runner.done() + runner.left());
        match file.map(Path::display) {
            Some(file) if self.resume => {
                note(format_args!("{file}: {done} of {total} runs are done"))
            }
            Some(file) => {
                note(format_args!("Runs to do: {total}, each saved to {file} as it ends"))
            }
            None => note(format_args!("Runs to do: {total}")),
        }
        let mut progress = Progress::new(done, total);
        let results = runner.run(&cancel, |record| progress.count(record));
        progress.bar.finish_and_clear();
        let results = results.map_err(|error| {
            Failure::other(format_args!("{error}\nThe runs saved so far are kept for --resume."))
        })?;
        Ok(Ended { results, total, saved: file.is_some() })
    }

    fn existing(&self) -> Existing {
        match (self.resume, self.restart) {
            (true, _) => Existing::Resume,
            (_, true) => Existing::Replace,
            _ => Existing::ProtectUnfinished,
        }
    }
}

impl Ended {
    /// How the command ends, once the results are shown.
    pub fn verdict(&self) -> Result<(), Failure> {
        let (records, total) = (self.results.records(), self.total);
        let done = records.len();
        if done < total {
            let advice = if self.saved {
                "run the same command with --resume to go on"
            } else {
                "with -o FILE, a study can be resumed"
            };
            return Err(Failure::other(format_args!(
                "stopped after {done} of {total} runs: {advice}"
            )));
        }
        let failed = records.iter().filter_map(Record::error).count();
        let message = format!("{failed} of {total} runs failed");
        let mut of_solvers = records.iter().filter(|run| run.was_read()).filter_map(Record::error);
        if of_solvers.any(|error| error.starts_with("internal error")) {
            return Err(Failure::other(format_args!("{message}, some by a fault of flowbound")));
        }
        if failed > 0 {
            warn(message);
        }
        Ok(())
    }
}

/// A bar on a terminal; elsewhere, such as in a scheduler's log, a line at each tenth.
struct Progress {
    bar: ProgressBar,
    done: usize,
    total: usize,
    last_error: String,
}

impl Progress {
    /// Smaller studies get no lines.
    const FEW: usize = 50;

    fn new(done: usize, total: usize) -> Self {
        let mut bar = ProgressBar::hidden();
        if console::shows_progress() {
            let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            bar = ProgressBar::new(total as u64).with_style(style).with_position(done as u64);
            bar.enable_steady_tick(std::time::Duration::from_millis(250));
        }
        Self { bar, done, total, last_error: String::new() }
    }

    fn count(&mut self, record: &Record) {
        self.done += 1;
        self.bar.inc(1);
        let (done, total, name) = (self.done, self.total, record.instance());
        log::debug!("run {done} of {total} has ended: {} on {name}", record.method());
        if let Some(error) = record.error().filter(|_| record.was_read()) {
            let error = format!("{name}: {error}");
            if error != self.last_error {
                self.bar.suspend(|| warn(&error));
                self.last_error = error;
            }
        }
        if self.bar.is_hidden() && total >= Self::FEW && 10 * done % total < 10 {
            note(format_args!("{done} of {total} runs are done"));
        }
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let valid = numbers.filter(|&(index, count)| (1..=count).contains(&index));
    valid.ok_or("expected I/N with I from 1 to N, such as 2/3")
}

impl From<StudyError> for Failure {
    fn from(error: StudyError) -> Self {
        match error {
            StudyError::Setting(error) => error.into(),
            StudyError::Unfinished { .. } => Self::input(format_args!(
                "{error}: add --resume to go on with it, or --restart to discard it"
            )),
            _ => Self::input(error),
        }
    }
}

/// Refuses a name that promises another format than CSV.
pub fn require_csv(path: &Path) -> Result<(), Failure> {
    let promises = |kind| path.extension().is_some_and(|given| given.eq_ignore_ascii_case(kind));
    if ["xlsx", "xls", "ods", "json", "tsv"].into_iter().any(promises) {
        let path = path.display();
        return Err(Failure::input(format_args!(
            "{path}: a study writes CSV, so end the name with .csv"
        )));
    }
    Ok(())
}
