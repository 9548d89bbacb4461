//! What `check` says of a schedule that breaks one rule.

use serde_json::{Value, json};

use crate::{TIGHT, desk_with, plan, setups};

/// B waits 7 between the saw and the booth, and A waits 13.
const SLACK: [(i32, i32); 4] = [(0, 10), (23, 33), (16, 26), (33, 43)];

#[track_caller]
fn says(changes: Value, times: [(i32, i32); 4], message: &str) {
    let desk = desk_with(changes);
    desk.write("plan.csv", plan(times));
    let ended = desk.run("check shop.json plan.csv --gantt chart.svg").failed(1, ": 1 violation");
    assert_eq!(ended.out.trim_end(), message);
    assert!(!desk.path("chart.svg").exists());
}

#[test]
fn a_release() {
    let message = r#"job "B" is needed at stage "Cut" at 10, 2.5 before its release at 12.5"#;
    says(json!({"jobs/1/release": 12.5}), TIGHT, message);
    says(
        json!({"jobs/1/release": 15, "setups": setups("Cut", json!([0, 4])), "setups/0/needs_job": true}),
        SLACK,
        r#"job "B" is needed at stage "Cut" at 12 for its setup, 3 before its release at 15"#,
    );
}

#[test]
fn a_setup() {
    says(
        json!({"setups": setups("Cut", json!([[0, 8], [1, 0]]))}),
        SLACK,
        r#"machine "Saw" of stage "Cut" is 2 short of the setup of 8 between job "A", which ends at 10, and job "B", which starts at 16"#,
    );
    says(
        json!({"setups": setups("Paint", json!([14, 0]))}),
        TIGHT,
        r#"machine "Booth" of stage "Paint" is 4 short of the setup of 14 between time 0 and job "A", which starts at 10"#,
    );
}

#[test]
fn a_transfer() {
    says(
        json!({"transfers": [{"family": "white", "time": 9}]}),
        SLACK,
        r#"job "B" is needed at stage "Paint" at 33, 2 before it can arrive: it ends stage "Cut" at 26, and the transfer takes 9"#,
    );
    says(
        json!({"setups": setups("Paint", json!([3, 0])), "setups/0/needs_job": true}),
        TIGHT,
        r#"job "A" is needed at stage "Paint" at 7 for its setup, 3 before it can arrive: it ends stage "Cut" at 10"#,
    );
}

#[test]
fn a_closed_way() {
    says(
        json!({
            "stages/1/machines": ["Booth", "Dip"], "jobs/0/times/1": [10, 10], "jobs/1/times/1": [10, 10],
            "transfers": [{"family": "black", "to_machine": "Booth", "time": null}],
        }),
        TIGHT,
        r#"job "A" cannot go from machine "Saw" of stage "Cut" to machine "Booth" of stage "Paint": that way is closed"#,
    );
}

#[test]
fn a_longest_wait() {
    says(
        json!({"stages/0/max_wait": 8}),
        SLACK,
        r#"job "A" waits 13 after stage "Cut", where it ends at 10: that is 5 more than the longest wait of 8"#,
    );
}

#[test]
fn a_buffer() {
    says(
        json!({"stages/0/buffer": 0}),
        SLACK,
        r#"job "A" must leave machine "Saw" of stage "Cut" at 16 but departs only at 23, 7 later, and the stage has no buffer"#,
    );
}

#[test]
fn a_break() {
    let rest = |start, end| json!([{"stage": "Paint", "start": start, "end": end}]);
    says(
        json!({"breaks": rest(20, 24)}),
        TIGHT,
        r#"job "B" starts on machine "Booth" of stage "Paint" at 20, in a break that lasts 4 more, until 24"#,
    );
    says(
        json!({"breaks": rest(22, 25)}),
        TIGHT,
        r#"job "B" starts on machine "Booth" of stage "Paint" at 20, so with the breaks it ends at 33, which is 3 later than 30"#,
    );
    says(
        json!({"breaks": rest(22, 25), "stages/1/pause": false}),
        TIGHT,
        r#"job "B" may not pause at stage "Paint", but machine "Booth" has a break at 22, only 2 after it starts at 20"#,
    );
}

#[test]
fn a_start_before_0_is_not_blamed_on_the_rules() {
    let desk = desk_with(json!({"breaks": [{"start": 31, "end": 40}], "jobs/1/release": 10}));
    desk.write("plan.csv", plan([(-5, 5), (10, 20), (10, 20), (20, 30)]));
    let ended = desk.run("check shop.json plan.csv").failed(1, ": 1 violation");
    assert_eq!(ended.out, "job \"A\" starts stage \"Cut\" at -5, before time 0\n");
    desk.run("solve shop.json --start plan.csv").failed(2, "before time 0");
}
