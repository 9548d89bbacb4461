//! An old plan, as far as it still fits its shop.

use crate::shop::{Instance, Schedule, Sequences, Shop, Tick};

/// Where the old plan has an operation. The end follows from the start, in the shop as it is now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub machine: usize,
    /// When its setup begins.
    pub begin: Tick,
    pub start: Tick,
    pub end: Tick,
}

/// By [`Shop::op`]. An operation has no place if it is new, or its machine can no longer do it.
pub(crate) struct OldPlan(Vec<Option<Place>>);

impl OldPlan {
    pub(super) fn new(instance: &Instance, plan: &Schedule) -> Self {
        let (shop, mut listed) = (instance.shop(), Vec::new());
        for op in plan.operations() {
            if let Some((j, i)) = instance.job_index(op.job()).zip(instance.stage_index(op.stage()))
                && let Some(k) = instance.machine_index(i, op.machine())
                && shop.row(i, j)[k] > 0
            {
                listed.push((instance.ticks_of(op.start()), i, j, k));
            }
        }
        listed.sort_unstable();
        let mut last: Vec<_> = (0..shop.stages()).map(|i| vec![None; shop.width(i)]).collect();
        let mut places = vec![None; shop.ops()];
        for (start, i, j, machine) in listed {
            places[shop.op(i, j)].get_or_insert_with(|| {
                let station = shop.station(i, machine);
                let begin = station.begin(start, station.setup(last[i][machine].replace(j), j));
                Place { machine, begin, start, end: station.end(start, shop.row(i, j)[machine]) }
            });
        }
        Self(places)
    }

    pub fn at(&self, op: usize) -> Option<Place> {
        self.0[op]
    }

    pub(super) fn each(&self) -> impl Iterator<Item = Option<Place>> {
        self.0.iter().copied()
    }

    pub(super) fn starts_in_a_break(&self, shop: &Shop, op: usize) -> bool {
        let (i, j) = (op / shop.jobs(), op % shop.jobs());
        self.at(op).is_some_and(|at| {
            shop.station(i, at.machine).begin(at.end, shop.row(i, j)[at.machine]) != at.start
        })
    }

    /// The operations whose setups have begun by `now`, and whose work has not.
    pub(super) fn being_set_up(&self, shop: &Shop, now: Tick) -> Vec<usize> {
        let mut found = Vec::new();
        for (i, sequence) in self.sequences(shop).into_iter().enumerate() {
            let mut last: Vec<Option<usize>> = vec![None; shop.width(i)];
            let start = |j| self.at(shop.op(i, j)).map_or(0, |at| at.start);
            for (j, k) in sequence {
                let (op, before) = (shop.op(i, j), last[k].replace(j));
                let Some(at) = self.at(op).filter(|at| at.start >= now) else { continue };
                // Where a new break covers the start, the breaks do not tell when the setup was to begin.
                let begin = match self.starts_in_a_break(shop, op) {
                    true => at.start - shop.station(i, k).setup(before, j),
                    false => at.begin,
                };
                if begin < now && before.is_none_or(|before| start(before) < now) {
                    found.push(op);
                }
            }
        }
        found
    }

    /// Each stage's operations that have a place, by the begin of their setups as far as each
    /// machine's order of starts allows.
    fn sequences(&self, shop: &Shop) -> Sequences {
        let stage = |i| {
            let mut placed: Vec<_> =
                (0..shop.jobs()).filter_map(|j| Some((j, self.at(shop.op(i, j))?))).collect();
            placed.sort_by_key(|(_, at)| at.start);
            let mut begins = vec![Tick::MIN; shop.width(i)];
            for (_, at) in &mut placed {
                begins[at.machine] = at.begin.max(begins[at.machine]);
                at.begin = begins[at.machine];
            }
            placed.sort_by_key(|(_, at)| at.begin);
            placed.into_iter().map(|(j, at)| (j, at.machine)).collect()
        };
        (0..shop.stages()).map(stage).collect()
    }

    /// The plan up to these operations: with all that come before one of them, in its job or on its
    /// machine. `None` if one of those has no place.
    pub(super) fn up_to(&self, shop: &Shop, wanted: &[bool]) -> Option<Sequences> {
        let (mut sequences, mut goes_on) = (self.sequences(shop), vec![false; shop.jobs()]);
        for (i, sequence) in sequences.iter_mut().enumerate().rev() {
            if shop.visitors(i).any(|j| goes_on[j] && self.at(shop.op(i, j)).is_none()) {
                return None;
            }
            let mut is_needed = vec![false; shop.width(i)];
            for &(j, k) in sequence.iter().rev() {
                is_needed[k] |= goes_on[j] || wanted[shop.op(i, j)];
                goes_on[j] = is_needed[k];
            }
            sequence.retain(|&(j, _)| goes_on[j]);
        }
        Some(sequences)
    }
}
