//! A solver for integer bounds that learns a clause from each conflict (lazy clause generation).
//! It knows nothing of shops. Only clauses can be added once the search has begun.

mod agenda;
mod analysis;
mod clauses;
mod cycle;
mod learn;
mod link;
mod lists;
mod literal;
mod machines;
mod rules;
mod trail;

pub(super) use link::Shape;
pub(super) use literal::{Lit, MAX_VALUE, MAX_VARIABLES, View};
pub(super) use machines::Span;

use agenda::Agenda;
use analysis::Analysis;
use clauses::Clauses;
use link::Link;
use rules::Rules;
use trail::{Conflict, Reason, Trail};

use crate::run::luby;

/// A view that rises this often in one level is checked for a cycle. Past the second figure it wakes
/// no more rules, which ends the cycles that are too tangled to be found.
const STREAKS: (u16, u16) = (8, 64);

/// With this many events on the trail, a cycle is creeping that will not end soon.
const MOST_EVENTS: usize = 2_000_000;

/// The conflicts between restarts are this many times Luby's sequence.
const RESTART_UNIT: u64 = 30;
/// A learnt clause is news if its literals lie on at most this many levels.
const SHARED_GLUE: u32 = 8;
/// The learnt clauses kept at first, and how many more after each reduction.
const KEPT_CLAUSES: (usize, usize) = (4000, 200);

/// How a stretch of search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    /// Every choice is made, without a conflict. Propagation may have been cut short, so the
    /// caller must check the choices.
    Candidate,
    /// There is no solution.
    Impossible,
    /// There is none with the assumption, which is now dropped. The search is at the root.
    Refuted,
    /// The search is back at the root, which is the time to import clauses.
    Restarted,
    Paused,
}

#[derive(Default)]
pub(super) struct Engine<'a> {
    trail: Trail,
    clauses: Clauses,
    rules: Rules<'a>,
    agenda: Agenda,
    analysis: Analysis,
    /// By variable: whether it is a choice.
    choice: Vec<bool>,
    /// A buffer for the literals of a new clause that the root leaves open.
    open: Vec<Lit>,
    /// The first event not yet propagated.
    next: usize,
    assumption: Option<Lit>,
    impossible: bool,
    conflicts: u64,
    restarts: u64,
    /// The number of conflicts at which to restart.
    next_restart: u64,
    reductions: usize,
    /// The events propagated: a measure of work that is the same on every run.
    pub events: u64,
    /// Short clauses learnt since the caller last took them.
    pub news: Vec<Vec<Lit>>,
}

impl<'a> Engine<'a> {
    pub fn integer(&mut self, low: i64, high: i64) -> View {
        self.variable(low, high, 0.0)
    }

    /// A variable that is true or false, and that the search decides. Until there are conflicts
    /// to go by, those of a higher `priority`, from 0 to 1, are decided first.
    pub fn choice(&mut self, priority: f64) -> Lit {
        let view = self.variable(0, 1, priority);
        self.choice[view.variable()] = true;
        self.agenda.insert(view.variable());
        view.at_least(1)
    }

    fn variable(&mut self, low: i64, high: i64, priority: f64) -> View {
        self.impossible |= low > high;
        let view = self.trail.add(low, high);
        self.clauses.add_variable();
        self.agenda.add_variable(priority);
        self.choice.push(false);
        view
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.trail.holds(lit)
    }

    /// The least value that the view can still take.
    pub fn low(&self, view: View) -> i64 {
        self.trail.low(view)
    }

    /// One of these literals holds. No two may be on one view.
    pub fn clause(&mut self, lits: &[Lit]) {
        self.add_clause(lits, 0);
    }

    /// Takes a clause that another engine has learnt from the same or weaker constraints.
    pub fn import(&mut self, lits: &[Lit]) {
        self.add_clause(lits, SHARED_GLUE);
    }

    fn add_clause(&mut self, lits: &[Lit], glue: u32) {
        self.back_to(0);
        if lits.iter().any(|&lit| self.trail.holds(lit)) {
            return;
        }
        self.open.clear();
        self.open.extend(lits.iter().filter(|&&lit| !self.trail.fails(lit)));
        match self.open[..] {
            [] => self.impossible = true,
            [lit] => self.impossible |= self.trail.set(lit, Reason::Decision).is_err(),
            _ => _ = self.clauses.add(&self.open, glue, self.conflicts),
        }
    }

    /// If the choice `guard` holds, `from ≤ to`.
    pub fn arc(&mut self, guard: Lit, from: View, to: View) {
        self.rules.add_arc(guard, from, to);
    }

    /// If the choice `guard` holds, `shape(from) ≤ to`.
    pub fn link(&mut self, guard: Lit, from: View, to: View, shape: Shape<'a>) {
        self.rules.add_link(Link { guard, from, to, shape });
    }

    /// `Σ factor · view ≤ limit`, with positive factors, each variable once, and at least one term.
    pub fn sum(&mut self, terms: Vec<(i64, View)>, limit: i64) {
        self.rules.add_sum(terms, limit);
    }

    /// `target` is at least the least view whose choice holds. A clause must make one of them hold.
    pub fn least(&mut self, target: View, options: Vec<(Lit, View)>) {
        self.rules.add_least(target, options);
    }

