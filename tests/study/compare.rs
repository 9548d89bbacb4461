use std::fs;

use crate::{Desk, has, number};

#[test]
fn each_row_is_what_solve_gives() {
    let desk = Desk::with_shops(2);
    let said =
        desk.ok("compare shops --methods lr-dr,milp --variants sound,paper -o r.csv --tests t.csv");
    assert_eq!(desk.column("r.csv", "variant"), ["sound", "paper", "", "sound", "paper", ""]);
    for row in desk.rows("r.csv") {
        let (file, method, variant) = (&row["instance"], &row["method"], &row["variant"]);
        let variant =
            if variant.is_empty() { String::new() } else { format!(" --variant {variant}") };
        let solved =
            desk.ok(&format!("solve shops/{file} --json --threads 1 --method {method}{variant}"));
        let solved: serde_json::Value = serde_json::from_str(&solved.out).unwrap();
        for column in ["makespan", "lower_bound", "iterations"] {
            assert_eq!(solved[column].as_f64(), Some(number(&row, column)), "{column} of {row:?}");
        }
        assert_eq!(solved["status"], row["status"]);
    }
    has(&said.out, "lr-dr:paper");
    has(&said.out, "p paired");
    // Three pairs of methods on gap and seconds, and the two variants on DG; each by two tests.
    assert_eq!(desk.rows("t.csv").len(), 2 * (3 * 2 + 1));
}

#[test]
fn a_test_with_too_few_runs_or_no_variance_says_so() {
    let desk = Desk::with_shops(2);
    has(&desk.ok("compare shops/shop1.csv --methods milp,lr-dr").out, "too few runs");
    desk.write("shops/shop2.csv", &desk.read("shops/shop1.csv"));
    has(&desk.ok("compare shops --methods milp,lr-dr").out, "no variance");
}

#[test]
fn a_bad_file_is_reported_and_is_run_once_it_is_mended() {
    let (desk, line) = (Desk::with_shops(2), "compare shops --methods lr-dr -o r.csv --resume");
    desk.write("shops/bad.csv", "job,stage,machine,time\nJ1,S1,M1,1O\n");
    let said = desk.ok(line);
    has(&said.err, "bad.csv");
    has(&said.err, "1 of 3 runs failed");
    let before = desk.rows("r.csv");
    assert_eq!(before[0]["status"], "error");
    has(&before[0]["message"], "1O");

    desk.write("shops/bad.csv", "job,stage,machine,time\nJ1,S1,M1,10\n");
    desk.ok(line);
    let after = desk.rows("r.csv");
    assert_eq!(after[0]["makespan"], "10");
    assert_eq!(after[2]["seconds"], before[2]["seconds"]);
}

#[test]
fn a_folder_gives_its_instances_in_natural_order_and_nothing_else() {
    let desk = Desk::with_shops(2);
    fs::create_dir(desk.path("shops/sub")).unwrap();
    for name in ["shop10", "sub/shop1", "=1+1", ".hidden"] {
        desk.add_shop(name, 2, 0);
    }
    desk.write("shops/README.md", "Our shops");
    let line =
        "compare shops shops/shop1.csv --methods lr-dr -o shops/r.csv --tests shops/t.csv --resume";
    for _ in 0..2 {
        desk.ok(line);
        let names = ["'=1+1.csv", "shop1.csv", "shop2.csv", "shop10.csv", "sub/shop1.csv"];
        assert_eq!(desk.column("shops/r.csv", "instance"), names);
    }
}

#[test]
fn rows_can_go_to_standard_output() {
    let desk = Desk::with_shops(2);
    let said = desk.ok("compare shops --methods lr-dr:paper -o -");
    desk.write("r.csv", &said.out);
    assert_eq!(desk.column("r.csv", "variant"), ["paper"; 2]);
}

#[test]
fn a_bad_request_names_its_cause_and_writes_nothing() {
    let desk = Desk::with_shops(1);
    fs::create_dir(desk.path("empty")).unwrap();
    let shop = desk.read("shops/shop1.csv");
    for (line, cause) in [
        ("shops --methods tabu -o r.csv", "one of auto"),
        ("shops --methods milp:paper -o r.csv", "only lr-sp and lr-dr"),
        ("shops --shard 0/3 -o r.csv", "from 1 to N"),
        ("shops --pi 2 -o r.csv", "--pi"),
        ("shops --resume", "add -o FILE"),
        ("shops -o r.xlsx", ".csv"),
        ("shops -o nowhere/r.csv", "nowhere"),
        ("shops -o shops/shop1.csv", "is an input"),
        ("empty -o r.csv", "no instance files"),
        ("gone.csv lost.csv -o r.csv", "none of the 2 files"),
    ] {
        desk.refuses(&format!("compare {line}"), cause);
    }
    assert!(!desk.path("r.csv").exists());
    assert_eq!(desk.read("shops/shop1.csv"), shop);
}
