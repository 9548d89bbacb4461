use super::*;
use crate::shop::{Break, FamilyPrices, Objective, Toll};

/// Two jobs on one saw, which takes until `first + second`.
fn saw(first: &str, second: &str) -> crate::shop::InstanceBuilder {
    let mut shop = Instance::builder();
    shop.add("A", "Cut", "Saw", first.parse().unwrap()).unwrap();
    shop.add("B", "Cut", "Saw", second.parse().unwrap()).unwrap();
    shop
}

fn claim(bound: &str, step: &str, prices: Vec<u64>) -> Certificate {
    Certificate::new(Objective::Makespan, bound.parse().unwrap(), step.parse().unwrap())
        .with_prices("Cut", "Saw", prices)
}

#[test]
fn the_largest_prices_are_added_exactly() {
    let instance = saw("2", "3").build().unwrap();
    assert_eq!(check_certificate(&instance, &claim("5", "1", vec![u64::MAX; 9])), Ok(5.into()));
    let all = 5 * i128::from(u64::MAX);
    assert_eq!(
        check_certificate(&instance, &claim("6", "1", vec![u64::MAX; 9])),
        Err(CertificateError::NotProved { bound: 6.into(), paid: all, on_sale: all })
    );
}

#[test]
fn a_bound_is_rounded_up_to_the_shops_step() {
    let instance = saw("0.5", "0.75").build().unwrap();
    for step in ["0.25", "0.1", "7"] {
        let proved = check_certificate(&instance, &claim("1.01", step, vec![1; 20]));
        assert_eq!(proved, Ok("1.25".parse().unwrap()), "{step}");
        assert!(check_certificate(&instance, &claim("1.26", step, vec![1; 20])).is_err());
    }
}

#[test]
fn prices_for_another_shop_are_named() {
    let instance = saw("2", "3").build().unwrap();
    let cause = |stage, machine| {
        let certificate = claim("5", "1", vec![1; 9]).with_prices(stage, machine, vec![]);
        check_certificate(&instance, &certificate).unwrap_err().to_string()
    };
    assert!(cause("Paint", "Saw").ends_with("no stage \"Paint\""));
    assert!(cause("Cut", "Laser").ends_with("no machine \"Laser\""));
    assert!(cause("Cut", "Saw").starts_with("it has two lists"));
    assert_eq!(
        check_certificate(&instance, &claim("5", "0", vec![])),
        Err(CertificateError::NoStep)
    );
}

#[test]
fn a_far_bound_is_refused_before_any_work() {
    let mut resting = saw("2", "3");
    resting.add_break(Break::new(1.into(), 2.into()).every(2.into()));
    for (shop, step) in [(saw("2", "3"), "0.000001"), (resting, "1000000000000")] {
        let verdict =
            check_certificate(&shop.build().unwrap(), &claim("4000000000000", step, vec![1]));
        assert!(matches!(verdict, Err(CertificateError::TooLarge { .. })), "{verdict:?}");
    }
}

#[test]
fn a_sum_is_what_the_jobs_pay_beyond_all_time_on_sale() {
    let mut shop = saw("1", "1");
    shop.objective(Objective::FlowTime);
    let instance = shop.build().unwrap();
    // Each job pays 2, whether it ends at 1 or at 2, and all time costs 1.
    for (decimals, price) in [(0, 1), (2, 100), (19, 10_u64.pow(19))] {
        let claim = |bound: i32| {
            let claim = Certificate::new(Objective::FlowTime, bound.into(), 1.into());
            claim.with_decimals(decimals).with_prices("Cut", "Saw", vec![price])
        };
        assert_eq!(check_certificate(&instance, &claim(3)), Ok(3.into()));
        assert_eq!(
            check_certificate(&instance, &claim(4)),
            Err(CertificateError::TooHigh { bound: 4.into(), proved: 3.into() })
        );
    }
}

#[test]
fn extreme_figures_prove_nothing_false() {
    let far: Value = "100000000000000000000000000".parse().unwrap();
    for (&objective, step) in Objective::ALL
        .iter()
        .flat_map(|it| ["0.5", "1", "3", "4000000000000"].map(|step| (it, step)))
    {
        let mut shop = saw("2", "3");
        shop.due("A", "-1000000000".parse().unwrap()).unwrap().objective(objective);
        shop.weight("A", 900_000_000.into()).unwrap();
        let instance = shop.build().unwrap();
        for (decimals, length) in [(-24, 9), (24, 9), (0, 0), (i32::MIN, 1)] {
            let mut machine = MachinePrices::new("Cut", "Saw", vec![u64::MAX; length]);
            machine.families.push(FamilyPrices::new("A", vec![u32::MAX; 99]));
            machine.tolls.extend(
                [0..usize::MAX, usize::MAX..usize::MAX].map(|it| Toll::new("B", it, u32::MAX)),
            );
            let claim =
                Certificate::new(objective, far, step.parse().unwrap()).with_decimals(decimals);
            assert!(check_certificate(&instance, &claim.with_machine(machine)).is_err());
        }
    }
}
