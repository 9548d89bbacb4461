//! The one place that times a plan: the earliest times that its machines and orders allow.
//!
//! Each rule says that one time is at least a rising function of others. So raising times until no
//! rule asks for more gives the earliest schedule, if there is any. Without waits and buffers one
//! pass does that. With them, a later stage can hold up an earlier one, and operations are visited
//! again, the earliest job's first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{NEVER, Shop, Slot, Tick};

/// For each stage, its operations as `(job, machine)`, in an order that every machine follows.
/// Where the stage's buffer is limited, machines also get room in it in this order.
pub(crate) type Sequences = Vec<Vec<(usize, usize)>>;

/// Operations are visited this many times on average, times the stages, before the orders are given
/// up. They then ask a job to overtake one that it cannot, or breaks make the timing too slow to find.
const MOST_VISITS: usize = 40;
const SPARE_VISITS: usize = 100_000;

/// Each operation's end, by [`Shop::op`], and at a skipped stage the job's end at the stage before.
/// Sorts each stage by the begin of its setups. `None` if no timing is found that ends by
/// `limit`. No operation ends before its time in `floors`, which may be empty.
pub(super) fn ends(
    shop: &Shop,
    sequences: &mut Sequences,
    floors: &[Tick],
    limit: Tick,
) -> Option<Vec<Tick>> {
    if shop.rules.is_empty() && floors.is_empty() {
        return Some(without_rules(shop, sequences));
    }
    let slots = Timing::new(shop, sequences, floors, limit)?.run()?;
    let (mut ready, mut ends) = (vec![0; shop.jobs()], Vec::with_capacity(shop.ops()));
    for (i, sequence) in sequences.iter_mut().enumerate() {
        sequence.sort_by_key(|&(j, _)| slots[shop.op(i, j)].begin);
        sequence.iter().for_each(|&(j, _)| ready[j] = slots[shop.op(i, j)].end);
        ends.extend_from_slice(&ready);
    }
    Some(ends)
}

fn without_rules(shop: &Shop, sequences: &mut Sequences) -> Vec<Tick> {
    let (mut ready, mut ends) = (vec![0; shop.jobs()], Vec::with_capacity(shop.ops()));
    for (i, sequence) in sequences.iter_mut().enumerate() {
        let mut free = vec![0; shop.width(i)];
        for &(j, k) in sequence.iter() {
            ready[j] = ready[j].max(free[k]) + shop.row(i, j)[k];
            free[k] = ready[j];
        }
        sequence.sort_by_key(|&(j, k)| ready[j] - shop.row(i, j)[k]);
        ends.extend_from_slice(&ready);
    }
    ends
}

/// An operation, with its neighbours on its machine and in its job.
#[derive(Clone, Copy, Default)]
struct Node {
    machine: u32,
    /// Its place in its stage's sequence.
    place: u32,
    ahead: Option<u32>,
    behind: Option<u32>,
    earlier: Option<u32>,
    later: Option<u32>,
    setup: Tick,
    transfer: Tick,
    /// When its job departs, as far as is known; 0 if this is the job's last operation.
    departure: Tick,
}

/// A limited buffer. By place in the sequence, each operation clears its machine of the job before.
#[derive(Clone, Default)]
struct Buffer {
    /// When that job departs, and the latest such time up to this place.
    departures: Vec<(Tick, Tick)>,
}

struct Timing<'a> {
    shop: &'a Shop,
    sequences: &'a Sequences,
    floors: &'a [Tick],
    limit: Tick,
    nodes: Vec<Node>,
    slots: Vec<Slot>,
    buffers: Vec<Buffer>,
    /// By job: where it stands, on average, in the sequences.
    ranks: Vec<u32>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    queued: Vec<bool>,
}

impl<'a> Timing<'a> {
    /// `None` if a job takes a closed way.
    fn new(
        shop: &'a Shop,
        sequences: &'a Sequences,
        floors: &'a [Tick],
        limit: Tick,
    ) -> Option<Self> {
        let mut nodes = vec![Node::default(); shop.ops()];
        let mut latest: Vec<Option<u32>> = vec![None; shop.jobs()];
        let mut places = vec![(0.0, 0.0); shop.jobs()];
        for (i, sequence) in sequences.iter().enumerate() {
            let mut last = vec![None; shop.width(i)];
            for (place, &(j, k)) in sequence.iter().enumerate() {
                let (op, before) = (shop.op(i, j), last[k].replace(j));
                let ahead = before.map(|before| shop.op(i, before) as u32);
                let earlier = latest[j].replace(op as u32);
                ahead.inspect(|&ahead| nodes[ahead as usize].behind = Some(op as u32));
                earlier.inspect(|&earlier| nodes[earlier as usize].later = Some(op as u32));
                let from = earlier.map_or(0, |earlier| nodes[earlier as usize].machine as usize);
                nodes[op] = Node {
                    machine: k as u32,
                    place: place as u32,
                    ahead,
                    earlier,
                    setup: shop.station(i, k).setup(before, j),
                    transfer: Some(shop.transfer(i, j, from, k)).filter(|&time| time < NEVER)?,
                    ..Node::default()
                };
                places[j] = (places[j].0 + place as f64 / sequence.len() as f64, places[j].1 + 1.0);
            }
        }
        let rank = |(sum, count): (f64, f64)| (sum / count * f64::from(u32::MAX)) as u32;
        Some(Self {
            shop,
            sequences,
            floors,
            limit,
            nodes,
            slots: vec![Slot::default(); shop.ops()],
            buffers: vec![Buffer::default(); shop.stages()],
            ranks: places.into_iter().map(rank).collect(),
            queue: BinaryHeap::new(),
            queued: vec![false; shop.ops()],
        })
    }

