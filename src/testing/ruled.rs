//! Shops with rules.

use rand::RngExt;

use crate::run::{Random, random};
use crate::shop::{
    Break, Instance, InstanceBuilder, NEVER, Operation, Plan, Rule, Schedule, Sequences,
    SetupTable, Shop, Tick, Time, Transfer, Violation, check,
};

const FAMILIES: [&str; 3] = ["A", "B", "C"];

/// Each rule alone, each two together, and all at once.
pub(crate) fn each_mix() -> Vec<Vec<Rule>> {
    let pair = |(index, &a): (usize, &Rule)| Rule::ALL[..=index].iter().map(move |&b| vec![a, b]);
    Rule::ALL.iter().enumerate().flat_map(pair).chain(vec![Rule::ALL.to_vec(); 6]).collect()
}

/// A shop of this size, with up to 2 machines a stage and times up to `longest`. It has copies of
/// jobs and machines that only a rule tells apart, and setups that break the triangle inequality.
pub(crate) fn ruled_shop(
    seed: u64,
    size: (usize, usize),
    longest: u32,
    rules: &[Rule],
) -> Instance {
    ruled_shop_with(seed, size, longest, rules, |_| {})
}

/// The same, with whatever `more` adds.
pub(super) fn ruled_shop_with(
    seed: u64,
    size: (usize, usize),
    longest: u32,
    rules: &[Rule],
    more: impl Fn(&mut InstanceBuilder),
) -> Instance {
    let draw = |attempt| {
        let mut draft = Draft::new(random(seed, attempt), size, longest);
        rules.iter().for_each(|&rule| draft.add(rule));
        more(&mut draft.shop);
        draft.shop.build().ok()
    };
    (0..).find_map(draw).unwrap()
}

struct Draft {
    shop: InstanceBuilder,
    rng: Random,
    jobs: usize,
    widths: Vec<usize>,
    longest: u32,
}

impl Draft {
    fn new(mut rng: Random, (jobs, stages): (usize, usize), longest: u32) -> Self {
        let widths: Vec<usize> = (0..stages).map(|_| rng.random_range(1..=2)).collect();
        let (mut shop, mut times) = (Instance::builder(), Vec::new());
        for (i, &width) in widths.iter().enumerate() {
            (0..width).for_each(|k| _ = shop.machine(&format!("S{i}"), &format!("M{k}")));
        }
        let identical = rng.random_bool(0.4);
        for j in 0..jobs {
            if rng.random_bool(0.7) {
                times.clear();
            }
            while times.is_empty() {
                for (i, &width) in widths.iter().enumerate() {
                    let (visits, same) = (rng.random_bool(0.9), rng.random_range(1..=longest));
                    for k in (0..width).filter(|_| visits) {
                        let time = if identical { same } else { rng.random_range(1..=longest) };
                        times.extend((identical || rng.random_bool(0.85)).then_some((i, k, time)));
                    }
                }
            }
            for &(i, k, time) in &times {
                shop.add(&format!("J{j}"), &format!("S{i}"), &format!("M{k}"), time.into())
                    .unwrap();
            }
            shop.family(&format!("J{j}"), FAMILIES[rng.random_range(0..3)]).unwrap();
        }
        Self { shop, rng, jobs, widths, longest }
    }

    /// A time up to so many of the longest, which is often 0.
    fn time(&mut self, longests: u32) -> Time {
        let time = self.rng.random_range(0..=longests * self.longest);
        if self.rng.random_bool(0.3) { Time::ZERO } else { time.into() }
    }

    fn machine(&mut self, i: usize) -> String {
        format!("M{}", self.rng.random_range(0..self.widths[i]))
    }

    fn add(&mut self, rule: Rule) {
        for j in (0..self.jobs).filter(|_| rule == Rule::Releases) {
            let time = self.time(2);
            self.shop.release(&format!("J{j}"), time).unwrap();
        }
        for i in 0..self.widths.len() {
            let stage = format!("S{i}");
            match rule {
                _ if self.rng.random_bool(0.35) => {}
                Rule::Releases => {}
                Rule::Setups => self.setups(i, &stage),
                Rule::Transfers => self.transfer(i, &stage),
                Rule::Waits => {
                    let time = self.time(1);
                    self.shop.max_wait(&stage, time).unwrap();
                }
                Rule::Buffers => _ = self.shop.buffer(&stage, self.rng.random_range(0..=2)),
                Rule::Breaks => self.rest(i, &stage),
            }
        }
    }

    fn setups(&mut self, i: usize, stage: &str) {
        let families = &FAMILIES[..self.rng.random_range(2..=3)];
        let mut lists: Vec<Vec<Time>> =
            (0..=families.len()).map(|_| families.iter().map(|_| self.time(2)).collect()).collect();
        let first = lists.pop().unwrap();
        let mut table = match self.rng.random_bool(0.7) {
            true => SetupTable::by_pair(stage, families.to_vec(), lists),
            false => SetupTable::by_family(stage, families.to_vec(), lists.remove(0)),
        };
        table.first = self.rng.random_bool(0.4).then_some(first);
        table.machines = self.rng.random_bool(0.3).then(|| vec![self.machine(i)]);
        self.shop.setups(table.needing_job(self.rng.random_bool(0.4)));
    }

