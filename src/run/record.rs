//! The record of a run. Every better schedule or bound goes through it, and it is the one stop check.

use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::outcome::gap_percent;
use super::{
    Argument, Method, Outcome, Progress, Proof, SecondOpinion, Settings, Source, StoppedBy,
};
use crate::shop::{Certificate, Instance, Plan, Score, Shop, Tick};

/// Stops a run from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Asks the run to stop and return its best result.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether a stop has been asked for.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl From<Arc<AtomicBool>> for Cancel {
    /// Cancels when the flag is set, for instance by a signal handler.
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

pub(crate) type Observer<'a> = Box<dyn FnMut(&Progress) + Send + 'a>;

struct Best<'a> {
    plan: Arc<Plan>,
    source: Source,
    proof: Proof,
    /// Only if one is wanted.
    certificate: Option<Certificate>,
    second_opinion: Option<SecondOpinion>,
    lagrangian_value: Option<f64>,
    trace: Vec<Progress>,
    warnings: Vec<String>,
    observer: Option<Observer<'a>>,
}

/// One run of one method, shared by its threads.
pub(crate) struct Run<'a> {
    instance: &'a Instance,
    pub settings: &'a Settings,
    cancel: Cancel,
    began: Instant,
    upper: AtomicI64,
    lower: AtomicI64,
    /// A bound on the makespan, where the goal is another.
    least_makespan: Tick,
    iterations: AtomicU64,
    /// When the schedule or the bound last improved, in microseconds since the run began.
    improved: AtomicU64,
    gave_up: AtomicBool,
    best: Mutex<Best<'a>>,
}

impl<'a> Run<'a> {
    /// A run has a schedule and a bound from its first moment.
    pub fn new(
        instance: &'a Instance,
        settings: &'a Settings,
        (plan, source, proof): (Plan, Source, Proof),
        began: Instant,
        cancel: Cancel,
        observer: Option<Observer<'a>>,
    ) -> Self {
        let run = Self {
            instance,
            settings,
            cancel,
            began,
            upper: plan.score().into(),
            lower: proof.bound.into(),
            least_makespan: instance.shop().longest_route(),
            iterations: 0.into(),
            improved: 0.into(),
            gave_up: false.into(),
            best: Mutex::new(Best {
                plan: Arc::new(plan),
                source,
                proof,
                certificate: None,
                second_opinion: None,
                lagrangian_value: None,
                trace: Vec::new(),
                warnings: Vec::new(),
                observer,
            }),
        };
        run.report_improvement(&mut run.lock());
        run
    }

    /// From now on the run keeps the best certificate, beginning with this one.
    pub fn want_certificate(&self, first: Certificate) {
        self.lock().certificate = Some(first);
    }

