//! The goal: the jobs' terms come to no more than a score.

use super::base::Model;
use crate::exact::engine::{Shape, View};
use crate::shop::{Objective, Score, Shop, Tick};

/// If any schedule has this score or less, one ends by this time.
pub(crate) fn horizon_for(shop: &Shop, score: Score) -> Tick {
    if shop.goal.is_makespan() {
        return score;
    }
    (0..shop.jobs()).map(|j| shop.goal.deadline(j, score)).fold(0, Tick::max).min(shop.horizon())
}

impl Model<'_> {
    /// Makes `total` at least what the terms come to. It is at most `most`, and below `ceiling` in
    /// every model of the run.
    pub(super) fn add_up_terms(&mut self, total: View, most: Score, ceiling: Score) {
        let (goal, mut ends) = (&self.shop.goal, vec![self.zero; self.shop.jobs()]);
        self.stages.iter().flatten().for_each(|task| ends[task.job] = task.end);
        let (mut terms, mut limit) = (vec![(1, -total)], 0);
        for (j, end) in ends.into_iter().enumerate() {
            // A job that is overdue by more than the ceiling fits no score, however much more it is.
            let (due, weight) = (goal.due(j).max(-ceiling), goal.weight(j));
            match goal.objective() {
                _ if due > self.ceiling => {}
                Objective::LateJobs => {
                    let on_time = self.choice(0.95);
                    self.engine.clause(&[!on_time, end.at_most(due)]);
                    terms.push((weight, -on_time.view()));
                    limit -= weight;
                }
                Objective::Makespan | Objective::MaxTardiness => {
                    self.engine.link(self.always, end, total, Shape::Shift(-due));
                }
                Objective::Tardiness | Objective::FlowTime => {
                    let late = self.engine.integer(0, most / weight);
                    self.engine.link(self.always, end, late, Shape::Shift(-due));
                    terms.push((weight, late));
                }
            }
        }
        self.engine.sum(terms, limit);
    }
}
