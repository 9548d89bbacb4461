//! The evaluator of the makespan: the forward fronts meet backward ones, which count from a target.

use super::board::Board;
use super::evaluator::{Edit, Evaluator};
use super::front::{Front, Layout};
use super::routes::{Ahead, Route};
use crate::bounds::Prices;
use crate::search::annealing::{between, mean_setup, mean_time};
use crate::shop::{NEVER, Plan, Shop, Tick};

/// The first and the last heat with one machine a stage, in mean operations with their setups. More
/// machines share each delay, and so lower the two by these powers of their number.
const HEAT: (f64, f64) = (0.08, 0.024);
const SHARING: (f64, f64) = (1.0, 1.8);
/// The softness at the start and at the end, in the same unit.
const SOFTNESS: (f64, f64) = (0.25, 0.06);
/// With more jobs than this, breaks make an order fragile; and than this, if jobs can hold up others.
const FRAGILE: (usize, usize) = (256, 32);

/// How late the two fronts at some place in the order are for each other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    /// The worst machine's lateness.
    pub late: Tick,
    /// The same, raised by each machine that is nearly as late.
    pub soft: f64,
}

/// Fronts are worked out when they are asked for.
pub(in crate::search) struct Slack<'a> {
    board: Board<'a>,
    /// A backward front for each place, and for how many places from each end the two kinds are up
    /// to date.
    tails: Vec<Tick>,
    fresh: (usize, usize),
    /// The makespan from which the backward fronts count.
    target: Tick,
    /// A mean operation with its setup, the unit of the softness, and the softness itself.
    unit: f64,
    soft_unit: f64,
    softness: f64,
    /// By place: the soft cost of the order as it is, and the number of changes before that.
    standing: Vec<(f64, u64)>,
    changes: u64,
    /// By cell, and then filled up for vector instructions.
    each: Vec<f32>,
    /// The lateness after the last accepted change. No change may make it worse beyond the leeway.
    late: Tick,
    leeway: Tick,
    /// The place that machines are chosen for, and the lateness that is there anyway.
    looking_at: (usize, Tick),
}

impl<'a> Slack<'a> {
    pub fn new(shop: &'a Shop, prices: &[Prices]) -> Self {
        let (board, unit) = (Board::new(shop, prices), mean_time(shop) + mean_setup(shop));
        let (layout, looks_back) = (&board.timer.layout, shop.rules.looks_back());
        // In one tight line every change moves the makespan, so softness would only cost time.
        let is_tight = looks_back && layout.stations.len() == shop.stages();
        // Each of a long order's many breaks swallows a small gain, and makes much of a small loss.
        // So do a few, where a job that misses one holds up the line behind it.
        let is_fragile =
            layout.has_breaks() && shop.jobs() > if looks_back { FRAGILE.1 } else { FRAGILE.0 };
        Self {
            tails: Vec::new(),
            fresh: (0, 0),
            target: 0,
            unit,
            soft_unit: if is_tight { 0.0 } else { unit },
            softness: 0.0,
            standing: vec![(0.0, 0); shop.jobs() + 1],
            changes: 1,
            each: vec![0.0; layout.cells.next_multiple_of(4)],
            late: 0,
            leeway: if is_fragile { 0 } else { Tick::MAX },
            looking_at: (0, 0),
            board,
        }
    }

    pub(super) fn aim_at(&mut self, target: Tick) {
        let last = self.board.cells(self.board.jobs());
        self.tails.resize(last.end, 0);
        self.board.timer.layout.close(&mut self.tails[last], target);
        (self.target, self.fresh.1, self.changes) = (target, 0, self.changes + 1);
    }

    /// The soft cost of the order as it is, seen at this place.
    #[inline]
    fn standing(&mut self, place: usize) -> f64 {
        if self.standing[place].1 != self.changes {
            self.standing[place] = (self.cost(place, place).soft, self.changes);
        }
        self.standing[place].0
    }

    /// Brings the forward fronts up to this place.
    #[inline]
    fn reach(&mut self, place: usize) {
        if self.fresh.0 < place {
            self.board.timer.deciding = false;
            self.time_up_to(place);
            self.board.timer.deciding = true;
        }
    }

    fn time_up_to(&mut self, place: usize) {
        while self.fresh.0 < place {
            self.board.time(self.fresh.0);
            self.fresh.0 += 1;
        }
    }

    /// Brings the backward fronts down to this place.
    #[inline]
    fn reach_back(&mut self, place: usize) {
        let board = &mut self.board;
        while board.jobs() - self.fresh.1 > place {
            let at = board.jobs() - self.fresh.1 - 1;
            let (from, to) = (board.cells(at + 1), board.cells(at));
            self.tails.copy_within(from, to.start);
            let (steps, release) = board.routes.get(board.order[at]);
            board.timer.retreat(steps, release, &mut self.tails[to]);
            (self.fresh.1, board.effort) = (self.fresh.1 + 1, board.effort + 1);
        }
    }

    /// The cost of the change, if the order from this place on follows it.
    #[inline]
    fn cost_of_trial(&mut self, place: usize) -> Cost {
        self.reach_back(place);
        self.board.effort += 1;
        let fronts = [self.board.trial(), &self.tails[self.board.cells(place)]];
        meet(&self.board.timer.layout, fronts, self.softness, &mut self.each)
    }

