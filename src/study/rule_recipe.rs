//! Random rules for a random shop.
//!
//! Each rule has dice of its own, so adding one changes neither the times nor the other rules.

use std::ops::RangeInclusive;

use super::dice::{Dice, Draw};
use super::error::GenerateError;
use crate::{Break, InstanceBuilder, InstanceError, SetupTable, Time, Transfer, limits};

type Range = RangeInclusive<u32>;

/// The rules of a [`Recipe`](super::Recipe). The default has none.
///
/// Whole times are drawn uniformly from ranges. A `stage` counts from 0, and `None` means all.
///
/// ```
/// use flowbound::Rule;
/// use flowbound::study::{Recipe, RuleRecipe, generate};
///
/// let rules = RuleRecipe::default().with_families(4).with_setups(1..=60).with_buffer(Some(0), 1);
/// let instance = generate(&Recipe::new(20, &[2, 3]).with_rules(rules))?;
/// assert_eq!(instance.rules_in_force(), [Rule::Setups, Rule::Buffers]);
/// # Ok::<(), flowbound::study::GenerateError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct RuleRecipe {
    releases: Option<Range>,
    families: Option<u32>,
    setups: Option<Range>,
    first_setups: Option<Range>,
    setups_by_machine: bool,
    setups_need_job: bool,
    transfers: Option<Range>,
    transfers_by_machine: bool,
    pub(super) closed_percent: u32,
    max_waits: Vec<(Option<usize>, u32)>,
    buffers: Vec<(Option<usize>, usize)>,
    no_pause: Vec<Option<usize>>,
    shifts: Option<(Vec<Range>, u32)>,
}

impl RuleRecipe {
    /// Each job has a release time from this range.
    pub fn with_releases(self, times: Range) -> Self {
        Self { releases: Some(times), ..self }
    }

    /// Each job is in one of this many families, `F1..`. Default: each job is its own family.
    pub fn with_families(self, count: u32) -> Self {
        Self { families: Some(count), ..self }
    }

    /// Each stage has a setup from each family to each other, and none within a family.
    pub fn with_setups(self, times: Range) -> Self {
        Self { setups: Some(times), ..self }
    }

    /// With setups: each family has one before a machine's first job too. Default: none.
    pub fn with_first_setups(self, times: Range) -> Self {
        Self { first_setups: Some(times), ..self }
    }

    /// With setups: whether each machine has a table of its own. Default: each stage has one.
    pub fn with_setups_by_machine(self, setups_by_machine: bool) -> Self {
        Self { setups_by_machine, ..self }
    }

    /// With setups: whether they can begin only once the job has arrived. Default: no.
    pub fn with_setups_needing_job(self, setups_need_job: bool) -> Self {
        Self { setups_need_job, ..self }
    }

    /// There is a transfer from each stage to the next.
    pub fn with_transfers(self, times: Range) -> Self {
        Self { transfers: Some(times), ..self }
    }

    /// With transfers: whether each two machines have a time of their own. Default: no.
    pub fn with_transfers_by_machine(self, transfers_by_machine: bool) -> Self {
        Self { transfers_by_machine, ..self }
    }

    /// Closes each way between machines with this chance, from 0 to 100. Each machine keeps a way on.
    pub fn with_closed_percent(self, closed_percent: u32) -> Self {
        Self { closed_percent, ..self }
    }

    /// Jobs wait at most this long after a stage. Of two that name it, the later holds.
    pub fn with_max_wait(mut self, stage: Option<usize>, time: u32) -> Self {
        self.max_waits.push((stage, time));
        self
    }

    /// The buffer after a stage holds this many jobs. Of two that name it, the later holds.
    pub fn with_buffer(mut self, stage: Option<usize>, jobs: usize) -> Self {
        self.buffers.push((stage, jobs));
        self
    }

    /// A stage's operations may not pause for a break.
    pub fn with_no_pause(mut self, stage: Option<usize>) -> Self {
        self.no_pause.push(stage);
        self
    }

    /// The shop works only in these spans of each day, which are in order. The rest are breaks.
    pub fn with_shifts(self, shifts: &[Range], day: u32) -> Self {
        Self { shifts: Some((shifts.to_vec(), day)), ..self }
    }

    pub(super) fn validate(&self, stages: usize) -> Result<(), GenerateError> {
        let named = (self.max_waits.iter().map(|it| it.0))
            .chain(self.buffers.iter().map(|it| it.0))
            .chain(self.no_pause.iter().copied());
        if let Some(stage) = named.flatten().find(|&stage| stage >= stages) {
            return Err(GenerateError::NoSuchStage { stage, stages });
        }
        let is_range = |range: &Option<Range>| range.as_ref().is_none_or(|it| !it.is_empty());
        let in_order = |(shifts, day): &(Vec<Range>, u32)| {
            let ends = shifts.iter().flat_map(|shift| [shift.start(), shift.end()]);
            let have_length = shifts.iter().all(|shift| shift.start() < shift.end());
            !shifts.is_empty() && have_length && ends.chain([day]).is_sorted()
        };
        let range = "a range that does not end before it starts";
        let are_few = |count| (1..=limits::JOBS).contains(&(count as usize));
        let conditions = [
            (is_range(&self.releases), "releases", range),
            (is_range(&self.setups), "setups", range),
            (is_range(&self.first_setups), "first-setups", range),
            (is_range(&self.transfers), "transfers", range),
            (self.families.is_none_or(are_few), "families", "from 1 to the limit on jobs"),
            (self.closed_percent <= 100, "closed", "from 0 to 100"),
            (self.shifts.as_ref().is_none_or(in_order), "shifts", "in order, and within the day"),
        ];
        match conditions.into_iter().find(|&(holds, ..)| !holds) {
            Some((_, setting, expected)) => Err(GenerateError::Setting { setting, expected }),
            None => Ok(()),
        }
    }

