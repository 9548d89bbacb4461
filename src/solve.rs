//! From a method and settings to an outcome.

mod error;

use std::time::Instant;

pub use error::SolveError;

use crate::paper::{self, TooLarge};
use crate::run::{Cancel, Method, Observer, Outcome, Progress, Run, Settings, Source};
use crate::shop::{Instance, OldPlan, Plan, Replanning, Schedule, Time, check, unkept};
use crate::{bounds, lr_strong, lr_time, portfolio, search};

/// The share of the time limit that is kept for choosing among equally good plans.
const TIES_SHARE: u32 = 25;

/// Solves an instance. [`Solver`] does the same with more control.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, SolveError> {
    Solver::new(instance, settings).solve()
}

/// A run to which an observer, a way to cancel and a starting schedule can be added.
///
/// ```
/// use flowbound::{Cancel, Instance, Settings, Solver};
///
/// let mut shop = Instance::builder();
/// shop.add("Table", "Cut", "Saw", 12.into())?.add("Chair", "Cut", "Saw", 6.into())?;
/// let instance = shop.build()?;
///
/// let cancel = Cancel::default();
/// let outcome = Solver::new(&instance, &Settings::default())
///     .with_cancel(cancel.clone())
///     .with_observer(|progress| {
///         if progress.makespan <= 20.into() {
///             cancel.cancel(); // good enough for today
///         }
///     })
///     .solve()?;
/// assert_eq!(outcome.makespan(), 18.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Solver<'a> {
    instance: &'a Instance,
    settings: Settings,
    start: Option<&'a Schedule>,
    now: Option<Time>,
    cancel: Cancel,
    observer: Option<Observer<'a>>,
    certifies: bool,
}

impl<'a> Solver<'a> {
    /// Prepares a run.
    pub fn new(instance: &'a Instance, settings: &Settings) -> Self {
        let settings = settings.clone();
        Self {
            instance,
            settings,
            start: None,
            now: None,
            cancel: Cancel::default(),
            observer: None,
            certifies: false,
        }
    }

    /// Continues from a feasible schedule. The result is never worse.
    pub fn with_start(self, schedule: &'a Schedule) -> Self {
        Self { start: Some(schedule), ..self }
    }

