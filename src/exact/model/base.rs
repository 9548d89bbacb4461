//! The model's variables, and the small constraints from which the others are built.

use rand::RngExt;

use crate::exact::engine::{Engine, Lit, View};
use crate::run::Random;
use crate::shop::{Score, Shop, Tick};

/// An operation. Where no rule tells two of its times apart, they are one variable.
pub(super) struct Task {
    pub stage: usize,
    pub job: usize,
    /// When its setup begins, and when its job must be at the machine.
    pub begin: View,
    pub entry: View,
    pub start: View,
    pub end: View,
    /// When its job leaves the machine.
    pub leave: View,
    pub length: View,
    /// Each machine that can do it, with the time and the choice of that machine.
    pub options: Vec<(usize, Tick, Lit)>,
    /// By task of the stage: the choice that this one precedes that one on a machine, if they can
    /// share one.
    pub before: Vec<Option<Lit>>,
}

impl Task {
    pub fn on(&self, machine: usize) -> Option<(Tick, Lit)> {
        self.options.iter().find(|option| option.0 == machine).map(|&(_, time, lit)| (time, lit))
    }
}

/// The variables are the same for every cutoff, so engines can share what they learn.
pub(in crate::exact) struct Model<'a> {
    pub(super) shop: &'a Shop,
    pub engine: Engine<'a>,
    pub(super) zero: View,
    pub(super) always: Lit,
    pub(super) makespan: View,
    pub(super) horizon: Tick,
    /// What is asked about, and the most that it may be.
    pub(super) score: View,
    pub(super) cutoff: Score,
    /// A makespan that no horizon of this run will pass.
    pub(super) ceiling: Tick,
    pub(super) stages: Vec<Vec<Task>>,
    rng: Random,
}

impl<'a> Model<'a> {
    pub(super) fn empty(shop: &'a Shop, horizon: Tick, ceiling: Tick, rng: Random) -> Self {
        let mut engine = Engine::default();
        let (zero, makespan) = (engine.integer(0, 0), engine.integer(0, horizon));
        let always = engine.choice(0.0);
        engine.clause(&[always]);
        let (score, cutoff, stages) = (makespan, horizon, Vec::new());
        Self { shop, engine, zero, always, makespan, horizon, score, cutoff, ceiling, stages, rng }
    }

    /// A variable for a point in time.
    pub(super) fn time(&mut self) -> View {
        self.engine.integer(0, self.horizon)
    }

    /// A time beyond the ceiling fits no horizon, however far beyond it is.
    pub(super) fn capped(&self, time: Tick) -> Tick {
        time.min(self.ceiling + 1)
    }

    pub(super) fn choice(&mut self, priority: f64) -> Lit {
        self.engine.choice(priority + 0.1 * self.rng.random::<f64>())
    }

    pub(super) fn exactly_one(&mut self, choices: &[Lit]) {
        self.engine.clause(choices);
        for (index, &one) in choices.iter().enumerate() {
            choices[..index].iter().for_each(|&other| self.engine.clause(&[!one, !other]));
        }
    }

    /// A variable that takes the value of the one choice that holds.
    pub(super) fn select(&mut self, mut values: Vec<(i64, Lit)>) -> View {
        values.sort_unstable();
        let view = self.engine.integer(values[0].0, values[values.len() - 1].0);
        let mut lesser = Vec::new();
        for (value, lit) in values {
            self.engine.clause(&[!lit, view.at_least(value)]);
            self.engine.clause(&[!lit, view.at_most(value)]);
            self.engine.clause(&[&lesser[..], &[view.at_least(value)]].concat());
            lesser.push(lit);
        }
        view
    }
}