    /// Adds the rules to a shop with this many jobs and machines, and these open ways.
    pub(super) fn add_to(
        &self,
        shop: &mut InstanceBuilder,
        (jobs, widths): (usize, &[usize]),
        is_open: &dyn Fn(usize, usize, usize) -> bool,
        dice: &dyn Fn(Draw) -> Dice,
    ) -> Result<(), InstanceError> {
        let (mut releases, mut families) = (dice(Draw::Releases), dice(Draw::Families));
        for job in (0..jobs).map(|j| name('J', j)) {
            if let Some(times) = &self.releases {
                shop.release(&job, releases.roll(times).into())?;
            }
            if let Some(count) = self.families {
                shop.family(&job, &name('F', families.index(count as usize)))?;
            }
        }
        self.add_setups(shop, (jobs, widths), dice)?;
        self.add_transfers(shop, widths, is_open, dice(Draw::Transfers));
        self.add_breaks(shop);
        for i in 0..widths.len() {
            let (stage, goes_on) = (name('S', i), i + 1 < widths.len());
            let fits = |named: Option<usize>| named.is_none_or(|named| named == i);
            for &(_, time) in self.max_waits.iter().filter(|it| goes_on && fits(it.0)) {
                shop.max_wait(&stage, time.into())?;
            }
            for &(_, room) in self.buffers.iter().filter(|it| goes_on && fits(it.0)) {
                shop.buffer(&stage, room)?;
            }
            shop.pause(&stage, !self.no_pause.iter().copied().any(fits))?;
        }
        Ok(())
    }

    fn add_setups(
        &self,
        shop: &mut InstanceBuilder,
        (jobs, widths): (usize, &[usize]),
        dice: &dyn Fn(Draw) -> Dice,
    ) -> Result<(), InstanceError> {
        let Some(times) = &self.setups else { return Ok(()) };
        let (letter, count) = self.families.map_or(('J', jobs), |count| ('F', count as usize));
        let tables = |i: usize| if self.setups_by_machine { widths[i] } else { 1 };
        let all: usize = (0..widths.len()).map(tables).sum();
        if all.saturating_mul(count).saturating_mul(count) > limits::SETUP_TIMES {
            let what = "times in setup tables: use fewer families";
            return Err(InstanceError::Limit { what, limit: limits::SETUP_TIMES as u64 });
        }
        let (mut changes, mut firsts) = (dice(Draw::Setups), dice(Draw::FirstSetups));
        for (i, k) in (0..widths.len()).flat_map(|i| (0..tables(i)).map(move |k| (i, k))) {
            let mut change = |same| if same { Time::ZERO } else { changes.roll(times).into() };
            let rows = (0..count).map(|from| (0..count).map(|to| change(from == to)).collect());
            let families = (0..count).map(|family| name(letter, family));
            let mut table = SetupTable::by_pair(name('S', i), families, rows.collect());
            table.machines = self.setups_by_machine.then(|| vec![name('M', k)]);
            table.first = (self.first_setups.as_ref())
                .map(|times| (0..count).map(|_| firsts.roll(times).into()).collect());
            shop.setups(table.needing_job(self.setups_need_job));
        }
        Ok(())
    }

    fn add_transfers(
        &self,
        shop: &mut InstanceBuilder,
        widths: &[usize],
        is_open: &dyn Fn(usize, usize, usize) -> bool,
        mut dice: Dice,
    ) {
        let by_machine = self.transfers.as_ref().filter(|_| self.transfers_by_machine);
        for (i, pair) in widths.windows(2).enumerate() {
            let here = |it: Transfer| it.from_stage(name('S', i)).to_stage(name('S', i + 1));
            if let (Some(times), None) = (&self.transfers, by_machine) {
                shop.transfer(here(Transfer::taking(dice.roll(times).into())));
            }
            for (h, k) in (0..pair[0]).flat_map(|h| (0..pair[1]).map(move |k| (h, k))) {
                let own = by_machine.map(|times| Transfer::taking(dice.roll(times).into()));
                if let Some(way) = if is_open(i, h, k) { own } else { Some(Transfer::closed()) } {
                    shop.transfer(here(way).from_machine(name('M', h)).to_machine(name('M', k)));
                }
            }
        }
    }

    /// Refuses more transfers than a shop can have, before they are drawn.
    pub(super) fn check_ways(&self, widths: &[usize]) -> Result<(), InstanceError> {
        let by_machine = self.transfers.is_some() && self.transfers_by_machine;
        let percent = if by_machine { 100 } else { self.closed_percent as usize };
        let ways: usize = widths.windows(2).map(|pair| pair[0] * pair[1]).sum();
        if ways / 100 * percent > limits::TRANSFERS {
            return Err(InstanceError::Limit {
                what: "transfers",
                limit: limits::TRANSFERS as u64,
            });
        }
        Ok(())
    }

    fn add_breaks(&self, shop: &mut InstanceBuilder) {
        let Some((shifts, day)) = &self.shifts else { return };
        let starts = std::iter::once(&0).chain(shifts.iter().map(Range::end));
        let ends = shifts.iter().map(Range::start).chain([day]);
        for (&start, &end) in starts.zip(ends).filter(|(start, end)| start < end) {
            shop.add_break(Break::new(start.into(), end.into()).every((*day).into()));
        }
    }
}

/// The name of a job, stage, machine or family that is counted from 0.
fn name(letter: char, index: usize) -> String {
    format!("{letter}{}", index + 1)
}
