//! `flowbound compare`: several methods on several files.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use flowbound::study::{Results, Study, StudyError};
use flowbound::{Instance, Method, Settings, Variant};

use super::input::InputArgs;
use super::outputs::{Outputs, finish};
use super::settings::variant_parser;
use super::study::{StudyArgs, require_csv};
use super::{Failure, SettingsArgs, folders, goal, note, print, warn};

/// With more runs than this in a file, the terminal gets only the summary.
const LISTED_RUNS: usize = 100;
/// What is compared unless methods are named, if these take every shop.
const USUAL_METHODS: [Method; 3] = [Method::LrSp, Method::LrDr, Method::LrStrong];

/// A method, and its variant if one is named with it.
type Named = (Method, Option<Variant>);
/// A shop's name in the study, and the shop or why it cannot be read.
type Shop = (String, Result<Instance, Failure>);

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound compare shops/ --methods lr-sp,lr-dr --variants sound,paper -o results.csv
  flowbound compare shops/ --methods auto,milp --time-limit 60 -o results.csv --resume

A file that cannot be read is reported, and the study goes on.")]
pub struct CompareArgs {
    /// Instance files, and folders of them
    #[arg(value_name = "FILE|FOLDER", required = true)]
    paths: Vec<PathBuf>,
    /// Any of auto, exact, milp, lr-sp, lr-dr, lr-strong and lr-time; lr-sp:paper names one variant
    /// [default: lr-sp,lr-dr,lr-strong, or else all methods that take every shop]
    #[arg(
        long,
        alias = "method",
        value_name = "METHOD,..",
        value_delimiter = ',',
        value_parser = method
    )]
    methods: Vec<Named>,
    /// The variants of lr-sp and lr-dr [default: sound]
    #[arg(
        long,
        alias = "variant",
        value_name = "VARIANT,..",
        value_delimiter = ',',
        value_parser = variant_parser()
    )]
    variants: Vec<Variant>,
    /// Save a CSV row per run, as each ends; - is standard output, at the end
    #[arg(short, long, alias = "out", value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the t-tests as CSV
    #[arg(long, value_name = "FILE", conflicts_with = "shard")]
    tests: Option<PathBuf>,
    /// The threads of each run; --threads is the total, over the runs that go on at once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads_per_run: u16,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    input: InputArgs,
}

impl CompareArgs {
    pub fn run(self) -> Result<(), Failure> {
        let settings = self.settings.settings()?;
        let files = folders::files(&self.paths, |file| !is_result(file))?;
        let mut outputs = Outputs::protecting(&files);
        let mut prepare = |path: &PathBuf| require_csv(path).and_then(|()| outputs.prepare(path));
        let rows = self.output.as_ref().map(&mut prepare).transpose()?;
        let tests = self.tests.as_ref().map(&mut prepare).transpose()?;
        let file = self.output.as_deref().filter(|path| can_hold_a_study(path));
        if let (Some(flag), None) = (self.study.needing_a_file(), file) {
            return Err(Failure::input(format_args!("{flag} needs a file of runs: add -o FILE")));
        }
        let shops = self.load(&files)?;
        let threads = usize::from(self.threads_per_run);
        let each = settings.clone().with_threads(threads);
        let study = Study::new(&self.contenders(&self.methods(&shops), &each))?;
        let mut study = study.with_parallel_runs(settings.threads() / threads);
        for (name, shop) in shops {
            match shop {
                Ok(instance) => study.add(&name, instance),
                Err(failure) => study.add_unreadable(&name, failure),
            }
        }

        let ended = self.study.run(study, file)?;
        let results = &ended.results;
        let steps = [
            rows.filter(|_| file.is_none()).map(|rows| rows.write(results.runs_csv())),
            tests.map(|tests| tests.write(results.tests_csv())),
            (!outputs.use_stdout()).then(|| show(results, file.is_some())),
            Some(ended.verdict()),
        ];
        finish(steps.into_iter().flatten())?;
        if let Some((index, count)) = self.study.shard {
            note(format_args!("Shard {index} of {count} is done: `flowbound merge` joins them"));
        } else if results.records().iter().all(|record| record.error().is_some()) {
            return Err(Failure::input("no run gave a result"));
        }
        Ok(())
    }

