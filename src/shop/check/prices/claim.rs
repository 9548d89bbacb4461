//! What a certificate claims under each goal, and whether the jobs' costs bear it out.

use super::CertificateError;
use super::route::Shop;
use crate::shop::rules::gcd;
use crate::shop::{Certificate, Instance, Objective, Value};

/// The most decimals of a price, on either side of 0.
const MOST_DECIMALS: u32 = 24;
/// A term counts for no more than this price, so that all of them together fit.
const DEAREST: i128 = 1 << 100;
const MILLION: i128 = 1_000_000;

/// Values are in trillionths.
pub(super) struct Claim<'a> {
    instance: &'a Instance,
    certificate: &'a Certificate,
    /// Under the rules that are charged, some best schedule has all its times in whole ticks. So its
    /// value is a multiple of this.
    grain: i128,
    /// The largest such value that is below the bound.
    denied: i128,
}

impl<'a> Claim<'a> {
    /// It fails if the certificate was made for another goal.
    pub fn new(
        instance: &'a Instance,
        certificate: &'a Certificate,
    ) -> Result<Self, CertificateError> {
        let (claimed, objective) = (certificate.objective(), instance.objective());
        if claimed != objective {
            return Err(CertificateError::OtherGoal { claimed, actual: objective });
        } else if certificate.decimals().unsigned_abs() > MOST_DECIMALS {
            return Err(CertificateError::Decimals { limit: MOST_DECIMALS });
        }
        for it in certificate.jobs() {
            let job = it.job.clone();
            let Some(j) = instance.job_index(&job) else {
                return Err(CertificateError::UnknownJob { job });
            };
            let (due, weight) = (instance.due(j), instance.weight(j));
            if objective.uses_due_dates() && it.due != due {
                return Err(CertificateError::OtherDate { job, claimed: it.due, actual: due });
            } else if objective.uses_weights() && it.weight != weight {
                return Err(CertificateError::OtherWeight {
                    job,
                    claimed: it.weight,
                    actual: weight,
                });
            }
        }
        let counted = (0..instance.jobs().len()).filter(|&j| origin(instance, j).is_some());
        let share = counted.map(|j| instance.terms.weight(j)).fold(0, gcd).max(1);
        let (share, tick) = (i128::from(share), i128::from(instance.tick.millionths()));
        let grain = match objective {
            Objective::Makespan | Objective::MaxTardiness => tick * MILLION,
            Objective::LateJobs => share * MILLION,
            Objective::Tardiness | Objective::FlowTime => share * tick,
        };
        let denied = (certificate.bound().trillionths().max(0) - 1).div_euclid(grain) * grain;
        Ok(Self { instance, certificate, grain, denied })
    }

    /// The bound, rounded up to a value that a best schedule can have.
    pub fn bound(&self) -> Value {
        let least = if self.instance.objective() == Objective::Makespan { 0 } else { -self.grain };
        Value::from_trillionths(self.denied.max(least).saturating_add(self.grain))
    }

    /// No value is negative, and every operation takes time.
    pub fn needs_no_prices(&self) -> bool {
        self.denied < i128::from(self.instance.objective() == Objective::Makespan)
    }

    /// The last moment up to which jobs are routed, in millionths.
    pub fn horizon(&self, finest: i64) -> i128 {
        let lengths = self.certificate.machines().iter().map(|row| row.prices.len() as i128);
        let step = i128::from(self.certificate.step().millionths());
        let priced = lengths.max().unwrap_or(0) * step;
        match self.instance.objective() {
            Objective::Makespan => self.denied / MILLION,
            Objective::MaxTardiness => priced,
            _ => priced + step - i128::from(finest),
        }
    }

    /// Whether no schedule has a value below the bound. One step at a price costs `parts` times it.
    pub fn verdict(&self, shop: &Shop, on_sale: i128, parts: i128) -> Result<(), CertificateError> {
        let (jobs, bound) = (0..self.instance.jobs().len(), self.certificate.bound());
        if !self.instance.objective().uses_weights() {
            return match jobs.map(|j| self.in_time(shop, j)).sum::<Option<i128>>() {
                Some(paid) if paid <= on_sale => {
                    Err(CertificateError::NotProved { bound, paid, on_sale })
                }
                _ => Ok(()),
            };
        }
        let paid: i128 = jobs.map(|j| self.with_term(shop, j, parts)).sum();
        let surplus = (paid - on_sale).max(0);
        let value = match self.power() {
            (power, true) => divided_up(divided_up(surplus, power), parts),
            (power, false) => (surplus / parts)
                .saturating_mul(power)
                .saturating_add((surplus % parts).saturating_mul(power) / parts),
        };
        let proved =
            Value::from_trillionths(divided_up(value, self.grain).saturating_mul(self.grain));
        if value > self.denied { Ok(()) } else { Err(CertificateError::TooHigh { bound, proved }) }
    }

    /// What job `j` pays to keep its deadline; `None` if it cannot. It pays nothing if it may end
    /// after the horizon.
    fn in_time(&self, shop: &Shop, j: usize) -> Option<i128> {
        let deadline = origin(self.instance, j).map(|due| i128::from(due) + self.denied / MILLION);
        match deadline.filter(|&it| it <= shop.grid.horizon.into()) {
            Some(..0) => None,
            Some(deadline) => shop.costs(j).nth((deadline as i64 / shop.grid.width) as usize)?,
            None => Some(0),
        }
    }

    /// The least that job `j` pays with its term. If it ends after the horizon, it pays only that.
    fn with_term(&self, shop: &Shop, j: usize, parts: i128) -> i128 {
        let Some(origin) = origin(self.instance, j) else { return 0 };
        let (weight, (power, is_finer)) = (i128::from(self.instance.terms.weight(j)), self.power());
        let term = |end: i64| {
            let late = match (i128::from(end) - i128::from(origin)).max(0) {
                1.. if self.instance.objective() == Objective::LateJobs => MILLION,
                late => late,
            };
            let value = (weight * late).saturating_mul(parts);
            if is_finer { value.saturating_mul(power) } else { value / power }.min(DEAREST)
        };
        let total = |(cost, cell): (Option<i128>, i64)| Some(cost? + term(cell * shop.grid.width));
        let later = term(shop.grid.horizon + shop.grid.finest);
        shop.costs(j).zip(0..).filter_map(total).fold(later, i128::min)
    }

    /// The ratio between a price of 1 and a trillionth, and whether the price is the smaller.
    fn power(&self) -> (i128, bool) {
        let shift = self.certificate.decimals() - Value::DECIMALS;
        (10_i128.pow(shift.unsigned_abs()), shift > 0)
    }
}

/// The moment from which job `j`'s term counts, in millionths, if it has a term.
fn origin(instance: &Instance, j: usize) -> Option<i64> {
    match instance.objective() {
        Objective::Makespan => Some(0),
        Objective::FlowTime => Some(instance.rules().job(j).release.millionths()),
        _ => instance.terms.due(j),
    }
}

/// Both are at least 0.
fn divided_up(value: i128, by: i128) -> i128 {
    value / by + i128::from(value % by > 0)
}
