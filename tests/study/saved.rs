//! Files of runs: those that the last release saved, and how names are written in new ones.

use std::fs;
use std::path::Path;

use crate::{Desk, PROGRAM, Row, has};

const STUDY: &str = "compare shops --methods lr-dr,milp";
const MARK: char = '\u{feff}';

/// The shops of the saved studies, and these files of `saved/`.
fn desk_with(files: &[&str]) -> Desk {
    let (desk, saved) =
        (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/study/saved"));
    (1..).zip(["Säge", "a;=1+1", "shop3"]).for_each(|(seed, name)| desk.add_shop(name, 3, seed));
    for file in files {
        fs::create_dir_all(desk.path(file).parent().unwrap()).unwrap();
        fs::copy(saved.join(file), desk.path(file)).unwrap();
    }
    desk
}

fn figures(desk: &Desk, file: &str) -> Vec<[String; 5]> {
    let columns = ["run", "method", "makespan", "lower_bound", "study"];
    desk.rows(file).iter().map(|row| columns.map(|column| row[column].clone())).collect()
}

#[test]
fn a_study_of_the_release_opens_and_resumes() {
    let desk = desk_with(&["whole.csv", "unfinished.csv"]);
    has(&desk.ok("merge whole.csv").out, "a;=1+1.csv");
    let (whole, seconds) = (figures(&desk, "whole.csv"), desk.column("whole.csv", "seconds"));

    desk.refuses(&format!("{STUDY} -o unfinished.csv --resume --bare"), "not bare");
    has(&desk.ok(&format!("{STUDY} -o unfinished.csv --resume")).err, "3 of 6 runs");
    assert_eq!(figures(&desk, "unfinished.csv"), whole);
    assert_eq!(desk.column("unfinished.csv", "seconds")[..3], seconds[..3]);
    let is_old = |row: &Row| row["schedule_source"].is_empty() && row["bound_source"].is_empty();
    let old: Vec<bool> = desk.rows("unfinished.csv").iter().map(is_old).collect();
    assert_eq!(old, [true, true, true, false, false, false]);
}

#[test]
fn a_reproduction_of_the_release_resumes() {
    let desk = desk_with(&["table2/runs.csv"]);
    let said = desk.ok("reproduce --problems 14,19 --seed 3 --replicates 1 --out table2 --resume");
    has(&said.err, "6 of 10 runs");
    has(&said.out, "not saved");
    let own = desk.column("table2/table2.csv", "lr_strong_own_optimal_of_10");
    assert!(own[0].is_empty() && !own[1].is_empty(), "{own:?}");
}

/// One shard was stopped. The merging job of the documented recipe must still leave a result.
#[cfg(unix)]
#[test]
fn the_slurm_recipe_merges_a_stopped_shard_and_then_the_finished_one() {
    let desk = desk_with(&["whole.csv", "shards/1.csv", "shards/2.csv"]);
    let mut lines = include_str!("../../docs/studies.md").lines();
    let recipe = lines.find(|line| line.contains("--dependency")).unwrap();
    has(recipe, "afterany:");
    let (_, job) = recipe.trim_end_matches('"').split_once("--wrap \"flowbound ").unwrap();

    has(&desk.ok(job).err, "2 of the study's 6 runs are missing");
    assert_eq!(desk.rows("results.csv").len(), 4);
    desk.ok(&format!("{STUDY} --shard 1/2 -o shards/1.csv --resume"));
    desk.ok(job);
    assert_eq!(figures(&desk, "results.csv"), figures(&desk, "whole.csv"));
}

#[test]
fn names_stay_text_and_a_marked_file_is_still_known_for_a_result() {
    let (desk, line) = (desk_with(&[]), format!("{STUDY} -o shops/r.csv --resume"));
    desk.ok(&line);
    let text = desk.read("shops/r.csv");
    assert!(text.starts_with(MARK));
    has(&text, "\n\"a;'=1+1.csv\",");
    has(&desk.ok(&line).err, "6 of 6 runs");
    assert_eq!(desk.read("shops/r.csv"), text);
    has(&desk.ok("compare shops --methods lr-dr").err, "Runs to do: 3");

    assert!(!desk.ok("compare shops/shop3.csv --methods lr-dr -o -").out.contains(MARK));
}

#[cfg(unix)]
#[test]
fn a_study_that_is_cut_short_has_its_mark_too() {
    let desk = desk_with(&[]);
    let limited = format!("ulimit -f 2; exec \"$0\" {STUDY} --threads 1 -o r.csv");
    let output = desk.command("sh", "-c").args([&limited, PROGRAM]).output().unwrap();
    assert!(!output.status.success() && desk.read("r.csv").starts_with(MARK));
}
