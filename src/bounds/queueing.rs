//! How soon a few jobs can all get through the first stages, when they compete for the machines.

use super::Cost;
use super::budget::{Budget, Spent};
use crate::shop::{Shop, Tick};

/// Jobs that pass along a route of stages, with all other jobs taken out of their way.
pub(super) struct Convoy<'a> {
    pub shop: &'a Shop,
    /// Each job, with the price of a tick of its delay.
    pub jobs: &'a [(usize, Tick)],
    /// The most that all delays may cost.
    pub allowance: Cost,
}

/// When each job leaves a stage, and what the delays beyond their least work have cost so far.
#[derive(Clone)]
pub(super) struct Passage {
    pub ends: Vec<Tick>,
    pub cost: Cost,
}

impl Convoy<'_> {
    /// Every passage within the allowance that no other beats for every job. In any schedule, the
    /// jobs leave the route no sooner than in one of these, or else at a higher cost.
    pub fn passages(&self, route: &[usize], budget: &mut Budget) -> Result<Vec<Passage>, Spent> {
        let mut front = vec![Passage { ends: vec![0; self.jobs.len()], cost: 0 }];
        for &i in route {
            budget.spend(self.jobs.len() * (front.len() + self.shop.width(i)))?;
            if self.unhindered(i) {
                for (end, &(j, _)) in
                    front.iter_mut().flat_map(|at| at.ends.iter_mut().zip(self.jobs))
                {
                    *end += self.shop.least(i, j);
                }
                continue;
            }
            let mut left: Vec<bool> =
                self.jobs.iter().map(|&(j, _)| self.shop.visits(i, j)).collect();
            for mut passage in std::mem::take(&mut front) {
                self.extend((i, 0, 0), &mut left, &mut passage, &mut front, budget)?;
            }
        }
        Ok(front)
    }

    /// Whether it is plain that each job can have a fastest machine to itself.
    fn unhindered(&self, i: usize) -> bool {
        let mut taken = vec![false; self.shop.width(i)];
        self.jobs.iter().filter(|&&(j, _)| self.shop.visits(i, j)).all(|&(j, _)| {
            let fastest = |&(k, time): &(usize, Tick)| time == self.shop.least(i, j) && !taken[k];
            self.shop.options(i, j).find(fastest).map(|(k, _)| taken[k] = true).is_some()
        })
    }

    /// Places each job that is left next on machine `k`, which is free at `free`, or first on a
    /// later machine. That lists every assignment and order of stage `i` once.
    fn extend(
        &self,
        (i, k, free): (usize, usize, Tick),
        left: &mut [bool],
        passage: &mut Passage,
        front: &mut Vec<Passage>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        if !left.contains(&true) {
            budget.spend(front.len())?;
            let beats = |a: &Passage, b: &Passage| a.ends.iter().zip(&b.ends).all(|(a, b)| a <= b);
            if !front.iter().any(|other| beats(other, passage)) {
                front.retain(|other| !beats(passage, other));
                front.push(passage.clone());
            }
            return Ok(());
        }
        budget.spend(left.len() * (self.shop.width(i) - k))?;
        for (index, &(j, price)) in self.jobs.iter().enumerate() {
            if !std::mem::take(&mut left[index]) {
                continue;
            }
            let (ready, cost) = (passage.ends[index], passage.cost);
            for (next, time) in self.shop.options(i, j).filter(|&(next, _)| next >= k) {
                let end = time + if next == k { ready.max(free) } else { ready };
                let delay = end - ready - self.shop.least(i, j);
                (passage.ends[index], passage.cost) =
                    (end, cost + Cost::from(price) * Cost::from(delay));
                if passage.cost <= self.allowance {
                    self.extend((i, next, end), left, passage, front, budget)?;
                }
            }
            (passage.ends[index], passage.cost, left[index]) = (ready, cost, true);
        }
        Ok(())
    }
}
