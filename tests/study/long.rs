//! Stopping, resuming, shards and merging.

use std::fs;
use std::process::{Child, Stdio};

use flowbound::study::Results;

use crate::{Desk, PROGRAM, has};

const STUDY: &str = "compare shops --methods lr-dr,milp";

/// Starts a study, and returns once `file` holds this many runs.
fn start(desk: &Desk, line: &str, file: &str, runs: usize) -> Child {
    let mut command = desk.command(PROGRAM, &format!("{line} -o {file}"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while !Results::read(desk.path(file)).is_ok_and(|saved| saved.records().len() >= runs) {
        assert_eq!(child.try_wait().unwrap(), None, "the study ended early");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child
}

/// Two small shops, then one that `milp` cannot finish, so the study is surely under way.
fn start_endless(desk: &Desk) -> Child {
    desk.add_shop("shop3", 40, 0);
    start(desk, "compare shops --methods milp --threads 1", "r.csv", 2)
}

#[test]
fn a_killed_study_resumes_to_the_rows_of_an_unbroken_one() {
    let desk = Desk::with_shops(30);
    desk.ok(&format!("{STUDY} -o whole.csv"));
    let mut child = start(&desk, &format!("{STUDY} --threads 1"), "r.csv", 3);
    child.kill().unwrap();
    child.wait().unwrap();

    let saved = desk.read("r.csv");
    desk.ok(&format!("{STUDY} -o r.csv --resume"));
    assert_eq!(desk.untimed("r.csv"), desk.untimed("whole.csv"));
    // The saved runs were not done again: they keep their seconds.
    saved.lines().for_each(|line| has(&desk.read("r.csv"), line));
}

#[test]
fn a_file_cut_at_any_byte_keeps_exactly_its_whole_rows() {
    let desk = Desk::with_shops(2);
    desk.add_shop("Säge,\"1\"\n2", 2, 0);
    desk.ok(&format!("{STUDY} -o whole.csv"));
    let (whole, all) = (desk.read("whole.csv"), Results::read(desk.path("whole.csv")).unwrap());
    assert_eq!(all.runs_csv(), whole);
    for end in 0..whole.len() {
        let part = &whole.as_bytes()[..end];
        fs::write(desk.path("r.csv"), part).unwrap();
        let rows = part.iter().filter(|&&byte| byte == b'\n').count().saturating_sub(1);
        assert_eq!(Results::read(desk.path("r.csv")).unwrap().records(), &all.records()[..rows]);
    }
    for ending in ["", "\n", "\0\0\0"] {
        desk.write("r.csv", &format!("{}{ending}", &whole[..whole.len() - 30]));
        has(&desk.ok(&format!("{STUDY} -o r.csv --resume")).err, "5 of 6 runs");
        assert_eq!(desk.untimed("r.csv"), desk.untimed("whole.csv"));
    }
}

#[cfg(unix)]
#[test]
fn a_signal_keeps_the_ended_runs_and_drops_the_one_under_way() {
    for signal in ["INT", "TERM"] {
        let desk = Desk::with_shops(2);
        let child = start_endless(&desk);
        let kill = format!("kill -{signal} {}", child.id());
        assert!(desk.command("sh", "-c").arg(kill).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        has(&String::from_utf8_lossy(&output.stdout), "shop2.csv");
        has(&String::from_utf8_lossy(&output.stderr), "stopped after 2 of 3 runs");
        assert_eq!(desk.column("r.csv", "stopped_by"), ["proof"; 2]);
    }
}

#[cfg(unix)]
#[test]
fn unfinished_work_is_not_lost_by_accident() {
    let (desk, line) = (Desk::with_shops(2), "compare shops/shop1.csv --methods lr-dr -o r.csv");
    let mut child = start_endless(&desk);
    let second = desk.command(PROGRAM, &format!("{line} --restart")).output().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    has(&String::from_utf8_lossy(&second.stderr), "in use by another study");

    desk.refuses(line, "2 of the 3 runs of an unfinished study");
    desk.ok(&format!("{line} --restart"));
    desk.ok(line);
    assert_eq!(desk.column("r.csv", "method"), ["lr-dr"]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_whole_rows_to_resume_from() {
    let desk = Desk::with_shops(8);
    let limited = format!("ulimit -f 2; exec \"$0\" {STUDY} -o r.csv");
    let output = desk.command("sh", "-c").args([&limited, PROGRAM]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    has(&String::from_utf8_lossy(&output.stderr), "--resume");
    assert!(desk.read("r.csv").ends_with('\n') && desk.rows("r.csv").len() < 16);
    desk.ok(&format!("{STUDY} -o r.csv --resume"));
    assert_eq!(desk.rows("r.csv").len(), 16);
}

#[test]
fn resume_refuses_another_study_and_leaves_its_file_alone() {
    let desk = Desk::with_shops(2);
    desk.ok(&format!("{STUDY} -o r.csv"));
    let saved = desk.read("r.csv");
    let refuses = |line: &str, cause| desk.refuses(&format!("{line} -o r.csv --resume"), cause);
    refuses(&format!("{STUDY} --seed 4"), "seed=0, not seed=4");
    refuses(&format!("{STUDY} --time-limit 9"), "time-limit=600, not time-limit=9");
    refuses(&format!("{STUDY} --pi 0.5"), "pi=1, not pi=0.5");
    refuses(&format!("{STUDY} --tighten"), "not tighten");
    refuses(&format!("{STUDY} --variants paper"), "lr-dr:sound is not among the methods");
    refuses(&format!("{STUDY} --shard 1/2"), "shop2.csv is in another shard");
    refuses("compare shops/shop1.csv --methods lr-dr,milp", "shop2.csv is not among");
    desk.add_shop("shop2", 3, 99);
    refuses(STUDY, "shop2.csv has changed");
    assert_eq!(desk.read("r.csv"), saved);

    desk.write("r.csv", &saved.replace(",1\n", ",2\n"));
    refuses(STUDY, "this is format 2");
    desk.write("r.csv", &saved.replacen("lr-dr", "lr-xx", 1));
    refuses(STUDY, "line 2");
    desk.write("r.csv", "name,phone\n");
    refuses(STUDY, "not a file of runs");
}

#[test]
fn a_study_can_grow_and_move() {
    let desk = Desk::with_shops(2);
    desk.ok("compare shops --methods milp -o r.csv");
    desk.add_shop("shop0", 3, 0);
    desk.ok(&format!("{STUDY} -o whole.csv"));
    fs::rename(desk.path("shops"), desk.path("moved")).unwrap();
    let said = desk.ok("compare ./moved/ --methods lr-dr,milp --threads 3 -o r.csv --resume");
    has(&said.err, "2 of 6 runs");
    assert_eq!(desk.untimed("r.csv"), desk.untimed("whole.csv"));

    desk.add_shop("shop1", 3, 99);
    has(&desk.ok("compare moved shops --methods lr-dr,milp -o r.csv --resume").err, "6 of 8 runs");
    assert_eq!(desk.column("r.csv", "instance")[5..7], ["moved/shop2.csv", "shops/shop1.csv"]);
}

#[test]
fn three_shards_under_gnu_parallel_give_the_rows_of_an_unbroken_study() {
    let desk = Desk::with_shops(7);
    desk.write("shops/bad.csv", "no shop");
    desk.ok(&format!("{STUDY} -o whole.csv --tests whole-tests.csv"));

    let shard = format!("{STUDY} --threads 1 --shard {{}}/3 -o shard-{{}}.csv --resume ::: 1 2 3");
    let mut parallel = desk.command("parallel", "--plain --quote");
    parallel.env("PARALLEL_HOME", desk.path("")).arg(PROGRAM).args(shard.split(' '));
    if crate::common::tool(&["parallel"], "--version", "running shards side by side").is_some() {
        let output = parallel.output().unwrap();
        assert!(output.status.success(), "{output:?}");
    } else {
        for index in 1..=3 {
            desk.ok(&format!("{STUDY} --shard {index}/3 -o shard-{index}.csv"));
        }
    }
    assert_eq!([1, 2, 3].map(|i| desk.rows(&format!("shard-{i}.csv")).len()), [6, 6, 4]);
    desk.ok("merge shard-3.csv shard-1.csv shard-2.csv -o r.csv --tests tests.csv");
    assert_eq!(desk.untimed("r.csv"), desk.untimed("whole.csv"));
    assert_eq!(desk.untimed("tests.csv"), desk.untimed("whole-tests.csv"));
}

#[test]
fn merge_refuses_missing_and_foreign_runs() {
    let desk = Desk::with_shops(2);
    for index in 1..=3 {
        desk.ok(&format!("{STUDY} --shard {index}/3 -o {index}.csv"));
    }
    desk.ok(&format!("{STUDY} --shard 2/3 --seed 5 -o seed.csv"));
    desk.add_shop("shop1", 3, 99);
    desk.ok(&format!("{STUDY} --shard 2/3 -o changed.csv"));
    for (files, cause) in [
        ("1.csv 3.csv", "2 of the study's 4 runs are missing"),
        ("3.csv", "no runs"),
        ("1.csv seed.csv", "seed=5, not seed=0"),
        ("1.csv changed.csv", "another study"),
        ("1.csv shops/shop1.csv", "not a file of runs"),
    ] {
        desk.refuses(&format!("merge {files} -o r.csv"), cause);
    }
    desk.refuses("merge 1.csv 2.csv -o 1.csv", "is an input");
    assert!(!desk.path("r.csv").exists());

    has(&desk.ok("merge 1.csv --partial -o part.csv").err, "missing");
    desk.ok("merge part.csv 1.csv 2.csv 3.csv -o r.csv");
    assert_eq!(desk.column("r.csv", "run"), ["1", "2", "3", "4"]);
}

/// On shops of this size, HiGHS is still building or presolving long after the limit.
#[cfg(target_os = "linux")]
#[test]
fn no_more_solvers_are_alive_than_threads_when_every_run_hits_its_limit() {
    let desk = Desk::new();
    (1..=8).for_each(|seed| desk.add_shop(&format!("shop{seed}"), 120, seed));
    let line = "compare shops --methods milp --bare --time-limit 0.03 --threads 2 -o r.csv";
    let mut command = desk.command(PROGRAM, line);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let (threads, mut most) = (format!("/proc/{}/task", child.id()), 0);
    while child.try_wait().unwrap().is_none() {
        // Listing and reading take time, so a solver counts only if it is there before and after.
        let listed: Vec<_> = fs::read_dir(&threads).into_iter().flatten().flatten().collect();
        let is_solver = |thread: &&fs::DirEntry| {
            fs::read_to_string(thread.path().join("comm")).is_ok_and(|name| name == "highs\n")
        };
        most = most.max(listed.iter().filter(is_solver).count());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    assert_eq!(desk.column("r.csv", "stopped_by"), ["time"; 8]);
    assert!((1..=2).contains(&most), "{most} solvers were alive at once");
}
