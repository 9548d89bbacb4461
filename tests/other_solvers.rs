//! CBC and GLPK read the exported models, and find the optima that we do.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use flowbound::{Instance, Method, Model, ModelFormat, Objective, Settings, Variant, solve};

/// A solver's optimum of the model in a file.
type Solver = fn(&Path) -> f64;

fn run(command: &mut Command, solution: &Path) -> String {
    let output = command.arg(solution).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    // CBC marks what it could not read with ###, and carries on.
    assert!(output.status.success() && !said.contains("###"), "{said}");
    fs::read_to_string(solution).unwrap_or_else(|_| panic!("{said}"))
}

fn cbc(model: &Path) -> f64 {
    let mut command = Command::new("cbc");
    let solution =
        run(command.arg(model).args(["solve", "solution"]), &model.with_extension("cbc"));
    let value = solution.lines().next().unwrap().strip_prefix("Optimal - objective value ");
    value.unwrap_or_else(|| panic!("{solution}")).trim().parse().unwrap()
}

fn glpk(model: &Path) -> f64 {
    let kind = if model.extension().unwrap() == "lp" { "--lp" } else { "--freemps" };
    let mut command = Command::new("glpsol");
    let solution = run(command.arg(kind).arg(model).arg("--write"), &model.with_extension("glpk"));
    let line = solution.lines().find(|line| line.starts_with("s ")).unwrap();
    match line.split(' ').collect::<Vec<_>>()[1..] {
        ["mip", _, _, "o", value] | ["bas", _, _, "f", "f", value] => value.parse().unwrap(),
        _ => panic!("{solution}"),
    }
}

fn solvers(test: &str) -> Vec<(String, Solver)> {
    let known = [("cbc", "-quit", cbc as Solver), ("glpsol", "--version", glpk)];
    let installed = |(name, probe, solver)| Some((common::tool(&[name], probe, test)?, solver));
    known.into_iter().filter_map(installed).collect()
}

/// Each solver, given each format, finds that the models' optima add up to `expected`.
fn assert_solved(solvers: &[(String, Solver)], models: &[Model], expected: f64, case: &str) {
    for (format, file) in [(ModelFormat::Lp, "model.lp"), (ModelFormat::Mps, "model.mps")] {
        for (name, solver) in solvers {
            let optimum = |model: &Model| {
                let folder = tempfile::tempdir().unwrap();
                fs::write(folder.path().join(file), model.to_text(format).unwrap()).unwrap();
                solver(&folder.path().join(file))
            };
            let found: f64 = models.iter().map(optimum).sum();
            assert!(
                (found - expected).abs() < 1e-4,
                "{case}, {name}, {file}: {found}, not {expected}"
            );
        }
    }
}

/// The built-in instances of a problem of Table 2, each with its optimum.
fn table2(problem: &str) -> Vec<(Instance, f64)> {
    let rows = |text: &'static str| {
        let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
        let rows = rows.map(Result::<std::collections::HashMap<String, String>, _>::unwrap);
        rows.filter(move |row| row["problem"] == problem)
    };
    let shape = rows(include_str!("../data/table2/published.csv")).next().unwrap();
    let instances = rows(include_str!("../data/table2/instances.csv")).map(|row| {
        let (mut shop, mut times) = (Instance::builder(), row["times"].split(' '));
        for j in 0..shape["jobs"].parse().unwrap() {
            for (i, width) in shape["machines"].split(' ').enumerate() {
                for k in 0..width.parse().unwrap() {
                    let [job, stage, machine] = [j, i, k].map(|number| number.to_string());
                    shop.add(&job, &stage, &machine, times.next().unwrap().parse().unwrap())
                        .unwrap();
                }
            }
        }
        (shop.build().unwrap(), row["optimum"].parse().unwrap())
    });
    instances.collect()
}

fn assert_full_models_solved(problem: &str) {
    let (solvers, instances) = (solvers("a test of exported full models"), table2(problem));
    assert_eq!(instances.len(), 10);
    for (number, (instance, optimum)) in (1..).zip(&instances) {
        for model in [Model::full(instance), Model::tightened(instance)] {
            assert_solved(&solvers, &[model], *optimum, &format!("instance {number}"));
        }
    }
}

