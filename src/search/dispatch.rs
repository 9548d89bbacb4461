//! Turns a job order into a schedule, stage by stage.

use crate::bounds::{Prices, Sketch};
use crate::shop::{Plan, Shop};

/// The first stage takes the jobs in this order, and each later one in the order in which they
/// arrive. A job goes to the machine on which it ends first, but `thrift` times the priced time
/// that it uses there counts too: a slow machine that is free now is needed later.
/// `backward`, all of this is mirrored in time: it starts from the last job at the last stage.
pub(super) fn dispatch(
    shop: &Shop,
    prices: &[Prices],
    order: &[usize],
    (thrift, backward): (f64, bool),
    sketch: Option<&Sketch>,
) -> Plan {
    let (mut order, mut ready) = (order.to_vec(), vec![0; shop.jobs()]);
    if backward {
        order.reverse();
    }
    // A job that skips the first stages would otherwise be first at the next, whatever its place.
    let mut turn = vec![0; shop.jobs()];
    let stage = |i: usize| {
        let (mut free, prices) = (vec![0; shop.width(i)], &prices[i]);
        let weight = thrift * shop.width(i) as f64 / prices.rate().max(1) as f64;
        let (mut sequence, mut now) = (Vec::with_capacity(order.len()), 0);
        for &j in &order {
            let offer = |(k, time)| {
                let end = ready[j].max(free[k]) + time;
                (end as f64 + weight * prices.of(k) as f64 * time as f64, -free[k], k, end)
            };
            let allowed = |&(k, _): &(usize, _)| sketch.is_none_or(|it| it.allows(shop, i, j, k));
            let offers = shop.options(i, j).filter(allowed).map(offer);
            if let Some((.., k, end)) =
                offers.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
            {
                now = end - shop.row(i, j)[k];
                (ready[j], free[k]) = (end, end);
                sequence.push((j, k));
            }
            turn[j] = turn[j].max(ready[j]).max(now);
        }
        order.sort_by_key(|&j| turn[j]);
        sequence
    };
    let mut sequences: Vec<_> = match backward {
        false => return Plan::new(shop, (0..shop.stages()).map(stage).collect()),
        true => (0..shop.stages()).rev().map(stage).collect(),
    };
    sequences.reverse();
    sequences.iter_mut().for_each(|sequence| sequence.reverse());
    Plan::new(shop, sequences)
}
