//! The constraints other than clauses: how each raises bounds, and how it explains having done so.

use std::collections::VecDeque;

use super::link::Link;
use super::lists::Lists;
use super::machines::{Machines, Span};
use super::trail::{Conflict, ROOT, Reason, Trail};
use super::{Lit, View};

/// If `guard` holds, `to ≥ from`.
#[derive(Clone, Copy)]
struct Arc {
    guard: Lit,
    from: View,
    to: View,
}

/// `Σ factor · view ≤ limit`, with positive factors, and each variable once.
struct Sum {
    terms: Vec<(i64, View)>,
    limit: i64,
}

/// `target` is at least the least view among those whose literal can still hold.
struct Least {
    target: View,
    options: Vec<(Lit, View)>,
}

/// A rule to run when a view's bound rises.
#[derive(Clone, Copy)]
enum Wake {
    Link(u32),
    ShortSum(u32),
    /// Longer rules wait in a queue: `2 i` is sum `i`, and `2 i + 1` is least `i`.
    Queued(u32),
    /// Machines run last, as they take longest.
    Machines(u32),
}

#[derive(Default)]
pub(super) struct Rules<'a> {
    arcs: Lists<Arc>,
    wakes: Lists<Wake>,
    pub links: Vec<Link<'a>>,
    sums: Vec<Sum>,
    leasts: Vec<Least>,
    queue: VecDeque<u32>,
    waiting: Vec<bool>,
    machines: Vec<Machines>,
    stirred: VecDeque<u32>,
    /// The work that the machines have done, as a number of events.
    pub effort: u64,
}

impl<'a> Rules<'a> {
    /// No rule is added after this.
    pub fn seal(&mut self, views: usize) {
        self.arcs.seal(views);
        self.wakes.seal(views);
    }

    pub fn add_arc(&mut self, guard: Lit, from: View, to: View) {
        for arc in [Arc { guard, from, to }, Arc { guard, from: -to, to: -from }] {
            self.arcs.push(arc.from, arc);
            self.arcs.push(guard.view(), arc);
        }
    }

    pub fn add_link(&mut self, link: Link<'a>) {
        for view in [link.guard.view(), link.from, -link.to] {
            self.wakes.push(view, Wake::Link(self.links.len() as u32));
        }
        self.links.push(link);
    }

    pub fn add_sum(&mut self, terms: Vec<(i64, View)>, limit: i64) {
        let id = self.sums.len() as u32;
        let wake = if terms.len() <= 3 { Wake::ShortSum(id) } else { Wake::Queued(2 * id) };
        terms.iter().for_each(|&(_, view)| self.wakes.push(view, wake));
        self.sums.push(Sum { terms, limit });
        self.enlist(2 * id);
    }

    pub fn add_least(&mut self, target: View, options: Vec<(Lit, View)>) {
        let id = 2 * self.leasts.len() as u32 + 1;
        for &(lit, view) in &options {
            self.wakes.push((!lit).view(), Wake::Queued(id));
            self.wakes.push(view, Wake::Queued(id));
        }
        self.leasts.push(Least { target, options });
        self.enlist(id);
    }

    pub fn add_machines(&mut self, spans: Vec<Span>) {
        let machines = Machines::new(spans);
        for view in machines.views_read() {
            self.wakes.push(view, Wake::Machines(self.machines.len() as u32));
        }
        self.machines.push(machines);
    }

    fn enlist(&mut self, id: u32) {
        self.waiting.resize(self.waiting.len().max(id as usize + 1), false);
        self.waiting[id as usize] = true;
        self.queue.push_back(id);
    }

    /// Runs the quick rules that read this view, and queues the others.
    pub fn wake(&mut self, view: View, trail: &mut Trail) -> Result<(), Conflict> {
        for &Arc { guard, from, to } in self.arcs.of(view) {
            let wanted = trail.bound(from).on(to);
            // Most arcs have nothing to do, and one branch finds that sooner than four.
            let raises = trail.holds(guard) & !trail.holds(wanted);
            let overruns = trail.fails(wanted) & !trail.fails(guard);
            if !(raises | overruns) {
                continue;
            } else if raises {
                trail.set(wanted, Reason::Arc { from, guard })?;
            } else {
                trail.set(!guard, Reason::Overrun { from, limit: trail.bound(-to) })?;
            }
        }
        for &wake in self.wakes.of(view) {
            match wake {
                Wake::Link(id) => self.links[id as usize].run(id, trail)?,
                Wake::ShortSum(id) => self.sums[id as usize].run(id, trail)?,
                Wake::Queued(id) => {
                    if !std::mem::replace(&mut self.waiting[id as usize], true) {
                        self.queue.push_back(id);
                    }
                }
                Wake::Machines(id) if self.stirred.contains(&id) => {}
                Wake::Machines(id) => self.stirred.push_back(id),
            }
        }
        Ok(())
    }

