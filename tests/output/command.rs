//! The command's contract: its JSON, its exit codes, and the files that it writes or leaves alone.

use std::fs::File;

use crate::desk::{Desk, Ended, PLAN, SHOP};

#[test]
fn the_json_result_has_the_documented_fields() {
    let result = Desk::new().run("solve shop.csv --json").succeeded().json();
    let expected = serde_json::json!({
        "format": 1, "method": "auto", "variant": null, "status": "optimal", "stopped_by": "proof",
        "makespan": 21.5, "lower_bound": 21.5, "gap_percent": 0.0, "lagrangian_value": null,
        "warnings": [],
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(result.get(field), Some(value), "{field}");
    }
    assert!(result["iterations"].is_u64() && result["seconds"].is_number());
    assert!(result["bound_reason"]["argument"].is_string());
    assert!(result["bound_reason"]["text"].as_str().unwrap().contains("needs at least 21.5"));
    let first = serde_json::json!({"job": "Table", "stage": "Cut", "machine": "Saw A", "start": 0, "end": 12});
    assert_eq!(result["schedule"][0], first);
}

#[test]
fn the_terminal_shows_the_figures_and_each_machine() {
    let Ended { out, err, .. } = Desk::new().run("solve shop.csv").succeeded();
    assert!(out.starts_with("Makespan     21.5 (optimal)\nLower bound  21.5\n"), "{out}");
    let booth = out.lines().find(|line| line.contains("Booth")).unwrap();
    assert!(["72%", "[Chair=", "[Table="].iter().all(|part| booth.contains(part)), "{out}");
    assert_eq!(err.lines().count(), 1, "only what was read, and no progress: {err}");
}

#[test]
fn one_run_writes_every_output() {
    let desk = Desk::new();
    desk.run("solve shop.csv -o plan.csv --trace trace.csv --gantt g.html --plot p.svg")
        .succeeded();
    assert_eq!(desk.files(), ["g.html", "p.svg", "plan.csv", "shop.csv", "trace.csv"]);
    assert_eq!(desk.read("plan.csv"), PLAN);
    let trace = desk.read("trace.csv");
    assert!(trace.starts_with("iteration,seconds,makespan,lower_bound,gap_percent,"), "{trace}");
    assert!(trace.ends_with(",21.5,21.5,0,,\n"), "{trace}");
    assert!(desk.read("g.html").contains("lower bound 21.5"));
    assert!(desk.read("p.svg").contains("Makespan 21.5, lower bound 21.5"));
}

#[test]
fn the_trace_of_a_lagrangian_method_has_a_row_per_iteration() {
    let desk = Desk::with_jobs(4);
    let command =
        "solve shop.csv -m lr-dr --iterations 3 --trace trace.json --plot plot.html --json";
    let result = desk.run(command).succeeded().json();
    let file: serde_json::Value = serde_json::from_str(&desk.read("trace.json")).unwrap();
    let rows = file["trace"].as_array().unwrap();
    assert_eq!(rows.iter().map(|row| &row["iteration"]).collect::<Vec<_>>(), [1, 2, 3]);
    assert_eq!((&rows[2]["lower_bound"], &rows[2]["pi"]), (&result["lower_bound"], &1.0.into()));
    assert!(desk.read("plot.html").contains("L(u)"));
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let desk = Desk::new();
    let shop = File::open(desk.path("shop.csv")).unwrap();
    let ended = Ended::from(desk.command("solve - -o - -q").stdin(shop).output().unwrap());
    assert_eq!((ended.out.as_str(), ended.err.as_str()), (PLAN, ""));
}

#[test]
fn bad_arguments_and_input_exit_2_and_write_nothing() {
    let desk = Desk::new();
    desk.write("typo.csv", SHOP.replace("15.5", "1O"));
    for (arguments, cause) in [
        ("typo.csv", "1O"),
        ("absent.csv", "absent.csv"),
        ("shop.csv --time-limit -1", "--time-limit"),
        ("shop.csv --time-limit nan", "--time-limit"),
        ("shop.csv --threads 0", "--threads"),
        ("shop.csv --gap -1", "--gap"),
        ("shop.csv --method lr-sp --pi 2", "--pi"),
        ("shop.csv --method best", "lr-strong"),
        ("shop.csv --gantt chart.png", ".svg or .html"),
        ("shop.csv --trace plan.csv", "two outputs"),
        ("shop.csv --json --trace -", "standard output"),
        ("shop.csv --start typo.csv", "start"),
    ] {
        let ended = desk.run(&format!("solve {arguments} -o plan.csv")).failed(2, cause);
        assert_eq!(ended.out, "");
        assert_eq!(desk.files(), ["shop.csv", "typo.csv"]);
    }
}

#[test]
fn an_unwritable_path_is_reported_before_solving() {
    let desk = Desk::new();
    for (flag, cause) in [
        ("-o none/plan.csv", "its folder does not exist"),
        ("--gantt none/chart.svg", "its folder does not exist"),
        ("--plot .", "a folder"),
        ("--trace shop.csv/trace.csv", "cannot write"),
        ("-o plan.pdf", ".xlsx"),
    ] {
        let ended = desk.run(&format!("solve shop.csv -v {flag}")).failed(2, cause);
        assert!(!ended.err.contains("makespan"), "{ended:?}");
    }
}

#[test]
fn the_input_is_never_written_over() {
    let desk = Desk::new();
    desk.write("plan.csv", PLAN);
    let mut commands = vec![
        "solve shop.csv -o shop.csv",
        "solve shop.csv --trace ./shop.csv",
        "solve shop.csv --start plan.csv -o plan.csv",
        "convert shop.csv -o shop.csv",
    ];
    #[cfg(unix)]
    {
        std::fs::hard_link(desk.path("shop.csv"), desk.path("twin.csv")).unwrap();
        std::os::unix::fs::symlink("shop.csv", desk.path("link.svg")).unwrap();
        commands.extend(["solve shop.csv -o twin.csv", "check shop.csv plan.csv --gantt link.svg"]);
    }
    for command in commands {
        desk.run(command).failed(2, "never written over");
        assert_eq!([desk.read("shop.csv"), desk.read("plan.csv")], [SHOP, PLAN]);
    }
}

#[test]
fn names_are_no_formulas_and_no_escape_codes() {
    let desk = Desk::new();
    let shop = SHOP.replace("Table", "=1+1").replace("Booth", "B\u{1b}[2J\u{9b}");
    desk.write("shop.csv", shop);
    desk.write("other.csv", PLAN.replace("Table", "T\u{1b}[2J"));
    for command in
        ["solve shop.csv -o plan.csv -vv", "solve shop.csv --json", "check shop.csv other.csv"]
    {
        let Ended { out, err, .. } = desk.run(command);
        assert!(out.contains("[2J") && !(out + &err).contains(['\u{1b}', '\u{9b}']), "{command}");
    }
    assert!(desk.read("plan.csv").contains("\n'=1+1,Cut,"));
}

#[test]
fn convert_goes_between_the_formats() {
    let desk = Desk::new();
    desk.write("plan.csv", PLAN);
    for (name, original, wide) in [("shop", SHOP, "--wide"), ("plan", PLAN, "")] {
        desk.run(&format!("convert {name}.csv -o a.json")).succeeded();
        desk.run("convert a.json -o b.xlsx").succeeded();
        desk.run(&format!("convert b.xlsx -o c.csv {wide}")).succeeded();
        assert_eq!(desk.run("convert c.csv -o -").succeeded().out, original);
        desk.write("typo.csv", original.replace("12", "1O"));
        desk.run("convert typo.csv -o -").failed(2, "\"1O\" is not a time");
    }
}

#[test]
fn a_table_keeps_the_order_of_stages_and_convert_warns_of_what_it_loses() {
    let desk = Desk::new();
    let shop = r#"{"format": 1, "jobs": [{"name": "J1", "times": [[5], [0.30000000000000004]]}],
        "stages": [{"name": "S2", "machines": ["M"]}, {"name": "S1", "machines": ["M"]}]}"#;
    desk.write("shop.json", shop);
    let Ended { out, err, .. } = desk.run("convert shop.json -q -o -").succeeded();
    assert_eq!(out, "job,stage,machine,time,stage order\nJ1,S2,M,5,1\nJ1,S1,M,0.3,2\n");
    assert_eq!(err, "");
    desk.write("shop.json", shop.replace("J1", "J1 "));
    assert!(
        desk.run("convert shop.json -o -")
            .succeeded()
            .err
            .contains("not read back as the same shop")
    );
}

