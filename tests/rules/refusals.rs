//! Bad input gets its cause, and nothing is written.

use serde_json::{Value, json};

use crate::{TIGHT, desk_with, plan, setups};

#[track_caller]
fn refused(changes: Value, cause: &str) {
    let desk = desk_with(changes);
    desk.run("solve shop.json -o out.xlsx --gantt out.svg").failed(2, cause);
    assert_eq!(desk.files(), ["shop.csv", "shop.json"]);
}

#[test]
fn unknown_names() {
    let table = || setups("Cut", json!([1, 2]));
    refused(json!({"setups": setups("Cute", json!([1, 2]))}), r#"table 1 names the stage "Cute""#);
    refused(
        json!({"setups": table(), "setups/0/machines": ["Booth"]}),
        r#"machine "Booth", which stage "Cut" does not have"#,
    );
    refused(json!({"setups": table(), "setups/0/families": ["red", "blue"]}), r#"family "red""#);
    refused(json!({"setups": table(), "setups/0/families/0": "Black"}), r#"family is "black""#);
    refused(json!({"transfers": [{"family": "red", "time": 1}]}), r#"1 names the family "red""#);
    refused(json!({"transfers": [{"to_machine": "Kiln", "time": 1}]}), r#"machine "Kiln""#);
    refused(json!({"breaks": [{"stage": "Dry", "start": 1, "end": 2}]}), "break 1 names the stage");
}

#[test]
fn tables_of_the_wrong_shape() {
    refused(json!({"setups": setups("Cut", json!([[0, 1]]))}), "is not square");
    refused(json!({"setups": setups("Cut", json!([[0, 1], [1]]))}), "is not square");
    refused(json!({"setups": setups("Cut", json!([1, 2, 3]))}), "that of families is 2");
    refused(json!({"setups": setups("Cut", json!([[0, 1], 1]))}), "the times of a setup table");
}

#[test]
fn negative_misspelt_and_missing_fields() {
    refused(json!({"jobs/0/release": -1}), "a time cannot be negative");
    refused(json!({"stages/0/max_wait": -1}), "a time cannot be negative");
    refused(json!({"setups": setups("Cut", json!([1, -2]))}), "a time cannot be negative");
    refused(json!({"stages/0/buffer": -1}), "a whole number of jobs");
    refused(json!({"stages/0/buffer": 1.5}), "a whole number of jobs");
    refused(json!({"stages/0/maxwait": 1}), "unknown field `maxwait`");
    refused(json!({"brakes": []}), "unknown field `brakes`");
    refused(json!({"transfers": [{"from": "Cut", "time": 1}]}), "unknown field `from`");
    refused(json!({"transfers": [{"from_stage": "Cut"}]}), "missing field `time`");
    refused(json!({"jobs/0/family": ""}), "a family has no name");
    refused(json!({"breaks": [{"start": 5, "end": 5}]}), "must end after it starts");
    refused(json!({"breaks": [{"start": 1, "end": 5, "every": 0}]}), "must be above 0");
}

#[test]
fn shops_that_cannot_work() {
    let rest = |start, end| json!({"start": start, "end": end, "every": 12});
    refused(json!({"breaks": [rest(0, 6), rest(6, 12)]}), "no working time");
    refused(json!({"transfers": [{"family": "white", "time": null}]}), r#""B" has no way"#);
    refused(json!({"breaks": [rest(0, 6)], "stages/1/pause": false}), r#"pause at stage "Paint""#);
}

#[test]
fn limits() {
    use flowbound::limits::{BREAKS, BREAKS_IN_PATTERNS, BREAKS_MET, REPEATED_BREAKS, TIME};
    let past = |changes, limit: usize| refused(changes, &format!("past the limit of {limit} "));
    let rest = |every: usize| json!({"start": 0, "end": 1, "every": every});
    past(json!({"transfers": [{"time": TIME + 1}]}), TIME as usize);
    refused(json!({"jobs/0/release": 2e12}), "for a release or a break");
    past(json!({"breaks": vec![json!({"start": 0, "end": 1}); BREAKS + 1]}), BREAKS);
    past(json!({"breaks": vec![rest(9); REPEATED_BREAKS + 1]}), REPEATED_BREAKS);
    past(json!({"breaks": ([997, 1009, 1013, 1019].map(rest))}), BREAKS_IN_PATTERNS);
    past(json!({"breaks": [rest(2)], "jobs/0/times/0": [TIME]}), BREAKS_MET as usize);
}

#[test]
fn a_table_does_not_drop_the_rules() {
    let desk = desk_with(json!({"jobs/0/release": 3, "stages/0/buffer": 0}));
    for output in ["-o out.csv", "-o -", "--wide -o out.csv", "--wide -o out.xlsx"] {
        let ended = desk.run(&format!("convert shop.json {output}"));
        let ended = ended.failed(2, "release times and limited buffers").failed(2, ".json");
        assert_eq!(ended.out, "");
    }
    assert_eq!(desk.files(), ["shop.csv", "shop.json"]);

    let ended = desk_with(json!({})).run("convert shop.json -o out.csv").succeeded();
    assert!(ended.err.contains("leaves out the families"), "{ended:?}");
}

#[test]
fn a_start_that_breaks_a_rule() {
    let desk = desk_with(json!({"jobs/0/release": 3}));
    desk.write("plan.csv", plan(TIGHT));
    desk.run("solve shop.json --start plan.csv").failed(2, "3 before its release");
}

#[test]
fn a_method_that_does_not_model_a_rule() {
    desk_with(json!({"stages/0/buffer": 0})).run("solve shop.json -m lr-dr").failed(2, "buffers");
}

#[test]
fn jobs_that_fit_only_alone_get_no_schedule() {
    let breaks = json!([{"stage": "Cut", "start": 15, "end": 20, "every": 10}]);
    let desk = desk_with(json!({"breaks": breaks, "stages/0/pause": false}));
    let ended = desk.run("solve shop.json -t 2 -o out.csv").failed(1, "no schedule was found");
    assert_eq!(ended.out, "");
    assert_eq!(desk.files(), ["shop.csv", "shop.json"]);
}
