//! A change to the queues, and what it costs.
//!
//! Each operation's delay beyond that of the operation which it waited for costs its flow, and these
//! terms add up to the whole change. Only an operation with a new neighbour can have a term below 0.
//! So those are timed first, which refuses most changes, and the rest until the sum is too high.

use super::lines::{Id, Lines, NONE, Node};

/// The flows only refuse changes, so they are found anew only after this much effort for each operation.
const STALE: u64 = 3;

/// The operations of one machine that are still to be timed.
#[derive(Clone, Copy, Default)]
struct Due {
    count: u32,
    first: Id,
}

/// The pass in which an operation was last made due, and that in which it was last timed.
#[derive(Clone, Copy, Default)]
struct Marks {
    due: u64,
    timed: u64,
}

pub(super) struct Trial<'a> {
    pub lines: Lines<'a>,
    /// The operations as they were before each step of the change.
    undo: Vec<(Id, Node)>,
    moved: Vec<Id>,
    /// Operations with a new neighbour ahead, and all that have been timed in this change.
    touched: Vec<Id>,
    timed: Vec<Id>,
    dues: Vec<Due>,
    marks: Vec<Marks>,
    /// Each change has two passes, of which the first has an even number.
    pass: u64,
    /// The operations timed so far, and that count when the flows were last found.
    pub effort: u64,
    flows_found: u64,
    has_transfers: bool,
}

impl<'a> Trial<'a> {
    pub fn new(lines: Lines<'a>) -> Self {
        Self {
            undo: Vec::new(),
            moved: Vec::new(),
            touched: Vec::new(),
            timed: Vec::new(),
            dues: vec![Due::default(); lines.first[lines.shop.stages()]],
            marks: vec![Marks::default(); lines.shop.ops()],
            pass: 2,
            effort: 0,
            flows_found: 0,
            has_transfers: !lines.shop.rules.trips.is_empty(),
            lines,
        }
    }

    pub fn find_flows(&mut self) {
        self.lines.find_flows();
        self.effort += self.marks.len() as u64 / 2;
        self.flows_found = self.effort;
    }

    /// Whether the machine of this node can do an operation.
    #[inline]
    pub fn fits(&self, id: Id, beside: Id) -> bool {
        let (node, beside) = (&self.lines.nodes[id as usize], &self.lines.nodes[beside as usize]);
        self.lines.shop.row(node.stage.into(), node.job as usize)[usize::from(beside.machine)] > 0
    }

    /// Moves an operation behind a node of its stage, on a machine that can do it.
    #[inline]
    pub fn put(&mut self, id: Id, after: Id) {
        let Node { ahead, behind, .. } = self.lines.nodes[id as usize];
        if after == id || after == ahead {
            return;
        }
        let nodes = &self.lines.nodes;
        let follower = nodes[after as usize].behind;
        self.undo.push((id, nodes[id as usize]));
        self.lines.unlink(id);
        self.lines.link(id, after);
        self.moved.push(id);
        self.touched.extend_from_slice(&[id, behind, follower]);
        self.effort += 2;
    }

    /// Keeps the change unless it adds more than the allowance to the cost.
    pub fn judge(&mut self, allowance: f64) -> bool {
        let is_kept = !self.moved.is_empty() && self.find_transfers() && self.weigh(allowance);
        if is_kept {
            self.timed.iter().for_each(|&id| self.lines.settle(id));
            self.effort += self.timed.len() as u64;
            if self.effort - self.flows_found > STALE * self.marks.len() as u64 {
                self.find_flows();
            }
        } else {
            for &id in &self.timed {
                let timing = &mut self.lines.timings[id as usize];
                timing.end = timing.was;
            }
            self.undo.iter().rev().for_each(|&(id, node)| self.lines.restore(id, node));
        }
        self.undo.clear();
        [&mut self.moved, &mut self.touched, &mut self.timed].into_iter().for_each(Vec::clear);
        self.pass = self.pass / 2 * 2 + 2;
        is_kept
    }