    /// Runs the next queued rule, if there is one.
    pub fn run_next(&mut self, trail: &mut Trail) -> Option<Result<(), Conflict>> {
        let Some(id) = self.queue.pop_front() else {
            let machines = &mut self.machines[self.stirred.pop_front()? as usize];
            self.effort += machines.effort();
            return Some(machines.run(trail));
        };
        self.waiting[id as usize] = false;
        Some(match id % 2 {
            0 => self.sums[id as usize / 2].run(id / 2, trail),
            _ => self.leasts[id as usize / 2].run(id / 2, trail),
        })
    }

    pub fn has_unit_factors(&self, id: u32) -> bool {
        self.sums[id as usize].terms.iter().all(|&(factor, _)| factor == 1)
    }

    pub fn clear_queue(&mut self) {
        self.stirred.clear();
        for id in self.queue.drain(..) {
            self.waiting[id as usize] = false;
        }
    }

    /// Adds literals that held before event `at`, and that imply `lit` through sum `id`. They are
    /// as weak as the sum allows, which makes the learnt clause more general.
    pub fn explain_sum(&self, id: u32, lit: Lit, at: u32, trail: &Trail, out: &mut Vec<Lit>) {
        let (sum, denied, first) = (&self.sums[id as usize], !lit, out.len());
        let mut spare = -sum.limit - 1;
        for &(factor, view) in &sum.terms {
            let low =
                if view == denied.view() { denied.value() } else { trail.low_before(view, at) };
            spare += factor * low;
            out.push(view.at_least(low));
        }
        debug_assert!(spare >= 0);
        let mut kept = first;
        for (index, &(factor, view)) in sum.terms.iter().enumerate() {
            let low = out[first + index].value();
            let gain = factor * (low - trail.low_at_root(view));
            if view == denied.view() {
                continue;
            } else if gain <= spare {
                spare -= gain;
            } else {
                let give = if spare < factor { 0 } else { spare / factor };
                spare -= give * factor;
                out[kept] = view.at_least(low - give);
                kept += 1;
            }
        }
        out.truncate(kept);
    }

    /// The same for least `id`: each option was ruled out, or was as high as `lit` says.
    pub fn explain_least(&self, id: u32, lit: Lit, trail: &Trail, out: &mut Vec<Lit>) {
        // Counts from 0 for the root, and is last for a literal that does not hold.
        let age = |lit| if trail.holds(lit) { trail.cause(lit).wrapping_add(1) } else { ROOT };
        for &(option, view) in &self.leasts[id as usize].options {
            let (high, out_of_play) = (lit.on(view), !option);
            out.push(if age(high) <= age(out_of_play) { high } else { out_of_play });
        }
    }
}

impl Sum {
    fn run(&self, id: u32, trail: &mut Trail) -> Result<(), Conflict> {
        let used: i64 = self.terms.iter().map(|&(factor, view)| factor * trail.low(view)).sum();
        let spare = self.limit - used;
        if spare < 0 {
            let (_, view) = self.terms[0];
            return Err(Conflict(!trail.bound(view), Reason::Sum(id)));
        }
        for &(factor, view) in &self.terms {
            let low = trail.low(view);
            if factor * (-trail.low(-view) - low) > spare {
                let room = if factor == 1 { spare } else { spare / factor };
                trail.set(view.at_most(low + room), Reason::Sum(id))?;
            }
        }
        Ok(())
    }
}

impl Least {
    fn run(&self, id: u32, trail: &mut Trail) -> Result<(), Conflict> {
        let (known, mut least) = (trail.low(self.target), 1 - trail.low(-self.target));
        for &(option, view) in &self.options {
            if !trail.fails(option) {
                least = least.min(trail.low(view));
                if least <= known {
                    return Ok(());
                }
            }
        }
        trail.set(self.target.at_least(least), Reason::Least(id))
    }
}
