//! What lies on the arcs of a sweep's paths: setups along a machine, and transfers along a job.
//!
//! Each is one more factor on a path, so a move is still weighed exactly, in constant time.

use std::hint::select_unpredictable;

use crate::shop::{Changes, NEVER, Rule, Shop, Tick};

/// One machine's arcs, in the direction of the sweep. Job `n` stands for both ends of time.
pub(super) trait Arcs: Copy {
    /// A weight times the factor from one job to the next on the machine.
    fn along(self, weight: f64, from: u32, to: u32) -> f64;
    /// A weight times the factor of the job's way to the machine, or on from it.
    fn inward(self, weight: f64, j: usize) -> f64;
    fn outward(self, weight: f64, j: usize) -> f64;
    /// The times behind the first two factors.
    fn setup(self, from: u32, to: u32) -> Tick;
    fn transfer(self, j: usize) -> Tick;
}

/// A textbook shop has nothing on its arcs.
#[derive(Clone, Copy)]
pub(super) struct Bare;

impl Arcs for Bare {
    #[inline(always)]
    fn along(self, weight: f64, _: u32, _: u32) -> f64 {
        weight
    }

    #[inline(always)]
    fn inward(self, weight: f64, _: usize) -> f64 {
        weight
    }

    #[inline(always)]
    fn outward(self, weight: f64, _: usize) -> f64 {
        weight
    }

    #[inline(always)]
    fn setup(self, _: u32, _: u32) -> Tick {
        0
    }

    #[inline(always)]
    fn transfer(self, _: usize) -> Tick {
        0
    }
}

/// Where the transfers between a job's machine at a neighbouring stage and this stage's lie.
#[derive(Clone, Copy, Default)]
struct Way {
    first: u32,
    stride: u32,
}

/// The times and the factors of all arcs.
pub(super) struct Tables<'a> {
    shop: &'a Shop,
    /// By the number of a setup table, and last for a machine with none.
    setups: Vec<(Vec<u32>, Changes<Tick>, Changes<f64>)>,
    transfers: Vec<f64>,
    /// By operation: the stages that its job visits before and after it, or else its own.
    neighbours: Vec<[u16; 2]>,
    /// By job, at the stage that is being crossed: its ways in and out.
    ways: Vec<[Way; 2]>,
}

impl<'a> Tables<'a> {
    /// Whether sweeps can weigh moves under all of a shop's rules.
    pub fn suit(shop: &Shop) -> bool {
        let needs_job = shop.rules.setups.tables().iter().any(|table| table.needs_job);
        !(shop.rules.looks_back()
            || shop.rules.has(Rule::Breaks)
            || needs_job
            || shop.rules.past.is_some())
    }

    /// `None` if the arcs are [`Bare`].
    pub fn new(shop: &'a Shop) -> Option<Self> {
        if !shop.rules.has(Rule::Setups) && !shop.rules.has(Rule::Transfers) {
            return None;
        }
        let tables =
            shop.rules.setups.tables().iter().map(|it| (it.kinds.clone(), it.times.clone()));
        let tables = tables.chain([(vec![0; shop.jobs() + 1], Changes::constant(0))]);
        let mut neighbours = vec![[0; 2]; shop.ops()];
        for j in 0..shop.jobs() {
            let route: Vec<usize> = shop.route(j).collect();
            for (n, &i) in route.iter().enumerate() {
                let sides = [route[n.saturating_sub(1)], route[(n + 1).min(route.len() - 1)]];
                neighbours[shop.op(i, j)] = sides.map(|stage| stage as u16);
            }
        }
        Some(Self {
            shop,
            setups: tables.map(|(kinds, times)| (kinds, times, Changes::constant(1.0))).collect(),
            transfers: Vec::new(),
            neighbours,
            ways: vec![Default::default(); shop.jobs() + 1],
        })
    }

    pub fn tune(&mut self, softness: f64) {
        let factor = |time| if time < NEVER { (time as f64 / softness).exp() } else { f64::NAN };
        self.setups.iter_mut().for_each(|(_, times, factors)| *factors = times.map(factor));
        self.transfers = self.shop.rules.trips.times().iter().copied().map(factor).collect();
    }

    /// Prepares to cross stage `i`. `machine` gives a job's machine at a stage.
    pub fn face(&mut self, i: usize, backward: bool, machine: impl Fn(usize, usize) -> usize) {
        let shop = self.shop;
        for j in shop.visitors(i).filter(|_| shop.rules.has(Rule::Transfers)) {
            let [before, after] = self.neighbours[shop.op(i, j)].map(usize::from);
            let way = |[first, second]: [usize; 2]| Way {
                first: first as u32,
                stride: (second - first) as u32,
            };
            let from_before = way([0, 1].map(|k| shop.trip(i, j).at(machine(before, j), k)));
            let to_after = match after == i {
                true => Way::default(),
                false => way([0, 1].map(|k| shop.trip(after, j).at(k, machine(after, j)))),
            };
            self.ways[j] = if backward { [to_after, from_before] } else { [from_before, to_after] };
        }
    }

    pub fn of<const SETUPS: bool, const WAYS: bool>(
        &self,
        i: usize,
        k: usize,
        backward: bool,
    ) -> Laden<'_, SETUPS, WAYS> {
        let number = self.shop.rules.setups.number(i, k).unwrap_or(self.setups.len() - 1);
        let (kinds, times, factors) = &self.setups[number];
        Laden { tables: self, kinds, times, factors, machine: k as u32, backward }
    }
}

/// A machine's arcs in a shop with setups, transfers or both.
#[derive(Clone, Copy)]
pub(super) struct Laden<'t, const SETUPS: bool, const WAYS: bool> {
    tables: &'t Tables<'t>,
    kinds: &'t [u32],
    times: &'t Changes<Tick>,
    factors: &'t Changes<f64>,
    machine: u32,
    backward: bool,
}

impl<const SETUPS: bool, const WAYS: bool> Laden<'_, SETUPS, WAYS> {
    #[inline(always)]
    fn change<T: Copy>(self, table: &Changes<T>, from: u32, to: u32) -> T {
        let (from, to) = (self.kinds[from as usize], self.kinds[to as usize]);
        let (from, to) = select_unpredictable(self.backward, (to, from), (from, to));
        table.get(from, to)
    }

    #[inline(always)]
    fn way(self, j: usize, side: usize) -> usize {
        let Way { first, stride } = self.tables.ways[j][side];
        (first + stride * self.machine) as usize
    }
}

impl<const SETUPS: bool, const WAYS: bool> Arcs for Laden<'_, SETUPS, WAYS> {
    #[inline(always)]
    fn along(self, weight: f64, from: u32, to: u32) -> f64 {
        if SETUPS { weight * self.change(self.factors, from, to) } else { weight }
    }

    #[inline(always)]
    fn inward(self, weight: f64, j: usize) -> f64 {
        if WAYS { weight * self.tables.transfers[self.way(j, 0)] } else { weight }
    }

    #[inline(always)]
    fn outward(self, weight: f64, j: usize) -> f64 {
        if WAYS { weight * self.tables.transfers[self.way(j, 1)] } else { weight }
    }

    #[inline(always)]
    fn setup(self, from: u32, to: u32) -> Tick {
        if SETUPS { self.change(self.times, from, to) } else { 0 }
    }

    #[inline(always)]
    fn transfer(self, j: usize) -> Tick {
        if WAYS { self.tables.shop.rules.trips.times()[self.way(j, 0)] } else { 0 }
    }
}
