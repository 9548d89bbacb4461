//! Prices by family on machines with setups, and the tolls by which jobs share their setups.
//!
//! A family pays a surcharge on each cell of such a machine. A job also pays a toll for ending there
//! within some window, which its machine can earn only once in a run. So a machine cannot serve a
//! little of every family at all times, and must change over. Like the other prices these are moved
//! in floating point, as scores, and then rounded.

use std::collections::BTreeMap;
use std::iter::repeat_n;
use std::ops::Range;

use super::ascent::{Pace, total};
use super::kernel::Cost;
use super::layout::FEWEST_CELLS;
use super::network::{Network, Pool};
use super::router::Stay;
use super::seller::{Run, Seller, Tables};
use super::tariff::{Tariff, Toll, round};
use crate::run::Work;
use crate::shop::{self, FamilyPrices, Instance, MachinePrices, Tick};

/// The most cells of all families on all machines, and the most of all pairs of families.
const MOST_FAMILY_CELLS: usize = 2_000_000;
const MOST_PAIR_CELLS: usize = 100_000_000;
/// Windows come in so many lengths, each twice the one before. Those of one length overlap by half.
const LENGTHS: u32 = 5;
/// A surcharge and a toll move as if they were larger by these multiples of a cell's mean price.
const LIFTS: [f32; 2] = [0.2, 1.0];
/// A mean excess is never nearer to 0 than this, where floating point is slow.
const SLIGHT: f32 = 1e-9;

/// A toll that has a price, or may soon get one.
struct Bid {
    ends: Range<usize>,
    weight: f32,
    excess: f32,
    price: Cost,
}

/// A job on a pool.
struct Seat {
    job: usize,
    bids: Vec<Bid>,
    /// The cell in which the job's last route ends there, if it does.
    done: Option<usize>,
}

/// A pool whose setups are priced.
struct Line {
    pool: usize,
    machines: usize,
    seller: Seller,
    /// The tariff's row of the first family, and each family's seats.
    row: usize,
    families: Vec<Range<usize>>,
    runs: Vec<Run>,
}

pub(super) struct Families {
    lines: Vec<Line>,
    seats: Vec<Seat>,
    /// Half the length of the shortest window.
    block: usize,
    /// The surcharges, the mean excess and the newest, each with a row for each family of each line.
    /// The first of them is this row of the tariff.
    weights: Vec<f32>,
    excess: Vec<f32>,
    demand: Vec<f32>,
    first_row: usize,
    tables: Tables,
    /// The sum of all surcharges and tolls.
    pub worth: f64,
}

impl Families {
    /// Gives the jobs their families' rows and their seats, on as many pools as the limits allow.
    pub fn new(instance: &Instance, network: &mut Network, tariff: &mut Tariff) -> Self {
        let (shop, first_row) = (instance.shop(), network.pools.len());
        let (mut lines, mut seats, mut rows, mut sizes) = (Vec::new(), Vec::new(), 0, [0; 2]);
        let (mut places, mut times) = (BTreeMap::new(), 0);
        for (number, pool) in network.pools.iter().enumerate() {
            let station = shop.station(pool.stage, pool.machines[0]);
            let families = station.setups.map(|_| by_family(instance, pool)).unwrap_or_default();
            let cells = pool.machines.len() * network.cells.max(FEWEST_CELLS) * families.len();
            let grown = [sizes[0] + cells, sizes[1] + cells * families.len()];
            if families.len() < 2 || grown[0] > MOST_FAMILY_CELLS || grown[1] > MOST_PAIR_CELLS {
                continue;
            }
            let shortest = |jobs: &Vec<(usize, Tick)>| jobs.iter().copied().min_by_key(|it| it.1);
            let (firsts, row) =
                (families.iter().filter_map(shortest).collect::<Vec<_>>(), first_row + rows);
            let Some(seller) = Seller::new(station, &firsts, row, (network.step, network.cells))
            else {
                continue;
            };
            let seat_family = |(jobs, row): (&Vec<(usize, Tick)>, usize)| {
                for &(job, time) in jobs {
                    places.insert((job, number), (row, seats.len()));
                    seats.push(Seat { job, bids: Vec::new(), done: None });
                    times += (time / network.step).min(network.cells as Tick) as usize;
                }
                seats.len() - jobs.len()..seats.len()
            };
            let families: Vec<_> = families.iter().zip(row..).map(seat_family).collect();
            (rows, sizes) = (rows + families.len(), grown);
            let machines = pool.machines.len();
            lines.push(Line { pool: number, machines, seller, row, families, runs: Vec::new() });
        }
        for (j, job) in network.jobs.iter_mut().enumerate() {
            for node in job {
                for leg in &mut node.legs {
                    if let Some(&(row, seat)) = places.get(&(j, leg.pool)) {
                        (leg.row, leg.seat, node.blocks) =
                            (row, Some(seat), node.blocks.and(Some(row)));
                    }
                }
            }
        }
        tariff.add_rows(rows);
        tariff.seats = vec![Vec::new(); seats.len()];
        let [weights, excess, demand] = [(); 3].map(|()| vec![0.0; rows * tariff.width()]);
        let (block, tables) = (1 + 2 * times / (3 * seats.len() + 1), Tables::default());
        Self { lines, seats, block, weights, excess, demand, first_row, tables, worth: 0.0 }
    }

