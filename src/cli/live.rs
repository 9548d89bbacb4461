//! The live line: a run's makespan, bound and gap, on a terminal.

use std::time::Duration;

use flowbound::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use super::console;

/// The line is cleared when this is dropped.
pub struct LiveLine(ProgressBar);

impl LiveLine {
    /// `None` when nobody is watching, so that a script pays nothing for it.
    pub fn start(limit: Duration) -> Option<Self> {
        if !console::shows_progress() {
            return None;
        }
        let clock = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            let _ =
                write!(out, "{:.1} of {} s", state.elapsed().as_secs_f64(), limit.as_secs_f32());
        };
        let style =
            ProgressStyle::with_template("{clock}  {wide_msg}").ok()?.with_key("clock", clock);
        let bar =
            ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(100));
        Some(Self(bar))
    }

    pub fn show(&self, progress: &Progress) {
        let (Progress { makespan, lower_bound, .. }, gap) = (progress, progress.gap_percent());
        self.0.set_message(format!(
            "makespan {makespan}  bound {lower_bound}  gap {gap:.2}%  (Ctrl-C keeps the best)"
        ));
    }
}
