//! Shops with rules, as a user meets them.

#[allow(dead_code, reason = "each test program uses a part of it")]
#[path = "../output/desk.rs"]
mod desk;
mod files;
mod refusals;
mod shown;
mod violations;

use desk::Desk;
use serde_json::{Value, json};

const PLANT: &str = include_str!("../../data/examples/metalworks.json");

/// Jobs A and B, which each take 10 on the saw and then 10 in the booth. Each field of `changes` is
/// a path, such as `jobs/0/release`, with the value to put there.
fn shop(changes: Value) -> Value {
    let mut shop = json!({
        "format": 1,
        "stages": [{"name": "Cut", "machines": ["Saw"]}, {"name": "Paint", "machines": ["Booth"]}],
        "jobs": [
            {"name": "A", "times": [[10], [10]], "family": "black"},
            {"name": "B", "times": [[10], [10]], "family": "white"},
        ],
    });
    for (path, value) in changes.as_object().unwrap() {
        let place = path.split('/').fold(&mut shop, |place, part| match part.parse::<usize>() {
            Ok(index) => &mut place[index],
            Err(_) => &mut place[part],
        });
        *place = value.clone();
    }
    shop
}

/// A folder with that shop as `shop.json`.
fn desk_with(changes: Value) -> Desk {
    let desk = Desk::new();
    desk.write("shop.json", shop(changes).to_string());
    desk
}

/// A schedule of that shop: A on the saw, A in the booth, and the same for B.
fn plan(times: [(i32, i32); 4]) -> String {
    let places = ["A,Cut,Saw", "A,Paint,Booth", "B,Cut,Saw", "B,Paint,Booth"];
    let row = |(place, (start, end))| format!("{place},{start},{end}\n");
    let rows: String = places.into_iter().zip(times).map(row).collect();
    format!("job,stage,machine,start,end\n{rows}")
}

/// The shortest schedule if there is no rule.
const TIGHT: [(i32, i32); 4] = [(0, 10), (10, 20), (10, 20), (20, 30)];

/// A list of one setup table for both families.
fn setups(stage: &str, times: Value) -> Value {
    json!([{"stage": stage, "families": ["black", "white"], "times": times}])
}
