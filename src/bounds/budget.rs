//! A limit on a search's work, counted in steps so that it is the same on every run.

use crate::run::Work;

/// The search was cut short, and proves nothing.
#[derive(Debug)]
pub(super) struct Spent;

pub(super) struct Budget<'a> {
    pub used: u64,
    limit: u64,
    next_look: u64,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Budget<'a> {
    /// The work of one step.
    pub const STEP_WORK: Work = 4;

    pub fn new(limit: u64, stop: &'a dyn Fn() -> bool) -> Self {
        Self { used: 0, limit, next_look: 0, stop }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.used += steps as u64;
        if self.used >= self.next_look {
            if self.used > self.limit || (self.stop)() {
                return Err(Spent);
            }
            self.next_look = self.used + 4096;
        }
        Ok(())
    }
}
