//! Reading and writing instances, schedules and results.