    /// The cost of the order up to one place, followed by the order from another.
    #[inline]
    pub(super) fn cost(&mut self, up_to: usize, from: usize) -> Cost {
        self.reach(up_to);
        self.reach_back(from);
        self.board.effort += 1;
        let fronts = [self.board.head(up_to), &self.tails[self.board.cells(from)]];
        meet(&self.board.timer.layout, fronts, self.softness, &mut self.each)
    }
}

impl<'a> Evaluator<'a> for Slack<'a> {
    const IS_LOCAL: bool = true;

    fn board(&self) -> &Board<'a> {
        &self.board
    }

    fn board_mut(&mut self) -> &mut Board<'a> {
        &mut self.board
    }

    fn adopt(&mut self, plan: &Plan) {
        self.fresh.0 = 0;
        self.time_up_to(self.board.jobs());
        let makespan = self.score();
        self.aim_at(if makespan < NEVER { makespan } else { plan.makespan() });
    }

    fn score(&mut self) -> Tick {
        self.try_from(self.board.jobs());
        self.board.end_of_trial()
    }

    fn likely_score(&self) -> Tick {
        self.late + self.target
    }

    fn heats(&mut self, melting: f64) -> (f64, f64) {
        let layout = &self.board.timer.layout;
        let width = layout.stations.len() as f64 / layout.shop.stages() as f64;
        let first = self.unit * melting * HEAT.0 / width.powf(SHARING.0);
        (first, (first / 2.5).min(self.unit * HEAT.1 / width.powf(SHARING.1)))
    }

    fn tune(&mut self, progress: f64) {
        self.softness = self.soft_unit * between(SOFTNESS, progress);
        self.changes += 1;
    }

    /// Breaks do not move with the jobs, so the backward fronts must count from the true end.
    fn end_pass(&mut self, makespan: Tick) {
        if self.board.timer.layout.has_breaks() && makespan < NEVER {
            self.aim_at(makespan);
        }
    }

    #[inline]
    fn try_from(&mut self, place: usize) {
        self.reach(place);
        self.board.try_from(place);
    }

    #[inline]
    fn push(&mut self, route: Route) -> bool {
        self.board.push(route) < NEVER
    }

    fn look_at(&mut self, place: usize) {
        self.looking_at = (place, self.cost(place, place).late);
    }

    fn choose(&mut self, route: Route, taste: [f64; 2]) {
        let tail = &self.tails[self.board.cells(self.looking_at.0)];
        self.board.choose(route, taste, Ahead::Tail(tail, self.looking_at.1));
    }

    #[inline]
    fn edit(&mut self, _: usize, from: usize) -> Edit {
        Edit { rise: self.cost_of_trial(from).soft - self.standing(from), ..Edit::default() }
    }

    #[inline]
    fn accept(&mut self, place: usize, routes: &[Route], allowance: f64) -> bool {
        let to = place + routes.len();
        let cost = self.cost_of_trial(to);
        if cost.soft > self.standing(to) + allowance
            || cost.late > self.leeway && cost.late > self.cost(to, to).late
        {
            return false;
        }
        self.board.order[place..to].copy_from_slice(routes);
        self.fresh = (self.fresh.0.min(place), self.fresh.1.min(self.board.jobs() - to));
        (self.changes, self.late) = (self.changes + 1, cost.late);
        self.time_up_to(to);
        true
    }

    /// The three joints add up, exactly so where no job waits and each stage has one machine.
    #[inline]
    fn rotation(&mut self, [a, b, c]: [usize; 3]) -> f64 {
        let mut joint = |up_to, from| self.cost(up_to, from).soft - self.standing(from);
        joint(a, b) + joint(c, a) + joint(b, c)
    }
}

/// The soft cost is `softness · log₂ Σ 2^(lateness / softness)`, with both curves drawn straight
/// between whole powers, which is what the bits of a float hold.
#[inline(always)]
fn meet(layout: &Layout, [head, tail]: [&Front; 2], softness: f64, each: &mut [f32]) -> Cost {
    const ONE: f32 = (1 << 23) as f32;
    let mut late = Tick::MIN;
    if softness == 0.0 {
        layout.lateness(head, tail, |_, own| late = late.max(own));
        return Cost { late, soft: late as f64 };
    }
    each[layout.cells..].fill(f32::MIN);
    layout.lateness(head, tail, |cell, own| (late, each[cell]) = (late.max(own), own as f32));
    let (scale, worst, mut sums) = (ONE / softness as f32, late as f32, [0.0; 4]);
    for four in each.chunks_exact(4) {
        for (sum, own) in sums.iter_mut().zip(four) {
            // Adding 2²³ leaves the whole part in the low bits, with no slow conversion.
            let exponent = (own - worst) * (scale / 65536.0) + (127.0 * 128.0 + ONE);
            *sum += f32::from_bits((if exponent > ONE { exponent } else { ONE }).to_bits() << 16);
        }
    }
    let sum: f32 = sums.iter().sum();
    Cost {
        late,
        soft: late as f64 + f64::from((sum.to_bits() as i32 - (127 << 23)) as f32 / scale),
    }
}
