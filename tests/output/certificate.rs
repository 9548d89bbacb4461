//! `solve --certificate`, `check --certificate` and `--patience`.

use crate::desk::{Desk, PLAN};

fn certified() -> Desk {
    let desk = Desk::new();
    desk.write("plan.csv", PLAN);
    desk.run("solve shop.csv --certificate proof.json").succeeded();
    desk
}

#[test]
fn a_certificate_is_checked_alone_and_beside_a_schedule() {
    let desk = certified();
    let alone = desk.run("check shop.csv --certificate proof.json").succeeded();
    assert_eq!(alone.out, "The certificate proves that no schedule ends before 21.5.\n");
    let both = desk.run("check shop.csv plan.csv --certificate proof.json").succeeded();
    assert!(both.out.contains("is feasible") && both.out.contains("this schedule is optimal"));
    let json =
        desk.run("check shop.csv plan.csv --certificate proof.json --json").succeeded().json();
    assert!(json["feasible"] == true && json["certificate"]["lower_bound"] == 21.5);

    desk.write("plan.csv", PLAN.replace("0,6", "1,7"));
    let ended =
        desk.run("check shop.csv plan.csv --certificate proof.json").failed(1, "not feasible");
    assert!(ended.out.contains("ends before 21.5."));
    desk.run("check shop.csv").failed(2, "SCHEDULE");
    desk.run("check shop.csv --certificate missing.json").failed(2, "missing.json");
    desk.run("check - --certificate -").failed(2, "standard input");
    desk.run("solve shop.csv --certificate shop.csv").failed(2, "is an input");
}

#[test]
fn a_bad_certificate_is_rejected_with_the_cause() {
    let desk = certified();
    let good = desk.read("proof.json");
    for (bad, cause) in [
        (good.replace("21.5", "22"), "do not prove the bound 22"),
        (good.replace("21.5", "999999999999"), "too large to check"),
        (good[..good.len() / 2].to_string(), "cut off"),
        (good.replace("Booth", "Oven"), "has no machine \"Oven\""),
        (good.replace("makespan", "tardiness"), "it bounds the tardiness"),
        (good.replace("makespan", "profit"), "\"profit\""),
        (good.replace("\"format\": 1", "\"format\": 2"), "format 2"),
        (good.replace("]}", ", -1]}"), "the price -1 is not a whole number"),
        (PLAN.to_string(), "not a certificate"),
    ] {
        desk.write("bad.json", bad);
        desk.run("check shop.csv --certificate bad.json").failed(1, cause);
        let json = desk.run("check shop.csv --certificate bad.json --json").failed(1, cause).json();
        assert_eq!(json["certificate"]["valid"], false);
    }
}

#[test]
fn the_certificate_of_lr_time_proves_its_bound() {
    let desk = Desk::with_jobs(10);
    let result = desk.run("solve shop.csv -m lr-time --bare --json --certificate proof.json");
    let result = result.succeeded().json();
    let verdict = desk.run("check shop.csv --certificate proof.json --json").succeeded().json();
    assert_eq!(result["bound_reason"]["argument"], "prices");
    assert_eq!(verdict["certificate"]["lower_bound"], result["lower_bound"]);
}

#[test]
fn each_goal_has_its_certificate() {
    let desk = Desk::new();
    for (goal, bound) in
        [("tardiness", 4), ("late-jobs", 1), ("max-tardiness", 4), ("flow-time", 12)]
    {
        let job = |name| format!(r#"{{"name": "{name}", "times": [[4]], "due": 4}}"#);
        let (stages, jobs) =
            (r#"[{"name": "Cut", "machines": ["Saw"]}]"#, [job("A"), job("B")].join(", "));
        let shop = format!(
            r#"{{"format": 1, "objective": "{goal}", "stages": {stages}, "jobs": [{jobs}]}}"#
        );
        desk.write("shop.json", &shop);
        desk.run("solve shop.json -m lr-time --bare --certificate proof.json").succeeded();
        let line = format!("The certificate proves that no schedule's {goal} is below {bound}.\n");
        assert_eq!(desk.run("check shop.json --certificate proof.json").succeeded().out, line);

        desk.write("other.json", shop.replace(goal, "makespan"));
        desk.run("check other.json --certificate proof.json").failed(1, "for another goal");
        desk.write("false.json", desk.read("proof.json").replace("\"bound\": ", "\"bound\": 1"));
        desk.run("check shop.json --certificate false.json").failed(1, "do not prove the bound");
    }
}

#[test]
fn patience_ends_a_run_with_no_time_limit() {
    let desk = Desk::with_jobs(40);
    let result = desk.run("solve shop.csv -t inf --patience 0.01 --json").succeeded().json();
    assert_eq!(result["stopped_by"], "patience");
    desk.run("solve shop.csv --patience 0").failed(2, "--patience must be above 0");
}
