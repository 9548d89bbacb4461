//! The solver's flags, for every command that solves.

use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use flowbound::{Method, Settings, Variant};

use super::Failure;

/// Every setting but the method and its variant.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Solver", about = None, long_about = None)]
pub struct SettingsArgs {
    /// Stop after this long [default: 10 for auto; 600 for lr-sp and lr-dr, or with --iterations;
    /// else 60]
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop when neither the schedule nor the bound has improved for this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    patience: Option<Duration>,
    /// Stop after this many multiplier updates, or rounds of search [default: 50 for lr-sp and lr-dr]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    iterations: Option<u64>,
    /// Stop once the makespan is within this many percent of the bound [default: 0]
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_negative_numbers = true)]
    gap: Option<f64>,
    /// The most threads to use [default: one per core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// The seed of the random choices; a run repeats only on one thread and with --iterations
    /// [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// For milp: add time windows, an M per pair, load rows and symmetry breaking
    #[arg(long)]
    tighten: bool,
    /// Run the method alone, with no starting schedule or bound from another
    #[arg(long)]
    bare: bool,
    /// For lr-sp and lr-dr: the first step factor, above 0 and below 2 [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    pi: Option<f64>,
    /// For lr-sp and lr-dr: halve the step factor after N iterations with no gain [default: 5]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    halve_after: Option<u32>,
    /// For lr-sp and lr-dr: the value at which every multiplier starts [default: 0]
    #[arg(long, value_name = "U", allow_negative_numbers = true)]
    first_multiplier: Option<f64>,
}

impl SettingsArgs {
    /// The validated settings, with the default method.
    pub fn settings(&self) -> Result<Settings, Failure> {
        fn set<T>(to: Settings, value: Option<T>, with: fn(Settings, T) -> Settings) -> Settings {
            value.into_iter().fold(to, with)
        }
        let mut settings = Settings::default().with_tighten(self.tighten).with_bare(self.bare);
        settings = set(settings, self.time_limit, Settings::with_time_limit);
        settings = set(settings, self.patience, Settings::with_patience);
        settings = set(settings, self.iterations, Settings::with_iterations);
        settings = set(settings, self.gap, Settings::with_gap_percent);
        settings = set(settings, self.threads, Settings::with_threads);
        settings = set(settings, self.seed, Settings::with_seed);
        settings = set(settings, self.pi, Settings::with_pi);
        settings = set(settings, self.halve_after, Settings::with_halve_after);
        settings = set(settings, self.first_multiplier, Settings::with_first_multiplier);
        settings.validate()?;
        Ok(settings)
    }

    /// Warns of each flag that none of `methods` can use.
    pub fn warn_of_unused(&self, methods: &[Method]) {
        let any = |uses: fn(Method) -> bool| methods.iter().copied().any(uses);
        let (subgradient, loops) = (any(Method::has_variants), "only lr-sp and lr-dr use it");
        let flags = [
            ("--tighten", self.tighten, any(|m| m == Method::Milp), "only milp uses it"),
            (
                "--iterations",
                self.iterations.is_some(),
                any(|m| m != Method::Milp),
                "milp has none",
            ),
            ("--pi", self.pi.is_some(), subgradient, loops),
            ("--halve-after", self.halve_after.is_some(), subgradient, loops),
            ("--first-multiplier", self.first_multiplier.is_some(), subgradient, loops),
        ];
        for (flag, given, used, why) in flags {
            if given && !used {
                super::warn(format_args!("{flag} has no effect: {why}"));
            }
        }
    }

    /// Warns if a seed is given that will not make the runs repeat. `threads` is the flag that sets
    /// the threads of one run, and their number.
    pub fn warn_of_seed(&self, methods: &[Method], (flag, threads): (&str, usize)) {
        let draws = |method: &Method| *method != Method::Milp && !method.has_variants();
        if self.seed.is_none() {
            return;
        } else if !methods.iter().any(draws) {
            return super::warn(
                "--seed has no effect: milp, lr-sp and lr-dr draw nothing, and repeat unless the time limit stops them",
            );
        }
        let needs = [
            (threads > 1).then(|| format!("{flag} 1")),
            self.iterations.is_none().then(|| "--iterations N".into()),
        ];
        let needs: Vec<String> = needs.into_iter().flatten().collect();
        if !needs.is_empty() {
            super::warn(format_args!(
                "--seed alone does not make a timed run repeat: add {}, and leave it time to end by itself",
                needs.join(" and ")
            ));
        }
    }
}

/// Parses a method's name, and lists the names for the help and for completions.
pub fn method_parser() -> impl TypedValueParser<Value = Method> {
    let described = |method: &Method| {
        PossibleValue::new(method.name()).help(match method {
            Method::Auto => "Search, bounds and proofs side by side",
            Method::Exact => "A search of all schedules, for a proof",
            Method::Milp => "The paper's full model, solved by HiGHS",
            Method::LrSp => "The paper's relaxation, with each stage solved as a MILP",
            Method::LrDr => "The paper's relaxation, with each stage solved by dominance rules",
            Method::LrStrong => "The same relaxation with time windows, for a much tighter bound",
            Method::LrTime => "Prices on machine time, for a bound that anyone can check",
            _ => "",
        })
    };
    PossibleValuesParser::new(Method::ALL.iter().map(described))
        .try_map(|name| name.parse::<Method>())
}

/// The same for a variant.
pub fn variant_parser() -> impl TypedValueParser<Value = Variant> {
    PossibleValuesParser::new(Variant::ALL.iter().map(|variant| variant.name()))
        .try_map(|name| name.parse::<Variant>())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// Thirty years stand for "no limit", and can still be added to the clock.
    const LONGEST: f64 = 1e9;
    match text.strip_suffix('s').unwrap_or(text).parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::from_secs_f64(seconds.abs().min(LONGEST))),
        _ => Err("expected a number of seconds, 0 or more"),
    }
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.strip_suffix('%').unwrap_or(text).parse().map_err(|_| "expected a percentage, such as 2.5")
}
