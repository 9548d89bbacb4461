//! The least setups that a stage's machines must do, at the machines' prices.
//!
//! Take the stretch of each machine from the first to the last job of some set. Each job of the set
//! has a setup in it, unless it is the first there. And each family is changed to from another, and
//! changed from to another, unless it opens or closes a stretch. So a set pays each job's least
//! setup, and for each family a toll on entering and one on leaving. The two tolls never come to
//! more than any change between the families costs beyond that least setup.

use super::{Cost, Prices};
use crate::shop::Shop;

/// The most pairs of families, times machines, for which tolls are worked out.
const MOST_CHANGES: usize = 4_000_000;

pub(super) struct Changes {
    /// By job: its least cost with its least setup, and the most that this setup adds.
    jobs: Vec<(Cost, Cost)>,
    /// By job: its family, as the first job of it. By that job: the family's two tolls.
    families: Vec<usize>,
    tolls: Vec<[Cost; 2]>,
}

impl Changes {
    pub fn new(shop: &Shop, i: usize, prices: &Prices) -> Self {
        let least = |k, j| shop.station(i, k).setups.map_or(0, |it| it.least_after_a_job(j));
        let job = |j| {
            let costs = shop.options(i, j).map(|(k, time)| prices.cost(k, time + least(k, j)));
            let cost = costs.min().unwrap_or(0);
            (cost, cost - prices.least(j))
        };
        let (families, width) = (shop.setup_groups(i..i + 1), shop.width(i));
        let mut machines = vec![Vec::new(); shop.jobs()];
        for j in shop.visitors(i) {
            machines[families[j]].resize(width, false);
            shop.options(i, j).for_each(|(k, _)| machines[families[j]][k] = true);
        }
        let mut present: Vec<usize> =
            (0..shop.jobs()).filter(|&f| !machines[f].is_empty()).collect();
        if present.len().pow(2) * width > MOST_CHANGES {
            present.clear();
        }
        let beyond_least = |from: usize, to: usize| {
            let shared = (0..width).filter(|&k| from != to && machines[from][k] && machines[to][k]);
            shared
                .map(|k| prices.cost(k, shop.station(i, k).setup(Some(from), to) - least(k, to)))
                .min()
        };
        let mut tolls = vec![[0; 2]; shop.jobs()];
        for &to in &present {
            tolls[to][0] =
                present.iter().filter_map(|&from| beyond_least(from, to)).min().unwrap_or(0);
        }
        for &from in &present {
            let rest =
                present.iter().filter_map(|&to| Some(beyond_least(from, to)? - tolls[to][0]));
            tolls[from][1] = rest.min().unwrap_or(0);
        }
        Self { jobs: (0..shop.jobs()).map(job).collect(), families, tolls }
    }

    /// The least cost of these jobs' work and setups on this many machines.
    pub fn cost(&self, jobs: &[usize], machines: usize) -> Cost {
        let mut seen = vec![false; self.families.len()];
        let families = jobs.iter().map(|&j| self.families[j]);
        let families: Vec<usize> =
            families.filter(|&f| !std::mem::replace(&mut seen[f], true)).collect();
        let but_the_dearest = |mut costs: Vec<Cost>| {
            let paid = costs.len().saturating_sub(machines);
            if paid > 0 {
                costs.select_nth_unstable(paid);
            }
            costs[..paid].iter().sum::<Cost>()
        };
        let work: Cost = jobs.iter().map(|&j| self.jobs[j].0 - self.jobs[j].1).sum();
        let tolls =
            |side: usize| but_the_dearest(families.iter().map(|&f| self.tolls[f][side]).collect());
        work + but_the_dearest(jobs.iter().map(|&j| self.jobs[j].1).collect()) + tolls(0) + tolls(1)
    }
}
