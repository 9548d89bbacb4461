use super::*;

/// The times of each job at each stage.
fn rows(recipe: &Recipe) -> Vec<Vec<u32>> {
    let shop = generate(recipe).unwrap();
    let row = |j, i| {
        let time = |k| shop.time(j, i, k).unwrap().as_f64() as u32;
        (0..shop.machines(i).len()).map(time).collect()
    };
    let stages = shop.stages().len();
    (0..shop.jobs().len() * stages).map(|n| row(n / stages, n % stages)).collect()
}

#[test]
fn a_seed_gives_the_same_shop_for_ever() {
    let recipe = Recipe::new(2, &[2, 1]).with_seed(42);
    let times = |recipe: Recipe| rows(&recipe).concat();
    assert_eq!(times(recipe.clone()), [44, 22, 48, 73, 27, 36]);
    assert_eq!(times(recipe.clone().with_kind(Kind::Speed)), [88, 86, 60, 77, 73, 22]);
    assert_eq!(times(recipe.clone().with_kind(Kind::Identical)), [44, 44, 22, 48, 48, 73]);
    assert_eq!(times(recipe.with_stream(1)), [38, 60, 73, 26, 92, 92]);
}

#[test]
fn free_times_cover_the_range_evenly() {
    let times = rows(&Recipe::new(4800, &[4])).concat();
    assert!(times.iter().all(|time| (5..=100).contains(time)));
    for value in 5..=100 {
        let count = times.iter().filter(|&&time| time == value).count();
        assert!((140..=260).contains(&count), "{value} came up {count} times, not about 200");
    }
}

#[test]
fn shapes_cover_table_1_evenly() {
    let recipes: Vec<_> = (0..3000).map(|seed| Recipe::table1(seed, 0)).collect();
    let is_even = |of: fn(&Recipe) -> usize, values: [usize; 3]| {
        let counts = values.map(|value| recipes.iter().filter(|r| of(r) == value).count());
        counts.iter().sum::<usize>() == 3000 && counts.iter().all(|n| (900..1100).contains(n))
    };
    assert!(is_even(|recipe| recipe.jobs, [3, 4, 5]));
    assert!(is_even(|recipe| recipe.machines.len(), [2, 3, 4]));
    assert!(is_even(|recipe| recipe.machines[0], [1, 2, 3]));
    assert!(is_even(|recipe| recipe.machines[recipe.machines.len() - 1], [1, 2, 3]));
}

#[test]
fn a_speed_holds_for_all_jobs() {
    let rows = rows(&Recipe::new(200, &[5]).with_kind(Kind::Speed).with_times(1000..=1000));
    for k in 0..5 {
        let times = || rows.iter().map(|row| row[k]);
        let (least, most) = (times().min().unwrap(), times().max().unwrap());
        assert!(least >= 630 && most <= 1430);
        assert!((1.18..1.23).contains(&(f64::from(most) / f64::from(least))));
    }
}

#[test]
fn a_bad_recipe_names_its_cause() {
    let small = || Recipe::new(2, &[2]);
    for (recipe, cause) in [
        (Recipe::new(0, &[2]), "no jobs"),
        (Recipe::new(2, &[2, 0]), "\"S2\" has no machine"),
        (Recipe::new(usize::MAX, &[2]), "limit of 100000 jobs"),
        (Recipe::new(2, &[usize::MAX]), "limit of 5000 machines"),
        (small().with_times(0..=u32::MAX), "range of times"),
        (small().with_times(RangeInclusive::new(9, 3)), "range of times"),
        (small().with_kind(Kind::Speed).with_times(u32::MAX..=u32::MAX), "processing time"),
    ] {
        let error = generate(&recipe).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn rules_leave_the_times_and_each_other_alone() {
    let plain = Recipe::new(6, &[2, 3]).with_kind(Kind::Speed).with_seed(3);
    let few = RuleRecipe::default().with_setups(1..=9).with_releases(0..=99);
    let more = few.clone().with_transfers(1..=9).with_closed_percent(50).with_first_setups(1..=5);
    let [few, more] = [few, more].map(|rules| plain.clone().with_rules(rules));
    assert_eq!(rows(&more), rows(&plain));
    let [few, more] = [few, more].map(|recipe| generate(&recipe).unwrap());
    assert_eq!(few.rules().job(5), more.rules().job(5));
    assert_eq!(few.rules().setups()[1].times, more.rules().setups()[1].times);
}

#[test]
fn each_job_keeps_a_way_through() {
    for seed in 0..50 {
        let rules = RuleRecipe::default().with_closed_percent(100);
        let recipe = Recipe::new(5, &[3, 4, 2]).with_ineligible_percent(100).with_rules(rules);
        let shop = generate(&recipe.with_seed(seed)).unwrap();
        assert_eq!(shop.shop().operations(), 15);
        assert_eq!(shop.rules().transfers().len(), 3 * 3 + 4);
    }
}
