//! Small awkward shops, and their optima by brute force, for the unit tests.

mod dated;
mod plain;
mod ruled;

pub(crate) use dated::solved_shops;
pub(crate) use plain::{brute_force, random_shop};
pub(crate) use ruled::{best_of_all_orders, best_of_all_starts, each_mix, ruled_shop};
