//! The largest instances that can be built. Within these limits no sum of times overflows.

/// The most jobs.
pub const JOBS: usize = 100_000;
/// The most stages.
pub const STAGES: usize = 500;
/// The most machines, over all stages.
pub const MACHINES: usize = 5_000;
/// The largest product of jobs and machines.
pub const CELLS: usize = 10_000_000;
/// The largest product of jobs and stages.
pub const OPERATIONS: usize = 2_000_000;
/// The longest name of a job, stage or machine, in characters.
pub const NAME_LENGTH: usize = 1_000;
/// The most decimals of a time.
pub const DECIMALS: u32 = 6;
/// The longest processing time, setup, transfer or wait, in the user's unit.
pub const TIME: i64 = 1_000_000_000;
/// The largest total work, in the user's unit: every operation on its slowest machine with its
/// longest setup and transfer, after the last release. No schedule ends later than this.
pub const TOTAL_WORK: i64 = 1_000_000_000_000;
/// The largest total work, counted in the largest step that divides every time.
pub const TOTAL_STEPS: i64 = 1_000_000_000_000_000;
/// The largest sum of all jobs' weights.
pub const TOTAL_WEIGHT: i64 = 1_000_000_000_000;
/// The largest product of all weights and the total work, each counted in its largest common step.
pub const VALUE_STEPS: i64 = 1_000_000_000_000_000_000;
/// The most times in all setup tables together.
pub const SETUP_TIMES: usize = 25_000_000;
/// The most transfers.
pub const TRANSFERS: usize = 1_000_000;
/// The most trips that the transfers tell apart, by family and by the machines at both ends.
pub const TRIPS: usize = 10_000_000;
/// The most breaks, with a repeated one counted once.
pub const BREAKS: usize = 100_000;
/// The most repeated breaks of one machine.
pub const REPEATED_BREAKS: usize = 1_000;
/// The most breaks of all different calendars together, each counted until its pattern repeats.
pub const BREAKS_IN_PATTERNS: usize = 4_000_000;
/// The most repeated breaks that the total work could pause for.
pub const BREAKS_MET: i64 = 10_000_000;
