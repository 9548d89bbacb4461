//! One job's cheapest route, by dynamic programming.
//!
//! Costing and tracing are apart: [`Router::cost`] gives the price of ending by each cell. The
//! makespan takes the last. A goal that is a sum adds the job's own term, and traces the least.

use super::kernel::{Cost, LANES, NO_WAY, Offer, Pass};
use super::network::{Job, Leg, Node, Stretch};
use super::tariff::Tariff;

/// The cells for which a route holds a machine of a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stay {
    pub pool: usize,
    /// As in its [`Leg`].
    pub row: usize,
    pub seat: Option<usize>,
    pub begin: usize,
    /// The cell in which the operation ends, and that in which the machine is free.
    pub done: usize,
    pub end: usize,
}

impl Stay {
    pub fn price(&self, tariff: &Tariff) -> Cost {
        let mut tolls = tariff.tolls(self.seat).iter();
        let toll = tolls.find(|toll| self.done < toll.until).map_or(0, |toll| toll.price);
        tariff.between(self.row, self.begin, self.end) + toll
    }
}

/// The tables of the job that was costed last.
#[derive(Default)]
pub(super) struct Router {
    /// A row for each node: the least cost of departing in each cell of its window.
    costs: Vec<Cost>,
    /// Where each row has its node's first cell.
    rows: Vec<usize>,
    offers: Vec<Offer>,
    spare: Vec<Cost>,
}

/// The number of cells in which a job can be at this node.
pub(super) fn window(node: &Node, horizon: usize) -> usize {
    (horizon + 1).saturating_sub(node.first + node.tail)
}

impl Router {
    /// The least cost of ending by each cell, from the first of the job's last node to the horizon.
    /// It is [`NO_WAY`] where the job cannot. The horizon is no later than the tariff's.
    pub fn cost(&mut self, job: &Job, tariff: &Tariff, horizon: usize) -> &[Cost] {
        self.rows.clear();
        let mut used = 0;
        for node in job {
            let (start, length) = (used + node.lead, window(node, horizon).next_multiple_of(LANES));
            // Later legs read whole blocks, so they may run past the end of this row.
            let end = start + length + LANES;
            if self.costs.len() < end {
                self.costs.resize(end, NO_WAY);
            }
            self.costs[used..start].fill(NO_WAY);
            self.costs[start + length..end].fill(NO_WAY);
            match self.rows.is_empty() {
                true => self.costs[start..start + length].fill(0),
                false if length > 0 => self.fill(job, node, tariff, [start, window(node, horizon)]),
                false => {}
            }
            self.rows.push(start);
            used = end;
        }
        let last = job.len() - 1;
        &self.costs[self.rows[last]..][..window(&job[last], horizon)]
    }

    fn fill(&mut self, job: &Job, node: &Node, tariff: &Tariff, [start, count]: [usize; 2]) {
        let (earlier, row) = self.costs.split_at_mut(start);
        let row = &mut row[..count.next_multiple_of(LANES)];
        let mut pass = Pass { keeps: false, runs: node.wait.is_none() && node.blocks.is_none() };
        self.offers.clear();
        for leg in &node.legs {
            let (from, from_row) = (job[leg.from].first, self.rows[leg.from]);
            let end = tariff.place(leg.row, node.first);
            if leg.timetable.is_none() && leg.seat.is_none() {
                let before = from_row + node.first - from - leg.shift;
                self.offers.push(Offer { before, begin: end - leg.hold, end });
                continue;
            }
            if !std::mem::replace(&mut pass.keeps, true) {
                row.fill(NO_WAY);
            }
            let always = [Stretch { ends: 0..usize::MAX, shift: leg.shift, hold: leg.hold }];
            let (zero, mut tolls) = (tariff.place(leg.row, 0), tariff.tolls(leg.seat));
            for &Stretch { ref ends, shift, hold } in leg.timetable.as_deref().unwrap_or(&always) {
                let mut first = ends.start.max(node.first).max(from + shift);
                let last = ends.end.min(node.first + count);
                while first < last
                    && let [toll, later @ ..] = tolls
                {
                    if toll.until <= first {
                        tolls = later;
                        continue;
                    }
                    let end = last.min(toll.until);
                    let before = &earlier[from_row + first - shift - from..];
                    let [begins, ends] =
                        [hold, 0].map(|back| &tariff.sums()[zero + first - back..]);
                    let places = &mut row[first - node.first..end - node.first];
                    tariff.kernel.lower(places, [before, begins, ends], toll.price);
                    first = end;
                }
            }
        }
        tariff.kernel.least(row, [earlier, tariff.sums()], &self.offers, pass);
        if !pass.runs {
            wait(&mut row[..count], node, tariff, &mut self.spare);
        }
    }

