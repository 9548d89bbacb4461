//! `flowbound generate`: a random shop.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use flowbound::formats::write_instance;
use flowbound::limits;
use flowbound::study::{self, Recipe};

use super::Failure;
use super::outputs::Outputs;

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound generate --jobs 20 --machines 2,3,2 --seed 7 -o shop.csv
  flowbound generate --jobs 1000 --stages 10 --machines 5 --kind speed -o plant.csv
  flowbound generate --table1 --seed 7")]
pub struct GenerateArgs {
    /// The number of jobs
    #[arg(
        long,
        value_name = "N",
        allow_negative_numbers = true,
        required_unless_present = "table1"
    )]
    jobs: Option<usize>,
    /// The number of machines at each stage
    #[arg(long, value_name = "N,N,..", required_unless_present = "table1", value_delimiter = ',')]
    machines: Vec<usize>,
    /// The number of stages, if --machines gives one number for them all
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    stages: Option<usize>,
    /// Draw the shape too, as in the paper's Table 1: 3 to 5 jobs, 2 to 4 stages, and 1 to 3
    /// machines at each
    #[arg(long, conflicts_with_all = ["jobs", "machines", "stages"])]
    table1: bool,
    /// How a job's times on the machines of a stage are related
    #[arg(long, value_enum, default_value = "free")]
    kind: Kind,
    /// The range of the whole times, both ends included
    #[arg(long, value_name = "LOW..HIGH", default_value = "5..100", value_parser = range)]
    times: RangeInclusive<u32>,
    /// The same seed gives the same shop, on any system and in any version
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    seed: u64,
    /// Where to write: .csv, .json or .xlsx; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Every time is drawn on its own, as in the paper
    Free,
    /// One time per job and stage, scaled by each machine's speed (0.7 to 1.3) and 10% of noise
    Speed,
    /// One time per job and stage, the same on each machine
    Identical,
}

impl GenerateArgs {
    pub fn run(self) -> Result<(), Failure> {
        let kind = match self.kind {
            Kind::Free => study::Kind::Free,
            Kind::Speed => study::Kind::Speed,
            Kind::Identical => study::Kind::Identical,
        };
        let recipe = match self.jobs {
            Some(jobs) => Recipe::new(jobs, &self.machines()?).with_seed(self.seed),
            None => Recipe::table1(self.seed, 0),
        };
        let (output, format) = Outputs::default().prepare_table(&self.output)?;
        let recipe = recipe.with_kind(kind).with_times(self.times);
        let instance = study::generate(&recipe).map_err(Failure::input)?;
        output.write_made(write_instance(&instance, format))
    }

    fn machines(&self) -> Result<Vec<usize>, Failure> {
        match (self.stages, &self.machines[..]) {
            (Some(stages), _) if !(1..=limits::STAGES).contains(&stages) => Err(Failure::input(
                format_args!("--stages must be from 1 to the limit of {}", limits::STAGES),
            )),
            (Some(stages), &[each]) => Ok(vec![each; stages]),
            (Some(stages), listed) if listed.len() != stages => Err(Failure::input(format_args!(
                "--machines lists {} stages, but --stages says {stages}",
                listed.len()
            ))),
            (_, listed) => Ok(listed.to_vec()),
        }
    }
}

fn range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let ends = ["..=", "..", "-", ",", ":"].into_iter().find_map(|mark| text.split_once(mark));
    let (low, high) = ends.unwrap_or((text, text));
    match (low.trim().parse(), high.trim().parse()) {
        (Ok(low), Ok(high)) if i64::from(high) <= limits::TIME => Ok(low..=high),
        _ => Err("expected two whole numbers from 1 to 1000000000, such as 5..100"),
    }
}