    /// The work of selling, of a step and of publishing.
    pub fn work(&self, tariff: &Tariff) -> Work {
        let of_cell = |line: &Line| line.families.len() * (40 + line.families.len());
        let cells = self.lines.iter().map(of_cell).sum::<usize>() * tariff.width() / 8;
        (cells + self.seats.iter().map(|seat| 40 + 50 * seat.bids.len()).sum::<usize>()) as Work
    }

    /// Sets the prices and the tolls, after the pools' own. A score of 1 is a price of `rate`.
    pub fn publish(&mut self, tariff: &mut Tariff, rate: f32) {
        let mut weights = self.weights.chunks(tariff.width());
        for line in &self.lines {
            for (row, weights) in (line.row..line.row + line.families.len()).zip(&mut weights) {
                tariff.set_above(row, line.pool, weights, rate);
            }
        }
        let mut changes = Vec::new();
        for (seat, tolls) in self.seats.iter_mut().zip(&mut tariff.seats) {
            seat.bids.iter_mut().for_each(|bid| bid.price = round(bid.weight * rate));
            for Bid { ends, price, .. } in seat.bids.iter().filter(|bid| bid.price > 0) {
                changes.extend([(ends.start, *price), (ends.end, -price)]);
            }
            changes.sort_unstable_by_key(|change| change.0);
            tolls.clear();
            let mut price = 0;
            for (until, change) in changes.drain(..).chain([(usize::MAX, 0)]) {
                if tolls.last().is_none_or(|last| last.until < until) {
                    tolls.push(Toll { until, price });
                }
                price += change;
            }
        }
    }

    /// The most that all machines of the shop can earn; `None` if it is too much to count.
    pub fn on_sale(&mut self, tariff: &Tariff) -> Option<i64> {
        let mut on_sale = tariff.on_sale();
        for Line { pool, machines, seller, families, runs, .. } in &mut self.lines {
            let windows = |family: usize| {
                let bids = self.seats[families[family].clone()].iter().flat_map(|seat| &seat.bids);
                bids.map(|bid| (bid.ends.clone(), bid.price))
            };
            let earned = seller.sell(tariff, windows, &mut self.tables, runs)?;
            on_sale +=
                *machines as i64 * i64::from(earned - tariff.between(*pool, 0, tariff.horizon()));
        }
        Some(on_sale)
    }

    /// The cells in which a machine of a pool was last set up, and so was not for sale.
    pub fn setups(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.lines.iter().flat_map(|line| {
            let overs = line.runs.iter().skip(1).map(|run| run.held.end).chain([0]);
            let setups =
                overs.zip(&line.runs).map(|(over, run)| over.min(run.held.start)..run.held.start);
            setups.flat_map(|cells| repeat_n((line.pool, cells), line.machines))
        })
    }

