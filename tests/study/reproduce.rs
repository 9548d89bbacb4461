use crate::{Desk, Row, has, number};

#[test]
fn the_table_follows_from_the_runs_and_stands_beside_the_published_one() {
    let desk = Desk::new();
    has(&desk.ok("reproduce --problems 14").out, "lr-dr:published");
    let (runs, table) = (desk.rows("reproduction/runs.csv"), desk.rows("reproduction/table2.csv"));
    assert_eq!((runs.len(), table.len()), (10 * 5, 1));
    let table = &table[0];
    assert_eq!(table["lr_sp_published_dg_percent"], "1.4");
    assert_eq!(table["lr_dr_published_seconds"], "233");

    for name in ["lr_sp_paper", "lr_sp_sound", "lr_dr_paper", "lr_dr_sound", "lr_strong"] {
        let own = |run: &&Row| {
            let label = format!("{}_{}", run["method"].replace('-', "_"), run["variant"]);
            label.trim_end_matches('_') == name
        };
        let agrees = |figure: &str, of: &dyn Fn(&Row) -> f64| {
            let sum: f64 = runs.iter().filter(own).map(of).sum();
            assert!(
                (number(table, &format!("{name}_{figure}")) - sum).abs() < 1e-5,
                "{name} {figure}"
            );
        };
        let bound = if name == "lr_strong" { "lower_bound" } else { "lagrangian_value" };
        agrees("dg_percent", &|run| 10.0 * (number(run, "makespan") / number(run, bound) - 1.0));
        agrees("optimal_of_10", &|run| f64::from(run["makespan"] == run["optimum"]));
        if name != "lr_strong" {
            agrees("l_above_optimum", &|run| {
                f64::from(number(run, bound) > number(run, "optimum") + 1e-3)
            });
        }
    }
    assert_eq!(
        [&table["lr_sp_sound_l_above_optimum"], &table["lr_dr_sound_l_above_optimum"]],
        ["0"; 2]
    );
    assert!(runs.iter().all(|run| number(run, "lower_bound") <= number(run, "optimum")));
    assert!(
        desk.column("reproduction/tests.csv", "note").iter().all(|note| note == "too few runs")
    );
}

#[test]
fn shards_merge_to_the_files_of_an_unbroken_run() {
    let (desk, line) = (Desk::new(), "reproduce --problems 14,19 --seed 3 --replicates 1");
    desk.ok(&format!("{line} --out whole"));
    for index in 1..=2 {
        desk.ok(&format!("{line} --threads 1 --shard {index}/2 --out parts"));
    }
    for _ in 0..2 {
        desk.ok("merge parts --out parts");
        for file in ["runs.csv", "table2.csv", "tests.csv"] {
            assert_eq!(
                desk.untimed(&format!("parts/{file}")),
                desk.untimed(&format!("whole/{file}"))
            );
        }
    }
    has(&desk.ok(&format!("{line} --out parts --resume")).err, "10 of 10 runs");
    desk.refuses("reproduce --problems 14,19 --seed 4 --out parts --resume", "another seed");
}

#[test]
fn a_bad_request_names_its_cause_and_writes_nothing() {
    let desk = Desk::new();
    desk.write("file", "");
    desk.refuses("reproduce --problems 21", "1 to 20");
    desk.refuses("reproduce --replicates 0", "from 1 to 10000");
    desk.refuses("reproduce --threads 0", "--threads");
    desk.refuses("reproduce --out file", "it is a file");
    assert!(!desk.path("reproduction").exists());
}
