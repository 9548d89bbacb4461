//! Goals, due dates and late jobs in every output.

use calamine::{Data, Reader, Xlsx, open_workbook};
use flowbound::formats::{ChartFormat, OutputFormat, Report, write_instance};
use flowbound::{Instance, Objective, Settings, solve};
use serde_json::json;

use crate::desk::{AWKWARD, Desk};

/// One saw. `Rush` is late even alone, and one of `Heavy` and `Light` must be late too.
const DATED: &str = r#"{"format": 1, "stages": [{"name": "Cut", "machines": ["Saw"]}], "jobs": [
  {"name": "Stock", "times": [[20]], "weight": 0},
  {"name": "Light", "times": [[10]], "due": 15, "weight": 0.5},
  {"name": "Heavy", "times": [[10]], "due": 14, "weight": 4},
  {"name": "Rush", "times": [[2]], "due": -1.5}
]}"#;

fn dated() -> Desk {
    let desk = Desk::new();
    desk.write("shop.json", DATED);
    desk
}

pub fn sheet(desk: &Desk, file: &str, name: &str) -> Vec<String> {
    let mut book: Xlsx<_> = open_workbook(desk.path(file)).unwrap();
    let line = |row: &[Data]| row.iter().map(Data::to_string).collect::<Vec<_>>().join(",");
    book.worksheet_range(name).unwrap().rows().map(line).collect()
}

fn sheet_names(desk: &Desk, file: &str) -> Vec<String> {
    open_workbook::<Xlsx<_>, _>(desk.path(file)).unwrap().sheet_names()
}

#[test]
fn every_output_gives_the_value_of_each_goal() {
    let desk = dated();
    for (goal, name, value) in [
        ("tardiness", "Weighted tardiness", "7"),
        ("late-jobs", "Weighted late jobs", "1.5"),
        ("max-tardiness", "Max tardiness", "7"),
        ("flow-time", "Weighted flow time", "61"),
    ] {
        let files = "-o plan.xlsx --gantt chart.svg --plot plot.svg --trace trace.csv";
        let text = desk.run(&format!("solve shop.json --objective {goal} {files}")).succeeded().out;
        assert!(text.starts_with(&format!("{name} {value} (optimal)\n")), "{text}");
        assert!(!text.contains("--objective"), "{text}");
        let summary = sheet(&desk, "plan.xlsx", "Summary");
        for row in
            [format!("objective,{goal}"), format!("value,{value}"), format!("lower bound,{value}")]
        {
            assert!(summary.contains(&row), "{summary:?}");
        }
        let chart = desk.read("chart.svg");
        assert!(
            chart.contains(&format!(">{name} {value}, optimal<"))
                && !chart.contains("class=\"bound")
        );
        assert!(desk.read("plot.svg").contains(&format!(" {value}, lower bound {value}<")));
        assert!(desk.read("trace.csv").ends_with(&format!(",42,{value},0,,,{value}\n")));

        let checked =
            desk.run(&format!("check shop.json plan.xlsx --objective {goal} --json")).json();
        assert_eq!(
            (&checked["objective"], checked["value"].to_string()),
            (&json!(goal), value.into())
        );
        let again =
            desk.run(&format!("solve shop.json --objective {goal} --start plan.xlsx -t 0 --json"));
        assert!(again.err.contains(&format!("plan.xlsx: {goal} {value}\n")), "{again:?}");
        assert_eq!(again.json()["value"].to_string(), value);
    }
}

#[test]
fn the_table_by_job_is_the_same_everywhere() {
    let desk = dated();
    let files = "-o plan.xlsx --by-job jobs.csv --gantt chart.html";
    let text = desk.run(&format!("solve shop.json --objective tardiness {files}")).succeeded().out;
    let table = "\
Job    End   Due  Lateness  Weight
Light   22    15         7     0.5  late, but on time if alone
Rush     2  -1.5       3.5       1  late even alone, when it would end at 2
Heavy   12    14        -2       4
Stock   42                       0
";
    assert!(
        text.ends_with(table) && text.contains("2 of 3 missed, by up to 7; 1 job would"),
        "{text}"
    );
    let rows = [
        "job,end,due,lateness,weight,late,late_alone,end_alone",
        "Stock,42,,,0,no,,",
        "Light,22,15,7,0.5,yes,no,10",
        "Heavy,12,14,-2,4,no,,",
        "Rush,2,-1.5,3.5,1,yes,yes,2",
    ];
    assert_eq!(desk.read("jobs.csv").lines().collect::<Vec<_>>(), rows);
    assert_eq!(sheet(&desk, "plan.xlsx", "Jobs"), rows);
    let chart = desk.read("chart.html");
    assert_eq!([" data-due=\"", " data-late=\""].map(|it| chart.matches(it).count()), [3, 4]);

    let checked = desk.run("check shop.json plan.xlsx --by-job jobs.json").succeeded();
    assert!(checked.out.ends_with("Due dates: 2 of 3 missed.\n"), "{checked:?}");
    let listed: serde_json::Value = serde_json::from_str(&desk.read("jobs.json")).unwrap();
    assert_eq!(
        listed["jobs"],
        desk.run("solve shop.json --objective tardiness --json").json()["jobs"]
    );
    assert_eq!(listed["jobs"][3]["late_alone"], true);
}