    fn transfer(&mut self, i: usize, stage: &str) {
        let mut transfer = Transfer::taking(self.time(1)).from_stage(stage);
        transfer.family = self.rng.random_bool(0.3).then(|| FAMILIES[0].into());
        transfer.from_machine = self.rng.random_bool(0.5).then(|| self.machine(i));
        transfer.to_machine = self.rng.random_bool(0.5).then(|| self.machine(i));
        transfer.time = transfer.time.filter(|_| self.rng.random_bool(0.75));
        self.shop.transfer(transfer);
    }

    fn rest(&mut self, i: usize, stage: &str) {
        let start = self.rng.random_range(0..3 * self.longest);
        let length = self.rng.random_range(1..=self.longest);
        let mut rest = Break::new(start.into(), (start + length).into());
        rest.every =
            self.rng.random_bool(0.5).then(|| (self.rng.random_range(2..=4) * self.longest).into());
        rest.stage = self.rng.random_bool(0.7).then(|| stage.into());
        rest.machine = self.rng.random_bool(0.4).then(|| self.machine(i));
        self.shop.add_break(rest).pause(stage, self.rng.random_bool(0.6)).unwrap();
    }
}

/// The best plan of all machines and orders that ends by `limit`. Quick up to about 9 operations.
pub(crate) fn best_of_all_orders(shop: &Shop, limit: Tick) -> Option<Plan> {
    fn extend(shop: &Shop, sequences: &mut Sequences, i: usize, best: &mut (Tick, Option<Plan>)) {
        if i == shop.stages() {
            if let Some(plan) = Plan::within(shop, sequences.clone(), best.0).timed()
                && plan.score() < best.1.as_ref().map_or(NEVER, Plan::score)
            {
                let limit = if shop.goal.is_makespan() { plan.makespan() - 1 } else { best.0 };
                *best = (limit, Some(plan));
            }
            return;
        }
        let placed = sequences[i].clone();
        let left: Vec<usize> =
            shop.visitors(i).filter(|&j| placed.iter().all(|it| it.0 != j)).collect();
        if left.is_empty() {
            return extend(shop, sequences, i + 1, best);
        }
        // The order between machines matters only where they share a buffer.
        let shared = shop.rules.stage(i).buffer.is_some_and(|room| room > 0);
        let lowest = placed.last().filter(|_| !shared).map_or(0, |last| last.1);
        for j in left {
            for (k, _) in shop.options(i, j).filter(|&(k, _)| k >= lowest) {
                sequences[i].push((j, k));
                extend(shop, sequences, i, best);
                sequences[i].pop();
            }
        }
    }
    let mut best = (limit.min(NEVER - 1), None);
    extend(shop, &mut vec![Vec::new(); shop.stages()], 0, &mut best);
    best.1
}

/// Whether `check` passes any schedule with whole starts and ends up to `limit`. It knows nothing of
/// plans. Quick for a few operations, and a limit of about 10.
pub(crate) fn best_of_all_starts(instance: &Instance, limit: u32) -> bool {
    fn extend(
        instance: &Instance,
        options: &[Vec<Operation>],
        chosen: &mut Vec<Operation>,
    ) -> bool {
        let found = check(instance, &chosen.iter().cloned().collect::<Schedule>());
        let Some(next) = options.get(chosen.len()) else { return found.is_empty() };
        // More operations cannot mend these.
        let lasting =
            |it: &Violation| matches!(it, Violation::Overlap(..) | Violation::TooEarly(..));
        !found.iter().any(lasting)
            && next.iter().any(|op| {
                chosen.push(op.clone());
                let passes = extend(instance, options, chosen);
                chosen.pop();
                passes
            })
    }
    let fits_its_machine = |op: &Operation| {
        use Violation::{Ineligible, Paused, StartsInBreak, WrongDuration, WrongEnd};
        let wrong = |it: &_| {
            matches!(
                it,
                Ineligible(_) | WrongDuration(..) | StartsInBreak(..) | WrongEnd(..) | Paused(..)
            )
        };
        !check(instance, &Schedule::from_iter([op.clone()])).iter().any(wrong)
    };
    let options = |(i, j): (usize, usize)| {
        let (job, stage) = (instance.jobs().nth(j).unwrap(), instance.stages().nth(i).unwrap());
        let spans =
            || (0..limit).flat_map(|start| (start + 1..=limit).map(move |end| (start, end)));
        let on = |machine| {
            spans().map(move |(a, b)| Operation::new(job, stage, machine, a.into(), b.into()))
        };
        instance.machines(i).flat_map(on).filter(fits_its_machine).collect()
    };
    extend(
        instance,
        &instance.shop().each_operation().map(options).collect::<Vec<_>>(),
        &mut Vec::new(),
    )
}
