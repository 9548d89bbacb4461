//! The ways in which a stage can begin: a first job for each machine, and how long it waits for it.
//! Mirrored in time, they are the ways in which it can end.

use super::budget::{Budget, Spent};
use super::queueing::Convoy;
use super::{Cost, Prices};
use crate::shop::{Shop, Tick};

/// What one machine does at one end of the schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pick {
    /// It has two jobs or more, and this one is at this end.
    Job(usize),
    /// It has one job or none.
    Short,
    /// No stage lies beyond this end, so the choice does not matter.
    Any,
}

impl Pick {
    fn job(self) -> Option<usize> {
        if let Self::Job(j) = self { Some(j) } else { None }
    }
}

/// A pick and a wait for each machine.
#[derive(Clone, Debug)]
pub(super) struct End {
    pub picks: Vec<(Pick, Tick)>,
    /// The price of the waits, and what the picked jobs cost beyond their cheapest machines.
    pub cost: Cost,
}

impl End {
    /// The picked jobs, by rising wait.
    pub fn jobs(&self) -> Vec<usize> {
        let mut picks = self.picks.clone();
        picks.sort_by_key(|&(_, wait)| wait);
        picks.into_iter().filter_map(|(pick, _)| pick.job()).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    pub cost: Cost,
    pub pick: Pick,
    pub wait: Tick,
}

/// Lists the ends of one side of a stage.
pub(super) struct Side<'a> {
    pub shop: &'a Shop,
    pub prices: &'a Prices,
    /// The stages at which the picked jobs compete, from the edge of the shop inward.
    pub route: Vec<usize>,
    /// For each machine, by rising cost, with the waits of jobs that meet no other.
    pub choices: Vec<Vec<Choice>>,
    /// For each machine, an identical one before it, whose pick may be taken to be no greater.
    pub twins: Vec<Option<usize>>,
}

struct Listing {
    limit: Cost,
    /// Whether each end found lowers the limit to below its own cost.
    improving: bool,
    picks: Vec<(Pick, Tick)>,
    found: Vec<End>,
}

impl Side<'_> {
    /// No end costs less.
    pub fn floor(&self) -> Cost {
        self.choices.iter().map(|choices| choices[0].cost).sum()
    }

    /// The cheapest end, if one costs at most `limit`.
    pub fn cheapest(&self, limit: Cost, budget: &mut Budget) -> Result<Option<End>, Spent> {
        // A low limit prunes far better, so start near the floor.
        let floor = self.floor();
        for shift in (0..=6).rev() {
            let found = self.list(floor + ((limit - floor) >> (2 * shift)), true, budget)?;
            if let Some(end) = found.into_iter().next() {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    /// Every end that costs at most `limit`, by rising cost.
    pub fn all(&self, limit: Cost, budget: &mut Budget) -> Result<Vec<End>, Spent> {
        self.list(limit, false, budget)
    }

    fn list(&self, limit: Cost, improving: bool, budget: &mut Budget) -> Result<Vec<End>, Spent> {
        let mut listing = Listing { limit, improving, picks: Vec::new(), found: Vec::new() };
        self.extend(self.floor(), &mut listing, budget)?;
        listing.found.sort_by_key(|end| end.cost);
        Ok(listing.found)
    }

    /// `cost` counts the picks so far, and the cheapest choice of each other machine.
    fn extend(&self, cost: Cost, listing: &mut Listing, budget: &mut Budget) -> Result<(), Spent> {
        let k = listing.picks.len();
        let Some(choices) = self.choices.get(k) else { return self.queue(cost, listing, budget) };
        for choice in choices {
            let cost = cost + choice.cost - choices[0].cost;
            if cost > listing.limit {
                break;
            }
            budget.spend(1 + k)?;
            let taken = choice.pick.job().is_some()
                && listing.picks.iter().any(|&(pick, _)| pick == choice.pick);
            if !taken && self.twins[k].is_none_or(|twin| listing.picks[twin].0 <= choice.pick) {
                listing.picks.push((choice.pick, choice.wait));
                self.extend(cost, listing, budget)?;
                listing.picks.pop();
            }
        }
        Ok(())
    }

    /// Adds an end for each way in which the picked jobs can pass along the route.
    fn queue(&self, cost: Cost, listing: &mut Listing, budget: &mut Budget) -> Result<(), Spent> {
        let picked =
            |(k, &(pick, _)): (usize, &(Pick, Tick))| Some((k, (pick.job()?, self.prices.of(k))));
        let (machines, jobs): (Vec<_>, Vec<_>) =
            listing.picks.iter().enumerate().filter_map(picked).unzip();
        let convoy = Convoy { shop: self.shop, jobs: &jobs, allowance: listing.limit - cost };
        for passage in convoy.passages(&self.route, budget)? {
            // Each end that is kept is charged enough to bound the memory too.
            budget.spend(32 * (4 + listing.picks.len()))?;
            let mut end = End { picks: listing.picks.clone(), cost: cost + passage.cost };
            for (&k, arrival) in machines.iter().zip(passage.ends) {
                end.picks[k].1 = end.picks[k].1.max(arrival);
            }
            if listing.improving {
                listing.limit = listing.limit.min(end.cost - 1);
            }
            listing.found.push(end);
        }
        Ok(())
    }
}
