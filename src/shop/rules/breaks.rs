//! Breaks: times in which a machine does no work and no setup.

use std::collections::HashMap;

use super::calendar::{Calendar, Span, Unusable};
use super::naming::{Entry, Naming};
use crate::shop::error::count_within;
use crate::shop::{InstanceError, RuleError, Time, limits};

/// A break of one machine, of a stage, or of the whole shop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Break {
    /// The stage, if it is not for all.
    pub stage: Option<String>,
    /// The machine, if it is not for all.
    pub machine: Option<String>,
    /// When it starts.
    pub start: Time,
    /// When work goes on.
    pub end: Time,
    /// The period with which it repeats for ever, if it does.
    pub every: Option<Time>,
}

impl Break {
    /// One break of the whole shop.
    pub fn new(start: Time, end: Time) -> Self {
        Self { stage: None, machine: None, start, end, every: None }
    }

    /// Repeats it with this period.
    pub fn every(self, period: Time) -> Self {
        Self { every: Some(period), ..self }
    }

    /// Only at this stage.
    pub fn at_stage(self, name: impl Into<String>) -> Self {
        Self { stage: Some(name.into()), ..self }
    }

    /// Only on a machine of this name.
    pub fn on_machine(self, name: impl Into<String>) -> Self {
        Self { machine: Some(name.into()), ..self }
    }

    fn span(&self, entry: Entry, naming: &Naming) -> Result<Span, RuleError> {
        let Self { start, end, every, .. } = *self;
        if end <= start {
            return Err(entry.malformed(format!("must end after it starts: {start} to {end}")));
        } else if every == Some(Time::ZERO) {
            return Err(entry.malformed("repeats every 0; a period must be above 0"));
        }
        let every = every.map(|period| naming.ticks(period));
        Ok(Span { start: naming.ticks(start), end: naming.ticks(end), every })
    }
}

/// All machines' calendars. Machines with the same breaks share one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Calendars {
    calendars: Vec<Calendar>,
    /// By stage and machine.
    numbers: Vec<Vec<Option<usize>>>,
}

impl Calendars {
    pub(super) fn new(stated: &[Break], naming: &Naming) -> Result<Self, InstanceError> {
        count_within(stated.len(), limits::BREAKS, "breaks")?;
        let mut all = Self::default();
        let mut by_place = HashMap::<_, Vec<Span>>::new();
        for (index, it) in stated.iter().enumerate() {
            let (entry, machine) = (Entry("break", index + 1), it.machine.as_deref());
            let stage = naming.place(entry, it.stage.as_deref(), machine)?;
            by_place.entry((stage, machine)).or_default().push(it.span(entry, naming)?);
        }
        let spans_at = |place| by_place.get(&place).into_iter().flatten().copied();
        let (mut made, mut room) = (HashMap::new(), limits::BREAKS_IN_PATTERNS);
        for (i, machines) in naming.machines.iter().enumerate().filter(|_| !stated.is_empty()) {
            let mut numbers = Vec::new();
            for name in machines.iter() {
                let places = [(Some(i), None), (Some(i), Some(name)), (None, Some(name))];
                let mut own: Vec<Span> = places.into_iter().flat_map(spans_at).collect();
                own.sort_unstable();
                if !made.contains_key(&own) {
                    let spans: Vec<_> = spans_at((None, None)).chain(own.clone()).collect();
                    let number = all.add(&spans, &mut room, (&naming.stages.list[i], name))?;
                    made.insert(own.clone(), number);
                }
                numbers.push(made[&own]);
            }
            all.numbers.push(numbers);
        }
        Ok(all)
    }

    fn add(
        &mut self,
        spans: &[Span],
        room: &mut usize,
        (stage, machine): (&str, &str),
    ) -> Result<Option<usize>, InstanceError> {
        if spans.is_empty() {
            return Ok(None);
        }
        let repeated = spans.iter().filter(|span| span.every.is_some()).count();
        count_within(repeated, limits::REPEATED_BREAKS, "repeated breaks of one machine")?;
        self.calendars.push(Calendar::new(spans, room).map_err(|why| match why {
            Unusable::NoWorkingTime => {
                RuleError::NoWorkingTime { stage: stage.into(), machine: machine.into() }.into()
            }
            Unusable::TooIntricate => InstanceError::Limit {
                what: "repeats of breaks, up to the last single break and through one whole pattern: choose periods that divide one another, and leave out breaks in the far future",
                limit: limits::BREAKS_IN_PATTERNS as u64,
            },
        })?);
        Ok(Some(self.calendars.len() - 1))
    }

    pub fn is_empty(&self) -> bool {
        self.calendars.is_empty()
    }

    pub fn all(&self) -> &[Calendar] {
        &self.calendars
    }

    /// Whether any machine of stage `i` has breaks.
    pub fn any_at(&self, i: usize) -> bool {
        self.numbers.get(i).is_some_and(|machines| machines.iter().any(Option::is_some))
    }

    pub fn number(&self, i: usize, k: usize) -> Option<usize> {
        self.numbers.get(i)?[k]
    }

    pub fn of(&self, i: usize, k: usize) -> Option<&Calendar> {
        self.number(i, k).map(|number| &self.calendars[number])
    }
}
