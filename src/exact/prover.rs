//! Asks the engine whether a score is possible, and tells the run the answer.

use super::Pool;
use super::climb::Climb;
use super::engine::{Answer, MAX_VALUE, MAX_VARIABLES};
use super::model::{Model, horizon_for};
use crate::bounds::Narrower;
use crate::run::{Argument, Proof, Run, Source, Task, Work, random};
use crate::shop::{Score, Shop};

/// The work of propagating one event, and the events of a step.
const EVENT_WORK: Work = 130;
const STEP_EVENTS: u64 = 1500;
/// A prover of bounds gets half as many turns once it has proved nothing for so many times its events
/// until then, and so many more.
const PATIENCE: (f64, f64) = (3.0, 3e6);
/// The work of building one clause of the model, and the most clauses.
const CLAUSE_WORK: Work = 250;
const MOST_CLAUSES: usize = 1_000_000;
/// The engine works so many times as much as the prices that narrow its question, and first does this
/// much alone.
const BESIDE_PRICES: (Work, Work) = (2, 5_000_000);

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
    /// Whether it [puts off](Model::put_off_twins) the choices among identical machines.
    pub puts_off_twins: bool,
    /// Its number among the run's provers, and the last of the pool's clauses that it has seen.
    id: usize,
    seen: u64,
    model: Option<Model<'a>>,
    climb: Climb,
    /// The engine's count of events when it last proved something.
    proved: u64,
    /// Once it has been asked for: the prices, if the shop has any.
    narrower: Option<Option<Narrower>>,
    effort: Effort,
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
        let climb = Climb::new(Self::size(run.shop()) as u64 * CLAUSE_WORK / EVENT_WORK);
        Self {
            run,
            pool,
            aim,
            puts_off_twins: false,
            id,
            seen: 0,
            model: None,
            climb,
            proved: 0,
            narrower: None,
            effort: Effort::default(),
        }
    }

    /// Takes a step with the prices, if they can still tell more about this score.
    pub(super) fn narrow(&mut self, score: Score) -> Option<Work> {
        let narrower =
            self.narrower.get_or_insert_with(|| Narrower::new(self.run, self.pool.prices));
        let narrower = narrower.as_mut().filter(|it| it.is_keen(score))?;
        if let Some(narrowing) = narrower.step(score) {
            self.model.as_mut()?.narrow(score, narrowing);
        }
        Some(narrower.step_work())
    }
}

/// The work that has gone into the score in question.
#[derive(Default)]
struct Effort {
    score: Score,
    searched: Work,
    priced: Work,
}

impl Task for Prover<'_, '_> {
    fn step(&mut self) -> Option<Work> {
        let (run, lower, upper) = (self.run, self.run.lower(), self.run.upper());
        let cutoff = match self.aim {
            Aim::Optimum | Aim::Bound => upper - 1,
            Aim::Claim(claim) => claim.bound.min(upper) - 1,
        };
        if cutoff < lower {
            return None;
        }
        let Some(model) = &mut self.model else {
            let rng = random(run.settings.seed, self.id as u64);
            let model = Model::new(run.shop(), self.pool.prices, cutoff, self.pool.ceiling, rng);
            let model = self.model.insert(model);
            if self.puts_off_twins {
                model.put_off_twins();
            }
            return Some(Self::size(run.shop()) as Work * CLAUSE_WORK);
        };
        model.lower_cutoff(cutoff);
        if self.aim == Aim::Bound
            && let Some(score) = self.climb.next(lower, upper, model.engine.events)
        {
            model.aim_at(score);
        }
        let score = self.climb.aim().unwrap_or(cutoff);
        if self.effort.score != score {
            self.effort = Effort { score, ..Effort::default() };
        }
        if self.effort.searched >= BESIDE_PRICES.0 * self.effort.priced + BESIDE_PRICES.1
            && let Some(work) = self.narrow(score)
        {
            self.effort.priced += work;
            return Some(work);
        }

        let model = self.model.as_mut()?;
        let before = model.engine.events;
        let answer = model.engine.search(STEP_EVENTS);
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
            Answer::Refuted => {
                self.proved = model.engine.events;
                run.prove(Proof::new(model.least_score(), Argument::Search));
            }
            Answer::Impossible => run.prove(match self.aim {
                Aim::Claim(claim) if claim.bound == model.cutoff() + 1 => claim,
                _ => Proof::new(model.cutoff() + 1, Argument::Search),
            }),
        }
        let work = (1 + model.engine.events - before) * EVENT_WORK;
        self.effort.searched += work;
        Some(work)
    }

    /// A bound that has stopped rising gets less and less of the thread.
    fn reluctance(&self) -> f64 {
        let Some(model) = self.model.as_ref().filter(|_| self.aim == Aim::Bound) else {
            return 1.0;
        };
        let idle = (model.engine.events - self.proved) as f64;
        1.0 + (idle / (PATIENCE.0 * self.proved as f64 + PATIENCE.1)).powi(2)
    }
}
