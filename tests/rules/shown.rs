//! Setups, blocked time and breaks in charts, the summary, workbooks and JSON.

use calamine::{Data, DataType, Reader, Xlsx, open_workbook};
use flowbound::formats::{ChartFormat, write_gantt};
use flowbound::{Instance, Operation, Schedule, check};
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::desk::Desk;
use crate::{PLANT, desk_with, plan, setups};

pub fn sheet(desk: &Desk, file: &str, name: &str) -> Vec<Vec<Data>> {
    let mut book: Xlsx<_> = open_workbook(desk.path(file)).unwrap();
    book.worksheet_range(name).unwrap().rows().map(<[Data]>::to_vec).collect()
}

fn lines(rows: &[Vec<Data>]) -> Vec<String> {
    let line = |row: &Vec<Data>| row.iter().map(Data::to_string).collect::<Vec<_>>().join(",");
    rows.iter().map(line).collect()
}

/// The start and end of each element of a class in a chart.
fn spans(chart: &str, class: &str) -> Vec<(f64, f64)> {
    let span = |rest: &str| {
        let parts: Vec<_> = rest.splitn(4, '"').collect();
        (parts[0].parse().unwrap(), parts[2].parse().unwrap())
    };
    chart.split(&format!(r#"class="{class}" data-start=""#)).skip(1).map(span).collect()
}

#[test]
fn every_output_tells_the_same_story() {
    // Every optimal schedule uses the booth as this plan does.
    let desk = desk_with(json!({
        "stages/0/buffer": 0, "jobs/1/release": 10,
        "setups": setups("Paint", json!([[0, 5], [5, 0]])),
        "breaks": [{"stage": "Paint", "start": 15, "end": 30}],
    }));
    desk.write("plan.csv", plan([(0, 10), (10, 35), (10, 20), (40, 50)]));
    for chart in ["chart.svg", "chart.html"] {
        desk.run(&format!("check shop.json plan.csv --gantt {chart}")).succeeded();
        let chart = desk.read(chart);
        let found = ["setup", "blocked", "break"].map(|class| spans(&chart, class));
        assert_eq!(found, [[(35.0, 40.0)], [(20.0, 40.0)], [(15.0, 30.0)]]);
        assert!(chart.contains("10 to 35 (10 of work, 15 of breaks)") && chart.contains("legend"));
    }

    let summary = desk.run("solve shop.json -o plan.xlsx").succeeded().out;
    assert!(summary.contains("Booth       2   40%    10%       0%    30%"), "{summary}");
    assert!(summary.contains("+ setup   x blocked   / break"), "{summary}");
    assert!(summary.contains("]///") && summary.contains("]+++"), "{summary}");
    let machines = lines(&sheet(&desk, "plan.xlsx", "Machines"));
    assert!(machines[0].ends_with("utilisation %,setup,setup %,blocked,blocked %,break,break %"));
    assert_eq!(machines[2], "Paint,Booth,2,20,40,5,10,0,0,15,30");
    let downtime = lines(&sheet(&desk, "plan.xlsx", "Downtime"));
    assert!(downtime.contains(&"Paint,Booth,break,15,30,15,,".into()), "{downtime:?}");
    assert_eq!(downtime.last().unwrap(), "Paint,Booth,setup,35,40,5,B,A");
}

#[test]
fn no_moment_is_counted_twice() {
    let desk = Desk::new();
    desk.write("plant.json", PLANT);
    let result = desk.run("solve plant.json -t 0 --json").succeeded().json();
    for machine in result["machines"].as_array().unwrap() {
        let times = ["busy", "setup", "blocked", "break"].map(|it| machine[it].as_f64().unwrap());
        assert!(Some(times.iter().sum()) <= result["makespan"].as_f64(), "{machine}");
    }
    let plain = desk.run("solve shop.csv --json").succeeded().json();
    assert!(plain.get("machines").is_none() && plain.get("downtime").is_none());
}

#[test]
fn countless_breaks_are_summed_and_not_listed() {
    let breaks = json!([{"start": 3, "end": 4, "every": 4}]);
    let desk = desk_with(json!({"breaks": breaks, "jobs/1/release": 4e11}));
    let ended = desk.run("solve shop.json -t 0 -o plan.xlsx --gantt chart.svg").succeeded();
    assert!(ended.out.contains("25%"), "{ended:?}");
    let chart = desk.read("chart.svg");
    assert!(chart.len() < 100_000 && chart.contains("too many to draw"));
    let rows = sheet(&desk, "plan.xlsx", "Downtime");
    let listed: f64 = rows.iter().filter_map(|row| row[5].as_f64()).sum();
    let totals = sheet(&desk, "plan.xlsx", "Machines");
    assert_eq!(listed, totals.iter().filter_map(|row| row[5].as_f64()).sum::<f64>());
    assert!(rows.len() < 60_000 && listed > 1e11);
}

/// A job is shown as blocked only until the last moment at which the buffer is full, and never so
/// briefly that the buffer overflows or so long that its machine is needed.
#[test]
fn a_job_blocks_its_machine_only_while_the_buffer_cannot_take_it() {
    let mut blocked_in_all = 0;
    for seed in 0..600 {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        let (mut shop, room) = (Instance::builder(), random.random_range(0..3));
        let (mut operations, mut waits) = (Vec::new(), Vec::new());
        for j in 0..6 {
            // Each saw cuts two jobs, and each job has a booth to itself.
            let (job, saw) = (format!("J{j}"), format!("Saw {}", j / 2));
            let end: u32 = 6 * (j % 2) + random.random_range(1..7);
            let departs = end + random.random_range(0..9);
            for (stage, machine, start) in [("Cut", &*saw, end - 1), ("Paint", &*job, departs)] {
                shop.add(&job, stage, machine, 1.into()).unwrap();
                let (start, end) = (start.into(), (start + 1).into());
                operations.push(Operation::new(&*job, stage, machine, start, end));
            }
            waits.push((f64::from(end), f64::from(departs)));
        }
        shop.buffer("Cut", room).unwrap();
        let (shop, schedule) = (shop.build().unwrap(), Schedule::from_iter(operations));
        if !check(&shop, &schedule).is_empty() {
            continue;
        }
        let chart = write_gantt(&shop, &schedule, None, ChartFormat::Svg);
        let mut blocked = spans(&chart, "blocked").into_iter();
        let mut stored = waits.clone();
        for j in (0..6).filter(|j| chart.contains(&format!("Blocked by J{j}"))) {
            stored[j].0 = blocked.next().unwrap().1;
            assert!(j % 2 == 1 || stored[j].0 < waits[j + 1].0, "seed {seed}");
        }
        let inside = |time: f64| stored.iter().filter(|it| it.0 < time && time < it.1).count();
        assert!((0..25).all(|time| inside(f64::from(time) + 0.5) <= room), "seed {seed}");
        for (leaves, _) in stored.iter().zip(&waits).filter(|(a, b)| a.0 > b.0) {
            assert_eq!(inside(leaves.0 - 0.5), room, "seed {seed}");
            blocked_in_all += 1;
        }
    }
    assert!(blocked_in_all > 200, "{blocked_in_all}");
}
