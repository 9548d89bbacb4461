//! What HiGHS claims of the full model, and when the prover is asked to confirm it.
//!
//! This is the only way from HiGHS to the bound of a `milp` run. The prover is asked now and then
//! while HiGHS works, so that a run which is stopped has a bound, and once more when HiGHS ends.

use std::time::{Duration, Instant};

use crate::exact::{Verdict, confirm};
use crate::run::{Argument, Proof, Run, SecondOpinion};
use crate::shop::Score;

/// The least time between two reviews, and the least that one may take.
const MOMENT: Duration = Duration::from_millis(50);
/// A review may take one part in this many of the time that has passed.
const PARTS: u32 = 10;

pub(super) struct Claims<'a, 'r> {
    run: &'a Run<'r>,
    /// HiGHS says that no schedule scores less than this, or else that the best one is optimal.
    highest: Score,
    /// What has become of the claims so far.
    opinion: Option<SecondOpinion>,
    began: Instant,
    next_review: Duration,
}

impl<'a, 'r> Claims<'a, 'r> {
    pub fn new(run: &'a Run<'r>) -> Self {
        Self { run, highest: 0, opinion: None, began: Instant::now(), next_review: MOMENT }
    }

    pub fn raise(&mut self, bound: Score) {
        self.highest = self.highest.max(bound.min(self.run.upper()));
        self.review();
    }

    fn claim(&self) -> Score {
        self.highest.min(self.run.upper())
    }

    fn is_refuted(&self) -> bool {
        self.opinion == Some(SecondOpinion::Corrected)
    }

    /// Whether HiGHS should go on: it has not been found wrong, and its claim would not end the run.
    pub fn want_more(&self) -> bool {
        !self.run.stopped() && !self.is_refuted() && !self.run.is_near_enough(self.claim())
    }

    /// Has the claim confirmed, if that is due. Reviews thin out as the run goes on, and come
    /// closer together again before its time limit.
    pub fn review(&mut self) {
        let elapsed = self.began.elapsed();
        if elapsed < self.next_review || self.claim() <= self.run.lower() || !self.want_more() {
            return;
        }
        let (began, until) = (self.began, elapsed + (elapsed / PARTS).max(MOMENT));
        self.ask(&|| began.elapsed() >= until);
        let elapsed = self.began.elapsed();
        self.next_review = elapsed + (elapsed.min(self.run.time_left()) / 2).max(MOMENT);
    }

    fn ask(&mut self, give_up: &dyn Fn() -> bool) -> Verdict {
        let claim = Proof::new(self.claim(), Argument::Milp);
        let verdict = confirm(self.run, claim, &|| give_up() || self.run.stopped());
        match verdict {
            Verdict::Confirmed => self.opinion = Some(SecondOpinion::Confirmed),
            Verdict::Refuted => self.opinion = Some(SecondOpinion::Corrected),
            Verdict::Stopped | Verdict::TooLarge => {}
        }
        verdict
    }

    /// Once HiGHS has ended: has its last claim confirmed, and what it left open proved.
    pub fn settle(mut self) {
        let run = self.run;
        if self.claim() > run.lower() && !self.is_refuted() {
            let verdict = self.ask(&|| false);
            let is_undecided = matches!(verdict, Verdict::Stopped | Verdict::TooLarge);
            if is_undecided && (self.opinion.is_none() || self.claim() == run.upper()) {
                self.opinion = Some(SecondOpinion::Unconfirmed);
            }
            if verdict == Verdict::TooLarge {
                run.warn(
                    "this shop is too large for the prover, so the bound of HiGHS is not used",
                );
            }
        }
        if !run.stopped() {
            let before = (run.lower(), run.upper());
            confirm(run, Proof::new(run.upper(), Argument::Search), &|| run.stopped());
            if (run.lower(), run.upper()) != before && !self.is_refuted() {
                self.opinion = Some(SecondOpinion::Completed);
            }
        }
        self.opinion.into_iter().for_each(|opinion| run.note_opinion(opinion));
    }
}
