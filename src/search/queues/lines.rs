//! The machines' queues as linked lists, with each operation's end and what a delay to it would cost.

use crate::search::origin::Origin;
use crate::search::penalty::Penalties;
use crate::shop::{NEVER, Plan, Rule, Sequences, Shop, Station, Tick};

/// The number of a node: the operations by [`Shop::op`], then one before each job, and then one that
/// closes each machine's queue into a ring.
pub(super) type Id = u32;

/// What comes after a job's last operation.
pub(super) const NONE: Id = Id::MAX;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// Its neighbours on its machine, and in its job.
    pub ahead: Id,
    pub behind: Id,
    pub earlier: Id,
    pub later: Id,
    pub job: u32,
    pub stage: u16,
    /// Its machine, as its stage numbers them and as the shop does.
    pub machine: u16,
    pub cell: u32,
    pub kind: u32,
    pub time: Tick,
    pub transfer: Tick,
    /// It rises along each queue, with room for one more between any two.
    pub rank: Tick,
}

/// An operation's end in the change that is being tried, and before it.
#[derive(Clone, Copy, Default)]
pub(super) struct Timing {
    pub end: Tick,
    pub was: Tick,
    /// The node that it waited for, and the cost of each tick by which it ends later.
    pub cause: Id,
    pub flow: f32,
}

impl Timing {
    #[inline(always)]
    pub fn delay(&self) -> Tick {
        self.end - self.was
    }
}

pub(super) struct Lines<'a> {
    pub shop: &'a Shop,
    pub origin: Origin,
    pub penalties: Penalties<'a>,
    pub nodes: Vec<Node>,
    pub timings: Vec<Timing>,
    /// By job.
    pub ends: Vec<Tick>,
    /// By stage, and for the end: the cell of its first machine.
    pub first: Vec<usize>,
    stations: Vec<Station<'a>>,
    has_setups: bool,
    is_intricate: bool,
}

