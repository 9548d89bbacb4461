//! Goals in `generate` and `compare`.

use flowbound::study::{GoalRecipe, Recipe, generate};
use flowbound::{Objective, Value};

use crate::Desk;

#[test]
fn due_dates_follow_the_factor_and_the_range_and_leave_the_times_alone() {
    // One machine, with 2,000 of work.
    let plain = Recipe::new(200, &[1]).with_times(10..=10);
    let goal = GoalRecipe::default().with_tardiness_factor("0.25".parse().unwrap());
    let goal = goal.with_due_range("0.5".parse().unwrap()).with_weights(0..=2);
    let shop = generate(&plain.with_goal(goal.clone())).unwrap();
    let mut dues: Vec<Value> = (0..200).filter_map(|j| shop.due(j)).collect();
    dues.sort();
    assert!((1000.into()..1050.into()).contains(&dues[0]), "{dues:?}");
    assert!((1950.into()..=2000.into()).contains(&dues[199]), "{dues:?}");
    assert!((0..=2).all(|weight| (0..200).any(|j| shop.weight(j) == weight.into())));
    assert_eq!(shop.objective(), Objective::Makespan);

    let recipe = Recipe::new(9, &[2, 2]).with_seed(3);
    let [a, b] = [recipe.clone(), recipe.with_goal(goal)].map(|it| generate(&it).unwrap());
    assert!((0..9).all(|j| a.time(j, 1, 1) == b.time(j, 1, 1)));

    let desk = Desk::new();
    for flag in ["--tardiness-factor 1.5", "--due-range -1", "--weights 3..1"] {
        let said = desk.exits(2, &format!("generate --jobs 3 --machines 2 {flag}"));
        assert!(said.err.contains(&format!("{} must be", flag.split(' ').next().unwrap())));
    }
}

#[test]
fn a_study_of_a_goal_chooses_its_methods_and_knows_its_shops_again() {
    let desk = Desk::new();
    let shop = "generate --jobs 4 --machines 2,1 --objective tardiness --weights 1..5 -o shop.json";
    desk.ok(shop);
    let report = desk.ok("compare shop.json -t 0.5 -o runs.csv").out;
    assert!(report.contains("tardiness") && report.contains("best"), "{report}");
    let rows = desk.rows("runs.csv");
    assert_eq!(
        rows.iter().map(|row| &*row["method"]).collect::<Vec<_>>(),
        ["auto", "exact", "milp", "lr-time"]
    );
    let solved = desk.ok("solve shop.json --json").out;
    for row in &rows[..3] {
        assert_eq!(
            [&*row["objective"], &row["status"], &row["lower_bound"]],
            ["tardiness", "optimal", &row["value"]]
        );
        assert!(solved.contains(&format!("\"value\": {},", row["value"])));
    }

    let saved = desk.read("runs.csv");
    assert!(desk.ok("compare shop.json -t 0.5 -o runs.csv --resume").err.contains("4 of 4 runs"));
    assert_eq!(desk.read("runs.csv"), saved);
    desk.ok(&format!("{shop} --tardiness-factor 0.9"));
    assert!(
        desk.exits(2, "compare shop.json -t 0.5 -o runs.csv --resume").err.contains("has changed")
    );
}