#[test]
fn the_full_models_of_problem_1_give_its_optima() {
    assert_full_models_solved("1");
}

#[test]
fn the_full_models_of_problem_2_give_its_optima() {
    assert_full_models_solved("2");
}

#[test]
fn the_full_models_of_problem_3_give_its_optima() {
    assert_full_models_solved("3");
}

/// At `u = 0`, only the last stage has an objective. The stage that no job visits has no binaries.
#[test]
fn the_subproblems_add_up_to_the_first_value_of_lr_sp() {
    let (solvers, mut shop) = (solvers("a test of exported subproblems"), Instance::builder());
    shop.machine("Cut", "Saw A").unwrap();
    shop.machine("Sand", "Belt").unwrap();
    for (job, times) in [("Table", ["12", "15.5", "8"]), ("Chair", ["9", "6", "7.5"])] {
        let places = [("Cut", "Saw A"), ("Cut", "Saw B"), ("Paint", "Booth")];
        for ((stage, machine), time) in places.into_iter().zip(times) {
            shop.add(job, stage, machine, time.parse().unwrap()).unwrap();
        }
    }
    let instance = shop.build().unwrap();
    for (&variant, u) in Variant::ALL.iter().flat_map(|variant| [(variant, 0.0), (variant, 0.25)]) {
        let settings = Settings::default().with_method(Method::LrSp).with_variant(variant);
        let outcome = solve(&instance, &settings.with_first_multiplier(u).with_iterations(1));
        let models = [0, 1, 2].map(|stage| Model::subproblem(&instance, stage, variant, &[u]));
        let value = outcome.unwrap().lagrangian_value().unwrap();
        assert_solved(&solvers, &models, value, &format!("{variant} at {u}"));
    }
}

#[test]
fn each_goal_is_in_the_file_in_the_users_terms() {
    let solvers = solvers("each_goal_is_in_the_file_in_the_users_terms");
    let jobs = [
        ("Overdue", ["1.5", "2", "5"], Some("-2.5"), "0.5"),
        ("Heavy", ["2", "3.5", "1"], Some("4.25"), "10"),
        ("Free", ["1", "1", "2"], Some("1"), "0"),
        ("Stock", ["4", "3", "3"], None, "1"),
        ("Tight", ["3", "2", "2.5"], Some("6"), "1.5"),
    ];
    for (&objective, is_dated) in Objective::ALL.iter().flat_map(|it| [(it, true), (it, false)]) {
        let mut shop = Instance::builder();
        for (job, times, due, weight) in jobs {
            for ((stage, machine), time) in [("A", "1"), ("A", "2"), ("B", "1")].iter().zip(times) {
                shop.add(job, stage, machine, time.parse().unwrap()).unwrap();
            }
            shop.weight(job, weight.parse().unwrap()).unwrap();
            if let Some(due) = due.filter(|_| is_dated) {
                shop.due(job, due.parse().unwrap()).unwrap();
            }
        }
        shop.release("Tight", 1.into()).unwrap().objective(objective);
        let instance = shop.build().unwrap();
        let exact = solve(&instance, &Settings::default().with_method(Method::Exact)).unwrap();
        for model in [Model::full(&instance), Model::tightened(&instance)] {
            assert_solved(&solvers, &[model], exact.value().as_f64(), objective.name());
        }
    }
}

#[test]
fn releases_transfers_and_closed_ways_are_in_the_file() {
    use flowbound::study::{Recipe, RuleRecipe, generate};

    let solvers = solvers("releases_transfers_and_closed_ways_are_in_the_file");
    let rules = RuleRecipe::default().with_releases(0..=90).with_transfers(1..=60);
    let rules = rules.with_transfers_by_machine(true).with_closed_percent(50);
    for seed in 0..3 {
        let recipe = Recipe::new(3, &[2, 2, 2]).with_rules(rules.clone()).with_seed(seed);
        let instance = generate(&recipe).unwrap();
        let exact = solve(&instance, &Settings::default().with_method(Method::Exact)).unwrap();
        for model in [Model::full(&instance), Model::tightened(&instance)] {
            assert_solved(&solvers, &[model], exact.makespan().as_f64(), &format!("seed {seed}"));
        }
    }
}
