//! What a move asks about a change to the order.

use super::board::Board;
use super::routes::Route;
use crate::shop::{Plan, Score};

/// One end of a far move, weighed as if nothing else changed.
#[derive(Clone, Copy, Default)]
pub(in crate::search) struct Edit {
    pub rise: f64,
    /// By how much it delays the jobs behind it, and what it adds to the cost of a delay to itself.
    pub shift: f64,
    pub slope: f64,
}

impl Edit {
    pub const IMPOSSIBLE: Self = Self { rise: f64::INFINITY, shift: 0.0, slope: 0.0 };

    /// About the least that this and a later edit cost together. The shift may or may not reach it.
    pub fn then(self, later: Self) -> f64 {
        self.rise + later.rise + (self.shift * later.slope).min(0.0)
    }
}

/// A board, with what it takes to weigh changes under a goal. Place `x` lies before job number `x`.
pub(in crate::search) trait Evaluator<'a> {
    /// Whether a change is weighed without timing any job behind it.
    const IS_LOCAL: bool;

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

    /// What the change does, if it stands between these two places of the order.
    fn edit(&mut self, up_to: usize, from: usize) -> Edit;

    /// Puts the jobs that were pushed in the order, from this place on, unless that adds more than
    /// the allowance to the cost.
    fn accept(&mut self, place: usize, routes: &[Route], allowance: f64) -> bool;

    /// About the least that it adds to exchange the two stretches between these three places.
    fn rotation(&mut self, _places: [usize; 3]) -> f64 {
        f64::MIN
    }
}