#[test]
fn a_faulty_json_shop_is_refused_with_its_cause() {
    let desk = Desk::new();
    desk.run("convert shop.csv -o shop.json").succeeded();
    let shop = desk.read("shop.json");
    for (old, new, cause) in [
        ("\"format\": 1", "\"format\": 2", "format 2"),
        ("15.5", "-3", "time -3: a time cannot be negative at line"),
        ("15.5", "0", "write null"),
        ("15.5", "1e-9", "decimals"),
        (", 15.5", "", "1 times for the 2 machines"),
        ("Chair", "Table", "listed twice"),
        ("\"Chair\"", "\"Chair\", \"colour\": 9", "unknown field `colour`"),
    ] {
        desk.write("bad.json", shop.replace(old, new));
        desk.run("solve bad.json").failed(2, cause);
    }
}

#[test]
fn each_command_has_an_example_and_is_completed() {
    let desk = Desk::new();
    let help = desk.run("--help").succeeded().out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries =
        listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names: Vec<_> = entries.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"solve"), "{help}");
    let script = desk.run("completions bash").succeeded().out;
    for name in names.into_iter().filter(|&name| name != "help") {
        let help = desk.run(&format!("{name} --help")).succeeded().out;
        assert!(
            help.contains("Example") && help.contains(&format!("  flowbound {name}")),
            "{help}"
        );
        assert!(script.contains(&format!("flowbound,{name})")), "{name}");
    }
}
