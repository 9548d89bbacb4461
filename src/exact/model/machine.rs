//! What a stage's machines do as wholes: their loads, and their first and last operations.
//!
//! None of this is needed to define a schedule. It names quantities that any schedule has, so that
//! the engine can learn about them, and not about each order of jobs that leads to them.

use super::base::{Model, Task};
use crate::bounds::Prices;
use crate::exact::engine::{Lit, MAX_VALUE, View};
use crate::shop::Tick;

/// Machine prices are rounded to this many levels.
const PRICE_LEVELS: Tick = 256;

/// With more operations than this at a stage, naming each machine's second and second last one saves
/// more search than it costs, whatever the times.
const FEW_OPERATIONS: usize = 12;

/// An operation that a machine can do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    time: Tick,
    task: usize,
    /// The choice that it is among the operations in question.
    on: Lit,
}

/// A machine seen from the start of time or, `mirrored`, from its end. Mirrored times are negated,
/// so that the same constraints serve both.
struct Side<'a> {
    tasks: &'a [Task],
    count: View,
    mirrored: bool,
    /// Whether the machine's times are much alike. An operation's place in the queue then nearly
    /// settles its start, so it pays to say more about places.
    alike: bool,
}

impl Side<'_> {
    fn start(&self, task: usize) -> View {
        if self.mirrored { -self.tasks[task].end } else { self.tasks[task].start }
    }

    /// The choice that task `a` precedes task `b`, as seen from this side.
    fn before(&self, a: usize, b: usize) -> Option<Lit> {
        if self.mirrored { self.tasks[b].before[a] } else { self.tasks[a].before[b] }
    }
}

