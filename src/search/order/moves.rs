//! The moves of the order search. Each drafts a stretch of the order, and asks the board for its cost.

use rand::RngExt;

use super::board::Board;
use super::routes::Route;
use crate::run::Random;
use crate::shop::Tick;

/// A near move reaches at most this many places, and a far one this many.
const NEAR: usize = 4;
const REACH: usize = 250;
/// The places that are tried for a block, once it is known what taking it out saves.
const PLACES: usize = 10;
/// The most jobs of a block, and the chance that it takes in one more job of any family.
const LONGEST_BLOCK: usize = 24;
const GROWTH: f64 = 0.4;
/// The most thrift and snugness with which machines are chosen anew.
const TASTES: [f64; 2] = [1.5, 0.4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// One operation goes to another machine.
    Reassign,
    /// Two machines of a stage exchange their jobs in a short stretch.
    Exchange,
    /// The same, up to the end of the order.
    ExchangeRest,
    /// A job moves a few places, or two near jobs change places.
    Shift,
    /// The same, and the jobs there choose their machines anew.
    Reroute,
    /// A job, or a run of one family, moves to a far place.
    Insert,
    /// Two far jobs change places and machines.
    Swap,
    /// Two long stretches that touch change places.
    Rotate,
}

pub(super) struct Mover<'a> {
    pub board: Board<'a>,
    draft: Vec<Route>,
    /// By job, the first one with the same setups.
    families: Vec<usize>,
    /// The stages that have more than one machine.
    wide: Vec<usize>,
    /// The lateness after the last accepted move.
    pub late: Tick,
    /// No move may make the lateness worse beyond this.
    pub leeway: Tick,
}

/// A random number below `limit`.
#[inline(always)]
fn below(rng: &mut Random, limit: usize) -> usize {
    ((u64::from(rng.random::<u32>()) * limit as u64) >> 32) as usize
}

fn taste(rng: &mut Random) -> [f64; 2] {
    TASTES.map(|most| most * rng.random::<f64>())
}

impl<'a> Mover<'a> {
    pub fn new(board: Board<'a>) -> Self {
        let shop = board.timer.layout.shop;
        let wide = (0..shop.stages()).filter(|&i| shop.width(i) > 1).collect();
        let (draft, families) =
            (Vec::with_capacity(shop.jobs()), shop.setup_groups(0..shop.stages()));
        Self { board, draft, families, wide, late: 0, leeway: Tick::MAX }
    }

    pub fn has_choices(&self) -> bool {
        !self.wide.is_empty()
    }

    /// Tries a move at place `x`. It may raise the cost by `allowance`.
    pub fn attempt(&mut self, kind: Move, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let near = (x + 2 + below(rng, NEAR)).min(self.board.jobs());
        match kind {
            Move::Reassign => self.exchange(x, x + 1, allowance, rng),
            Move::Exchange => self.exchange(x, near, allowance, rng),
            Move::ExchangeRest => {
                self.exchange(x, self.board.jobs().min(x + REACH), allowance, rng)
            }
            Move::Shift => self.shift(x, near, allowance, rng),
            Move::Reroute => self.reroute(x, near, allowance, rng),
            Move::Insert => self.insert(x, allowance, rng),
            Move::Swap => self.swap(x, allowance, rng),
            Move::Rotate => self.rotate(x, allowance, rng),
        }
    }

    fn draft(&mut self, from: usize, to: usize) {
        self.draft.clear();
        self.draft.extend_from_slice(&self.board.order[from..to]);
    }

    /// Times the draft in its place, and keeps it if it costs little enough.
    fn settle(&mut self, from: usize, allowance: f64) -> bool {
        self.board.try_from(from);
        self.draft.iter().all(|&route| self.board.push(route)) && self.judge(from, allowance)
    }

    /// The same for a draft that has been timed.
    fn judge(&mut self, from: usize, allowance: f64) -> bool {
        let to = from + self.draft.len();
        let cost = self.board.cost_of_trial(to);
        let mut accepted = cost.soft <= self.board.standing(to) + allowance;
        if accepted && cost.late > self.leeway {
            accepted = cost.late <= self.board.cost(to, to).late;
        }
        if accepted {
            self.board.commit(from, &self.draft);
            self.late = cost.late;
        }
        accepted
    }

    /// Two machines of a stage that has a choice: job `x`'s, and another.
    fn two_machines(&self, x: usize, rng: &mut Random) -> Option<(usize, usize, usize)> {
        let (layout, i) = (&self.board.timer.layout, self.wide[below(rng, self.wide.len())]);
        let a = self.board.routes.machine_at(layout, self.board.order[x], i)?;
        let width = layout.shop.width(i);
        Some((i, a, (a + 1 + below(rng, width - 1)) % width))
    }

    fn exchange(&mut self, x: usize, to: usize, allowance: f64, rng: &mut Random) -> bool {
        let Some((stage, a, b)) = self.two_machines(x, rng) else { return false };
        self.draft(x, to);
        let (layout, routes, mut length) = (&self.board.timer.layout, &mut self.board.routes, 0);
        for (at, route) in self.draft.iter_mut().enumerate() {
            if let Some(k) = routes.machine_at(layout, *route, stage).filter(|&k| k == a || k == b)
            {
                (*route, length) = (route.spare(), at + 1);
                self.board.effort += 1;
                if !routes.vary(layout, *route, stage, a + b - k) {
                    return false;
                }
            }
        }
        self.draft.truncate(length);
        self.settle(x, allowance)
    }

