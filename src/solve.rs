//! From a method and settings to an outcome.

use std::time::Instant;

use crate::paper::{self, TooLarge};
use crate::run::{
    Cancel, Method, Observer, Outcome, Progress, Run, SettingError, Settings, Source,
};
use crate::shop::{Instance, Objective, Plan, Rule, Schedule, Time, Violation, check};
use crate::{bounds, lr_strong, lr_time, portfolio, search};

/// Why there is no outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A setting is outside its range.
    #[error(transparent)]
    Setting(#[from] SettingError),
    /// The starting schedule is not feasible; this is its first violation.
    #[error("the starting schedule is not feasible: {0}")]
    Start(Box<Violation>),
    /// The method would run out of memory on a shop of this size.
    #[error(
        "this shop is too large for {method}: its model would have {size} terms, and the limit is {limit}; the methods auto and lr-strong handle any size"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The method that was asked for.
        method: Method,
        /// About how many terms its model would have.
        size: u64,
        /// The most terms that it accepts.
        limit: u64,
    },
    /// The method does not model one of the shop's rules.
    #[error("{method} does not model {rule}, which this shop has; the methods {} do", Method::listed_for(*.rule))]
    #[non_exhaustive]
    Unsupported {
        /// The method that was asked for.
        method: Method,
        /// A rule that it does not model.
        rule: Rule,
    },
    /// The method does not minimise the shop's goal.
    #[error("{method} minimises only the makespan, and not {objective}; the methods {} do", Method::listed(|it| it.minimises(*.objective)))]
    #[non_exhaustive]
    UnsupportedGoal {
        /// The method that was asked for.
        method: Method,
        /// The shop's goal.
        objective: Objective,
    },
    /// No schedule was found. That can happen only where jobs must fit between breaks.
    #[error("no schedule was found{}: each job fits between the breaks alone, but perhaps not all do together", match .none_by {
        Some(time) => format!(", and it is proved that none ends by {time}"),
        None => " in the time".into(),
    })]
    #[non_exhaustive]
    NoSchedule {
        /// It is proved that no schedule ends by this time, if anything is proved.
        none_by: Option<Time>,
    },
    /// The result failed its final check, and is withheld. This is a bug in flowbound.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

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
            cancel: Cancel::default(),
            observer: None,
            certifies: false,
        }
    }

    /// Continues from a feasible schedule. The result is never worse.
    pub fn with_start(self, schedule: &'a Schedule) -> Self {
        Self { start: Some(schedule), ..self }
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
        let Self { instance, settings, start, cancel, observer, certifies } = self;
        settings.validate()?;
        // Where the size of a step matters, the start may lie between the shop's own steps.
        let finer = start.filter(|_| instance.shop().rules.steps_matter()).and_then(|start| {
            instance.clone().in_steps_of(start.operations().iter().map(|op| op.start())).ok()
        });
        let instance = finer.as_ref().unwrap_or(instance);
        let (shop, method) = (instance.shop(), settings.method);
        if let Some(rule) = method.refusal(instance) {
            return Err(SolveError::Unsupported { method, rule });
        }
        if !method.minimises(instance.objective()) {
            return Err(SolveError::UnsupportedGoal { method, objective: instance.objective() });
        }
        let prices = bounds::Prices::by_stage(shop);
        let quick = bounds::quick(shop, &prices);
        if let Some(violation) = start.and_then(|start| check(instance, start).into_iter().next()) {
            return Err(SolveError::Start(Box::new(violation)));
        }
        let given = start.and_then(|start| Plan::from_schedule(instance, start).timed());
        let stop = || cancel.is_cancelled() || began.elapsed() >= settings.time_limit();
        let is_bare = settings.bare || settings.method.has_variants();
        let plain = is_bare.then(|| paper::plain_start(shop));
        let bound = plain.as_ref().map_or(quick, |plain| plain.2);
        let first = (plain.and_then(|(plan, source, _)| Some((plan.timed()?, source))))
            .or_else(|| Some((search::first_plan(shop, &prices, &stop)?, Source::Dispatch)))
            .or_else(|| Some((given.clone()?, Source::Given)));
        let (plan, source) = match first {
            Some(found) => found,
            None => portfolio::any_plan(shop, &prices, &stop).map_err(|ruled_out| {
                SolveError::NoSchedule { none_by: ruled_out.map(|ticks| instance.time_of(ticks)) }
            })?,
        };
        let (certificate, priced) = certifies
            .then(|| {
                let until = began.elapsed().saturating_add(settings.time_limit() / 5);
                let known = (quick.bound, &plan);
                bounds::certify(instance, &prices, known, &|| stop() || began.elapsed() >= until)
            })
            .unzip();
        let run = Run::new(instance, &settings, (plan, source, bound), began, cancel, observer);
        certificate.into_iter().for_each(|first| run.want_certificate(first));
        priced.into_iter().filter(|_| !is_bare).for_each(|proof| run.prove(proof));
        given.into_iter().for_each(|plan| run.offer(plan, Source::Given));
        if start.is_some_and(|start| instance.value_of(run.upper()) > instance.value(start)) {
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
        verified(instance, run.finish())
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
mod tests;
