//! Heuristics: good schedules, without proofs.

use crate::bounds::Windows;
use crate::shop::{Plan, Shop};

/// A fair schedule at once: jobs that are quick early in the line go first.
pub(crate) fn first_plan(shop: &Shop) -> Plan {
    let windows = Windows::new(shop);
    let middle = shop.stages() / 2;
    let mut order: Vec<usize> = (0..shop.jobs()).collect();
    order.sort_by_key(|&j| windows.head(shop.op(middle, j)) - windows.tail(shop.op(middle, j)));
    Plan::from_order(shop, &order)
}
