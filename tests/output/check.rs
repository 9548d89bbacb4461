//! `check` and `--start` on schedules as people keep them.

use rust_xlsxwriter::Workbook;

use crate::desk::{Desk, Ended, PLAN, SHOP};

const FEASIBLE: &str = "The schedule is feasible, and its makespan is 21.5.\n";

fn check(plan: impl AsRef<[u8]>) -> Ended {
    let desk = Desk::new();
    desk.write("plan", plan);
    desk.run("check shop.csv plan")
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_schedule_passes_however_it_was_saved() {
    let reordered = "Week 12,,,,,\n\nFinish,Start time (min),Machine,Note,Step,Order\n\
        12,0,saw a,rush,CUT,table \n21.5,13.5,Booth,,Paint,Table\n6,0,Saw B,,Cut,Chair\n\
        13.500000000000002,6,Booth,,Paint,Chair\n21.5,,,,,Makespan\n";
    let durations =
        PLAN.replace("end", "duration").replace(",21.5", ",8").replace("6,13.5", "6,7.5");
    let result = Desk::new().run("solve shop.csv --json").succeeded().out;
    let list = serde_json::from_str::<serde_json::Value>(&result).unwrap()["schedule"].to_string();
    for plan in [
        PLAN.replace(',', ";").replace('.', ",").replace('\n', "\r\n").into_bytes(),
        utf16(&PLAN.replace(',', "\t")),
        PLAN.replace('6', "۶").into(),
        reordered.into(),
        durations.into(),
        utf16(&result),
        result.into(),
        list.into(),
    ] {
        assert_eq!(check(&plan).succeeded().out, FEASIBLE);
    }
}

#[test]
fn each_violation_is_named() {
    for (old, new, words) in [
        ("13.5,21.5", "13,21", r#"jobs "Chair" (6 to 13.5) and "Table" (13 to 21) overlap"#),
        ("6,13.5", "5,12.5", r#"job "Chair" starts stage "Paint" at 5, before it ends"#),
        ("0,12", "0,11", r#"job "Table" takes 12"#),
        ("0,12", "12,0", r#"job "Table" takes 12"#),
        ("0,12", "-1,11", r#"job "Table" starts stage "Cut" at -1, before time 0"#),
        ("Saw B", "Saw A", r#"cannot do job "Chair""#),
        ("Saw B", "Saw C", r#"no machine "Saw C""#),
        ("Chair,Cut,Saw B,0,6\n", "", r#"job "Chair" is missing at stage "Cut""#),
        ("Chair,Cut", "Stool,Cut", r#"no job "Stool""#),
        ("Chair,Cut,Saw B,0,6", "Table,Cut,Saw B,0,15.5", "more than once"),
    ] {
        let ended = check(PLAN.replace(old, new)).failed(1, "not feasible");
        assert!(ended.out.contains(words), "{ended:?}");
    }
    check("job,stage,machine,start,end\n").failed(1, "4 violations");
    check(r#"[{"job": "Chair", "stage": "Cut", "machine": "Saw B", "start": -1, "end": 5}]"#)
        .failed(1, "4 violations");
}

#[test]
fn a_start_before_zero_hides_no_other_violation() {
    let plan = PLAN.replace("0,12", "-2.5,-1").replace("13.5,21.5", "13,21");
    let lines = r#"job "Table" starts stage "Cut" at -2.5, before time 0
job "Table" takes 12 on machine "Saw A" of stage "Cut", but runs from -2.5 to -1
jobs "Chair" (6 to 13.5) and "Table" (13 to 21) overlap on machine "Booth" of stage "Paint"
"#;
    assert_eq!(check(plan).failed(1, "3 violations").out, lines);
    let plan = PLAN.replace("0,12", "-1,11").replace("6,13.5", "5,12.5");
    let words = r#"starts stage "Paint" at 5, before it ends stage "Cut" at 6"#;
    assert!(check(plan).failed(1, "2 violations").out.contains(words));
}

#[test]
fn the_verdict_as_json() {
    let desk = Desk::new();
    desk.write("plan.csv", PLAN.replace("0,12", "0,11"));
    let verdict =
        desk.run("check shop.csv plan.csv --json --gantt g.svg").failed(1, "1 violation").json();
    assert_eq!((&verdict["format"], &verdict["feasible"]), (&1.into(), &false.into()));
    assert!(verdict["violations"][0]["text"].as_str().unwrap().contains("takes 12"));
    assert_eq!(desk.files(), ["plan.csv", "shop.csv"]);
}

#[test]
fn an_unreadable_schedule_exits_2_and_says_where() {
    check(PLAN.replace("0,12", "0,1O")).failed(2, r#"line 2, column 5: "1O""#);
    check(PLAN.replace("0,12", ",12")).failed(2, "line 2, column 4: the operation has no start");
    check(PLAN.replace("job,stage", "job,phase,step")).failed(2, "may be the stage");
    check(SHOP).failed(2, "none was found for: start, end");
    check("").failed(2, "empty");
    check(r#"{"format": 2, "schedule": []}"#).failed(2, "format 2");
    check(r#"{"schedule": [{"job": "Table"}]}"#).failed(2, "missing field `stage`");
}

#[test]
fn a_name_that_a_spreadsheet_took_for_a_number_is_restored_if_only_one_fits() {
    let desk = Desk::new();
    desk.write("shop.csv", SHOP.replace("Table", "007"));
    desk.write("plan.csv", PLAN.replace("Table", "7"));
    desk.run("check shop.csv plan.csv").succeeded();
    desk.write("shop.csv", SHOP.replace("Table", "007").replace("Chair", "07"));
    desk.write("plan.csv", PLAN.replace("Table", "7").replace("Chair", "07"));
    assert!(
        desk.run("check shop.csv plan.csv").failed(1, "not feasible").out.contains("no job \"7\"")
    );
}

#[test]
fn one_workbook_can_hold_the_shop_and_several_schedules() {
    let (desk, mut book) = (Desk::new(), Workbook::new());
    for (name, table) in [("Times", SHOP), ("Plan", PLAN), ("Draft", &PLAN.replace("0,12", "0,11"))]
    {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row_matrix(0, 0, table.lines().map(|line| line.split(','))).unwrap();
    }
    book.save(desk.path("all.xlsx")).unwrap();
    let check = |flags| desk.run(&format!("check all.xlsx all.xlsx --sheet Times {flags}"));
    check("").failed(2, "--schedule-sheet");
    check("--schedule-sheet Draft").failed(1, "1 violation");
    assert_eq!(check("--schedule-sheet plan").succeeded().out, FEASIBLE);
}

#[test]
fn a_run_continues_from_a_saved_schedule() {
    let desk = Desk::with_jobs(12);
    let solve =
        |flags| desk.run(&format!("solve shop.csv --json --threads 1 {flags}")).succeeded().json();
    let saved = solve("--iterations 1 -o saved.xlsx")["makespan"].as_f64();
    assert!(solve("-t 0 --start saved.xlsx")["makespan"].as_f64() <= saved);

    let desk = Desk::new();
    desk.write("plan.csv", PLAN.replace("13.5,21.5", "13,21"));
    desk.run("solve shop.csv --start plan.csv").failed(2, "overlap");
}
