//! Clauses, given and learnt, with two watched literals each.

use super::Lit;
use super::trail::{Conflict, Event, Reason, Trail};

struct Clause {
    start: u32,
    len: u32,
    /// The number of decision levels among its literals when it was learnt; 0 if it was given.
    glue: u32,
    /// The conflict in which it last took part.
    used: u64,
}

#[derive(Clone, Copy)]
struct Watch {
    /// The negation of the watched literal.
    trigger: Lit,
    /// Another literal of the clause. While it holds, the clause need not be read.
    blocker: Lit,
    clause: u32,
    /// Whether the clause has no third literal, and so is never read.
    is_pair: bool,
}

#[derive(Default)]
pub(super) struct Clauses {
    lits: Vec<Lit>,
    clauses: Vec<Clause>,
    watches: Vec<Vec<Watch>>,
    pub learnt: usize,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Watches the first two literals. No two literals may be on one view.
    pub fn add(&mut self, lits: &[Lit], glue: u32, used: u64) -> u32 {
        let clause = self.clauses.len() as u32;
        for (watched, blocker) in [(lits[0], lits[1]), (lits[1], lits[0])] {
            let trigger = !watched;
            self.watches[trigger.view().index()].push(Watch {
                trigger,
                blocker,
                clause,
                is_pair: lits.len() == 2,
            });
        }
        let (start, len) = (self.lits.len() as u32, lits.len() as u32);
        self.clauses.push(Clause { start, len, glue, used });
        self.lits.extend_from_slice(lits);
        self.learnt += usize::from(glue > 0);
        clause
    }

    pub fn lits(&self, clause: u32) -> &[Lit] {
        let Clause { start, len, .. } = self.clauses[clause as usize];
        &self.lits[start as usize..][..len as usize]
    }

    pub fn touch(&mut self, clause: u32, now: u64) {
        self.clauses[clause as usize].used = now;
    }

    /// Visits the clauses in which this event has made a watched literal false.
    pub fn propagate(&mut self, event: &Event, trail: &mut Trail) -> Result<(), Conflict> {
        let index = event.lit.view().index();
        if self.watches[index].is_empty() {
            return Ok(());
        }
        let mut watches = std::mem::take(&mut self.watches[index]);
        let (mut at, mut result) = (0, Ok(()));
        while let Some(watch) = watches.get_mut(at) {
            let fresh = (event.before < watch.trigger) & (watch.trigger <= event.lit);
            at += 1;
            if !fresh | trail.holds(watch.blocker) {
                continue;
            }
            if watch.is_pair {
                result = trail.set(watch.blocker, Reason::Clause(watch.clause));
                if result.is_err() {
                    break;
                }
                continue;
            }
            let Clause { start, len, .. } = self.clauses[watch.clause as usize];
            let lits = &mut self.lits[start as usize..][..len as usize];
            if lits[0] == !watch.trigger {
                lits.swap(0, 1);
            }
            watch.blocker = lits[0];
            if trail.holds(lits[0]) {
                continue;
            }
            if let Some(open) = lits[2..].iter().position(|&lit| !trail.fails(lit)) {
                lits.swap(1, open + 2);
                let trigger = !lits[1];
                self.watches[trigger.view().index()].push(Watch { trigger, ..*watch });
                at -= 1;
                watches.swap_remove(at);
            } else {
                result = trail.set(lits[0], Reason::Clause(watch.clause));
                if result.is_err() {
                    break;
                }
            }
        }
        self.watches[index] = watches;
        result
    }

    /// At a propagated root: forgets the less useful half of the learnt clauses, and all that
    /// the root has settled.
    pub fn reduce(&mut self, trail: &Trail, now: u64) {
        let staleness = |clause: &Clause| match clause.glue {
            0..=2 => 0,
            glue => (now - clause.used + 1) * u64::from(glue),
        };
        let learnt = self.clauses.iter().filter(|clause| clause.glue > 0);
        let mut ranks: Vec<u64> = learnt.map(staleness).collect();
        ranks.sort_unstable();
        let limit = ranks.get(ranks.len() / 2).copied().unwrap_or(0);

        let (lits, clauses) = (std::mem::take(&mut self.lits), std::mem::take(&mut self.clauses));
        self.watches.iter_mut().for_each(Vec::clear);
        self.learnt = 0;
        let mut open = Vec::new();
        for clause in clauses.iter().filter(|clause| staleness(clause) <= limit) {
            let lits = &lits[clause.start as usize..][..clause.len as usize];
            if !lits.iter().any(|&lit| trail.holds(lit)) {
                open.clear();
                open.extend(lits.iter().filter(|&&lit| !trail.fails(lit)));
                self.add(&open, clause.glue, clause.used);
            }
        }
    }
}