    /// The methods that were named, or else some that take all these shops.
    fn methods(&self, shops: &[Shop]) -> Vec<Named> {
        if !self.methods.is_empty() {
            return self.methods.clone();
        }
        let takes_all = |method: &Method| {
            shops.iter().flat_map(|(_, shop)| shop).all(|shop| {
                let mut rules = shop.rules_in_force().into_iter();
                method.minimises(shop.objective()) && rules.all(|rule| method.models(rule))
            })
        };
        if USUAL_METHODS.iter().all(takes_all) {
            return USUAL_METHODS.map(|method| (method, None)).into();
        }
        let methods = Method::ALL.iter().copied().filter(takes_all);
        let names: Vec<_> = methods.clone().map(Method::name).collect();
        note(format_args!("Comparing the methods that take every shop: {}", names.join(", ")));
        methods.map(|method| (method, None)).collect()
    }

    /// The settings of each method and variant, once.
    fn contenders(&self, named: &[Named], settings: &Settings) -> Vec<Settings> {
        let methods: Vec<_> = named.iter().map(|&(method, _)| method).collect();
        self.settings.warn_of_unused(&methods);
        self.settings.warn_of_seed(&methods, ("--threads-per-run", settings.threads()));
        let takes_variants = |&(method, own): &Named| {
            method.has_variants() && own.is_none() && !self.variants.is_empty()
        };
        if !self.variants.is_empty() && !named.iter().any(takes_variants) {
            warn("--variants has no effect: only a plain lr-sp or lr-dr uses it");
        }
        let mut contenders = Vec::new();
        for named @ &(method, own) in named {
            let own = [own.unwrap_or_default()];
            for &variant in if takes_variants(named) { &self.variants[..] } else { &own } {
                let contender = settings.clone().with_method(method).with_variant(variant);
                if !contenders.contains(&contender) {
                    contenders.push(contender);
                }
            }
        }
        contenders
    }

    /// Reads all files before the first run, so that a bad one is known at once.
    fn load(&self, files: &[PathBuf]) -> Result<Vec<Shop>, Failure> {
        let mut shops = Vec::new();
        for (file, name) in files.iter().zip(folders::names(files)) {
            let shop = match self.input.load(file) {
                Err(failure) if files.len() == 1 => return Err(failure),
                shop => shop.inspect(goal::warn_if_undated).inspect_err(|failure| warn(failure)),
            };
            shops.push((name, shop));
        }
        match (shops.iter().filter(|(_, shop)| shop.is_ok()).count(), files.len()) {
            (_, 0) => Err(Failure::input("the folders hold no instance files")),
            (0, all) => Err(Failure::input(format_args!("none of the {all} files can be read"))),
            _ => Ok(shops),
        }
    }
}

/// Prints the runs, unless there are many and a file has them, and then the summary.
pub fn show(results: &Results, saved: bool) -> Result<(), Failure> {
    let listed = !saved || results.records().len() <= LISTED_RUNS;
    print(if listed { results.runs_table() + "\n" } else { String::new() } + &results.report())
}

/// Standard output, a pipe or a device gets its rows at the end instead.
fn can_hold_a_study(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    path.as_os_str() != "-"
        && (path.is_file() || !path.exists())
        && !is_descriptor.iter().any(|name| path.starts_with(name))
}

/// Whether a study wrote this file. Results often lie in the folder of their instances.
fn is_result(file: &Path) -> bool {
    let mut start = Vec::new();
    let read = std::fs::File::open(file).and_then(|file| file.take(64).read_to_end(&mut start));
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start);
    let starts = |text: &str| start.starts_with(text.as_bytes());
    read.is_ok()
        && (starts("first,second,measure,test,")
            || starts("problem,jobs,stages,machines,instances,")
            || starts("instance,") && !matches!(Results::read(file), Err(StudyError::NotAStudy(_))))
}

fn method(text: &str) -> Result<Named, String> {
    let (method, variant) = text.split_once(':').map_or((text, None), |(m, v)| (m, Some(v)));
    let method: Method = method.trim().parse().map_err(|error| format!("the {error}"))?;
    let variant = variant.map(str::parse).transpose().map_err(|error| format!("the {error}"))?;
    if variant.is_some() && !method.has_variants() {
        return Err("only lr-sp and lr-dr have variants".into());
    }
    Ok((method, variant))
}