    /// Tasks of which no two overlap on a machine. Other constraints must say so too: this one only
    /// sees it sooner.
    pub fn machines(&mut self, spans: Vec<Span>) {
        self.rules.add_machines(spans);
    }

    /// Makes a choice's conflicts count for this much, where others' count for 1.
    pub fn weigh(&mut self, choice: Lit, weight: f64) {
        self.agenda.weights[choice.view().variable()] = weight;
    }

    /// From now on the first decision is this one, until it is ruled out. What is learnt on the way
    /// holds without it.
    pub fn assume(&mut self, lit: Lit) {
        self.back_to(0);
        self.assumption = Some(lit);
    }

    /// Rules out the current candidate.
    pub fn reject(&mut self) {
        let denied = |&at: &usize| !self.trail.events[at].lit;
        self.clause(&self.trail.decisions.iter().map(denied).collect::<Vec<_>>());
    }

    /// Goes on with a candidate's propagation, where that was cut short. False if there is nothing
    /// to go on with, or no end to it in sight.
    pub fn resume(&mut self) -> bool {
        let before = self.trail.events.len();
        self.events += self.choice.len() as u64;
        if let Err(conflict) = self.wake_all().map_err(Some).and_then(|()| self.propagate()) {
            self.learn(conflict);
            return true;
        }
        (before + 1..MOST_EVENTS).contains(&self.trail.events.len())
    }

    fn wake_all(&mut self) -> Result<(), Conflict> {
        let mut views = (0..self.choice.len()).map(View::of).flat_map(|view| [view, -view]);
        views.try_for_each(|view| self.rules.wake(view, &mut self.trail))
    }

    /// Searches on, for about this many events at most.
    pub fn search(&mut self, events: u64) -> Answer {
        if self.restarts == 0 {
            self.rules.seal(self.trail.views());
            self.impossible |= self.wake_all().is_err();
        }
        let pause = self.events + events;
        while !self.impossible {
            if let Err(conflict) = self.propagate() {
                self.learn(conflict);
                continue;
            }
            if self.trail.level() == 0 {
                self.tidy();
                if self.assumption.take_if(|lit| self.trail.fails(*lit)).is_some() {
                    return Answer::Refuted;
                }
            }
            if self.conflicts >= self.next_restart {
                self.restarts += 1;
                self.next_restart = self.conflicts + RESTART_UNIT * luby(self.restarts);
                self.back_to(0);
                return Answer::Restarted;
            }
            if self.events >= pause {
                return Answer::Paused;
            }
            if !self.decide() {
                return Answer::Candidate;
            }
        }
        Answer::Impossible
    }

    /// An error without a conflict is a cycle.
    fn propagate(&mut self) -> Result<(), Option<Conflict>> {
        loop {
            while let Some(&event) = self.trail.events.get(self.next) {
                self.next += 1;
                self.events += 1;
                self.clauses.propagate(&event, &mut self.trail)?;
                let view = event.lit.view();
                if self.trail.bound(view) != event.lit || event.streak > STREAKS.1 {
                    continue;
                } else if event.streak >= STREAKS.0 && self.is_cycle(self.next as u32 - 1) {
                    return Err(None);
                }
                self.rules.wake(view, &mut self.trail)?;
            }
            match self.rules.run_next(&mut self.trail) {
                Some(result) => result?,
                None => return Ok(()),
            }
            self.events += std::mem::take(&mut self.rules.effort);
        }
    }

    fn learn(&mut self, conflict: Option<Conflict>) {
        self.conflicts += 1;
        self.rules.clear_queue();
        let lesson = if self.trail.level() == 0 { None } else { self.analyse(conflict) };
        let Some(lesson) = lesson else {
            self.impossible = true;
            return;
        };
        self.back_to(lesson.level);
        let reason = match lesson.lits.len() {
            1 => Reason::Decision,
            _ => Reason::Clause(self.clauses.add(&lesson.lits, lesson.glue, self.conflicts)),
        };
        let asserted = self.trail.set(lesson.lits[0], reason);
        debug_assert!(asserted.is_ok());
        self.agenda.fade();
        if lesson.glue <= SHARED_GLUE {
            self.news.push(lesson.lits);
        }
    }

    fn tidy(&mut self) {
        self.trail.settle();
        self.next = 0;
        if self.clauses.learnt > KEPT_CLAUSES.0 + KEPT_CLAUSES.1 * self.reductions {
            self.reductions += 1;
            self.clauses.reduce(&self.trail, self.conflicts);
        }
    }

    /// Makes the most active open choice true. That constrains more than false, and so fails sooner.
    fn decide(&mut self) -> bool {
        let choices = std::iter::from_fn(|| Some(View::of(self.agenda.pop()?).at_least(1)));
        let is_open = |&wish: &Lit| !self.trail.holds(wish) && !self.trail.fails(wish);
        let Some(wish) = self.assumption.into_iter().chain(choices).find(is_open) else {
            return false;
        };
        self.trail.decisions.push(self.trail.events.len());
        self.trail.set(wish, Reason::Decision).is_ok()
    }

    fn back_to(&mut self, level: u32) {
        self.trail.back_to(level, |lit| {
            let variable = lit.view().variable();
            if self.choice[variable] {
                self.agenda.insert(variable);
            }
        });
        self.next = self.next.min(self.trail.events.len());
    }
}
