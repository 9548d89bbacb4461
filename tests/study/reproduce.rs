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
        agrees("own_optimal_of_10", &|run| {
            f64::from(run["makespan"] == run["optimum"] && run["schedule_source"] == "repair")
        });
        let gap = |run: &Row| 100.0 * (number(run, "makespan") / number(run, bound) - 1.0);
        let mut gaps: Vec<f64> = runs.iter().filter(own).map(gap).collect();
        gaps.sort_by(f64::total_cmp);
        let median = number(table, &format!("{name}_median_dg_percent"));
        assert!((median - gaps[4].midpoint(gaps[5])).abs() < 1e-5, "{name}");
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

#[test]
fn drawn_shapes_can_run_bare_and_stand_beside_no_published_row() {
    let (desk, line) = (Desk::new(), "reproduce --table1 --bare --problems 1,2 --replicates 1");
    let said = desk.ok(&format!("{line} --out t"));
    let (runs, table) = (desk.rows("t/runs.csv"), desk.rows("t/table2.csv"));
    for (row, run) in table.iter().zip(runs.iter().step_by(5)) {
        assert_eq!([&row["jobs"], &row["machines"]], [&run["jobs"], &run["machines"]]);
        assert_eq!(row["lr_sp_published_dg_percent"], "");
    }
    assert_ne!(desk.column("t/table2.csv", "machines"), ["2 3 2", "3 2 3"]);
    for run in &runs {
        assert!(["listed", "repair"].contains(&run["schedule_source"].as_str()), "{run:?}");
        assert!(["listed", "milp"].contains(&run["optimum_schedule_source"].as_str()), "{run:?}");
    }
    // The published mean is that of all 20 rows, and the saved runs alone give the same report.
    has(said.out.lines().find(|line| line.starts_with("lr-sp:published")).unwrap(), "2.28");
    assert_eq!(desk.ok("merge t").out, said.out);
    desk.refuses("reproduce --problems 1,2 --out t --resume", "not among the instances");
}
