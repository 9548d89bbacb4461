//! Where the heuristics begin: at time 0 in an empty shop, or behind what a past has settled.

use crate::shop::{NEVER, Plan, Sequences, Shop, Tick};

/// What a job keeps from others until it departs from its last settled stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Holding {
    #[default]
    Nothing,
    Machine,
    /// A place in the stage's buffer.
    Place,
}

/// A job before its first open operation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outset {
    /// The first stage that is not settled for it.
    pub stage: usize,
    /// Its release; or its end at the stage before that, and its machine there.
    pub ready: Tick,
    pub machine: usize,
    pub last_departure: Tick,
    pub holding: Holding,
}

impl Outset {
    /// Whether its departure matters to anything but itself.
    pub fn is_tied(&self) -> bool {
        self.last_departure < NEVER || self.holding != Holding::Nothing
    }
}

pub(super) struct Origin {
    pub jobs: Vec<Outset>,
    /// By stage and machine: when it is free, and its last job.
    pub machines: Vec<Vec<(Tick, Option<usize>)>>,
    pub settled: Sequences,
}

impl Origin {
    pub fn of(shop: &Shop) -> Self {
        let released = |j| Outset {
            stage: 0,
            ready: shop.rules.release(j),
            machine: 0,
            last_departure: NEVER,
            holding: Holding::Nothing,
        };
        let idle = |i| (0..shop.width(i)).map(|k| (shop.opens(i, k), None)).collect();
        let mut origin = Self {
            jobs: (0..shop.jobs()).map(released).collect(),
            machines: (0..shop.stages()).map(idle).collect(),
            settled: vec![Vec::new(); shop.stages()],
        };
        if let Some(past) = &shop.rules.past {
            origin.settle(shop, &Plan::new(shop, past.settled.clone()));
        }
        origin
    }

    /// The stages at which job `j` is still to be planned.
    pub fn route(&self, shop: &Shop, j: usize) -> impl Iterator<Item = usize> {
        shop.route(j).filter(move |&i| i >= self.jobs[j].stage)
    }

    pub fn is_open(&self, shop: &Shop, j: usize) -> bool {
        self.route(shop, j).next().is_some()
    }

    fn settle(&mut self, shop: &Shop, plan: &Plan) {
        self.settled = plan.sequences().clone();
        // By job: when its last machine was needed for another.
        let mut pushed_off = vec![NEVER; shop.jobs()];
        for (i, sequence) in plan.sequences().iter().enumerate() {
            for &(j, k) in sequence {
                let (station, end) = (shop.station(i, k), plan.end(shop.op(i, j)));
                let (free, last) = self.machines[i][k];
                let start = station.begin(end, shop.row(i, j)[k]);
                let begin = station.begin(start, station.setup(last, j));
                last.inspect(|&before| pushed_off[before] = begin);
                self.machines[i][k] = (free.max(end), Some(j));

                let job = self.jobs[j];
                if job.stage > 0 && shop.rules.stage(job.stage - 1).buffer == Some(0) {
                    let entry = if station.needs_job { begin } else { start };
                    let free = &mut self.machines[job.stage - 1][job.machine].0;
                    *free = (entry - shop.transfer(i, j, job.machine, k)).max(*free);
                }
                self.jobs[j] = Outset { stage: i + 1, ready: end, machine: k, ..job };
                pushed_off[j] = NEVER;
            }
        }
        for (i, sequence) in plan.sequences().iter().enumerate() {
            let (rules, mut taken) = (shop.rules.stage(i), 0);
            // If more jobs have left their machines than the buffer holds, the first are under way.
            for &(j, _) in sequence.iter().rev() {
                if self.jobs[j].stage != i + 1 || !self.is_open(shop, j) {
                    continue;
                }
                let job = &mut self.jobs[j];
                job.last_departure = rules.max_wait.map_or(NEVER, |wait| job.ready + wait);
                match rules.buffer {
                    None => {}
                    Some(_) if pushed_off[j] == NEVER => job.holding = Holding::Machine,
                    Some(room) if taken < room => {
                        (job.holding, taken) = (Holding::Place, taken + 1)
                    }
                    Some(_) => job.last_departure = job.last_departure.min(pushed_off[j]),
                }
            }
        }
    }
}
