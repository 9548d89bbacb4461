//! Where a result's schedule and bound came from, and the shops on which HiGHS misleads.

use crate::desk::Desk;

const TRAPS: [(&str, u64); 3] = [
    (include_str!("../../data/milp-traps/huge-and-tiny.csv"), 200_003_336),
    (include_str!("../../data/milp-traps/thousands.csv"), 4019),
    (include_str!("../../data/milp-traps/gives-up.csv"), 3_000_085),
];

#[test]
fn milp_proves_the_optimum_of_each_trap_and_never_traces_a_higher_bound() {
    let (desk, mut opinions) = (Desk::new(), Vec::new());
    for (shop, optimum) in TRAPS {
        desk.write("trap.csv", shop);
        for flags in ["", " --tighten", " --bare", " --tighten --bare"] {
            let line = format!("solve trap.csv --json --trace trace.json --method milp{flags}");
            let result = desk.run(&line).succeeded().json();
            assert_eq!([&result["lower_bound"], &result["makespan"]], [optimum; 2], "{flags}");
            let trace: serde_json::Value = serde_json::from_str(&desk.read("trace.json")).unwrap();
            let rows = trace["trace"].as_array().unwrap();
            assert!(rows.iter().all(|row| row["lower_bound"].as_u64().unwrap() <= optimum));

            let opinion = result["second_opinion"].as_str().unwrap().to_owned();
            let is_confirmed = opinion == "confirmed";
            assert_eq!(result["bound_source"], if is_confirmed { "milp" } else { "prover" });
            assert_eq!(result["bound_reason"]["argument"] == "milp", is_confirmed);
            opinions.push(opinion);
        }
    }
    assert!(opinions.iter().any(|opinion| opinion != "confirmed"), "no trap is a trap any more");
}

#[test]
fn lr_sp_claims_nothing_untrue_of_a_trap() {
    let desk = Desk::new();
    for (shop, optimum) in TRAPS {
        desk.write("trap.csv", shop);
        let result = desk.run("solve trap.csv --json --method lr-sp --bare").succeeded().json();
        assert!(result["lower_bound"].as_u64().unwrap() <= optimum);
        assert!(result["lagrangian_value"].as_f64().unwrap() <= optimum as f64);
        assert!(result["second_opinion"].is_string() && result["bare"] == true);
    }
}

#[test]
fn the_terminal_names_the_sources_and_the_second_opinion() {
    let desk = Desk::new();
    let out = desk.run("solve shop.csv --method milp --bare").succeeded().out;
    let words = out.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in ["schedule is from HiGHS", "bound from HiGHS", "search confirmed", "run bare"] {
        assert!(words.contains(part), "{part}: {out}");
    }
    desk.run("solve shop.csv --bare --start plan.csv").failed(2, "--start");
}

#[test]
fn a_seed_that_will_not_make_the_run_repeat_gets_a_warning() {
    let desk = Desk::new();
    let said = |line: &str| desk.run(&format!("-q {line} --seed 1")).succeeded().err;
    assert!(said("solve shop.csv --threads 2").contains("add --threads 1 and --iterations N"));
    assert!(said("solve shop.csv --threads 1").contains("add --iterations N"));
    assert!(said("solve shop.csv --method milp").contains("--seed has no effect"));
    let study = "compare shop.csv --methods auto --iterations 5";
    assert!(said(&format!("{study} --threads-per-run 2")).contains("add --threads-per-run 1,"));
    assert_eq!(said("solve shop.csv --threads 1 --iterations 5") + &said(study), "");
}
