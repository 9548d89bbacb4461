//! `flowbound reproduce`: the paper's Table 2, measured again.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use flowbound::Settings;
use flowbound::study::{Results, Table2};

use super::outputs::{Output, Outputs, finish};
use super::study::StudyArgs;
use super::{Failure, note, print};

pub const RUNS: &str = "runs.csv";

#[derive(Args)]
#[command(after_help = "\
Examples:
  flowbound reproduce --out results
  flowbound reproduce --seed 7 --replicates 100 --out fresh --resume
  flowbound reproduce --table1 --bare --out drawn")]
pub struct ReproduceArgs {
    /// The folder for table2.csv, runs.csv and tests.csv
    #[arg(short, long, alias = "output", value_name = "FOLDER", default_value = "reproduction")]
    out: PathBuf,
    /// Draw fresh instances from this seed, in place of the 200 that are built in [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Draw this many fresh instances of each shape [default: 10]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    replicates: Option<u32>,
    /// Draw the 20 shapes too, as in the paper's Table 1, and fresh instances of them
    #[arg(long)]
    table1: bool,
    /// Run each method alone, with no starting schedule or bound from another
    #[arg(long)]
    bare: bool,
    /// Only these rows of the table, from 1 to 20 [default: all]
    #[arg(long, value_name = "N,N,..", value_delimiter = ',')]
    problems: Vec<usize>,
    /// How many runs go on at once; it changes no figure but the seconds [default: one per core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,
    #[command(flatten)]
    study: StudyArgs,
}

impl ReproduceArgs {
    pub fn run(self) -> Result<(), Failure> {
        let mut table = Table2::default()
            .with_problems(&self.problems)
            .with_drawn_shapes(self.table1)
            .with_bare(self.bare);
        if self.seed.is_some() || self.replicates.is_some() {
            table =
                table.with_fresh_instances(self.seed.unwrap_or(0), self.replicates.unwrap_or(10));
        }
        let mut study = table.study()?;
        if let Some(threads) = self.threads {
            Settings::default().with_threads(threads).validate()?;
            study = study.with_parallel_runs(threads);
        }
        create_folder(&self.out)?;

        // Shards have files of their own, so that they can share the folder.
        if let Some((index, count)) = self.study.shard {
            let file = self.out.join(format!("runs-{index}-of-{count}.csv"));
            self.study.run(study, Some(&file))?.verdict()?;
            let folder = self.out.display();
            note(format_args!(
                "Shard {index} of {count} is done. When all are: flowbound merge {folder} --out {folder}"
            ));
            return Ok(());
        }
        let tables = Tables::prepare(&mut Outputs::default(), &self.out)?;
        let ended = self.study.run(study, Some(&self.out.join(RUNS)))?;
        finish([tables.write(&ended.results), print(ended.results.report()), ended.verdict()])
    }
}

pub fn create_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder).map_err(|error| {
        let why = if folder.is_file() { "it is a file".into() } else { error.to_string() };
        Failure::input(format_args!("cannot use {} as a folder: {why}", folder.display()))
    })
}

/// The files that are made from the runs.
pub struct Tables {
    table2: Output,
    tests: Output,
}

impl Tables {
    pub fn prepare(outputs: &mut Outputs, folder: &Path) -> Result<Self, Failure> {
        let table2 = outputs.prepare(&folder.join("table2.csv"))?;
        Ok(Self { table2, tests: outputs.prepare(&folder.join("tests.csv"))? })
    }

    pub fn write(&self, results: &Results) -> Result<(), Failure> {
        self.table2.write(results.table2_csv().unwrap_or_default())?;
        self.tests.write(results.tests_csv())
    }
}
