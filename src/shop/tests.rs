//! The timing and the check against each other. They share no code.

use super::*;
use crate::testing::{best_of_all_orders, best_of_all_starts, each_mix, ruled_shop};

#[test]
fn the_best_plan_is_the_shortest_schedule_that_the_check_passes() {
    let mut compared = 0;
    for (seed, rules) in (0..540).zip(each_mix().iter().cycle()) {
        let instance = ruled_shop(seed, [(2, 2), (3, 2)][seed as usize % 2], 2, rules);
        let Some(plan) = best_of_all_orders(instance.shop(), 8) else { continue };
        let schedule = plan.to_schedule(&instance);
        assert_eq!(check(&instance, &schedule), [], "seed {seed}");
        let shorter = schedule.makespan().as_f64() as u32 - 1;
        assert!(!best_of_all_starts(&instance, shorter), "seed {seed}, {rules:?}");
        compared += 1;
    }
    assert!(compared > 350, "{compared}");
}

#[test]
fn a_schedule_gives_its_own_plan_back() {
    for (seed, rules) in (0..540).zip(each_mix().iter().cycle()) {
        let instance = ruled_shop(seed, (12, 3), 9, rules);
        let prices = crate::bounds::Prices::by_stage(instance.shop());
        let Some(plan) = crate::search::first_plan(instance.shop(), &prices, &|| false) else {
            continue;
        };
        let again = Plan::from_schedule(&instance, &plan.to_schedule(&instance));
        assert!(again.makespan() <= plan.makespan(), "seed {seed}");
        assert_eq!(check(&instance, &again.to_schedule(&instance)), [], "seed {seed}");
    }
}

#[test]
fn machines_that_share_a_buffer_get_room_in_it_in_the_order_given() {
    // The booth is slow, so the second job or the third must wait on its machine.
    let mut shop = Instance::builder();
    for (job, machine) in [("1", "A"), ("2", "B"), ("3", "A"), ("4", "B"), ("5", "A")] {
        shop.add(job, "Cut", machine, 1.into())
            .unwrap()
            .add(job, "Paint", "Booth", 10.into())
            .unwrap();
    }
    shop.buffer("Cut", 1).unwrap();
    let instance = shop.build().unwrap();
    let ends = |cut: [(usize, usize); 5]| {
        let plan = Plan::new(instance.shop(), vec![cut.to_vec(), (0..5).map(|j| (j, 0)).collect()]);
        assert_eq!(check(&instance, &plan.to_schedule(&instance)), []);
        [3, 4].map(|j| plan.end(instance.shop().op(0, j)))
    };
    assert_eq!(ends([(0, 0), (1, 1), (2, 0), (3, 1), (4, 0)]), [2, 12]);
    assert_eq!(ends([(0, 0), (1, 1), (2, 0), (4, 0), (3, 1)]), [12, 3]);
}

#[test]
fn the_solvers_see_no_machine_that_closed_ways_cut_off() {
    let mut shop = Instance::builder();
    for (stage, machine) in [("Cut", "A"), ("Cut", "B"), ("Paint", "C"), ("Paint", "D")] {
        shop.add("J", stage, machine, 1.into()).unwrap();
    }
    shop.transfer(Transfer::closed().from_machine("A"))
        .transfer(Transfer::closed().to_machine("D"));
    let instance = shop.build().unwrap();
    assert_eq!([0, 1].map(|i| instance.shop().row(i, 0)), [[0, 1], [1, 0]]);
    assert_eq!(instance.time(0, 0, 0), Some(1.into()));
}

#[test]
fn too_many_setups_or_trips_are_refused_by_their_limits() {
    let refusal = |machines: usize, add: &dyn Fn(&mut InstanceBuilder)| {
        let mut shop = Instance::builder();
        for (job, stage) in [("A", "Cut"), ("A", "Paint"), ("B", "Cut"), ("B", "Paint")] {
            (0..machines).for_each(|k| _ = shop.add(job, stage, &k.to_string(), 1.into()));
        }
        add(&mut shop);
        shop.build().unwrap_err().to_string()
    };
    let table = SetupTable::by_family("Cut", ["A"], vec![1.into()]);
    let tables = refusal(1, &|shop| (0..10_001).for_each(|_| _ = shop.setups(table.clone())));
    assert_eq!(tables, "past the limit of 10000 setup tables");
    let long = SetupTable::by_family("Cut", ["A"], vec![Time::ZERO; limits::SETUP_TIMES + 1]);
    assert!(refusal(1, &|shop| _ = shop.setups(long.clone())).ends_with("setup times"));
    let by_family = |family| Transfer::taking(1.into()).for_family(family).from_machine("0");
    let trips = refusal(2500, &|shop| _ = shop.transfer(by_family("A")).transfer(by_family("B")));
    assert!(trips.ends_with("different trips"), "{trips}");
}

#[test]
fn a_family_that_no_table_lists_and_a_backward_transfer_are_doubted() {
    let mut shop = Instance::builder();
    for (job, family) in [("Gate", "grey"), ("Rail", "gray")] {
        shop.add(job, "Cut", "Saw", 1.into())
            .unwrap()
            .add(job, "Paint", "Booth", 1.into())
            .unwrap();
        shop.family(job, family).unwrap();
    }
    assert_eq!(shop.clone().build().unwrap().doubts(), [""; 0]);
    shop.setups(SetupTable::by_family("Paint", ["grey"], vec![5.into()]))
        .transfer(Transfer::taking(1.into()).from_stage("Paint").to_stage("Cut"));
    let doubts = shop.build().unwrap().doubts();
    assert!(doubts[0].contains("\"gray\", the family of job \"Rail\""), "{doubts:?}");
    assert!(doubts[1].starts_with("transfer 1 never applies"), "{doubts:?}");
}
