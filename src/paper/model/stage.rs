//! One stage's variables, with rows (2) and (5)–(9). The full model and the subproblems share it.

use std::collections::BTreeMap;

use good_lp::{Expression, Variable, constraint};

use super::grid::Grid;
use crate::highs::{Chosen, Program};
use crate::shop::{Shop, Tick};

/// The most coefficients of a model. HiGHS then stays well below 2 GB.
const MOST_TERMS: u64 = 2_000_000;

/// A model would have more coefficients than memory allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge {
    pub size: u64,
    pub limit: u64,
}

/// Refuses a model of these stages before it is built.
pub(crate) fn check_size(
    shop: &Shop,
    stages: impl IntoIterator<Item = usize>,
) -> Result<(), TooLarge> {
    let terms = |i| {
        let mut jobs_of = vec![0_u64; shop.width(i)];
        (0..shop.jobs()).flat_map(|j| shop.options(i, j)).for_each(|(k, _)| jobs_of[k] += 1);
        let pairs = |jobs: u64| jobs * jobs.saturating_sub(1) / 2;
        let (visitors, options) = (shop.visitors(i).count() as u64, jobs_of.iter().sum::<u64>());
        let shared: u64 = jobs_of.into_iter().map(pairs).sum();
        // The rows of each job; (5) and (6) for each pair of jobs; (7) for each of its machines.
        let single = 3 * shop.jobs() as u64 + 2 * options;
        // Where a transfer depends on the machines, (4) for each pair of them.
        let ways = |j| {
            let before = shop.route(j).take_while(|&before| before < i).last();
            let sources = before.map_or(0, |before| shop.options(before, j).count() as u64);
            let targets = shop.options(i, j).count() as u64;
            sources * targets * (targets + 3)
        };
        let by_machine = shop.visitors(i).filter(|&j| shop.trip(i, j).depends_on_machines());
        let trips: u64 = by_machine.map(ways).sum();
        single + trips + 7 * pairs(visitors) + visitors.saturating_sub(1) * options + 3 * shared
    };
    match stages.into_iter().map(terms).sum() {
        size if size > MOST_TERMS => Err(TooLarge { size, limit: MOST_TERMS }),
        _ => Ok(()),
    }
}

/// A schedule of one stage, in the steps of a [`Grid`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StageSchedule {
    /// The operations as `(job, machine)`, in an order that every machine follows.
    pub sequence: Vec<(usize, usize)>,
    /// `C_ij` of every job, also of those that skip the stage.
    pub ends: Vec<Tick>,
}

/// The steps within which an operation must lie.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub opens: Tick,
    pub closes: Tick,
}

/// The variables of two jobs `j < l` that could share a machine.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    /// 1 puts `l` before `j`.
    pub y: Variable,
    /// 1 if they share a machine.
    pub w: Variable,
}

/// A job that skips the stage has a `C`, takes no time, and is on no machine.
pub(crate) struct Stage {
    /// `C_ij`, by job.
    pub c: Vec<Variable>,
    /// `p_ij`, by job.
    pub p: Vec<Expression>,
    /// `X_ijk`, by job and machine.
    pub x: Vec<BTreeMap<usize, Variable>>,
    pub pairs: BTreeMap<(usize, usize), Pair>,
}

