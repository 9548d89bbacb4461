//! The course of a run: a first schedule and bound, the method, and the choice among equal plans.

use std::time::{Duration, Instant};

use super::error::SolveError;
use crate::bounds::{self, Prices};
use crate::paper::{self, TooLarge};
use crate::run::{Cancel, Method, Observer, Outcome, Run, Settings, Source};
use crate::shop::{Instance, OldPlan, Plan, Replanning, Schedule};
use crate::{lr_strong, lr_time, portfolio, search};

/// One part in so many of the time limit is kept for choosing among equally good plans.
const TIES_SHARE: u32 = 25;
/// One part in so many may go to a first certificate.
const CERTIFICATE_SHARE: u32 = 5;

/// What a run goes on from.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    Nothing,
    /// A schedule that has passed the check.
    Schedule(&'a Schedule),
    Past(&'a Replanning),
}

pub(super) struct Course<'a> {
    /// The instance as the solvers are to see it.
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    pub start: Start<'a>,
    pub cancel: Cancel,
    pub certifies: bool,
    pub began: Instant,
}

impl<'a> Course<'a> {
    pub fn run(self, observer: Option<Observer<'a>>) -> Result<Outcome, SolveError> {
        let Self { instance, start, began, .. } = self;
        let (shop, limit) = (instance.shop(), self.settings.time_limit());
        let has_ties = self.old().is_some() || !shop.goal.is_makespan() && !self.settings.bare;
        let limit = if has_ties { limit - limit / TIES_SHARE } else { limit };
        let settings = self.settings.clone().with_time_limit(limit);
        let prices = Prices::by_stage(shop);
        let quick = bounds::quick(shop, &prices);

        let given = match start {
            Start::Nothing => None,
            Start::Schedule(schedule) => Plan::from_schedule(instance, schedule).timed(),
            Start::Past(again) => search::carried_on(shop, &again.old),
        };
        let plain =
            (settings.bare || settings.method.has_variants()).then(|| paper::plain_start(shop));
        let (is_bare, bound) = (plain.is_some(), plain.as_ref().map_or(quick, |plain| plain.2));
        let listed = plain.and_then(|(plan, source, _)| Some((plan.timed()?, source)));
        let (plan, source) = match listed.filter(|_| self.old().is_none()) {
            Some(listed) => listed,
            None => self.first(&prices, given.as_ref(), limit)?,
        };
        let (certificate, priced) = (self.certifies)
            .then(|| {
                let until = limit.min(began.elapsed().saturating_add(limit / CERTIFICATE_SHARE));
                bounds::certify(instance, &prices, (quick.bound, &plan), &|| self.is_past(until))
            })
            .unzip();

        let (first, observer) = ((plan, source, bound), observer.map(|it| it as Observer));
        let run = Run::new(instance, &settings, first, began, self.cancel.clone(), observer);
        certificate.into_iter().for_each(|first| run.want_certificate(first));
        priced.into_iter().filter(|_| !is_bare).for_each(|proof| run.prove(proof));
        given.iter().for_each(|plan| run.offer(plan.clone(), Source::Given));
        match start {
            Start::Past(again) => again.warnings.iter().for_each(|warning| run.warn(warning)),
            Start::Schedule(it) if instance.value_of(run.upper()) > instance.value(it) => run.warn(
                "the starting schedule could not be kept: its times could not be found again from its orders",
            ),
            _ => {}
        }
        apply_method(&run, &prices)?;
        if !settings.bare {
            run.prove(quick);
            priced.into_iter().for_each(|proof| run.prove(proof));
        }
        if has_ties {
            self.choose_among_equals(&run, &prices, given);
        }
        Ok(run.finish())
    }

    fn old(&self) -> Option<&'a OldPlan> {
        if let Start::Past(again) = self.start { Some(&again.old) } else { None }
    }

    fn is_past(&self, limit: Duration) -> bool {
        self.cancel.is_cancelled() || self.began.elapsed() >= limit
    }

    /// A dispatched plan; or the given one, if there is no other, or if it is an old plan and as good.
    fn first(
        &self,
        prices: &[Prices],
        given: Option<&Plan>,
        limit: Duration,
    ) -> Result<(Plan, Source), SolveError> {
        let (shop, stop) = (self.instance.shop(), || self.is_past(limit));
        match (search::first_plan(shop, prices, &stop), given) {
            (Some(new), Some(old)) if self.old().is_some() && old.score() <= new.score() => {
                Ok((old.clone(), Source::Given))
            }
            (Some(plan), _) => Ok((plan, Source::Dispatch)),
            (None, Some(plan)) => Ok((plan.clone(), Source::Given)),
            (None, None) => portfolio::any_plan(shop, prices, &stop).map_err(|ruled_out| {
                let none_by = ruled_out.map(|ticks| self.instance.time_of(ticks));
                match self.old() {
                    Some(_) => SolveError::NoScheduleAfterPast { none_by },
                    None => SolveError::NoSchedule { none_by },
                }
            }),
        }
    }

    /// Prefers a plan near the old one, or else a short one.
    fn choose_among_equals(&self, run: &Run, prices: &[Prices], given: Option<Plan>) {
        let limit = self.settings.time_limit();
        if let Some(old) = self.old() {
            given.into_iter().for_each(|plan| run.prefer(plan));
            run.prefer(search::nearest(run.shop(), old, &run.best_plan(), &|| self.is_past(limit)));
        } else if !self.is_past(limit) {
            let time = limit.saturating_sub(self.began.elapsed());
            portfolio::shorten(run, prices, time, self.cancel.clone());
        }
    }
}

fn apply_method(run: &Run, prices: &[Prices]) -> Result<(), SolveError> {
    let method = run.settings.method;
    let too_large = |TooLarge { size, limit }| SolveError::TooLarge { method, size, limit };
    match method {
        Method::Milp => paper::milp(run).map_err(too_large)?,
        Method::LrSp | Method::LrDr => paper::subgradient(run).map_err(too_large)?,
        Method::LrStrong => lr_strong::solve(run),
        Method::LrTime => lr_time::solve(run, prices),
        Method::Auto | Method::Exact => portfolio::solve(run, prices),
    }
    Ok(())
}
