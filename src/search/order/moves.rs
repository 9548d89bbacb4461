//! The moves of the order search. Each drafts a stretch of the order, and asks the evaluator for its cost.

use std::ops::Range;

use rand::RngExt;

use super::evaluator::{Edit, Evaluator};
use super::routes::Route;
use crate::run::Random;

/// A near move reaches at most this many places, and a far one this many.
const NEAR: usize = 4;
const REACH: usize = 250;
/// Where near places are likelier, the reach is that of a near move, doubled fewer times than this.
const DOUBLINGS: usize = 5;
/// The places that are tried for a block, once it is known what taking it out saves.
const PLACES: usize = 10;
/// The most jobs of a block, and the chance that it takes in one more job of any family. Where
/// every job's end counts, half of the blocks have the second chance.
const LONGEST_BLOCK: usize = 24;
const GROWTH: (f64, f64) = (0.4, 0.8);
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

impl Move {
    /// Whether it does little to the order itself.
    pub fn chooses_machines(self) -> bool {
        matches!(self, Self::Reassign | Self::Exchange | Self::ExchangeRest | Self::Reroute)
    }
}

pub(super) struct Mover<E> {
    pub evaluator: E,
    draft: Vec<Route>,
    /// By job, the first one with the same setups.
    families: Vec<usize>,
    /// The stages that have more than one machine.
    wide: Vec<usize>,
}

/// A random number below `limit`.
#[inline(always)]
fn below(rng: &mut Random, limit: usize) -> usize {
    ((u64::from(rng.random::<u32>()) * limit as u64) >> 32) as usize
}

fn taste(rng: &mut Random) -> [f64; 2] {
    [TASTES[0] * rng.random::<f64>(), TASTES[1] * rng.random::<f64>()]
}

impl<'a, E: Evaluator<'a>> Mover<E> {
    pub fn new(evaluator: E) -> Self {
        let shop = evaluator.board().timer.layout.shop;
        let wide = (0..shop.stages()).filter(|&i| shop.width(i) > 1).collect();
        let (draft, families) =
            (Vec::with_capacity(shop.jobs()), shop.setup_groups(0..shop.stages()));
        Self { evaluator, draft, families, wide }
    }

    pub fn has_choices(&self) -> bool {
        !self.wide.is_empty()
    }