    fn run(mut self) -> Option<Vec<Slot>> {
        let (shop, looks_back) = (self.shop, self.shop.rules.looks_back());
        for (i, sequence) in self.sequences.iter().enumerate() {
            for &(j, _) in sequence {
                match looks_back {
                    true => self.enqueue(Some(shop.op(i, j) as u32)),
                    false => self.slots[shop.op(i, j)] = self.earliest(shop.op(i, j))?,
                }
            }
        }
        for _ in 0..MOST_VISITS * shop.stages() * shop.ops() + SPARE_VISITS {
            let Some(Reverse((_, op))) = self.queue.pop() else { return Some(self.slots) };
            self.queued[op as usize] = false;
            self.visit(op as usize)?;
        }
        None
    }

    fn enqueue(&mut self, op: Option<u32>) {
        if let Some(op) = op.filter(|&op| !std::mem::replace(&mut self.queued[op as usize], true)) {
            self.queue.push(Reverse((self.ranks[op as usize % self.shop.jobs()], op)));
        }
    }

    /// Raises an operation's times, and passes the news on.
    fn visit(&mut self, op: usize) -> Option<()> {
        let (slot, node) = (self.earliest(op)?, self.nodes[op]);
        if slot.end <= self.slots[op].end {
            return Some(());
        }
        self.slots[op] = slot;
        self.enqueue(node.behind);
        self.enqueue(node.later);
        let Some(earlier) = node.earlier.map(|op| op as usize) else { return Some(()) };
        let station = self.shop.station(op / self.shop.jobs(), node.machine as usize);
        let (i, departure) = (earlier / self.shop.jobs(), station.entry(slot) - node.transfer);
        self.nodes[earlier].departure = departure;
        let rules = self.shop.rules.stage(i);
        if rules.max_wait.is_some_and(|wait| self.slots[earlier].end + wait < departure) {
            self.enqueue(node.earlier);
        }
        let Some((room, behind)) = rules.buffer.zip(self.nodes[earlier].behind) else {
            return Some(());
        };
        self.enqueue(Some(behind));
        // Later operations that have been timed may now find the buffer full.
        let first = self.nodes[behind as usize].place as usize;
        for place in (first..self.buffers[i].departures.len()).filter(|_| room > 0) {
            let (own, latest) = &mut self.buffers[i].departures[place];
            (*own, *latest) =
                (if place == first { departure } else { *own }, departure.max(*latest));
            let other = self.shop.op(i, self.sequences[i][place].0);
            if self.slots[other].begin < departure {
                self.enqueue(Some(other as u32));
            }
        }
        Some(())
    }

    /// The earliest slot that the other operations' times allow.
    fn earliest(&mut self, op: usize) -> Option<Slot> {
        let (shop, node) = (self.shop, self.nodes[op]);
        let (i, j, k) = (op / shop.jobs(), op % shop.jobs(), node.machine as usize);
        let (rules, end) = (shop.rules.stage(i), |op: u32| self.slots[op as usize].end);
        let arrival = node.earlier.map_or(shop.rules.release(j), end) + node.transfer;
        let mut free = node.ahead.map_or(0, end);
        if let Some((room, ahead)) = rules.buffer.zip(node.ahead) {
            let departure = self.nodes[ahead as usize].departure;
            free = free.max(departure.min(self.room_from(i, node.place as usize, room, free)));
        }
        let [open, mut least_end] = shop.floors(i, j, k);
        least_end = least_end.max(self.floors.get(op).copied().unwrap_or(0));
        least_end = least_end.max(rules.max_wait.map_or(0, |wait| node.departure - wait));
        let bounds = [free.max(open), arrival, least_end];
        let slot = shop.station(i, k).earliest(bounds, node.setup, shop.row(i, j)[k]);
        (slot.end <= self.limit.min(shop.kept(i, j).unwrap_or(NEVER))).then_some(slot)
    }

    /// The first time from `time` on at which the jobs that were cleared before this place leave room
    /// for one more. Of the jobs in the buffer at any moment, the last to be cleared has seen to
    /// that, so the buffer never overflows.
    fn room_from(&mut self, i: usize, place: usize, room: usize, time: Tick) -> Tick {
        if room == 0 {
            return NEVER;
        }
        let known = &mut self.buffers[i].departures;
        while known.len() <= place {
            let ahead = self.nodes[self.shop.op(i, self.sequences[i][known.len()].0)].ahead;
            let departure = ahead.map_or(0, |ahead| self.nodes[ahead as usize].departure);
            known.push((departure, known.last().map_or(0, |last| last.1).max(departure)));
        }
        let recent = known[..place].iter().rev().take_while(|&&(_, latest)| latest > time);
        let mut staying: Vec<Tick> = recent.map(|it| it.0).filter(|&it| it > time).collect();
        match staying.len().checked_sub(room) {
            Some(leaving) => *staying.select_nth_unstable(leaving).1,
            None => time,
        }
    }
}