    /// Plans again from this time on. Each operation of the [start](Self::with_start) that starts
    /// before it, or whose setup does, keeps its machine and its start.
    ///
    /// The shop may have changed since, so the start need be feasible only up to this time, and its
    /// jobs that the shop lacks are left out. Of equally good plans, one near the start is preferred.
    ///
    /// ```
    /// use flowbound::{Break, Instance, Settings, Solver, solve};
    ///
    /// let mut shop = Instance::builder();
    /// for (job, time) in [("Gate", 30), ("Rail", 20), ("Post", 10)] {
    ///     shop.add(job, "Cut", "Saw", time.into())?;
    /// }
    /// let plan = solve(&shop.clone().build()?, &Settings::default())?.schedule().clone();
    ///
    /// shop.add_break(Break::new(35.into(), 50.into())); // the saw is down
    /// let changed = shop.build()?;
    /// let solver = Solver::new(&changed, &Settings::default()).with_start(&plan);
    /// assert_eq!(solver.with_now(35.into()).solve()?.makespan(), 75.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_now(self, now: Time) -> Self {
        Self { now: Some(now), ..self }
    }

    /// Stops the run, with its best result, when `cancel` is set.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `observer` with each [`Progress`], from any of the run's threads. It should be quick.
    pub fn with_observer(self, observer: impl FnMut(&Progress) + Send + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// Gives the outcome a [`Certificate`](crate::Certificate), with any method. Up to a fifth of the
    /// time limit, and about half a second at most, first goes to finding prices.
    pub fn with_certificate(self) -> Self {
        Self { certifies: true, ..self }
    }

    /// Runs the method, and checks its result.
    pub fn solve(self) -> Result<Outcome, SolveError> {
        let began = Instant::now();
        let (instance, nothing) = (self.instance, Schedule::default());
        self.validate()?;
        if let Some(now) = self.now {
            let start = self.start.unwrap_or(&nothing);
            let again = Replanning::new(instance, start, now)?;
            let mut outcome =
                self.run(&again.instance, Some((&again.old, &again.warnings)), began)?;
            if let Some(op) = unkept(instance, [start, outcome.schedule()], now) {
                let (job, stage) = (op.job(), op.stage());
                return Err(SolveError::Internal(format!(
                    "job {job:?} breaks with the past at {stage:?}"
                )));
            }
            outcome.now = Some(now);
            return verified(instance, outcome);
        }
        if let Some(violation) =
            self.start.and_then(|start| check(instance, start).into_iter().next())
        {
            return Err(SolveError::Start(Box::new(violation)));
        }
        // Where the size of a step matters, the start may lie between the shop's own steps.
        let finer = self.start.filter(|_| instance.shop().rules.steps_matter()).and_then(|start| {
            instance.clone().in_steps_of(start.operations().iter().map(|op| op.start())).ok()
        });
        verified(instance, self.run(finer.as_ref().unwrap_or(instance), None, began)?)
    }

    fn validate(&self) -> Result<(), SolveError> {
        let (method, objective) = (self.settings.method, self.instance.objective());
        self.settings.validate()?;
        match method.refusal(self.instance) {
            Some(rule) => Err(SolveError::Unsupported { method, rule }),
            _ if !method.minimises(objective) => {
                Err(SolveError::UnsupportedGoal { method, objective })
            }
            _ if self.now.is_some() && !method.plans_again() => {
                Err(SolveError::UnsupportedPast { method })
            }
            _ if self.now.is_some() && self.certifies => Err(SolveError::CertificateWithPast),
            _ => Ok(()),
        }
    }

    /// Solves the instance as the solvers are to see it. If it has a past, the old plan comes too,
    /// with the warnings about it.
    fn run(
        self,
        instance: &Instance,
        past: Option<(&OldPlan, &[String])>,
        began: Instant,
    ) -> Result<Outcome, SolveError> {
        let Self { settings, start, cancel, observer, certifies, .. } = self;
        let (shop, method, limit) = (instance.shop(), settings.method, settings.time_limit());
        let has_ties = past.is_some() || !shop.goal.is_makespan() && !settings.bare;
        let settings =
            if has_ties { settings.with_time_limit(limit - limit / TIES_SHARE) } else { settings };
        let prices = bounds::Prices::by_stage(shop);
        let quick = bounds::quick(shop, &prices);
        let given = match past {
            Some((old, _)) => search::carried_on(shop, old),
            None => start.and_then(|start| Plan::from_schedule(instance, start).timed()),
        };
        let stop = || cancel.is_cancelled() || began.elapsed() >= settings.time_limit();
        let is_bare = settings.bare || settings.method.has_variants();
        let plain = is_bare.then(|| paper::plain_start(shop));
        let bound = plain.as_ref().map_or(quick, |plain| plain.2);
        let first = (plain
            .filter(|_| past.is_none())
            .and_then(|(plan, source, _)| Some((plan.timed()?, source))))
        .or_else(|| Some((search::first_plan(shop, &prices, &stop)?, Source::Dispatch)))
        .or_else(|| Some((given.clone()?, Source::Given)));
        let (plan, source) = match first {
            Some(found) => found,
            None => portfolio::any_plan(shop, &prices, &stop).map_err(|ruled_out| {
                let none_by = ruled_out.map(|ticks| instance.time_of(ticks));
                match past {
                    Some(_) => SolveError::NoScheduleAfterPast { none_by },
                    None => SolveError::NoSchedule { none_by },
                }
            })?,
        };
        let (certificate, priced) = certifies
            .then(|| {
                let until = began.elapsed().saturating_add(settings.time_limit() / 5);
                let known = (quick.bound, &plan);
                bounds::certify(instance, &prices, known, &|| stop() || began.elapsed() >= until)
            })
            .unzip();
        let run = Run::new(
            instance,
            &settings,
            (plan, source, bound),
            began,
            cancel.clone(),
            observer.map(|it| it as Observer),
        );
        certificate.into_iter().for_each(|first| run.want_certificate(first));
        priced.into_iter().filter(|_| !is_bare).for_each(|proof| run.prove(proof));
        past.iter().flat_map(|past| past.1).for_each(|warning| run.warn(warning));
        given.iter().for_each(|plan| run.offer(plan.clone(), Source::Given));
        if past.is_none()
            && start.is_some_and(|start| instance.value_of(run.upper()) > instance.value(start))
        {
            run.warn("the starting schedule could not be kept: its times could not be found again from its orders");
        }
        let too_large = |TooLarge { size, limit }| SolveError::TooLarge { method, size, limit };
        match method {
            Method::Milp => paper::milp(&run).map_err(too_large)?,
            Method::LrSp | Method::LrDr => paper::subgradient(&run).map_err(too_large)?,
            Method::LrStrong => lr_strong::solve(&run),
            Method::LrTime => lr_time::solve(&run, &prices),
            Method::Auto | Method::Exact => portfolio::solve(&run, &prices),
        }
        if !settings.bare {
            run.prove(quick);
            priced.into_iter().for_each(|proof| run.prove(proof));
        }
        let is_over = || cancel.is_cancelled() || began.elapsed() >= limit;
        if let Some((old, _)) = past {
            given.into_iter().for_each(|plan| run.prefer(plan));
            run.prefer(search::nearest(shop, old, &run.best_plan(), &is_over));
        } else if has_ties && !is_over() {
            portfolio::shorten(
                &run,
                &prices,
                limit.saturating_sub(began.elapsed()),
                cancel.clone(),
            );
        }
        Ok(run.finish())
    }
}

fn verified(instance: &Instance, outcome: Outcome) -> Result<Outcome, SolveError> {
    let (value, bound) = (instance.value(outcome.schedule()), outcome.value_bound());
    if let Some(violation) = check(instance, outcome.schedule()).first() {
        return Err(SolveError::Internal(violation.to_string()));
    }
    if outcome.schedule().makespan() != outcome.makespan()
        || value != outcome.value()
        || bound > value
    {
        let reason = outcome.bound_reason();
        return Err(SolveError::Internal(format!("the value is {value}, yet: {reason}")));
    }
    Ok(outcome)
}

#[cfg(test)]
mod goal_tests;
#[cfg(test)]
mod tests;