    /// Shows `found` each leg of the job that was costed last, each cell in which it may end, and no
    /// more than the least cost of a route that does so. Limits on waiting, and the price of
    /// blocking, count only before that leg.
    pub fn through(&self, job: &Job, tariff: &Tariff, mut found: impl FnMut(&Leg, usize, Cost)) {
        // By node: the least cost from a departure in each cell on.
        let row = |node: &Node| vec![NO_WAY; window(node, tariff.horizon())];
        let mut ahead: Vec<Vec<Cost>> = job.iter().map(row).collect();
        ahead[job.len() - 1].fill(0);
        for (at, node) in job.iter().enumerate().rev() {
            let mut rest = NO_WAY;
            for (place, from_here) in std::mem::take(&mut ahead[at]).into_iter().enumerate().rev() {
                rest = rest.min(from_here);
                let end = node.first + place;
                for leg in &node.legs {
                    let Some([departure, begin]) = leg.ending(end) else { continue };
                    let Some(place) = departure.checked_sub(job[leg.from].first) else { continue };
                    let cost = (rest + tariff.between(leg.row, begin, end)).min(NO_WAY);
                    ahead[leg.from][place] = ahead[leg.from][place].min(cost);
                    found(leg, end, self.costs[self.rows[leg.from] + place].saturating_add(cost));
                }
            }
        }
    }

    /// Adds the stays of the cheapest route that ends by this cell, from the last to the first.
    pub fn trace(&self, job: &Job, tariff: &Tariff, mut cell: usize, stays: &mut Vec<Stay>) {
        let mut at = job.len() - 1;
        while at > 0 {
            let node = &job[at];
            let row = &self.costs[self.rows[at]..][..=cell - node.first];
            let cost = row[cell - node.first];
            let latest = match (node.wait, node.blocks) {
                (None, None) => node.first + row.partition_point(|&earlier| earlier > cost),
                _ => cell,
            };
            let by = |leg: &Leg, end: usize| {
                let [departure, begin] = leg.ending(end)?;
                let before = self.rows[leg.from] + departure.checked_sub(job[leg.from].first)?;
                let (done, end) = (end, if node.blocks.is_some() { cell } else { end });
                let stay = Stay { pool: leg.pool, row: leg.row, seat: leg.seat, begin, done, end };
                (self.costs[before] + stay.price(tariff) == cost)
                    .then_some((leg.from, departure, stay))
            };
            let mut ends = (node.first..=latest).rev();
            let found = ends.find_map(|end| node.legs.iter().find_map(|leg| by(leg, end)));
            // Routes only guide the prices, so no verdict rests on finding one.
            let Some((from, departure, stay)) = found else { return };
            stays.push(stay);
            (at, cell) = (from, departure);
        }
    }
}

/// Turns the cost of ending in each cell into that of departing in it, where the wait is limited or
/// the job stays on its machine.
fn wait(row: &mut [Cost], node: &Node, tariff: &Tariff, spare: &mut Vec<Cost>) {
    let sums = node.blocks.map_or(&[][..], |held| &tariff.sums()[tariff.place(held, node.first)..]);
    row.iter_mut().zip(sums).for_each(|(cost, sum)| *cost -= sum);
    match node.wait.filter(|&most| most < row.len()) {
        Some(most) => {
            // Each pass doubles the number of ends that a cell has seen.
            let mut seen = 1;
            while seen <= most {
                let back = seen.min(most + 1 - seen);
                spare.clear();
                spare.extend_from_slice(row);
                row[back..].iter_mut().zip(&*spare).for_each(|(cost, &old)| *cost = old.min(*cost));
                seen += back;
            }
        }
        None => {
            let mut least = NO_WAY;
            for cost in row.iter_mut() {
                least = least.min(*cost);
                *cost = least;
            }
        }
    }
    row.iter_mut().zip(sums).for_each(|(cost, sum)| *cost = (*cost + sum).min(NO_WAY));
}
