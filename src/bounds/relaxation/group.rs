//! A stage's subproblem within time windows, solved exactly for a group of its jobs.
//!
//! Lemma 1 does not hold under windows, so every order that fits on each machine is listed, once
//! for each trial makespan. Solving times each order, and then shares the jobs among the machines.

use crate::shop::Tick;

/// The most jobs of a group.
pub(super) const MOST_JOBS: usize = 12;

/// Multipliers times ticks, exactly.
pub(super) type Cost = i128;

/// An operation, with the ticks within which it must lie.
#[derive(Clone, Debug)]
pub(super) struct Task {
    pub job: usize,
    pub opens: Tick,
    pub closes: Tick,
    /// By machine; 0 where the machine cannot do it.
    pub times: Vec<Tick>,
}

/// What a task pays for each tick of its end, and earns for each tick of its start.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rates {
    pub end: i64,
    pub start: i64,
}

/// Where and when a task is done.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    pub machine: usize,
    pub start: Tick,
    pub end: Tick,
}

/// Tasks in a row on one machine.
#[derive(Clone, Copy, Default)]
struct Order {
    tasks: [u8; MOST_JOBS],
    length: u8,
    /// A bit for each task.
    set: u16,
}

impl Order {
    fn tasks(&self) -> impl Iterator<Item = usize> {
        self.tasks[..self.length.into()].iter().map(|&task| task.into())
    }

    fn then(mut self, task: usize) -> Self {
        self.tasks[usize::from(self.length)] = task as u8;
        Self { tasks: self.tasks, length: self.length + 1, set: self.set | 1 << task }
    }
}

/// Tasks in a row that move together.
#[derive(Clone, Copy, Default)]
struct Block {
    weight: i64,
    least_wait: Tick,
    most_wait: Tick,
    length: usize,
}

impl Block {
    /// The machine's idle time before the block, at which it costs least.
    fn wait(&self) -> Tick {
        if self.weight < 0 { self.most_wait } else { self.least_wait }
    }
}

pub(super) struct Group {
    pub tasks: Vec<Task>,
    /// For each machine, every order that fits the windows, the empty one too.
    orders: Vec<Vec<Order>>,
}

impl Group {
    /// `None` if a solve would take more than about `effort` steps.
    pub fn new(tasks: &[Task], effort: usize) -> Option<Self> {
        let width = tasks.first()?.times.len();
        let sharing = width.saturating_sub(2) * 3_usize.pow(tasks.len() as u32) / 8;
        let mut left = effort.checked_sub(sharing + (width << tasks.len()))?;
        let mut orders = vec![Vec::new(); width];
        for (k, orders) in orders.iter_mut().enumerate() {
            let mut open = vec![(Order::default(), 0)];
            while let Some((order, free)) = open.pop() {
                left = left.checked_sub(order.length.into())?;
                orders.push(order);
                for (index, task) in tasks.iter().enumerate() {
                    let end = task.opens.max(free) + task.times[k];
                    if order.set >> index & 1 == 0 && task.times[k] > 0 && end <= task.closes {
                        open.push((order.then(index), end));
                    }
                }
            }
        }
        Some(Self { tasks: tasks.to_vec(), orders })
    }

    /// The least cost, with each task's slot. `None` if the tasks do not fit their windows.
    pub fn solve(&self, rates: &[Rates]) -> Option<(Cost, Vec<Slot>)> {
        let all = (1 << self.tasks.len()) - 1;
        let mut slots = vec![Slot::default(); self.tasks.len()];
        // For each set of tasks: its least cost on the machines so far, and each one's order then.
        let mut costs: Vec<Option<Cost>> = vec![None; all + 1];
        let mut choices = Vec::new();
        costs[0] = Some(0);
        for (k, orders) in self.orders.iter().enumerate() {
            let mut alone: Vec<Option<(Cost, u32)>> = vec![None; all + 1];
            for (order, index) in orders.iter().zip(0..) {
                let (cost, best) = (self.time(k, order, rates, &mut slots), usize::from(order.set));
                if alone[best].is_none_or(|(least, _)| cost < least) {
                    alone[best] = Some((cost, index));
                }
            }
            let is_last = k + 1 == self.orders.len();
            let (mut next, mut choice) = (vec![None; all + 1], vec![0; all + 1]);
            for (done, before) in costs.iter().enumerate().filter_map(|(set, c)| Some((set, (*c)?)))
            {
                let rest = all ^ done;
                let smaller = |&set: &usize| (set > 0 && !is_last).then(|| (set - 1) & rest);
                for set in std::iter::successors(Some(rest), smaller) {
                    let Some((cost, index)) = alone[set] else { continue };
                    if next[done | set].is_none_or(|least| before + cost < least) {
                        (next[done | set], choice[done | set]) = (Some(before + cost), index);
                    }
                }
            }
            costs = next;
            choices.push(choice);
        }
        let (cost, mut left) = (costs[all]?, all);
        for (k, choice) in choices.iter().enumerate().rev() {
            let order = &self.orders[k][choice[left] as usize];
            self.time(k, order, rates, &mut slots);
            left ^= usize::from(order.set);
        }
        Some((cost, slots))
    }

    /// Times an order at least cost, and fills in its tasks' slots.
    ///
    /// The machine's idle time before each task cannot fall along the order, and the cost is linear
    /// in it. So neighbours that want to cross are pooled, as in isotonic regression.
    fn time(&self, k: usize, order: &Order, rates: &[Rates], slots: &mut [Slot]) -> Cost {
        let (mut blocks, mut count, mut work) = ([Block::default(); MOST_JOBS], 0, 0);
        for index in order.tasks() {
            let task = &self.tasks[index];
            let mut block = Block {
                weight: rates[index].end - rates[index].start,
                least_wait: task.opens - work,
                most_wait: task.closes - work - task.times[k],
                length: 1,
            };
            work += task.times[k];
            while let Some(before) = blocks[..count].last().filter(|b| b.wait() > block.wait()) {
                block = Block {
                    weight: before.weight + block.weight,
                    least_wait: before.least_wait.max(block.least_wait),
                    most_wait: before.most_wait.min(block.most_wait),
                    length: before.length + block.length,
                };
                count -= 1;
            }
            blocks[count] = block;
            count += 1;
        }
        let (mut tasks, mut work, mut cost) = (order.tasks(), 0, 0);
        for block in &blocks[..count] {
            for index in tasks.by_ref().take(block.length) {
                let start = block.wait() + work;
                let end = start + self.tasks[index].times[k];
                work += end - start;
                slots[index] = Slot { machine: k, start, end };
                cost += Cost::from(rates[index].end) * Cost::from(end)
                    - Cost::from(rates[index].start) * Cost::from(start);
            }
        }
        cost
    }
}
