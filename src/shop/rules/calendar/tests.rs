use rand::{RngExt, SeedableRng};

use super::*;

#[test]
fn a_calendar_agrees_with_counting_tick_by_tick() {
    let mut usable = 0;
    for seed in 0..200 {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        let count = rng.random_range(1..=3);
        let span = |_| {
            let start = rng.random_range(0..20);
            let every = rng.random_bool(0.6).then(|| rng.random_range(2..12));
            Span {
                start,
                end: start + rng.random_range(1..if every.is_some() { 6 } else { 40 }),
                every,
            }
        };
        let spans: Vec<Span> = (0..count).map(span).collect();
        let works = |t: Tick| {
            let phase = |it: &Span| (t - it.start) % it.every.unwrap_or(Tick::MAX);
            !spans.iter().any(|it| t >= it.start && phase(it) < it.end - it.start)
        };
        let Ok(calendar) = Calendar::new(&spans, &mut 1_000_000) else {
            assert!(!(100..2000).any(works), "seed {seed}");
            continue;
        };
        usable += 1;
        let fits = |t: Tick| (t..t + 3).all(works);
        let (mut worked, mut last_fit) = (0, (-3..0).rfind(|&t| fits(t)).unwrap());
        for t in 0..6000 {
            assert_eq!(calendar.worked(t), worked, "seed {seed}, at {t}");
            if works(t) {
                assert_eq!((calendar.resume(worked), calendar.reach(worked + 1)), (t, t + 1));
                worked += 1;
            }
            last_fit = if fits(t) { t } else { last_fit };
            assert_eq!(calendar.fit_before(t, 3), last_fit, "seed {seed}, at {t}");
            if t % 101 == 0 {
                let next = (t..t + 1500).find(|&t| fits(t)).unwrap_or(NEVER);
                assert_eq!(calendar.fit(t, 3), next, "seed {seed}, at {t}");
            }
        }
    }
    assert!((120..200).contains(&usable), "{usable}");
}
