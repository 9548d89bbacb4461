//! One run of simulated annealing on the queues: sweeps through the stages, at a falling heat.

use rand::{Rng, RngExt};

use super::lines::{Id, Lines};
use super::moves::Move;
use super::trial::Trial;
use crate::bounds::Sketch;
use crate::run::{Random, Work};
use crate::search::anneal::SWEEPS;
use crate::search::annealing::{Anneal, QUANTILES, RISES, between, quench};
use crate::shop::{NEVER, Plan, Score, Sequences, Shop};

/// The first and the last heat, as `Penalties::heats` takes them.
const HEAT: (f64, f64) = (1.0, 0.04);
/// The share of the moves that send an operation to any other machine.
const REASSIGN: f64 = 0.1;
/// The other job of a move lies within one round of the machines, doubled fewer times than this.
const DOUBLINGS: u32 = 4;
/// The work of timing one operation, and of one move beside that.
const OPERATION_WORK: Work = 8;
const MOVE_WORK: Work = 40;
/// A sweep tries at most this many moves, and ends sooner if they have taken this much work.
const SWEEP: (usize, Work) = (1000, 2_000_000);

pub(in crate::search) struct QueueAnnealer<'a> {
    trial: Trial<'a>,
    /// The open operations, stage by stage, by their starts when the last pass began.
    by_start: Vec<Id>,
    /// Where the next sweep begins among them.
    place: usize,
    heat: (f64, f64),
    best: Score,
    kept: Option<Sequences>,
}

impl<'a> QueueAnnealer<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let trial = Trial::new(Lines::new(shop));
        Self { trial, by_start: Vec::new(), place: 0, heat: (0.0, 0.0), best: NEVER, kept: None }
    }

    /// About the work of one sweep.
    pub fn sweep_work(&self) -> Work {
        self.trial.lines.shop.operations().min(SWEEP.0) as Work * 10 * MOVE_WORK
    }

    fn draft(&mut self, x: usize, rng: &mut Random) {
        let (lines, id) = (&self.trial.lines, self.by_start[x]);
        let (node, stages) = (lines.nodes[id as usize], lines.shop.stages());
        let (i, width) = (usize::from(node.stage), lines.shop.width(node.stage.into()));
        if width > 1 && rng.random_bool(REASSIGN) {
            let k = (usize::from(node.machine) + rng.random_range(1..width)) % width;
            return self.trial.reassign(id, k);
        }
        let reach = width << rng.random_range(0..DOUBLINGS);
        let distance = rng.random_range(1..=reach);
        let y = if rng.random() { x + distance } else { x.wrapping_sub(distance) };
        let other = self.by_start.get(y).map(|&other| lines.nodes[other as usize]);
        let Some(other) = other.filter(|other| other.stage == node.stage) else { return };
        let stages = match rng.random_range(0..4) {
            0 if width > 1 => i..i + 1,
            1 => i..stages,
            2 => 0..i + 1,
            _ => 0..stages,
        };
        let kind = [Move::Swap, Move::Swap, Move::Follow, Move::Lead][rng.random_range(0..4)];
        self.trial.pair(kind, [node.job as usize, other.job as usize], stages);
    }

    fn note(&mut self, record: Score) {
        let lines = &self.trial.lines;
        let score = lines.shop.goal.score(&lines.ends);
        if score < self.best.min(record) {
            self.kept = Some(lines.sequences());
            self.trial.effort += self.by_start.len() as u64;
        }
        self.best = self.best.min(score);
    }
}

impl Anneal for QueueAnnealer<'_> {
    fn lengths(&self) -> (u64, u64) {
        SWEEPS
    }

    fn begin(&mut self, plan: &Plan, _: u64, warmth: f64, _: Option<Sketch>) {
        let lines = &mut self.trial.lines;
        let is_timed = lines.load(plan);
        let queued = (0..lines.first[lines.shop.stages()]).flat_map(|cell| lines.queue(cell));
        self.by_start = queued.filter(|_| is_timed).collect();
        (self.best, self.place) = (lines.shop.goal.score(&lines.ends), 0);
        self.heat = lines.penalties.heats(warmth, HEAT);
    }

    fn sweep(&mut self, progress: f64, record: Score, rng: &mut Random) -> Work {
        let (heat, before, lines) = (
            between(self.heat, progress) * quench(progress),
            self.trial.effort,
            &mut self.trial.lines,
        );
        if self.place == 0 {
            let start = |id: usize| lines.timings[id].end - lines.nodes[id].time;
            self.by_start.sort_by_key(|&id| (lines.nodes[id as usize].stage, start(id as usize)));
        }
        lines.penalties.aim(&lines.ends, progress);
        self.trial.find_flows();
        let mut work = MOVE_WORK;
        for (count, x) in (self.place..self.by_start.len()).take(SWEEP.0).enumerate() {
            self.draft(x, rng);
            if self.trial.judge(heat * RISES[rng.next_u64() as usize % QUANTILES]) {
                self.note(record);
            }
            self.place = (x + 1) % self.by_start.len();
            work = (self.trial.effort - before) * OPERATION_WORK + (1 + count as Work) * MOVE_WORK;
            if work > SWEEP.1 {
                break;
            }
        }
        work
    }

    fn best(&self) -> Score {
        self.best
    }

    fn take(&mut self) -> Option<Plan> {
        Plan::new(self.trial.lines.shop, self.kept.take()?).timed()
    }
}