    /// Moves each price by what the jobs ask beyond what the last runs offer. `mean` is the mean
    /// price of a cell.
    pub fn step<'a>(
        &mut self,
        stays: impl Iterator<Item = &'a Stay>,
        pace: Pace,
        mean: f32,
        width: usize,
    ) {
        let Self { lines, seats, block, weights, excess, demand, first_row, .. } = self;
        let mut add = |row: usize, cells: Range<usize>, jobs: f32| {
            demand[(row - *first_row) * width..][cells].iter_mut().for_each(|it| *it += jobs);
        };
        for (stay, seat) in stays.filter_map(|stay| Some((stay, stay.seat?))) {
            add(stay.row, stay.begin..stay.end, 1.0);
            seats[seat].ask(stay.done, *block);
        }
        for line in &*lines {
            line.runs.iter().for_each(|run| {
                add(line.row + run.family, run.held.clone(), -(line.machines as f32))
            });
        }
        let (mut tolls, mut own) = (0.0, Vec::new());
        for line in &*lines {
            let (pace, first) =
                (pace.slower((line.machines as f32).sqrt()), (line.row - *first_row) * width);
            let cells = first..first + line.families.len() * width;
            let rows = weights[cells.clone()].iter_mut().zip(&mut excess[cells.clone()]);
            for ((weight, excess), demand) in rows.zip(&mut demand[cells]) {
                let moved =
                    pace.moved(*weight, LIFTS[0] * mean, excess, std::mem::take(demand) - SLIGHT);
                *weight = if moved > 0.0 { moved } else { 0.0 };
            }
            for (family, members) in line.families.iter().enumerate() {
                own.clear();
                own.extend(
                    line.runs
                        .iter()
                        .filter(|run| run.family == family)
                        .map(|run| (run.first_end, run.held.end)),
                );
                for Seat { bids, done, .. } in &mut seats[members.clone()] {
                    let done = done.take();
                    bids.retain_mut(|Bid { ends, weight, excess, .. }| {
                        let runs = own
                            .iter()
                            .filter(|run| run.0 < ends.end && ends.start <= run.1)
                            .count();
                        let asked = f32::from(done.is_some_and(|done| ends.contains(&done)));
                        let now = asked - (runs * line.machines) as f32 - SLIGHT;
                        *weight = pace.moved(*weight, LIFTS[1] * mean, excess, now).max(0.0);
                        tolls += f64::from(*weight);
                        *weight > 0.0 || *excess > 0.0
                    });
                }
            }
        }
        self.worth =
            tolls + weights.chunks(width).map(|row| f64::from(total(row, |it| it))).sum::<f64>();
    }

    /// Adds a pool's surcharges and tolls to the prices of one of its machines.
    pub fn describe(
        &self,
        instance: &Instance,
        tariff: &Tariff,
        pool: usize,
        machine: &mut MachinePrices,
    ) {
        let Some(line) = self.lines.iter().find(|line| line.pool == pool) else { return };
        let jobs: Vec<&str> = instance.jobs().collect();
        for (members, row) in line.families.iter().zip(line.row..) {
            let above = tariff.prices(row).iter().zip(tariff.prices(pool));
            let mut prices: Vec<u32> = above.map(|(own, base)| own.abs_diff(*base)).collect();
            while prices.pop_if(|price| *price == 0).is_some() {}
            let family = instance.family(self.seats[members.start].job).unwrap_or_default();
            machine.families.push(FamilyPrices::new(family, prices));
            for Seat { job, bids, .. } in &self.seats[members.clone()] {
                let toll = |bid: &Bid| {
                    shop::Toll::new(jobs[*job], bid.ends.clone(), bid.price.unsigned_abs())
                };
                machine.tolls.extend(bids.iter().filter(|bid| bid.price > 0).map(toll));
            }
        }
    }
}

impl Seat {
    /// Notes that the job ends in this cell, and opens a bid for each window around it.
    fn ask(&mut self, done: usize, block: usize) {
        self.done = Some(done);
        for half in (0..LENGTHS).map(|n| block << n) {
            for middle in [done / half * half, done / half * half + half] {
                let ends = middle.saturating_sub(half)..middle + half;
                if self.bids.iter().all(|bid| bid.ends != ends) {
                    self.bids.push(Bid { ends, weight: 0.0, excess: 0.0, price: 0 });
                }
            }
        }
    }
}

/// The jobs of each family that a pool can do, with their least times. The check also sees the
/// machines that closed ways have hidden from the solvers, so these are the times as they were stated.
fn by_family(instance: &Instance, pool: &Pool) -> Vec<Vec<(usize, Tick)>> {
    let (mut families, tick) = (BTreeMap::<_, Vec<_>>::new(), instance.time_of(1).millionths());
    for j in 0..instance.jobs().len() {
        if let Some(time) =
            pool.machines.iter().filter_map(|&k| instance.time(j, pool.stage, k)).min()
        {
            families.entry(instance.family(j)).or_default().push((j, time.millionths() / tick));
        }
    }
    families.into_values().collect()
}
