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
/// The longest processing time, in the user's unit.
pub const TIME: i64 = 1_000_000_000;
/// The largest total work, with every operation on its slowest machine, in the user's unit.
pub const TOTAL_WORK: i64 = 1_000_000_000_000;
/// The largest total work, counted in the largest step that divides every time.
pub const TOTAL_STEPS: i64 = 1_000_000_000_000_000;