    /// Moves the draft's first job to its end, or its last to its front, or swaps the two.
    fn stir(&mut self, way: usize) {
        let last = self.draft.len() - 1;
        match way {
            0 => self.draft.rotate_left(1),
            1 => self.draft.rotate_right(1),
            _ => self.draft.swap(0, last),
        }
    }

    fn shift(&mut self, x: usize, to: usize, allowance: f64, rng: &mut Random) -> bool {
        if to < x + 2 {
            return false;
        }
        self.draft(x, to);
        let (way, last) = (below(rng, 3), to - x - 1);
        self.stir(way);
        if way == 2 {
            [self.draft[0], self.draft[last]] = self.trade(self.draft[0], self.draft[last]);
        }
        self.settle(x, allowance)
    }

    /// The two jobs, each on the other's machines as far as it can be.
    fn trade(&mut self, one: Route, other: Route) -> [Route; 2] {
        if !self.has_choices() {
            return [one, other];
        }
        self.board.effort += 2;
        let (layout, routes) = (&self.board.timer.layout, &mut self.board.routes);
        [(one, other), (other, one)].map(|(own, model)| {
            let taken = routes.assign(layout, own.spare(), |routes, _, i, k| {
                let theirs = routes.machine_at(layout, model, i);
                theirs.filter(|&k| layout.shop.row(i, own.job())[k] > 0).unwrap_or(k)
            });
            if taken { own.spare() } else { own }
        })
    }

    fn reroute(&mut self, x: usize, to: usize, allowance: f64, rng: &mut Random) -> bool {
        self.draft(x, to);
        self.stir(below(rng, 3));
        let (taste, late) = (taste(rng), self.board.cost(to, to).late);
        self.board.try_from(x);
        for route in &mut self.draft {
            *route = route.spare();
            self.board.choose(*route, taste, Some((to, late)));
            if !self.board.push(*route) {
                return false;
            }
        }
        self.judge(x, allowance)
    }

    /// A place within reach of `x`, up to `last`.
    fn far(&self, x: usize, last: usize, rng: &mut Random) -> usize {
        let first = x.saturating_sub(REACH);
        first + below(rng, last.min(x + REACH) + 1 - first)
    }

    /// What it would add to put these jobs between two places of the order, if nothing else changed.
    /// Changes that lie far apart add up, exactly so where no job waits and each stage has one machine.
    fn estimate(&mut self, up_to: usize, routes: &[Route], from: usize) -> f64 {
        self.board.try_from(up_to);
        match routes.iter().all(|&route| self.board.push(route)) {
            true => self.board.cost_of_trial(from).soft - self.board.standing(from),
            false => f64::INFINITY,
        }
    }

    /// The end of the block that moves with job `x`.
    fn block(&self, x: usize, rng: &mut Random) -> usize {
        let (order, mut end) = (&self.board.order, x + 1);
        let family = |at: usize| self.families[order[at].job()];
        let by_family = self.board.timer.layout.has_setups() && rng.random::<bool>();
        while end < order.len().min(x + LONGEST_BLOCK)
            && (by_family && family(end) == family(x) || rng.random::<f64>() < GROWTH)
        {
            end += 1;
        }
        end
    }

    fn insert(&mut self, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let (end, mut block) = (self.block(x, rng), [Route::of(0); LONGEST_BLOCK]);
        let block = &mut block[..end - x];
        let gain = self.estimate(x, &[], end);
        for _ in 0..PLACES {
            let y = self.far(x, self.board.jobs(), rng);
            if (x..=end).contains(&y) {
                continue;
            }
            block.copy_from_slice(&self.board.order[x..end]);
            let loss = if self.has_choices() && rng.random::<bool>() {
                let (taste, late) = (taste(rng), self.board.cost(y, y).late);
                self.board.try_from(y);
                let fits = block.iter_mut().all(|route| {
                    *route = route.spare();
                    self.board.choose(*route, taste, Some((y, late)));
                    self.board.push(*route)
                });
                if fits {
                    self.board.cost_of_trial(y).soft - self.board.standing(y)
                } else {
                    f64::INFINITY
                }
            } else {
                self.estimate(y, block, y)
            };
            if gain + loss > allowance {
                continue;
            }
            let (from, to) = (x.min(y), end.max(y));
            self.draft(from, to);
            self.draft[x - from..end - from].copy_from_slice(block);
            if y < x {
                self.draft.rotate_right(end - x)
            } else {
                self.draft.rotate_left(end - x)
            }
            if self.settle(from, allowance) {
                return true;
            }
        }
        false
    }

    fn swap(&mut self, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let y = self.far(x, self.board.jobs() - 1, rng);
        let (x, y) = (x.min(y), x.max(y));
        if y < x + 2 {
            return false;
        }
        let [first, last] = self.trade(self.board.order[y], self.board.order[x]);
        if self.estimate(x, &[first], x + 1) + self.estimate(y, &[last], y + 1) > allowance {
            return false;
        }
        self.draft(x, y + 1);
        (self.draft[0], self.draft[y - x]) = (first, last);
        self.settle(x, allowance)
    }

    fn rotate(&mut self, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let last = self.board.jobs();
        let mut places = [x, self.far(x, last, rng), self.far(x, last, rng)];
        places.sort_unstable();
        let [a, b, c] = places;
        let mut joint = |up_to, from| self.board.cost(up_to, from).soft - self.board.standing(from);
        if a == b || b == c || joint(a, b) + joint(c, a) + joint(b, c) > allowance {
            return false;
        }
        self.draft(a, c);
        self.draft.rotate_left(b - a);
        self.settle(a, allowance)
    }
}