impl Stage {
    /// Adds stage `i`. Each `M` is the least that the jobs' windows allow: `H` if all are `[0, H]`.
    pub fn add(program: &mut Program, grid: &Grid, i: usize, windows: &[Window]) -> Self {
        let mut stage = Self { c: vec![], p: vec![], x: vec![], pairs: BTreeMap::new() };
        for (j, window) in windows.iter().enumerate() {
            let at = format!("{},{}", i + 1, j + 1);
            let latest = grid.length(window.closes.max(0));
            stage.c.push(program.continuous(format_args!("C({at})"), 0.0, latest));
            let binary = |(k, _)| (k, program.binary(format_args!("X({at},{})", k + 1)));
            let x: BTreeMap<_, _> = grid.options(i, j).map(binary).collect();
            if grid.shop.visits(i, j) {
                let machines: Expression = x.values().sum();
                program.row(format_args!("r2({at})"), constraint!(machines == 1));
            }
            stage.p.push(grid.options(i, j).map(|(k, p)| grid.length(p) * x[&k]).sum());
            stage.x.push(x);
        }
        let visitors: Vec<usize> = grid.shop.visitors(i).collect();
        let big_m = |first: usize, then: usize| {
            grid.length((windows[first].closes - windows[then].opens).max(0))
        };
        for (index, &j) in visitors.iter().enumerate() {
            for &l in &visitors[index + 1..] {
                stage.add_pair(program, (i, j, l), (big_m(l, j), big_m(j, l)));
            }
        }
        stage
    }

    fn add_pair(&mut self, program: &mut Program, at: (usize, usize, usize), m: (f64, f64)) {
        let (Self { c, p, x, pairs }, (i, j, l)) = (self, at);
        let mut shared = x[j].keys().filter(|k| x[l].contains_key(k)).peekable();
        if shared.peek().is_none() {
            return;
        }
        let at = format!("{},{},{}", i + 1, j + 1, l + 1);
        let y = program.binary(format_args!("Y({at})"));
        let w = program.binary(format_args!("W({at})"));
        let l_first = constraint!(c[j] + m.0 * (1 - y) >= c[l] + p[j].clone());
        let j_first = constraint!(c[l] + m.1 * (1 - w + y) >= c[j] + p[l].clone());
        program.row(format_args!("r5({at})"), l_first);
        program.row(format_args!("r6({at})"), j_first);
        for k in shared {
            program
                .row(format_args!("r7({at},{})", k + 1), constraint!(w >= x[j][k] + x[l][k] - 1));
        }
        pairs.insert((j, l), Pair { y, w });
    }

    /// The jobs that machine `k` can do, each with its `X`.
    pub fn jobs_of(&self, k: usize) -> impl Iterator<Item = (usize, Variable)> {
        self.x.iter().enumerate().filter_map(move |(j, x)| Some((j, *x.get(&k)?)))
    }

    /// For two jobs on one machine: 1 if `first` comes before `then`.
    pub fn before(&self, first: usize, then: usize) -> Expression {
        let y = self.pairs[&(first.min(then), first.max(then))].y;
        if first < then { 1 - y } else { y.into() }
    }

    /// Makes a schedule the start.
    pub fn start_at(&self, program: &mut Program, schedule: &StageSchedule) {
        for (&c, &end) in self.c.iter().zip(&schedule.ends) {
            program.start_at(c, end as f64);
        }
        for (index, &(j, k)) in schedule.sequence.iter().enumerate() {
            program.start_at(self.x[j][&k], 1.0);
            for &(l, _) in schedule.sequence[..index].iter().filter(|&&(_, other)| other == k) {
                let pair = self.pairs[&(j.min(l), j.max(l))];
                program.start_at(pair.w, 1.0);
                program.start_at(pair.y, f64::from(l > j));
            }
        }
    }

    /// A solution's operations as `(job, machine)`, in an order that every machine follows.
    pub fn read(&self, chosen: Chosen) -> Vec<(usize, usize)> {
        let machine = |x: &BTreeMap<usize, Variable>| {
            x.iter().max_by_key(|&(_, &x)| chosen(x)).map(|(&k, _)| k)
        };
        let machines: Vec<Option<usize>> = self.x.iter().map(machine).collect();
        let mut ahead = vec![0; machines.len()];
        for (&(j, l), pair) in &self.pairs {
            if machines[j] == machines[l] {
                ahead[if chosen(pair.y) { j } else { l }] += 1;
            }
        }
        let mut sequence: Vec<_> =
            machines.into_iter().enumerate().filter_map(|(j, k)| Some((j, k?))).collect();
        sequence.sort_by_key(|&(j, _)| ahead[j]);
        sequence
    }
}
