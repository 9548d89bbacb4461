//! The live line: a run's value, bound and gap, on a terminal.
//!
//! It is not an `indicatif` bar, which fills the terminal's width: the echo of Ctrl-C would wrap,
//! and leave the line behind.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError::Timeout, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use flowbound::{Objective, Progress};

use super::console;

/// A run that ends sooner draws nothing.
const REFRESH: Duration = Duration::from_millis(100);
const ECHO: usize = "^C".len();

/// The line is cleared when this is dropped.
pub struct LiveLine {
    latest: Arc<Mutex<Option<Progress>>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl LiveLine {
    /// `None` when nobody is watching, so that a script pays nothing for it.
    pub fn start(began: Instant, limit: Duration, objective: Objective) -> Option<Self> {
        if !console::shows_progress() {
            return None;
        }
        let (latest, (running, ended)) = (Arc::new(Mutex::new(None)), mpsc::channel());
        let seen = latest.clone();
        let paint = move || {
            let mut drawn = 0;
            while ended.recv_timeout(REFRESH) == Err(Timeout) {
                let latest = seen.lock().ok().and_then(|seen| *seen);
                let line = line(began.elapsed(), limit, objective, latest);
                let columns = terminal_size::terminal_size_of(io::stderr())
                    .map_or(80, |(columns, _)| usize::from(columns.0));
                drawn = line.len().max(drawn).min(columns.saturating_sub(ECHO + 1));
                let _ = io::stderr().write_all(format!("\r{line:drawn$.drawn$}").as_bytes());
            }
            if drawn > 0 {
                let _ =
                    io::stderr().write_all(format!("\r{}\r", " ".repeat(drawn + ECHO)).as_bytes());
            }
        };
        Some(Self { latest, painter: Some((running, thread::Builder::new().spawn(paint).ok()?)) })
    }

    pub fn show(&self, progress: &Progress) {
        if let Ok(mut latest) = self.latest.lock() {
            *latest = Some(*progress);
        }
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        if let Some((running, painter)) = self.painter.take() {
            drop(running);
            let _ = painter.join();
        }
    }
}

fn line(
    elapsed: Duration,
    limit: Duration,
    objective: Objective,
    latest: Option<Progress>,
) -> String {
    let figures = latest.map_or("starting".into(), |at| {
        let gap = Some(at.gap_percent()).filter(|gap| gap.is_finite());
        let gap = gap.map(|gap| format!("  gap {gap:.2}%")).unwrap_or_default();
        format!("{objective} {}  bound {}{gap}", at.value, at.value_bound)
    });
    let (elapsed, limit) = (elapsed.as_secs_f64(), limit.as_secs_f32());
    format!("{elapsed:.1} of {limit} s  {figures}  (Ctrl-C keeps the best)")
}
