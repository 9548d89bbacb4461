//! `generate`, `compare`, `reproduce` and `merge`, run as a user runs them.

#[path = "../common/mod.rs"]
mod common;
mod compare;
mod generate;
mod goals;
mod long;
mod reproduce;
mod saved;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_flowbound");

/// A CSV row, by column.
type Row = BTreeMap<String, String>;

/// An empty folder to work in.
struct Desk(TempDir);

struct Said {
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With `shops/shop1.csv` and so on, each of three jobs.
    fn with_shops(count: usize) -> Self {
        let desk = Self::new();
        (1..=count).for_each(|seed| desk.add_shop(&format!("shop{seed}"), 3, seed));
        desk
    }

    fn add_shop(&self, name: &str, jobs: usize, seed: usize) {
        fs::create_dir_all(self.path("shops")).unwrap();
        self.ok(&format!(
            "generate --jobs {jobs} --machines 2,2 --seed {seed} -o shops/{name}.csv"
        ));
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command.args(line.split(' ')).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    #[track_caller]
    fn exits(&self, code: i32, line: &str) -> Said {
        let output = self.command(PROGRAM, line).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        assert_eq!(output.status.code(), Some(code), "{line}\n{out}{err}");
        Said { out, err }
    }

    #[track_caller]
    fn ok(&self, line: &str) -> Said {
        self.exits(0, line)
    }

    #[track_caller]
    fn refuses(&self, line: &str, cause: &str) {
        has(&self.exits(2, line).err, cause);
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    /// The rows without what depends on the clock.
    fn untimed(&self, name: &str) -> Vec<Row> {
        let mut rows = self.rows(name);
        rows.retain(|row| row.get("measure").is_none_or(|measure| measure != "seconds"));
        rows.iter_mut().for_each(|row| row.retain(|column, _| !column.ends_with("seconds")));
        assert!(!rows.is_empty());
        rows
    }

    fn column(&self, name: &str, column: &str) -> Vec<String> {
        self.rows(name).into_iter().map(|row| row[column].clone()).collect()
    }
}

#[track_caller]
fn has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}
