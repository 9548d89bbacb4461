//! Rules through files: round trips, starting schedules, decimals and awkward names.

use flowbound::formats::{OutputFormat, ReadOptions, parse_instance, write_instance};
use flowbound::{Instance, Rule};
use serde_json::{Value, json};

use crate::desk::{AWKWARD, Desk};
use crate::{PLANT, desk_with, setups};

const FINE: &str = r#"{"format": 1,
  "stages": [{"name": "Cut", "machines": ["A", "B"], "buffer": 0, "max_wait": 7.000001},
             {"name": "Bake", "machines": ["Oven"], "pause": false}],
  "jobs": [{"name": "J1", "times": [[1.5, 2], [3]], "family": "red", "release": 0.25},
           {"name": "J2", "times": [[null, 2], [1]]}],
  "setups": [{"stage": "Cut", "machines": ["B"], "families": ["red", "J2"], "times": [1, 2], "first": [0, 0.5], "needs_job": true}],
  "transfers": [{"family": "red", "from_stage": "Cut", "from_machine": "A", "to_stage": "Bake", "to_machine": "Oven", "time": null}],
  "breaks": [{"machine": "B", "start": 4, "end": 5.5, "every": 24}]}"#;

fn read(bytes: &[u8]) -> Instance {
    parse_instance(bytes, "shop", &ReadOptions::default()).unwrap().into_instance()
}

#[test]
fn json_keeps_every_rule() {
    for text in [PLANT, FINE] {
        let shop = read(text.as_bytes());
        assert_eq!(shop.rules_in_force(), Rule::ALL);
        let written = write_instance(&shop, OutputFormat::Json).unwrap();
        assert_eq!(read(&written), shop);
        let [before, after] = [text.as_bytes(), &written].map(serde_json::from_slice::<Value>);
        assert_eq!(before.unwrap(), after.unwrap());
    }
}

#[test]
fn the_manual_shows_a_shop_with_every_rule() {
    let example = include_str!("../../docs/rules.md").split("```").nth(1).unwrap();
    assert_eq!(read(example.trim_start_matches("json").as_bytes()).rules_in_force(), Rule::ALL);
}

#[test]
fn a_result_in_any_format_is_checked_converted_and_continued() {
    let desk = Desk::new();
    desk.write("plant.json", PLANT);
    for file in ["plan.csv", "plan.json", "plan.xlsx"] {
        let first = desk.run(&format!("solve plant.json -t 0 --json -o {file}")).succeeded().json();
        let checked = desk.run(&format!("check plant.json {file} --json")).succeeded().json();
        assert_eq!(checked["makespan"], first["makespan"]);
        let table = desk.run(&format!("convert {file} -o -")).succeeded().out;
        assert_eq!(table, desk.read("plan.csv"));
        let next = desk.run(&format!("solve plant.json -t 0 --json --start {file}")).succeeded();
        assert!(next.json()["makespan"].as_f64() <= first["makespan"].as_f64());
    }
}

#[test]
fn decimals_stay_exact() {
    let desk = desk_with(json!({
        "setups": setups("Paint", json!([[0, 0.1], [0.7, 0]])),
        "transfers": [{"time": 0.2}],
        "breaks": [{"stage": "Paint", "start": 25, "end": 25.000001}],
    }));
    let ended = desk.run("solve shop.json --json").succeeded();
    assert!(ended.out.contains(r#""makespan": 30.300001,"#), "{ended:?}");
    assert!(ended.out.contains(r#""busy": 20, "setup": 0.1, "blocked": 0, "break": 0.000001"#));
}

#[test]
fn awkward_names_stay_text() {
    let job = |name| json!({"name": name, "family": format!("{name}!"), "times": [[3], [5]]});
    let families: Vec<_> = AWKWARD.iter().map(|name| format!("{name}!")).collect();
    let (stage, machine) = ("<script>\u{1b}[2J", "=1+1");
    let desk = desk_with(json!({
        "stages/0": {"name": stage, "machines": [machine], "buffer": 0},
        "jobs": AWKWARD.iter().map(job).collect::<Vec<_>>(),
        "setups": [{"stage": stage, "families": families, "times": vec![1; AWKWARD.len()]}],
        "breaks": [{"machine": machine, "start": 5, "end": 7, "every": 20}],
    }));
    let ended = desk.run("solve shop.json -t 0 -o plan.xlsx --gantt chart.svg").succeeded();
    desk.run("check shop.json plan.xlsx --gantt chart.html").succeeded();
    desk.run("convert shop.json -o copy.json").succeeded();
    let [shop, copy] = ["shop.json", "copy.json"].map(|file| read(desk.read(file).as_bytes()));
    assert_eq!(shop, copy);
    for text in [ended.out, ended.err, desk.read("copy.json")] {
        assert!(!text.contains('\u{1b}'));
    }
    for (chart, scripts) in [(desk.read("chart.svg"), 0), (desk.read("chart.html"), 1)] {
        assert!(chart.contains("Setup for &lt;script&gt;") && !chart.contains("<img"));
        assert!(chart.matches("<script").count() == scripts && !chart.contains('\u{1b}'));
    }
    let rows = crate::shown::sheet(&desk, "plan.xlsx", "Downtime");
    for name in ["=1+1", "007", "TRUE"] {
        assert!(rows.iter().any(|row| row[6] == calamine::Data::String(name.into())), "{name}");
    }

    let desk = desk_with(json!({"transfers": [{"family": stage, "time": 1}]}));
    desk.run("solve shop.json").failed(2, r"<script>\u{1b}[2J");
}