    /// False if a job would take a closed way.
    fn find_transfers(&mut self) -> bool {
        for &id in self.moved.iter().filter(|_| self.has_transfers) {
            let later = self.lines.nodes[id as usize].later;
            for id in [id, later].into_iter().filter(|&id| id != NONE) {
                let node = self.lines.nodes[id as usize];
                self.undo.push((id, node));
                if !self.lines.set_transfer(id) {
                    return false;
                } else if self.lines.nodes[id as usize].transfer != node.transfer {
                    self.touched.push(id);
                }
            }
        }
        true
    }

    fn weigh(&mut self, allowance: f64) -> bool {
        (0..self.touched.len()).for_each(|n| self.make_due(self.touched[n]));
        self.time::<false>(0.0);
        let estimate: f64 = self.timed.iter().map(|&id| self.term(id)).sum();
        if estimate > allowance {
            return false;
        }
        self.pass += 1;
        for n in 0..self.timed.len() {
            let (id, lines) = (self.timed[n] as usize, &self.lines);
            if lines.timings[id].delay() != 0 {
                let Node { behind, later, .. } = lines.nodes[id];
                [behind, later].into_iter().for_each(|id| self.make_due(id));
            }
        }
        self.time::<true>(allowance - estimate)
            && self.timed.iter().map(|&id| self.lines.job_rise(id)).sum::<f64>() <= allowance
    }

    #[inline(always)]
    fn make_due(&mut self, id: Id) {
        let Some(marks) = self.marks.get_mut(id as usize).filter(|it| it.due != self.pass) else {
            return;
        };
        marks.due = self.pass;
        let nodes = &self.lines.nodes;
        let due = &mut self.dues[nodes[id as usize].cell as usize];
        if due.count == 0 || nodes[id as usize].rank < nodes[due.first as usize].rank {
            due.first = id;
        }
        due.count += 1;
    }

    /// What an operation adds to the cost of the change.
    #[inline(always)]
    fn term(&self, id: Id) -> f64 {
        let (lines, node) = (&self.lines, &self.lines.nodes[id as usize]);
        let timing = lines.timings[id as usize];
        let lag = timing.delay() - lines.timings[timing.cause as usize].delay();
        let mut term = f64::from(timing.flow) * lag as f64;
        if node.later == NONE && timing.delay() != 0 {
            // The flow holds the job's slope, which is right only for a small delay.
            let slope = lines.penalties.slope(node.job as usize, timing.was);
            term += lines.job_rise(id) - f64::from(slope) * timing.delay() as f64;
        }
        term
    }

    /// Times the operations that are due. If it `SPREADS`, it goes on to all that they hold up, until
    /// their terms pass what is `spare`; then it returns false.
    fn time<const SPREADS: bool>(&mut self, mut spare: f64) -> bool {
        for cell in 0..self.dues.len() {
            let Due { mut count, first: mut id } = std::mem::take(&mut self.dues[cell]);
            let mut has_changed = false;
            while count > 0 || SPREADS && has_changed && self.lines.is_operation(id) {
                let (end, marks) = (self.lines.end_of(id), &mut self.marks[id as usize]);
                count -= u32::from(marks.due == self.pass);
                let is_new = std::mem::replace(&mut marks.timed, self.pass) < self.pass / 2 * 2;
                has_changed =
                    std::mem::replace(&mut self.lines.timings[id as usize].end, end) != end;
                if is_new {
                    self.timed.push(id);
                    spare -= if SPREADS { self.term(id) } else { 0.0 };
                }
                let Node { behind, later, .. } = self.lines.nodes[id as usize];
                if SPREADS && has_changed {
                    self.make_due(later);
                }
                (id, self.effort) = (behind, self.effort + 1);
            }
            if spare < 0.0 {
                self.dues[cell..].fill(Due::default());
                return false;
            }
        }
        true
    }
}
