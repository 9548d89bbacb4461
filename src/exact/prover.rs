//! Asks the engine whether a score is possible, and tells the run the answer.

use super::Pool;
use super::engine::{Answer, MAX_VALUE, MAX_VARIABLES};
use super::model::{Model, horizon_for};
use crate::run::{Argument, Proof, Run, Source, Task, Work, random};
use crate::shop::{Score, Shop};

/// The work of propagating one event, and the events of a step.
const EVENT_WORK: Work = 130;
const STEP_EVENTS: u64 = 1500;
/// The work of building one clause of the model, and the most clauses.
const CLAUSE_WORK: Work = 250;
const MOST_CLAUSES: usize = 1_000_000;

/// Which scores a prover asks about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// One less than the best: a no ends the run.
    Optimum,
    /// Rising ones, from the bound up: each no is a better bound.
    Bound,
    /// One less than a claimed bound, or than the best if that is lower: a no confirms the claim.
    Claim(Proof),
}

pub(crate) struct Prover<'a, 'r> {
    run: &'a Run<'r>,
    pool: &'a Pool<'a>,
    aim: Aim,
    /// Its number among the run's provers, and the last of the pool's clauses that it has seen.
    id: usize,
    seen: u64,
    model: Option<Model<'a>>,
    /// How far above the bound the next question lies, and the events that the last one took.
    stride: Score,
    last_events: u64,
}

impl<'a, 'r> Prover<'a, 'r> {
    /// About how many clauses a shop's model has: a few for each pair of jobs on each machine.
    pub fn size(shop: &Shop) -> usize {
        let stage = |i| {
            let (jobs, width) = (shop.visitors(i).count(), shop.width(i));
            let has_setups = (0..width).any(|k| shop.station(i, k).setups.is_some());
            let for_setups = if has_setups { 8 * jobs * width } else { 0 };
            let for_buffer = shop.rules.stage(i).buffer.map_or(0, |room| room.min(1) * 8 * jobs);
            jobs * (width * (3 * jobs + width + 20) + for_setups + for_buffer)
        };
        (0..shop.stages()).map(stage).sum()
    }

    /// Whether the model fits the engine's numbers, and a modest amount of memory.
    pub fn fits(shop: &Shop, pool: &Pool) -> bool {
        let largest = pool.ceiling.max(shop.goal.budget().unwrap_or(0));
        Self::fits_up_to(shop, largest.max(horizon_for(shop, pool.ceiling)))
    }

    /// The same, for times and scores up to `largest`.
    pub(super) fn fits_up_to(shop: &Shop, largest: i64) -> bool {
        let variables =
            |i| (shop.visitors(i).count() + 2) * (shop.visitors(i).count() + 8 * shop.width(i) + 4);
        let for_rules = if shop.rules.is_empty() { 0 } else { Self::size(shop) / 2 };
        Self::size(shop) <= MOST_CLAUSES
            && (0..shop.stages()).map(variables).sum::<usize>() + for_rules < MAX_VARIABLES
            && largest < MAX_VALUE
    }

    pub fn new(run: &'a Run<'r>, pool: &'a Pool, aim: Aim, id: usize) -> Self {
        Self { run, pool, aim, id, seen: 0, model: None, stride: 1, last_events: 0 }
    }
}

impl Task for Prover<'_, '_> {
    fn step(&mut self) -> Option<Work> {
        let (run, lower, upper) = (self.run, self.run.lower(), self.run.upper());
        let Some(model) = self.model.as_mut().filter(|model| model.cutoff() >= lower) else {
            let cutoff = match self.aim {
                Aim::Optimum => upper - 1,
                Aim::Claim(claim) => claim.bound.min(upper) - 1,
                Aim::Bound => lower + (self.stride - 1).min((upper - lower) / 3),
            };
            let rng = random(run.settings.seed, self.id as u64);
            self.model =
                Some(Model::new(run.shop(), self.pool.prices, cutoff, self.pool.ceiling, rng));
            self.seen = 0;
            return Some(Self::size(run.shop()) as Work * CLAUSE_WORK);
        };
        model.lower_cutoff(upper - 1);

        let before = model.engine.events;
        let answer = model.engine.search(STEP_EVENTS);
        let events = model.engine.events;
        match answer {
            Answer::Paused => {}
            Answer::Restarted => {
                self.pool.exchange(self.id, model.cutoff(), &mut model.engine, &mut self.seen)
            }
            Answer::Candidate => match model.candidate() {
                plan if plan.score() <= model.cutoff() => run.offer(plan, Source::Prover),
                _ if model.dismiss() => {}
                _ => return None,
            },
            Answer::Impossible => {
                run.prove(match self.aim {
                    Aim::Claim(claim) if claim.bound == model.cutoff() + 1 => claim,
                    _ => Proof::new(model.cutoff() + 1, Argument::Search),
                });
                // Each question should take about twice as long as the last.
                let cheap = Self::size(run.shop()) as u64 * CLAUSE_WORK / EVENT_WORK;
                if events < cheap.max(self.last_events * 3 / 2) {
                    self.stride = (2 * self.stride).min(upper);
                } else if events > 3 * self.last_events {
                    self.stride = (self.stride / 2).max(1);
                }
                self.last_events = events;
            }
        }
        Some((1 + model.engine.events - before) * EVENT_WORK)
    }
}
