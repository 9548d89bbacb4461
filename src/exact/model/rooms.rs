//! Keeps the operations to the rooms that [prices](crate::bounds::Narrower) leave them.

use super::base::{Model, Task};
use crate::bounds::{Narrowing, Room};
use crate::exact::engine::Lit;
use crate::shop::{Score, Shop, Tick};

impl Model<'_> {
    /// Adds what holds for every schedule within `score`. Each clause is void for a higher one.
    pub fn narrow(&mut self, score: Score, narrowing: Narrowing) {
        let above = self.score.at_least(score + 1);
        let Narrowing::Rooms(rooms) = narrowing else { return self.engine.clause(&[above]) };
        for rooms in rooms.chunk_by(|a, b| (a.stage, a.job) == (b.stage, b.job)) {
            let mut tasks = self.stages[rooms[0].stage].iter();
            let Some(task) = tasks.find(|task| task.job == rooms[0].job) else { continue };
            for clause in clauses(self.shop, task, rooms) {
                self.engine.clause(&[&[above], &clause[..]].concat());
            }
        }
    }
}

/// What the rooms of one task say.
fn clauses(shop: &Shop, task: &Task, rooms: &[Room]) -> Vec<Vec<Lit>> {
    let (mut clauses, mut hull) = (Vec::new(), (Tick::MAX, 0));
    for &(k, _, on) in &task.options {
        let Some(Room { ends, .. }) = rooms.iter().find(|room| room.machine == k) else {
            hull = (0, Tick::MAX);
            continue;
        };
        // A break can come between the start and the end, which then tells nothing of the start.
        let pauses = shop.station(task.stage, k).calendar.is_some();
        let start =
            |end: Tick| if pauses { 0 } else { (end - shop.row(task.stage, task.job)[k]).max(0) };
        let mut clause = vec![!on];
        for (&first, &last) in ends.iter().map(|it| (it.start(), it.end())) {
            clause.push(if pauses {
                task.end.at_least(first)
            } else {
                task.start.at_least(start(first))
            });
            clauses.push(std::mem::replace(&mut clause, vec![!on, task.end.at_most(last)]));
            hull = (hull.0.min(start(first)), hull.1.max(last));
        }
        clauses.push(clause);
    }
    // The outermost limits hold before a machine is chosen.
    if hull.0.max(hull.1) < Tick::MAX {
        clauses.extend([vec![task.start.at_least(hull.0)], vec![task.end.at_most(hull.1)]]);
    }
    clauses
}
