//! The most that a machine with setups can earn, by dynamic programming.
//!
//! It works in runs of one family, and earns that family's prices during each. A run lasts at least
//! as long as the family's shortest job, and earns each toll of its jobs that could fall due in it.
//! Between runs the machine is set up, and earns nothing.
//!
//! The steps here are cells of working time. Earnings are kept negative, so that the least is best.

use std::ops::Range;

use super::kernel::{Cost, NO_WAY, SPAN};
use super::tariff::Tariff;
use crate::shop::{Station, Tick};

/// Earnings are told apart up to this.
const MOST: Cost = 1 << 29;

/// A toll as its machine sees it: the cells in which an end makes it due, and its price.
pub(super) type Window = (Range<usize>, Cost);

/// One of a machine's runs, in cells of the clock.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub family: usize,
    pub held: Range<usize>,
    /// The first cell in which one of its jobs can end.
    pub first_end: usize,
}

/// Tables that all sellers use in turn.
#[derive(Default)]
pub(super) struct Tables {
    /// A row for each family and one for the start: the earnings of all runs up to one that is over.
    earned: Vec<Cost>,
    /// What a run of each family has missed if its first job ends in a step, and what it would have
    /// earned by then, had it missed nothing.
    missed: Vec<Cost>,
    reached: Vec<Cost>,
    /// By cell: the tolls whose windows open there and that close there, and the sums of both.
    tolls: [Vec<Cost>; 4],
}

pub(super) struct Seller {
    /// The tariff's row of the first family.
    row: usize,
    /// By family: the steps of its shortest run.
    shortest: Vec<usize>,
    /// By family, and by the family before or the start: the steps from the end of that run to the
    /// first end of this one.
    lags: Vec<Vec<usize>>,
    /// By step: the first cell in which a run can begin or a job can end, and the last in which a
    /// run can be over.
    clock: Vec<[u32; 3]>,
}

impl Seller {
    /// Each family is given by one of its jobs and its least time. `None` if the cells are too long
    /// for some job, or for every change of family.
    pub fn new(
        station: Station,
        families: &[(usize, Tick)],
        row: usize,
        (step, cells): (Tick, usize),
    ) -> Option<Self> {
        let setups = station.setups?;
        let last = station.worked((cells as Tick + 1) * step - 1) / step;
        let steps = |ticks: Tick| (ticks / step).clamp(0, last + 1) as usize;
        let shortest: Vec<usize> = families.iter().map(|it| steps(it.1)).collect();
        let lags_to = |(&(to, _), &shortest): (&(usize, Tick), &usize)| {
            let before = families.iter().map(|it| Some(it.0)).chain([None]);
            // A job pays for its least setup itself.
            let change = |from| steps(setups.between(from, to) - setups.least_after_a_job(to));
            before.map(|from| if from == Some(to) { 0 } else { shortest + change(from) }).collect()
        };
        let lags: Vec<Vec<usize>> = families.iter().zip(&shortest).map(lags_to).collect();
        let changes =
            lags.iter().zip(&shortest).any(|(lags, own)| lags.iter().any(|lag| lag > own));
        let resume = |work: Tick| station.calendar.map_or(work, |it| it.resume(work));
        let clock = |at: Tick| {
            let [begin, end] =
                if at == 0 { [0; 2] } else { [resume(at * step), resume(at * step - 1) + 1] };
            [begin, end, resume((at + 1) * step - 1)]
                .map(|it| (it / step).min(cells as Tick) as u32)
        };
        (changes && !shortest.contains(&0)).then(|| Self {
            row,
            shortest,
            lags,
            clock: (0..=last).map(clock).collect(),
        })
    }