    /// Tries a move at place `x`. It may raise the cost by `allowance`.
    pub fn attempt(&mut self, kind: Move, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let near = (x + 2 + below(rng, NEAR)).min(self.evaluator.board().jobs());
        match kind {
            Move::Reassign => self.exchange(x, x + 1, allowance, rng),
            Move::Exchange => self.exchange(x, near, allowance, rng),
            Move::ExchangeRest => {
                self.exchange(x, self.evaluator.board().jobs().min(x + REACH), allowance, rng)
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
        self.draft.extend_from_slice(&self.evaluator.board().order[from..to]);
    }

    /// Times the draft in its place, and keeps it if it costs little enough.
    fn settle(&mut self, from: usize, allowance: f64) -> bool {
        self.evaluator.try_from(from);
        self.draft.iter().all(|&route| self.evaluator.push(route))
            && self.evaluator.accept(from, &self.draft, allowance)
    }

    /// Two machines of a stage that has a choice: job `x`'s, and another.
    fn two_machines(&self, x: usize, rng: &mut Random) -> Option<(usize, usize, usize)> {
        let (layout, i) =
            (&self.evaluator.board().timer.layout, self.wide[below(rng, self.wide.len())]);
        let a =
            self.evaluator.board().routes.machine_at(layout, self.evaluator.board().order[x], i)?;
        let width = layout.shop.width(i);
        Some((i, a, (a + 1 + below(rng, width - 1)) % width))
    }

    fn exchange(&mut self, x: usize, to: usize, allowance: f64, rng: &mut Random) -> bool {
        let Some((stage, a, b)) = self.two_machines(x, rng) else { return false };
        self.draft(x, to);
        let board = self.evaluator.board_mut();
        let (layout, routes, mut length) = (&board.timer.layout, &mut board.routes, 0);
        for (at, route) in self.draft.iter_mut().enumerate() {
            if let Some(k) = routes.machine_at(layout, *route, stage).filter(|&k| k == a || k == b)
            {
                (*route, length) = (route.spare(), at + 1);
                board.effort += 1;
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
        let board = self.evaluator.board_mut();
        board.effort += 2;
        let (layout, routes) = (&board.timer.layout, &mut board.routes);
        let mut on_theirs = |own: Route, model: Route| {
            let taken = routes.assign(layout, own.spare(), |routes, _, i, k| {
                let theirs = routes.machine_at(layout, model, i);
                theirs.filter(|&k| layout.shop.row(i, own.job())[k] > 0).unwrap_or(k)
            });
            if taken { own.spare() } else { own }
        };
        [on_theirs(one, other), on_theirs(other, one)]
    }

    fn reroute(&mut self, x: usize, to: usize, allowance: f64, rng: &mut Random) -> bool {
        self.draft(x, to);
        self.stir(below(rng, 3));
        let mut draft = std::mem::take(&mut self.draft);
        let fits = self.push_anew([x, to], &mut draft, rng);
        self.draft = draft;
        fits && self.evaluator.accept(x, &self.draft, allowance)
    }

    /// A place within reach of a stretch, up to `last`. Where the jobs between must be timed to weigh
    /// a move, near places are likelier.
    fn far(&self, stretch: Range<usize>, last: usize, rng: &mut Random) -> usize {
        let reach = if E::IS_LOCAL { REACH } else { NEAR << below(rng, DOUBLINGS) };
        let first = stretch.start.saturating_sub(reach);
        first + below(rng, last.min(stretch.end + reach) + 1 - first)
    }

    /// What it would do to put these jobs between two places of the order.
    fn estimate(&mut self, up_to: usize, routes: &[Route], from: usize) -> Edit {
        self.evaluator.try_from(up_to);
        match routes.iter().all(|&route| self.evaluator.push(route)) {
            true => self.evaluator.edit(up_to, from),
            false => Edit::IMPOSSIBLE,
        }
    }

    /// The same for jobs that come in at a place, on machines that are chosen anew.
    fn estimate_anew(&mut self, place: usize, routes: &mut [Route], rng: &mut Random) -> Edit {
        match self.push_anew([place; 2], routes, rng) {
            true => self.evaluator.edit(place, place),
            false => Edit::IMPOSSIBLE,
        }
    }

    /// The end of the block that moves with job `x`.
    fn block(&self, x: usize, rng: &mut Random) -> usize {
        let (order, mut end) = (&self.evaluator.board().order, x + 1);
        let growth = if E::IS_LOCAL || rng.random() { GROWTH.0 } else { GROWTH.1 };
        let family = |at: usize| self.families[order[at].job()];
        let by_family = self.evaluator.board().timer.layout.has_setups() && rng.random::<bool>();
        while end < order.len().min(x + LONGEST_BLOCK)
            && (by_family && family(end) == family(x) || rng.random::<f64>() < growth)
        {
            end += 1;
        }
        end
    }

    fn insert(&mut self, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let (end, mut block) = (self.block(x, rng), [Route::of(0); LONGEST_BLOCK]);
        let block = &mut block[..end - x];
        let gain = self.estimate(x, &[], end);
        for _ in 0..if E::IS_LOCAL { PLACES } else { PLACES / 2 } {
            let y = self.far(x..end, self.evaluator.board().jobs(), rng);
            if (x..=end).contains(&y) {
                continue;
            }
            block.copy_from_slice(&self.evaluator.board().order[x..end]);
            let loss = match self.has_choices() && rng.random::<bool>() {
                true => self.estimate_anew(y, block, rng),
                false => self.estimate(y, block, y),
            };
            if (if y < x { loss.then(gain) } else { gain.then(loss) }) > allowance {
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

    /// Tries these jobs between two places, on machines that are chosen anew. False if one has no timing.
    fn push_anew(
        &mut self,
        [up_to, from]: [usize; 2],
        routes: &mut [Route],
        rng: &mut Random,
    ) -> bool {
        let taste = taste(rng);
        self.evaluator.look_at(from);
        self.evaluator.try_from(up_to);
        routes.iter_mut().all(|route| {
            *route = route.spare();
            self.evaluator.choose(*route, taste);
            self.evaluator.push(*route)
        })
    }

    fn swap(&mut self, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let y = self.far(x..x, self.evaluator.board().jobs() - 1, rng);
        let (x, y) = (x.min(y), x.max(y));
        if y < x + 2 {
            return false;
        }
        let [first, last] =
            self.trade(self.evaluator.board().order[y], self.evaluator.board().order[x]);
        if self.estimate(x, &[first], x + 1).then(self.estimate(y, &[last], y + 1)) > allowance {
            return false;
        }
        self.draft(x, y + 1);
        (self.draft[0], self.draft[y - x]) = (first, last);
        self.settle(x, allowance)
    }

    fn rotate(&mut self, x: usize, allowance: f64, rng: &mut Random) -> bool {
        let last = self.evaluator.board().jobs();
        let mut places = [x, self.far(x..x, last, rng), self.far(x..x, last, rng)];
        places.sort_unstable();
        let [a, b, c] = places;
        if a == b || b == c || self.evaluator.rotation(places) > allowance {
            return false;
        }
        self.draft(a, c);
        self.draft.rotate_left(b - a);
        self.settle(a, allowance)
    }
}
