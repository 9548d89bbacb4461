//! The least setups that a stage's machines must do, at the machines' prices.
//!
//! Take the stretch of each machine from the first to the last job of some set. Each job of the set
//! has a setup in it, unless it is the first there. And each family on the machine is changed to
//! from another, and changed from to another, unless it opens or closes the stretch. So a job pays
//! its least setup, and a family pays two tolls on each machine that it uses: on entering and on
//! leaving. The tolls never come to more than a change between two families costs beyond that least
//! setup. A family that keeps to few machines saves tolls, but its jobs may be slow there.

use super::{Cost, Prices};
use crate::shop::{Setups, Shop, Tick};

/// The most pairs of families, times machines, for which tolls are worked out.
const MOST_CHANGES: usize = 4_000_000;
/// The most jobs, times sets of machines, for which each family's best set is looked for.
const MOST_CHOICES: usize = 20_000;

/// The tolls on entering and on leaving each family of a machine. Each is given by one of its jobs.
pub(crate) fn tolls(setups: &Setups, families: &[usize]) -> Vec<[Tick; 2]> {
    let others = |own: usize| families.iter().copied().enumerate().filter(move |&(_, f)| f != own);
    let beyond_least = |from, to| setups.between(Some(from), to) - setups.least_after_a_job(to);
    let enter = |&to: &usize| others(to).map(|(_, from)| beyond_least(from, to)).min().unwrap_or(0);
    let entering: Vec<Tick> = families.iter().map(enter).collect();
    let leave =
        |from: usize| others(from).map(|(n, to)| beyond_least(from, to) - entering[n]).min();
    families.iter().zip(&entering).map(|(&f, &enter)| [enter, leave(f).unwrap_or(0)]).collect()
}

pub(super) struct Changes<'a> {
    shop: &'a Shop,
    i: usize,
    pub prices: Prices,
    /// By job: its family, as the first job of it.
    families: Vec<usize>,
    /// By that job and machine: the two tolls, if the family can use the machine.
    tolls: Vec<Vec<Option<[Cost; 2]>>>,
    /// By job: what its least setup adds to its least cost.
    setups: Vec<Cost>,
}

impl<'a> Changes<'a> {
    pub fn new(shop: &'a Shop, i: usize, prices: Prices) -> Self {
        let (families, tolls) = (shop.setup_groups(i..i + 1), vec![Vec::new(); shop.jobs()]);
        let mut it = Self { shop, i, prices, families, tolls, setups: Vec::new() };
        let added = |j| it.costs(j).map(|(_, cost)| cost).min().unwrap_or(0) - it.prices.least(j);
        it.setups = (0..shop.jobs()).map(added).collect();
        for j in shop.visitors(i) {
            let tolls = &mut it.tolls[it.families[j]];
            tolls.resize(shop.width(i), None);
            shop.options(i, j).for_each(|(k, _)| tolls[k] = Some([0; 2]));
        }
        let present: Vec<usize> = (0..shop.jobs()).filter(|&f| !it.tolls[f].is_empty()).collect();
        if present.len().pow(2) * shop.width(i) <= MOST_CHANGES {
            (0..shop.width(i)).for_each(|k| it.set_tolls(k, &present));
        }
        it
    }

    fn least_setup(&self, k: usize, j: usize) -> Tick {
        self.shop.station(self.i, k).setups.map_or(0, |setups| setups.least_after_a_job(j))
    }

    /// Job `j`'s cost with its least setup, on each of its machines.
    fn costs(&self, j: usize) -> impl Iterator<Item = (usize, Cost)> {
        let cost = move |(k, time)| (k, self.prices.cost(k, time + self.least_setup(k, j)));
        self.shop.options(self.i, j).map(cost)
    }

    fn set_tolls(&mut self, k: usize, present: &[usize]) {
        let here: Vec<usize> =
            present.iter().copied().filter(|&f| self.tolls[f][k].is_some()).collect();
        let Some(setups) = self.shop.station(self.i, k).setups else { return };
        for (&family, tolls) in here.iter().zip(tolls(setups, &here)) {
            self.tolls[family][k] = Some(tolls.map(|toll| self.prices.cost(k, toll)));
        }
    }

    /// The least cost of these jobs' work and setups.
    pub fn cost(&self, jobs: &[usize]) -> Cost {
        let mut jobs = jobs.to_vec();
        jobs.sort_unstable_by_key(|&j| self.families[j]);
        let families: Vec<&[usize]> =
            jobs.chunk_by(|&a, &b| self.families[a] == self.families[b]).collect();
        let width = self.shop.width(self.i);
        let is_small = width < 16 && jobs.len() << width <= MOST_CHOICES;
        self.on_any_machines(&families).max(if is_small {
            self.on_chosen_machines(&families)
        } else {
            0
        })
    }

    fn tolls_of(&self, family: &[usize]) -> &[Option<[Cost; 2]>] {
        &self.tolls[self.families[family[0]]]
    }

    /// Each family pays its least tolls once. As many jobs and families as there are machines go free.
    fn on_any_machines(&self, families: &[&[usize]]) -> Cost {
        let but_the_dearest = |mut costs: Vec<Cost>| {
            let paid = costs.len().saturating_sub(self.shop.width(self.i));
            if paid > 0 {
                costs.select_nth_unstable(paid);
            }
            costs[..paid].iter().sum::<Cost>()
        };
        let tolls = |side: usize| {
            let least =
                |family: &&[usize]| self.tolls_of(family).iter().flatten().map(|it| it[side]).min();
            but_the_dearest(families.iter().filter_map(least).collect())
        };
        let jobs = || families.iter().copied().flatten();
        let work: Cost = jobs().map(|&j| self.prices.least(j)).sum();
        work + but_the_dearest(jobs().map(|&j| self.setups[j]).collect()) + tolls(0) + tolls(1)
    }

    /// Each family takes its cheapest set of machines. Each machine's dearest least setup, and its
    /// dearest toll of each kind, go free.
    fn on_chosen_machines(&self, families: &[&[usize]]) -> Cost {
        const BARRED: Cost = Cost::MAX >> 24;
        let width = self.shop.width(self.i);
        let (mut total, mut free) = (0, vec![[0; 3]; width]);
        let (mut by_set, mut cheapest) = (vec![0; 1 << width], vec![BARRED; 1 << width]);
        for family in families {
            let tolls = self.tolls_of(family);
            for set in 1..1_usize << width {
                let toll = tolls[set.trailing_zeros() as usize].map_or(BARRED, |it| it[0] + it[1]);
                by_set[set] = by_set[set & (set - 1)] + toll;
            }
            for &j in *family {
                let mut costs = vec![BARRED; width];
                for (k, cost) in self.costs(j) {
                    costs[k] = cost;
                    let [entering, leaving] = tolls[k].unwrap_or_default();
                    let own = [self.prices.cost(k, self.least_setup(k, j)), entering, leaving];
                    free[k] = std::array::from_fn(|n| free[k][n].max(own[n]));
                }
                for set in 1..1_usize << width {
                    cheapest[set] =
                        cheapest[set & (set - 1)].min(costs[set.trailing_zeros() as usize]);
                    by_set[set] += cheapest[set];
                }
            }
            total += by_set[1..].iter().min().unwrap_or(&0);
        }
        total - free.iter().flatten().sum::<Cost>()
    }
}
