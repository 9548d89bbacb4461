//! What a move asks about a change to the order.

use super::board::Board;
use super::routes::Route;
use crate::shop::{Plan, Score};

/// A board, with what it takes to weigh changes under a goal. Place `x` lies before job number `x`.
pub(in crate::search) trait Evaluator<'a> {
    /// Whether changes that lie far apart nearly add up, so that a far move can be weighed from its
    /// two ends alone.
    const ADDS_UP: bool;

    fn board(&self) -> &Board<'a>;
    fn board_mut(&mut self) -> &mut Board<'a>;

    /// Takes in a new order on the board, which has come from this plan or is about as good.
    fn adopt(&mut self, plan: &Plan);

    /// The order's true score; `NEVER` if some job has no timing.
    fn score(&mut self) -> Score;

    /// The same after an accepted change, or a quick estimate of it.
    fn likely_score(&self) -> Score;

    /// The first and the last heat of a run. `melting` is about 1, and more for a long or warm run.
    fn heats(&mut self, melting: f64) -> (f64, f64);

    /// Prepares a sweep, with a share `progress` of the run done.
    fn tune(&mut self, progress: f64);

    /// Notes the order's score at the end of a pass along it.
    fn end_pass(&mut self, _score: Score) {}

    /// Begins to try a change from this place on.
    fn try_from(&mut self, place: usize);

    /// Puts a job next in the change. False if it has no timing there.
    fn push(&mut self, route: Route) -> bool;

    /// Says that the order from this place on is to follow the machines that are chosen next.
    fn look_at(&mut self, place: usize);

    /// Chooses machines for a job that is to come next in the change.
    fn choose(&mut self, route: Route, taste: [f64; 2]);

    /// About what the change adds to the cost, if the order from this place on follows it.
    fn rise(&mut self, from: usize) -> f64;

    /// Puts the jobs that were pushed in the order, from this place on, unless that adds more than
    /// the allowance to the cost.
    fn accept(&mut self, place: usize, routes: &[Route], allowance: f64) -> bool;

    /// About what it adds to follow the order up to one place with the order from another.
    fn joint(&mut self, up_to: usize, from: usize) -> f64 {
        self.try_from(up_to);
        self.rise(from)
    }
}