    /// The most that the machine earns, with the runs for that from the last to the first. `None` if
    /// it is too much to count. `windows` gives each family's tolls.
    pub fn sell<W: Iterator<Item = Window>>(
        &self,
        tariff: &Tariff,
        windows: impl Fn(usize) -> W,
        tables: &mut Tables,
        runs: &mut Vec<Run>,
    ) -> Option<Cost> {
        let (families, steps) = (self.shortest.len(), self.clock.len());
        tables.missed.resize(families * steps, 0);
        tables.reached.resize(families * steps, 0);
        (0..families).for_each(|family| self.rate(family, tariff, windows(family), tables));
        let lead = self.lags.iter().flatten().copied().max().unwrap_or(0);
        let zero = |family: usize| family * (lead + steps + SPAN) + lead;
        let Tables { earned, missed, reached, .. } = tables;
        earned.resize(zero(families + 1), NO_WAY);
        (0..=families).for_each(|family| earned[zero(family) - lead..zero(family)].fill(NO_WAY));
        earned[zero(families)..].fill(0);

        // Each family goes on for as long as the runs before it are known.
        let before =
            |family: usize| self.lags[family].iter().copied().enumerate().filter(|it| it.1 > 0);
        let (mut known, mut least, mut places) =
            (vec![0; families], vec![NO_WAY; families], Vec::new());
        known.push(steps);
        while known.iter().any(|&known| known < steps) {
            for family in 0..families {
                let (from, mut to) = (known[family], steps.min(known[family] + SPAN));
                places.clear();
                for (other, lag) in before(family) {
                    to = to.min(known[other] + lag);
                    places.push(zero(other) + from - lag);
                }
                let (ready, own) =
                    (tariff.kernel.least_of(earned, &places), family * steps + from..);
                let rates = missed[own.clone()].iter().zip(&reached[own]).zip(ready);
                let (row, mut so_far) = (&mut earned[zero(family)..][from..to], least[family]);
                for (earned, ((missed, reached), ready)) in row.iter_mut().zip(rates) {
                    so_far = so_far.min(ready + missed);
                    *earned = (so_far - reached).max(-MOST);
                }
                (known[family], least[family]) = (to, so_far);
            }
        }

        runs.clear();
        let mut over = steps - 1;
        let (best, mut family) = (0..=families).map(|it| (earned[zero(it) + over], it)).min()?;
        while family < families {
            let least = |at: usize| earned[zero(family) + at] + reached[family * steps + at];
            let first =
                (0..over).rev().take_while(|&at| least(at) == least(over)).last().unwrap_or(over);
            let (ready, other, lag) =
                before(family).map(|(it, lag)| (earned[zero(it) + first - lag], it, lag)).min()?;
            // Runs only guide the prices, so no verdict rests on finding them.
            let Some(last_over) = first.checked_sub(lag).filter(|_| ready <= MOST) else { break };
            let cell = |at: usize, part: usize| self.clock[at][part] as usize;
            let held = cell(first - self.shortest[family], 0)..cell(over, 2);
            runs.push(Run { family, held, first_end: cell(first, 1) });
            (family, over) = (other, last_over);
        }
        (best > -MOST).then_some(-best)
    }

    fn rate(
        &self,
        family: usize,
        tariff: &Tariff,
        windows: impl Iterator<Item = Window>,
        tables: &mut Tables,
    ) {
        let (steps, width) = (self.clock.len(), tariff.width());
        tables.tolls.iter_mut().for_each(|row| row.resize(width, 0));
        let [opening, closing, opened, closed] = &mut tables.tolls;
        opening.fill(0);
        closing.fill(0);
        for (ends, price) in windows {
            opening[ends.start] += price;
            closing.get_mut(ends.end).into_iter().for_each(|sum| *sum += price);
        }
        tariff.kernel.add_up(opened, opening);
        tariff.kernel.add_up(closed, closing);
        let (sums, shortest) =
            (&tariff.sums()[tariff.place(self.row + family, 0)..], self.shortest[family]);
        for (reached, &[.., over]) in tables.reached[family * steps..].iter_mut().zip(&self.clock) {
            *reached = sums[over as usize] + opened[over as usize];
        }
        let (too_soon, missed) = tables.missed[family * steps..][..steps].split_at_mut(shortest);
        too_soon.fill(0);
        for ((missed, &[begin, ..]), &[_, end, _]) in
            missed.iter_mut().zip(&self.clock).zip(&self.clock[shortest..])
        {
            *missed = sums[begin as usize] + closed[end as usize];
        }
    }
}