    /// Keeps the certificate if one is wanted, and it proves more than the best.
    pub fn keep_certificate(&self, make: impl FnOnce() -> Certificate) {
        if let Some(best) = &mut self.lock().certificate {
            let new = make();
            if new.bound() > best.bound() {
                *best = new;
            }
        }
    }

    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    pub fn shop(&self) -> &'a Shop {
        self.instance.shop()
    }

    /// The best score so far.
    pub fn upper(&self) -> Score {
        self.upper.load(Relaxed)
    }

    /// The best proven bound so far.
    pub fn lower(&self) -> Score {
        self.lower.load(Relaxed)
    }

    /// The stage that the best bound is about, if it is about one.
    pub fn bounding_stage(&self) -> Option<usize> {
        let proof = self.lock().proof;
        proof.about.filter(|_| proof.argument != Argument::LongestJob)
    }

    pub fn best_plan(&self) -> Arc<Plan> {
        self.lock().plan.clone()
    }

    /// Keeps the plan if it is better than the best, or as good and shorter.
    pub fn offer(&self, plan: Plan, source: Source) {
        let mut best = self.lock();
        if plan.score() < self.upper() {
            self.upper.store(plan.score(), Relaxed);
            (best.plan, best.source) = (Arc::new(plan), source);
            self.report_improvement(&mut best);
        } else if plan.rank() < best.plan.rank() {
            best.plan = Arc::new(plan);
        }
    }

    /// Takes a plan that is no worse than the best, and is preferred for a reason of the caller's.
    pub fn prefer(&self, plan: Plan) {
        self.offer(plan.clone(), Source::LocalSearch);
        if plan.score() == self.upper() {
            self.lock().plan = Arc::new(plan);
        }
    }

    /// Keeps the bound if it is above the best.
    pub fn prove(&self, proof: Proof) {
        let mut best = self.lock();
        if proof.bound > self.lower() {
            self.lower.store(proof.bound, Relaxed);
            best.proof = proof;
            self.report_improvement(&mut best);
        }
    }

    /// Notes what became of a figure of HiGHS.
    pub fn note_opinion(&self, opinion: SecondOpinion) {
        let mut best = self.lock();
        best.second_opinion = best.second_opinion.max(Some(opinion));
    }

    /// Notes a failure that the run survives.
    pub fn warn(&self, warning: impl ToString) {
        let (warning, mut best) = (warning.to_string(), self.lock());
        if !best.warnings.contains(&warning) {
            best.warnings.push(warning);
        }
    }

    pub fn iterations(&self) -> u64 {
        self.iterations.load(Relaxed)
    }

    /// Counts a round of work.
    pub fn count_round(&self) {
        let limit = self.settings.iterations().unwrap_or(u64::MAX);
        let next = |done| (done < limit).then_some(done + 1);
        // An error only says that another thread has counted the last round.
        let _ = self.iterations.fetch_update(Relaxed, Relaxed, next);
    }

    /// Counts an iteration of `lr-sp` or `lr-dr`, and traces it with its `L(u)` in ticks and its `π`.
    pub fn count_iteration(&self, value: Option<f64>, pi: Option<f64>) {
        self.count_round();
        let lagrangian_value = value.map(|ticks| ticks * self.instance.time_of(1).as_f64());
        let mut best = self.lock();
        if lagrangian_value > best.lagrangian_value {
            best.lagrangian_value = lagrangian_value;
        }
        let progress = self.progress(&best);
        self.report(&mut best, Progress { lagrangian_value, pi, ..progress });
    }

    pub fn time_left(&self) -> Duration {
        self.settings.time_limit().saturating_sub(self.began.elapsed())
    }

    /// Whether this bound would leave no more than the gap that was asked for.
    pub fn is_near_enough(&self, bound: Score) -> bool {
        gap_percent(self.upper().into(), bound.into()) <= self.settings.gap_percent
    }

    /// Why the run should end now, if it should.
    pub fn stop(&self) -> Option<StoppedBy> {
        let (upper, lower) = (self.upper(), self.lower());
        if lower >= upper {
            Some(StoppedBy::Proof)
        } else if self.cancel.is_cancelled() {
            Some(StoppedBy::Interrupt)
        } else if self.is_near_enough(lower) {
            Some(StoppedBy::Gap)
        } else if self.settings.iterations().is_some_and(|limit| self.iterations() >= limit) {
            Some(StoppedBy::Iterations)
        } else if self.time_left().is_zero() {
            Some(StoppedBy::Time)
        } else {
            self.is_out_of_patience().then_some(StoppedBy::Patience)
        }
    }

    /// Once it is, it stays so: a result that is handed in on the way out does not revive the run.
    fn is_out_of_patience(&self) -> bool {
        let Some(patience) = self.settings.patience() else { return false };
        let improved = Duration::from_micros(self.improved.load(Relaxed));
        if self.began.elapsed().saturating_sub(improved) >= patience {
            self.gave_up.store(true, Relaxed);
        }
        self.gave_up.load(Relaxed)
    }

    pub fn stopped(&self) -> bool {
        self.stop().is_some()
    }

    /// Whether the run is cancelled or out of time or patience, whatever it has proved.
    pub fn interrupted(&self) -> bool {
        self.cancel.is_cancelled() || self.time_left().is_zero() || self.is_out_of_patience()
    }

    /// Ends the run. A method that returns before the stop check says so has converged.
    pub fn finish(self) -> Outcome {
        let stopped_by = self.stop().unwrap_or(StoppedBy::Converged);
        let mut best = self.lock();
        let last = self.progress(&best);
        let limits = |at: &Progress| (at.makespan, at.value, at.value_bound);
        if best.trace.last().map(limits) != Some(limits(&last)) {
            // What came after a Lagrangian method's last iteration joins that iteration's row.
            let row = best
                .trace
                .pop_if(|row| row.iteration == last.iteration && self.traces_iterations());
            let (lagrangian_value, pi) =
                row.map_or((None, None), |row| (row.lagrangian_value, row.pi));
            self.report(&mut best, Progress { lagrangian_value, pi, ..last });
        }
        let method = self.settings.method;
        Outcome {
            method,
            variant: method.has_variants().then_some(self.settings.variant),
            stopped_by,
            schedule: best.plan.to_schedule(self.instance),
            makespan: last.makespan,
            lower_bound: last.lower_bound,
            objective: self.instance.objective(),
            value: last.value,
            value_bound: last.value_bound,
            bound_reason: best.proof.explain(self.instance),
            schedule_source: best.source,
            second_opinion: best.second_opinion,
            certificate: best.certificate.take(),
            bare: self.settings.bare,
            now: None,
            lagrangian_value: best.lagrangian_value,
            iterations: last.iteration,
            elapsed: self.began.elapsed(),
            trace: std::mem::take(&mut best.trace),
            warnings: std::mem::take(&mut best.warnings),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Best<'a>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn progress(&self, best: &Best) -> Progress {
        let least = if self.shop().goal.is_makespan() { self.lower() } else { self.least_makespan };
        Progress {
            elapsed: self.began.elapsed(),
            iteration: self.iterations(),
            makespan: self.instance.time_of(best.plan.makespan()),
            lower_bound: self.instance.time_of(least),
            value: self.instance.value_of(self.upper()),
            value_bound: self.instance.value_of(self.lower()),
            lagrangian_value: None,
            pi: None,
        }
    }

    fn traces_iterations(&self) -> bool {
        matches!(self.settings.method, Method::LrSp | Method::LrDr)
    }

    fn report_improvement(&self, best: &mut Best) {
        self.improved.store(self.began.elapsed().as_micros() as u64, Relaxed);
        if !self.traces_iterations() {
            self.report(best, self.progress(best));
        }
    }

    fn report(&self, best: &mut Best, progress: Progress) {
        let Progress { elapsed, value, value_bound, .. } = progress;
        let (seconds, argument) = (elapsed.as_secs_f64(), best.proof.argument.name());
        let goal = self.instance.objective();
        log::debug!("{seconds:.3} s: {goal} {value}, bound {value_bound} ({argument})");
        best.trace.push(progress);
        if let Some(observer) = &mut best.observer {
            observer(&progress);
        }
    }
}