impl<'a> Lines<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (origin, mut first, mut stations) = (Origin::of(shop), vec![0], Vec::new());
        for i in 0..shop.stages() {
            stations.extend((0..shop.width(i)).map(|k| shop.station(i, k)));
            first.push(stations.len());
        }
        let count = shop.ops() + shop.jobs() + stations.len();
        Self {
            shop,
            penalties: Penalties::new(shop),
            nodes: vec![Node::default(); count],
            timings: vec![Timing::default(); count],
            ends: origin.jobs.iter().map(|job| job.ready).collect(),
            has_setups: shop.rules.has(Rule::Setups),
            is_intricate: stations.iter().any(|it| it.calendar.is_some() || it.needs_job),
            origin,
            first,
            stations,
        }
    }

    /// The node that closes the queue of this machine.
    #[inline(always)]
    pub fn ring(&self, cell: usize) -> Id {
        (self.shop.ops() + self.shop.jobs() + cell) as Id
    }

    #[inline(always)]
    pub fn is_operation(&self, id: Id) -> bool {
        (id as usize) < self.shop.ops()
    }

    /// Job `j`'s operation at stage `i`, if it has one that is not settled.
    #[inline(always)]
    pub fn operation(&self, i: usize, j: usize) -> Option<Id> {
        (self.shop.visits(i, j) && i >= self.origin.jobs[j].stage).then(|| self.shop.op(i, j) as Id)
    }

    /// A machine's operations, in their order.
    pub fn queue(&self, cell: usize) -> impl Iterator<Item = Id> {
        let behind = |&id: &Id| Some(self.nodes[id as usize].behind);
        let ids = std::iter::successors(behind(&self.ring(cell)), behind);
        ids.take_while(|&id| self.is_operation(id))
    }

    /// Takes a plan's machines and orders, behind what is settled. False if they have no timing there.
    pub fn load(&mut self, plan: &Plan) -> bool {
        let (shop, mut last) = (self.shop, Vec::new());
        for (j, job) in self.origin.jobs.iter().enumerate() {
            self.nodes[shop.ops() + j].machine = job.machine as u16;
            self.timings[shop.ops() + j] = at_rest(job.ready);
            last.push((shop.ops() + j) as Id);
        }
        for (cell, &(free, job)) in self.origin.machines.iter().flatten().enumerate() {
            let (ring, setups) = (self.ring(cell), self.stations[cell].setups);
            let i = self.first.partition_point(|&first| first <= cell) - 1;
            self.nodes[ring as usize] = Node {
                ahead: ring,
                behind: ring,
                machine: (cell - self.first[i]) as u16,
                cell: cell as u32,
                kind: setups.zip(job).map_or(0, |(setups, j)| setups.kinds[j]),
                ..Node::default()
            };
            self.timings[ring as usize] = at_rest(free);
        }
        for (i, sequence) in plan.sequences().iter().enumerate() {
            for &(j, k) in sequence {
                let Some(id) = self.operation(i, j) else { continue };
                let earlier = std::mem::replace(&mut last[j], id);
                self.nodes[earlier as usize].later = id;
                self.nodes[id as usize] = Node {
                    earlier,
                    later: NONE,
                    job: j as u32,
                    stage: i as u16,
                    ..Node::default()
                };
                self.link(id, self.nodes[self.ring(self.first[i] + k) as usize].ahead);
                self.set_transfer(id);
                self.timings[id as usize] = at_rest(self.end_of(id));
                self.settle(id);
            }
        }
        self.ends.iter().all(|&end| end < NEVER)
    }

    /// Each stage's operations, machine by machine.
    pub fn sequences(&self) -> Sequences {
        let mut sequences = self.origin.settled.clone();
        for id in (0..self.stations.len()).flat_map(|cell| self.queue(cell)) {
            let node = &self.nodes[id as usize];
            sequences[usize::from(node.stage)].push((node.job as usize, node.machine.into()));
        }
        sequences
    }

    /// Puts an operation that is in no queue behind a node.
    #[inline]
    pub fn link(&mut self, id: Id, ahead: Id) {
        let Node { behind, machine, cell, rank, .. } = self.nodes[ahead as usize];
        (self.nodes[ahead as usize].behind, self.nodes[behind as usize].ahead) = (id, id);
        let node = &mut self.nodes[id as usize];
        let time = self.shop.row(node.stage.into(), node.job as usize)[usize::from(machine)];
        let kind = self.stations[cell as usize].setups.map_or(0, |it| it.kinds[node.job as usize]);
        *node = Node { ahead, behind, machine, cell, kind, time, rank: rank + 1, ..*node };
    }

    #[inline]
    pub fn unlink(&mut self, id: Id) {
        let Node { ahead, behind, .. } = self.nodes[id as usize];
        (self.nodes[ahead as usize].behind, self.nodes[behind as usize].ahead) = (behind, ahead);
    }

    /// Takes back the last change to an operation, which was this before.
    #[inline]
    pub fn restore(&mut self, id: Id, node: Node) {
        self.unlink(id);
        self.nodes[id as usize] = node;
        (self.nodes[node.ahead as usize].behind, self.nodes[node.behind as usize].ahead) = (id, id);
    }

    /// Looks up the transfer to an operation. False if that way is closed.
    #[inline]
    pub fn set_transfer(&mut self, id: Id) -> bool {
        let Node { earlier, job, stage, machine, .. } = self.nodes[id as usize];
        let from = self.nodes[earlier as usize].machine.into();
        let transfer = self.shop.transfer(stage.into(), job as usize, from, machine.into());
        self.nodes[id as usize].transfer = transfer;
        transfer < NEVER
    }

    /// When an operation's machine is free, its setup, and when its job arrives.
    #[inline(always)]
    fn inputs(&self, node: &Node) -> [Tick; 3] {
        let setups = self.has_setups.then(|| self.stations[node.cell as usize].setups).flatten();
        let setup =
            setups.map_or(0, |it| it.times.get(self.nodes[node.ahead as usize].kind, node.kind));
        let (ahead, earlier) =
            (&self.timings[node.ahead as usize], &self.timings[node.earlier as usize]);
        [ahead.end, setup, earlier.end + node.transfer]
    }

    /// The earliest end that an operation's two neighbours allow.
    #[inline(always)]
    pub fn end_of(&self, id: Id) -> Tick {
        let node = &self.nodes[id as usize];
        let [free, setup, arrival] = self.inputs(node);
        if !self.is_intricate {
            return (free + setup).max(arrival) + node.time;
        }
        self.stations[node.cell as usize]
            .earliest([free, arrival, 0], setup, node.time)
            .end
            .min(NEVER)
    }

    /// What the change adds to a job's own cost, if this is its last operation.
    #[inline(always)]
    pub fn job_rise(&self, id: Id) -> f64 {
        let (node, timing) = (&self.nodes[id as usize], &self.timings[id as usize]);
        let cost = |end| self.penalties.cost(node.job as usize, end);
        if node.later == NONE { cost(timing.end) - cost(timing.was) } else { 0.0 }
    }

    /// Makes an operation's end in the change its own.
    #[inline]
    pub fn settle(&mut self, id: Id) {
        let (node, end) = (self.nodes[id as usize], self.timings[id as usize].end);
        let [free, setup, arrival] = self.inputs(&node);
        let ahead = if self.stations[node.cell as usize].needs_job { 0 } else { setup };
        let timing = &mut self.timings[id as usize];
        timing.was = end;
        timing.cause = if free + ahead >= arrival { node.ahead } else { node.earlier };
        self.nodes[id as usize].rank = 2 * end;
        if node.later == NONE {
            self.ends[node.job as usize] = end;
        }
    }

    /// Lets each job's slope run back along what holds it up.
    pub fn find_flows(&mut self) {
        for cell in (0..self.stations.len()).rev() {
            let (mut id, mut behind) =
                (self.nodes[self.ring(cell) as usize].ahead, Timing::default());
            while self.is_operation(id) {
                let Node { ahead, later, job, .. } = self.nodes[id as usize];
                let through = |next: Timing| if next.cause == id { next.flow } else { 0.0 };
                let own = match later {
                    NONE => self.penalties.slope(job as usize, self.ends[job as usize]),
                    _ => through(self.timings[later as usize]),
                };
                self.timings[id as usize].flow = own + through(behind);
                (behind, id) = (self.timings[id as usize], ahead);
            }
        }
    }
}

fn at_rest(end: Tick) -> Timing {
    Timing { end, was: end, ..Timing::default() }
}
