//! One run of a study.

use std::fmt::Display;

use crate::{Method, Objective, Outcome, SecondOpinion, Source, Time, Value, Variant};

/// `L(u)` and seconds are kept to six decimals, so that a saved run equals a fresh one.
const RESOLUTION: f64 = 1e6;

/// A method with its variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub method: Method,
    pub variant: Option<Variant>,
}

impl Label {
    pub fn new(method: Method, variant: Variant) -> Self {
        Self { method, variant: method.has_variants().then_some(variant) }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.method)?;
        self.variant.map_or(Ok(()), |variant| write!(f, ":{variant}"))
    }
}

/// What a row says of its instance.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Subject {
    pub name: String,
    /// Empty, like the size, if the instance could not be read.
    pub digest: String,
    pub jobs: Option<usize>,
    pub machines: String,
    /// Its row of the paper's Table 2.
    pub problem: Option<usize>,
}

impl Subject {
    /// The file's own name, and the digest.
    pub fn without_folder(&self) -> (&str, &str) {
        (self.name.rsplit('/').next().unwrap_or_default(), &self.digest)
    }
}

/// Where a run belongs.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Place {
    /// A digest of all instances, methods and settings.
    pub study: String,
    /// From 1.
    pub run: usize,
    pub runs: usize,
}

/// The names of the sources of a schedule and a bound. Both are empty in a row saved without them.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Sources {
    pub schedule: String,
    pub bound: String,
}

impl Sources {
    pub fn of(outcome: &Outcome) -> Self {
        let (schedule, bound) = (outcome.schedule_source(), outcome.bound_source());
        Self { schedule: schedule.name().into(), bound: bound.name().into() }
    }
}

/// An instance's optimum, as `milp` proved it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Optimum {
    pub makespan: Time,
    pub sources: Sources,
}

/// What a run found.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Figures {
    pub makespan: Time,
    pub objective: Objective,
    pub value: Value,
    pub value_bound: Value,
    pub lagrangian_value: Option<f64>,
    /// Known in Table 2 only.
    pub optimum: Option<Optimum>,
    pub iterations: u64,
    pub seconds: f64,
    pub stopped_by: String,
    pub warnings: String,
    pub sources: Sources,
    pub second_opinion: String,
}

impl Figures {
    pub fn new(outcome: &Outcome, optimum: Option<Optimum>, warnings: String) -> Self {
        Self {
            makespan: outcome.makespan(),
            objective: outcome.objective(),
            value: outcome.value(),
            value_bound: outcome.value_bound(),
            lagrangian_value: outcome.lagrangian_value().map(rounded),
            optimum,
            iterations: outcome.iterations(),
            seconds: rounded(outcome.elapsed().as_secs_f64()),
            stopped_by: outcome.stopped_by().name().into(),
            warnings,
            sources: Sources::of(outcome),
            second_opinion: outcome.second_opinion().map_or("", SecondOpinion::name).into(),
        }
    }

    pub fn proved(&self) -> bool {
        self.value_bound == self.value
    }

    /// The paper's (32) on the proven bound. There is none if only the bound is 0.
    pub fn gap_percent(&self) -> Option<f64> {
        if self.proved() { Some(0.0) } else { self.above(self.value_bound.as_f64()) }
    }

    /// The paper's (32) on the best `L(u)`. It is negative where `L` passed the makespan.
    pub fn dg_percent(&self) -> Option<f64> {
        self.above(self.lagrangian_value?)
    }

    fn above(&self, bound: f64) -> Option<f64> {
        (bound > 0.0).then(|| 100.0 * (self.value.as_f64() - bound) / bound)
    }

    pub fn found_optimum(&self) -> Option<bool> {
        Some(self.makespan == self.optimum.as_ref()?.makespan)
    }

    /// Whether the schedule is optimal, and it was the relaxation's repair that found it.
    pub fn repaired_to_optimum(&self) -> Option<bool> {
        let source = Some(&self.sources.schedule).filter(|name| !name.is_empty())?;
        Some(self.found_optimum()? && source == Source::Repair.name())
    }

    pub fn l_above_optimum(&self) -> Option<bool> {
        // A solver's tolerance must not count as a false bound.
        Some(self.lagrangian_value? > self.optimum.as_ref()?.makespan.as_f64() * (1.0 + 1e-6))
    }
}

pub(super) fn rounded(value: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value * RESOLUTION).round() / RESOLUTION + 0.0
}

/// One run: a method on an instance.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub(super) subject: Subject,
    pub(super) label: Label,
    pub(super) result: Result<Figures, String>,
    pub(super) settings: String,
    pub(super) version: String,
    pub(super) place: Place,
}

impl Record {
    /// The instance's name.
    pub fn instance(&self) -> &str {
        &self.subject.name
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.label.method
    }

    /// The variant, if the method has variants.
    pub fn variant(&self) -> Option<Variant> {
        self.label.variant
    }

    /// The best schedule's makespan, unless the run failed.
    pub fn makespan(&self) -> Option<Time> {
        Some(self.figures()?.makespan)
    }

    /// The proven bound on the makespan, unless the run failed or had another goal.
    pub fn lower_bound(&self) -> Option<Time> {
        self.figures().filter(|found| found.objective == Objective::Makespan)?.value_bound.to_time()
    }

    /// What was minimised, unless the run failed.
    pub fn objective(&self) -> Option<Objective> {
        Some(self.figures()?.objective)
    }

    /// The best value under that goal, unless the run failed.
    pub fn value(&self) -> Option<Value> {
        Some(self.figures()?.value)
    }

    /// The proven bound on that value, unless the run failed.
    pub fn value_bound(&self) -> Option<Value> {
        Some(self.figures()?.value_bound)
    }

    /// The [name](Source::name) of what found the schedule, if the row has it.
    pub fn schedule_source(&self) -> Option<&str> {
        Some(self.figures()?.sources.schedule.as_str()).filter(|name| !name.is_empty())
    }

    /// The [name](Source::name) of what proved the bound, if the row has it.
    pub fn bound_source(&self) -> Option<&str> {
        Some(self.figures()?.sources.bound.as_str()).filter(|name| !name.is_empty())
    }

    /// Why the run failed, if it did.
    pub fn error(&self) -> Option<&str> {
        self.result.as_ref().err().map(String::as_str)
    }

    /// Whether the instance could be read.
    pub fn was_read(&self) -> bool {
        self.subject.jobs.is_some()
    }

    pub(super) fn figures(&self) -> Option<&Figures> {
        self.result.as_ref().ok()
    }
}
