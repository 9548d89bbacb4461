//! The full model, rows (1)–(9).

use super::grid::Grid;
use super::stage::{Stage, StageSchedule, Window};
use super::target::{Costs, Target};
use super::{arrival, tighten};
use crate::highs::{Chosen, Program};
use crate::shop::{Plan, Sequences, Tick};

pub(crate) struct FullModel {
    pub stages: Vec<Stage>,
    costs: Costs,
}

impl FullModel {
    /// Adds the model of the schedules that end within the target's horizon.
    pub fn add(program: &mut Program, grid: &Grid, target: &Target, tightened: bool) -> Self {
        let (jobs, last) = (grid.shop.jobs(), grid.shop.stages() - 1);
        let windows = match tightened {
            true => tighten::windows(grid, target),
            false => vec![vec![Window { opens: 0, closes: target.horizon }; jobs]; last + 1],
        };
        let costs = Costs::add(program, grid, target);
        let mut stages: Vec<Stage> = Vec::new();
        for (i, windows) in windows.iter().enumerate() {
            let stage = Stage::add(program, grid, i, windows);
            (0..jobs).for_each(|j| arrival::add_rows(program, grid, (&stages, &stage), j));
            stages.push(stage);
        }
        costs.add_rows(program, (grid, target), &stages[last].c, &windows[last]);
        if tightened {
            tighten::add_rows(program, (grid, target), (&stages, costs.largest), &windows);
        }
        Self { stages, costs }
    }

    /// Makes a plan the start, with its times worked out on the grid.
    pub fn start_at(&self, program: &mut Program, grid: &Grid, target: &Target, plan: &Plan) {
        let mut ends: Vec<Tick> = (0..grid.shop.jobs()).map(|j| grid.release(j)).collect();
        let mut machines = vec![None; ends.len()];
        for (i, (stage, sequence)) in self.stages.iter().zip(plan.sequences()).enumerate() {
            let mut free = vec![0; grid.shop.width(i)];
            for &(j, k) in sequence {
                let transfer = machines[j].replace(k).and_then(|h| grid.transfer(i, j, h, k));
                ends[j] = (ends[j] + transfer.unwrap_or(0)).max(free[k]) + grid.time(i, j, k);
                free[k] = ends[j];
            }
            let schedule = StageSchedule { sequence: sequence.clone(), ends: ends.clone() };
            stage.start_at(program, &schedule);
        }
        self.costs.start_at(program, target, &ends);
    }

    /// A solution's assignments and orders. Its times are not used: they are only nearly right.
    pub fn read(&self, chosen: Chosen) -> Sequences {
        self.stages.iter().map(|stage| stage.read(chosen)).collect()
    }
}