#[test]
fn the_makespan_says_what_it_misses_and_a_goal_says_what_it_lacks() {
    let desk = dated();
    let text = desk.run("solve shop.json").succeeded().out;
    assert!(text.starts_with("Makespan     42 (optimal)\n"), "{text}");
    assert!(text.contains(" of 3 missed") && text.contains("--objective tardiness"), "{text}");

    let plain = desk.run("solve shop.csv --json").succeeded();
    assert!(plain.json().get("jobs").is_none() && !plain.err.contains("warning"));
    let undated = desk.run("solve shop.csv --objective late-jobs --plot plot.svg").succeeded();
    assert!(undated.err.contains("warning: the goal is late-jobs, but no job has a due date"));
    assert!(!desk.read("plot.svg").contains("NaN"));
    desk.run("solve shop.json --objective tardiness -m lr-sp").failed(2, "and not tardiness");
}

#[test]
fn a_gap_over_a_bound_of_zero_is_no_number() {
    let desk = Desk::new();
    let job = |n| json!({"name": format!("J{n}"), "times": [[10]], "due": 10});
    let (stages, jobs) =
        (json!([{"name": "S", "machines": ["M"]}]), (0..30).map(job).collect::<Vec<_>>());
    desk.write(
        "shop.json",
        json!({"objective": "tardiness", "stages": stages, "jobs": jobs, "format": 1}).to_string(),
    );
    let line = "solve shop.json -m milp --bare -t 0 -o plan.xlsx --trace trace.csv --plot plot.svg";
    let text = desk.run(line).succeeded().out;
    assert!(
        text.contains("open, as the bound is 0")
            && text.ends_with("and 10 more jobs, 9 of them late\n"),
        "{text}"
    );
    assert!(sheet(&desk, "plan.xlsx", "Summary").contains(&"gap %,".into()));
    assert!(desk.read("trace.csv").ends_with(",300,0,,,,4350\n"));
    assert!(desk.run(&format!("{line} --json")).json()["gap_percent"].is_null());
}

#[test]
fn each_machine_has_a_list_and_the_workbook_still_reads_back() {
    let desk = Desk::new();
    desk.run("solve shop.csv -o plan.xlsx").succeeded();
    assert_eq!(sheet_names(&desk, "plan.xlsx")[3..], ["1 Saw A", "2 Saw B", "3 Booth"]);
    let list = ["Cut: Saw B,,,,,", "no.,job,start,end,goes to,notes", "1,Chair,0,6,Paint: Booth,"];
    assert_eq!(sheet(&desk, "plan.xlsx", "2 Saw B"), list);

    let long =
        ["'[History]: a very long name/with\\all*that?'", "🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚🪚"];
    let awkward: Vec<String> = AWKWARD.iter().chain(&long).map(ToString::to_string).collect();
    let many = (0..1_100).map(|n| format!("M{n}")).collect();
    for (names, sheets) in [(awkward, 4 + AWKWARD.len() + long.len()), (many, 5)] {
        let mut shop = Instance::builder();
        for name in &names {
            shop.add(name, "stage", name, 2.into()).unwrap().due(name, 1.into()).unwrap();
        }
        desk.write(
            "shop.json",
            write_instance(&shop.build().unwrap(), OutputFormat::Json).unwrap(),
        );
        desk.run("solve shop.json -t 0 -o plan.xlsx").succeeded();
        assert_eq!(sheet_names(&desk, "plan.xlsx").len(), sheets);
        desk.run("check shop.json plan.xlsx").succeeded();
        let converted = desk.run("convert plan.xlsx -o -").succeeded();
        assert!(converted.out.starts_with("job,stage,machine,start,end\n"), "{converted:?}");
    }
}

#[test]
fn names_of_late_jobs_stay_text() {
    let mut shop = Instance::builder();
    for name in &AWKWARD[..20] {
        shop.add(name, "Cut", "Saw", 2.into()).unwrap().due(name, 1.into()).unwrap();
    }
    shop.objective(Objective::LateJobs);
    let instance = shop.build().unwrap();
    let outcome = solve(&instance, &Settings::default().with_iterations(1)).unwrap();
    let report = Report::new(&instance, &outcome);
    assert!(!report.summary(100).contains(['\u{1b}', '\t']));
    for format in [ChartFormat::Svg, ChartFormat::Html] {
        let chart = report.gantt(format);
        assert!(!["<script>alert", "<img", "\u{1b}"].iter().any(|it| chart.contains(it)));
    }
    let csv = flowbound::formats::write_jobs(report.jobs(), OutputFormat::Csv).unwrap();
    assert!(String::from_utf8(csv).unwrap().contains("\n'=1+1,"));
}
