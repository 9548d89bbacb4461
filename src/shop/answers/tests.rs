use super::*;
use crate::shop::{Break, Instance, Operation, Rule, Schedule, Time, Violation, check};
use crate::testing::{best_of_all_orders, each_mix, ruled_shop};

/// A shop of one job, which is late whenever it ends.
fn overdue_job(seed: u64, stages: usize, longest: u32, rules: &[Rule]) -> Instance {
    let mut instance = ruled_shop(seed, (1, stages), longest, rules);
    instance.terms.set_due(0, (-1).into()).unwrap();
    instance
}

fn end_alone(instance: &Instance, schedule: &Schedule, now: Option<Time>) -> Option<Time> {
    JobTable::as_of(instance, schedule, now).rows()[0].end_alone()
}

#[test]
fn a_job_alone_ends_as_the_best_of_all_its_ways() {
    let hard =
        vec![vec![Rule::Waits, Rule::Breaks, Rule::Breaks, Rule::Setups, Rule::Transfers]; 40];
    for (n, rules) in each_mix().into_iter().chain(hard).enumerate() {
        for seed in 0..12 {
            let instance = overdue_job(100 * n as u64 + seed, 5, 6, &rules);
            let best = best_of_all_orders(instance.shop(), 2_000).unwrap().to_schedule(&instance);
            assert_eq!(end_alone(&instance, &best, None), Some(best.makespan()), "{instance:?}");
        }
    }
}

/// Whether `check` passes any way to go on from `now` with whole times, up to `limit`.
fn goes_on(instance: &Instance, done: &mut Vec<Operation>, [now, limit]: [u32; 2]) -> bool {
    let found = check(instance, &done.iter().cloned().collect());
    let Some(i) = instance.shop().route(0).nth(done.len()) else { return found.is_empty() };
    let stage = instance.stages().nth(i).unwrap();
    let from = done.last().map_or(now, |op| now.max(op.end().as_f64() as u32));
    let spans = || (from..limit).flat_map(|start| (start + 1..=limit).map(move |end| (start, end)));
    found.iter().all(|it| matches!(it, Violation::Missing(..)))
        && instance.machines(i).any(|machine| {
            spans().any(|(start, end)| {
                done.push(Operation::new("J0", stage, machine, start.into(), end.into()));
                let passes = goes_on(instance, done, [now, limit]);
                done.pop();
                passes
            })
        })
}

#[test]
fn a_job_that_is_planned_again_keeps_its_past_even_alone() {
    let mut tried = 0;
    for seed in 0..60 {
        let instance = overdue_job(seed, 3, 3, Rule::ALL);
        let best = best_of_all_orders(instance.shop(), 2_000).unwrap().to_schedule(&instance);
        // The job is either under way, or was added to the plan just now.
        let (now, first) = (1 + seed as u32 % 7, best.operations()[0].clone());
        let late = Operation::new("J0", first.stage(), first.machine(), 900.into(), 901.into());
        let plan = if seed % 2 == 0 { best } else { Schedule::from_iter([late]) };
        let kept = plan.operations().iter().filter(|op| op.start() < now.into());
        let mut kept: Vec<_> = kept.cloned().collect();
        let end = end_alone(&instance, &plan, Some(now.into())).map(|end| end.as_f64() as u32);
        if instance.tick == 1.into() && kept.len() < instance.shop().operations() {
            tried += 1;
            assert!(end.is_none_or(|end| goes_on(&instance, &mut kept, [now, end])), "{seed}");
            assert!(!goes_on(&instance, &mut kept, [now, end.unwrap_or(25) - 1]), "{seed}");
        }
    }
    assert!(tried > 30, "{tried}");
}

#[test]
fn a_machine_that_leads_nowhere_is_not_tried_for_long() {
    let mut shop = Instance::builder();
    let jobs: Vec<String> = (0..10_000).map(|j| format!("J{j}")).collect();
    for job in &jobs {
        shop.add(job, "Mix", "Day", 1.into()).unwrap().due(job, 4.into()).unwrap();
        shop.add(job, "Pour", "Night", 1.into())
            .unwrap()
            .add(job, "Pour", "Any", 4.into())
            .unwrap();
    }
    let rest = |stage: &str, machine: &str, start: u32| {
        let mut rest = Break::new(start.into(), (start + 7).into()).at_stage(stage);
        (rest.machine, rest.every) = (Some(machine.into()), Some(10.into()));
        rest
    };
    shop.add_break(rest("Mix", "Day", 3)).add_break(rest("Pour", "Night", 0));
    shop.max_wait("Mix", Time::ZERO).unwrap();
    let last =
        |job: &String| Operation::new(&**job, "Pour", "Any", 999_996.into(), 1_000_000.into());
    let table = JobTable::new(&shop.build().unwrap(), &jobs.iter().map(last).collect());
    assert_eq!(table.late().filter(|row| row.end_alone() == Some(5.into())).count(), jobs.len());
}

#[test]
fn changes_count_each_operation_once() {
    let mut shop = Instance::builder();
    for job in ["Kept", "Later", "Sooner", "Across", "New"] {
        shop.add(job, "Cut", "Saw", 1.into()).unwrap().due(job, 3.into()).unwrap();
    }
    let plan = |rows: &[(&str, &str, u32)]| -> Schedule {
        let op = |&(job, machine, at): &(&str, &str, u32)| {
            Operation::new(job, "Cut", machine, at.into(), (at + 1).into())
        };
        rows.iter().map(op).collect()
    };
    let old = [
        ("Kept", "Saw", 0),
        ("Later", "Saw", 2),
        ("Sooner", "Saw", 3),
        ("Across", "Old", 1),
        ("Gone", "Saw", 4),
        ("Gone", "Saw", 5),
    ];
    let new = [
        ("Kept", "Saw", 0),
        ("Later", "Saw", 3),
        ("Sooner", "Saw", 2),
        ("Across", "Saw", 1),
        ("New", "Saw", 4),
    ];
    let changes = PlanChanges::between(&shop.build().unwrap(), &plan(&old), &plan(&new));
    assert_eq!([changes.kept(), changes.moved().len(), changes.reassigned()], [1, 3, 1]);
    assert_eq!(
        [changes.added(), changes.dropped()],
        [&plan(&new).operations()[4..], &plan(&old).operations()[4..5]]
    );
    assert_eq!([changes.became_late(), changes.became_on_time()], [["Later"], ["Sooner"]]);
}
