//! Dates: the moment that is a shop's time 0, and the unit in which its times count from there.

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::time::Time;

/// A unit of time, the smallest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum TimeUnit {
    /// Seconds
    #[value(aliases = ["s", "sec", "second"])]
    Seconds,
    /// Minutes
    #[value(aliases = ["min", "minute"])]
    Minutes,
    /// Hours
    #[value(aliases = ["h", "hour"])]
    Hours,
    /// Days of 24 hours
    #[value(aliases = ["d", "day"])]
    Days,
}

impl TimeUnit {
    /// Every unit.
    pub const ALL: &[Self] = &[Self::Seconds, Self::Minutes, Self::Hours, Self::Days];

    /// Its length in seconds.
    pub fn seconds(self) -> i64 {
        [1, 60, 3600, 86_400][self as usize]
    }

    /// Its name, in the plural.
    pub fn name(self) -> &'static str {
        ["seconds", "minutes", "hours", "days"][self as usize]
    }
}

/// A date and a time on the shop's wall clock, with no time zone: every day has 24 hours.
///
/// ```
/// let moment: flowbound::Moment = "2027-03-04T06:00".parse()?;
/// assert_eq!(moment.to_string(), "2027-03-04 06:00");
/// # Ok::<(), flowbound::MomentError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment(pub(crate) DateTime);

/// A text is not a [`Moment`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a date such as 2027-03-04, or a date and a time such as 2027-03-04 06:00")]
#[non_exhaustive]
pub struct MomentError;

impl FromStr for Moment {
    type Err = MomentError;

    fn from_str(text: &str) -> Result<Self, MomentError> {
        let (day, time) = text.trim().split_once([' ', 'T', 't']).unwrap_or((text.trim(), "0:00"));
        let time = time.trim();
        // A zone would be dropped without a word.
        if !time.bytes().all(|b| b.is_ascii_digit() || b":.".contains(&b)) || !day.contains('-') {
            return Err(MomentError);
        }
        let padding = if time.find(':') == Some(1) { "0" } else { "" };
        let parsed: Option<DateTime> = format!("{day}T{padding}{time}").parse().ok();
        let is_plain = |it: &DateTime| it.year() > 0 && it.subsec_nanosecond() % 1000 == 0;
        parsed.filter(is_plain).map(Self).ok_or(MomentError)
    }
}

impl fmt::Display for Moment {
    /// Seconds and their decimals are shown only where there are some.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_whole_minute = self.0.second() == 0 && self.0.subsec_nanosecond() == 0;
        let form = if is_whole_minute { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d %H:%M:%S%.f" };
        f.pad(&self.0.strftime(form).to_string())
    }
}

impl Moment {
    /// The microseconds from `earlier` to this moment.
    pub(crate) fn micros_since(self, earlier: Self) -> i64 {
        // The calendar spans 20,000 years, which is a fifteenth of the range.
        self.0.duration_since(earlier.0).as_micros() as i64
    }

    pub(crate) fn plus_micros(self, micros: i64) -> Option<Self> {
        self.0.checked_add(SignedDuration::from_micros(micros)).ok().map(Self)
    }
}

/// What turns a shop's times into dates, and back.
///
/// ```
/// use flowbound::{Clock, TimeUnit};
///
/// let clock = Clock::new("2027-03-04 06:00".parse()?, TimeUnit::Minutes);
/// assert_eq!(clock.moment(90.into()), Some("2027-03-04 07:30".parse()?));
/// assert_eq!(clock.time("2027-03-05 06:00".parse()?), Some(1440.into()));
/// # Ok::<(), flowbound::MomentError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clock {
    begin: Moment,
    unit: TimeUnit,
}

impl Clock {
    /// Time 0 is `begin`, and times count in `unit`.
    pub fn new(begin: Moment, unit: TimeUnit) -> Self {
        Self { begin, unit }
    }

    /// The moment of time 0.
    pub fn begin(self) -> Moment {
        self.begin
    }

    /// The unit of the shop's times.
    pub fn unit(self) -> TimeUnit {
        self.unit
    }

    /// The moment of a time, exactly, unless it lies past the year 9999.
    pub fn moment(self, time: Time) -> Option<Moment> {
        self.moment_of(time.millionths())
    }

    /// The time of a moment, to the nearest millionth, unless it lies before time 0.
    pub fn time(self, moment: Moment) -> Option<Time> {
        Time::from_millionths(self.millionths(moment)).ok()
    }

    /// The moment so many millionths of the unit after time 0, or before it.
    pub(crate) fn moment_of(self, millionths: i64) -> Option<Moment> {
        self.begin.plus_micros(millionths.checked_mul(self.unit.seconds())?)
    }

    /// The millionths of the unit from time 0 to a moment.
    pub(crate) fn millionths(self, moment: Moment) -> i64 {
        let seconds = self.unit.seconds();
        (moment.micros_since(self.begin) + seconds / 2).div_euclid(seconds)
    }
}