impl Model<'_> {
    /// The machines' loads hold the stage's work, counted in jobs, in time and at the machines'
    /// prices. Each is a sum of the machines' own rows, but it binds before machines are chosen.
    /// The `changes` are the setups between tasks, which take the machines' time too.
    pub(super) fn limit_loads(
        &mut self,
        i: usize,
        tasks: &[Task],
        changes: &[View],
        prices: &Prices,
    ) {
        let usable = |&k: &usize| tasks.iter().any(|task| task.on(k).is_some());
        let machines: Vec<usize> = (0..self.shop.width(i)).filter(usable).collect();
        let share = tasks.len().div_ceil(machines.len().max(1));
        let (counts, loads, spans): (Vec<_>, Vec<_>, Vec<_>) =
            machines.iter().map(|&k| self.machine(k, tasks, share)).collect();
        if !changes.is_empty() {
            let work = tasks.iter().map(|task| task.length).chain(changes.iter().copied());
            let spans = spans.iter().flat_map(|&[open, close]| [open, -close]);
            self.engine.sum(work.chain(spans).map(|view| (1, view)).collect(), 0);
        }
        if machines.len() < 2 {
            return;
        }
        self.engine.sum(counts.iter().map(|&count| (1, -count)).collect(), -(tasks.len() as i64));
        let lengths = tasks.iter().map(|task| (1, task.length));
        self.engine.sum(lengths.chain(loads.iter().map(|&load| (1, -load))).collect(), 0);

        let top = machines.iter().map(|&k| prices.of(k)).fold(1, Tick::max);
        let levels = PRICE_LEVELS.min(MAX_VALUE / (self.ceiling + 1));
        let price = |k| (prices.of(k) * levels / top).max(1);
        if machines.iter().any(|&k| price(k) < levels) {
            let costs = |task: &Task| {
                task.options.iter().map(|&(k, time, lit)| (price(k) * time, lit)).collect()
            };
            let paid = machines.iter().zip(&loads).map(|(&k, &load)| (price(k), -load));
            let terms =
                tasks.iter().map(|task| (1, self.select(costs(task)))).chain(paid).collect();
            self.engine.sum(terms, 0);
        }
    }

    /// Returns the number of machine `k`'s operations, their total time, and its first start and
    /// last end.
    fn machine(&mut self, k: usize, tasks: &[Task], share: usize) -> (View, View, [View; 2]) {
        let member =
            |(task, it): (usize, &Task)| it.on(k).map(|(time, on)| Member { time, task, on });
        let mut members: Vec<_> = tasks.iter().enumerate().filter_map(member).collect();
        members.sort_unstable();
        let (count, load) = (self.engine.integer(0, members.len() as i64), self.time());
        let chosen = || members.iter().map(|member| (member.time, member.on.view()));
        self.engine.sum(chosen().chain([(1, -load)]).collect(), 0);
        self.engine.sum(chosen().map(|(_, on)| (1, on)).chain([(1, -count)]).collect(), 0);
        self.engine.sum(chosen().map(|(_, on)| (1, -on)).chain([(1, count)]).collect(), 0);

        // The load is also so many typical times, plus how far each operation is from typical.
        // Where times are alike, that binds long before the plain sum.
        let typical = members[share.min(members.len()) - 1].time;
        let offset = |(time, on): (Tick, View)| {
            ((time - typical).abs(), if time > typical { on } else { -on })
        };
        let offsets = chosen().filter(|&(time, _)| time != typical).map(offset);
        let alike = 2 * typical <= 3 * members[0].time;
        if alike {
            self.engine.sum(offsets.chain([(typical, count), (1, -load)]).collect(), 0);
        }

        // The load fits between the first start and the last end, which are 0 on an idle machine.
        let (open, close) = (self.time(), self.time());
        self.engine.sum(vec![(1, load), (1, open), (1, -close)], 0);
        self.engine.arc(self.always, close, self.makespan);
        self.engine.clause(&[count.at_least(1), close.at_most(0)]);

        let mut outermost = Vec::new();
        for (first, far, mirrored) in [(open, close, false), (-close, -open, true)] {
            let side = Side { tasks, count, mirrored, alike };
            self.queue_up(&side, first, &members);
            let (mut lengths, none) = self.place(&side, 1, first, self.zero, &members);
            outermost.push(lengths.iter().map(|&(_, leads)| leads).collect::<Vec<_>>());
            if !alike && tasks.len() <= FEW_OPERATIONS {
                continue;
            }
            let rest = members
                .iter()
                .zip(&lengths)
                .map(|(member, &(_, leads))| self.without(member, leads));
            let rest: Vec<_> = rest.collect();
            lengths.push((0, none));

            // The second operation starts after the first has ended, and the rest of the load
            // follows. If there is none, take the end of the first.
            let (length, second) = (self.select(lengths), self.time());
            let (second, earliest) =
                if mirrored { (-second, -self.makespan) } else { (second, self.zero) };
            self.engine.sum(vec![(1, length), (1, first), (1, -second)], 0);
            self.engine.sum(vec![(1, load), (1, -far), (1, -length), (1, second)], 0);
            self.place(&side, 2, second, earliest, &rest);
        }
        // The changes between the machine's families lie in between as well.
        let jobs: Vec<_> = members.iter().map(|it| (tasks[it.task].job, it.on)).collect();
        let mut terms = self.tolls(tasks[0].stage, k, &jobs, [&outermost[0], &outermost[1]]);
        if !terms.is_empty() {
            terms.extend([(1, load), (1, open), (1, -close)]);
            self.engine.sum(terms, 0);
        }
        (count, load, [open, close])
    }

    /// Among the operations that have no other machine, each starts after all that precede it have
    /// been done, one after another, from when the machine opens.
    fn queue_up(&mut self, side: &Side, open: View, members: &[Member]) {
        let bound = || members.iter().filter(|member| side.tasks[member.task].options.len() == 1);
        for member in bound() {
            let ahead =
                |other: &Member| Some((other.time, side.before(other.task, member.task)?.view()));
            let ends = [(1, open), (1, -side.start(member.task))];
            self.engine.sum(bound().filter_map(ahead).chain(ends).collect(), 0);
        }
    }

    /// Chooses which of the members is the machine's operation number `place`: it starts at `start`,
    /// and precedes the other members. If the machine has fewer, `start` is at least `otherwise`.
    /// Returns each member's time and choice, and the choice of none.
    fn place(
        &mut self,
        side: &Side,
        place: i64,
        start: View,
        otherwise: View,
        members: &[Member],
    ) -> (Vec<(Tick, Lit)>, Lit) {
        let none = self.choice(0.9);
        self.engine.clause(&[!none, side.count.at_most(place - 1)]);
        self.engine.clause(&[none, side.count.at_least(place)]);
        let (mut options, mut lengths) = (vec![(none, otherwise)], Vec::new());
        for &Member { time, task, on } in members {
            let leads = self.choice(0.7);
            let own_start = side.start(task);
            self.engine.clause(&[!none, !on]);
            self.engine.clause(&[!leads, on]);
            self.engine.arc(on, start, own_start);
            self.engine.arc(leads, own_start, start);
            // The arcs imply this too, but more slowly.
            for other in members.iter().filter(|_| side.alike) {
                if let Some(before) = side.before(task, other.task) {
                    self.engine.clause(&[!leads, !other.on, before]);
                }
            }
            options.push((leads, own_start));
            lengths.push((time, leads));
        }
        self.exactly_one(&options.iter().map(|&(lit, _)| lit).collect::<Vec<_>>());
        self.engine.least(start, options);
        (lengths, none)
    }

    /// The same member, in question only if it does not lead.
    fn without(&mut self, member: &Member, leads: Lit) -> Member {
        let on = self.choice(0.0);
        self.engine.clause(&[!on, member.on]);
        self.engine.clause(&[!on, !leads]);
        self.engine.clause(&[on, leads, !member.on]);
        Member { on, ..*member }
    }
}
