//! The full model, rows (1)–(9).

use good_lp::{Variable, constraint};

use super::grid::Grid;
use super::stage::{Stage, StageSchedule, Window};
use super::{arrival, tighten};
use crate::highs::{Chosen, Program};
use crate::shop::{Plan, Sequences, Tick};

pub(crate) struct FullModel {
    pub stages: Vec<Stage>,
    pub cmax: Variable,
}

impl FullModel {
    /// Adds the model of the schedules that end within `horizon` steps.
    pub fn add(program: &mut Program, grid: &Grid, horizon: Tick, tightened: bool) -> Self {
        let (jobs, last) = (grid.shop.jobs(), grid.shop.stages() - 1);
        let windows = match tightened {
            true => tighten::windows(grid, horizon),
            false => vec![vec![Window { opens: 0, closes: horizon }; jobs]; last + 1],
        };
        let cmax = program.continuous(format_args!("Cmax"), 0.0, grid.length(horizon));
        program.objective = cmax.into();
        let mut stages: Vec<Stage> = Vec::new();
        for (i, windows) in windows.iter().enumerate() {
            let stage = Stage::add(program, grid, i, windows);
            (0..jobs).for_each(|j| arrival::add_rows(program, grid, (&stages, &stage), j));
            stages.push(stage);
        }
        for (j, &c) in stages[last].c.iter().enumerate() {
            program.row(format_args!("r1({})", j + 1), constraint!(cmax >= c));
        }
        if tightened {
            tighten::add_rows(program, grid, (&stages, cmax), &windows, horizon);
        }
        Self { stages, cmax }
    }

    /// Makes a plan the start, with its times worked out on the grid.
    pub fn start_at(&self, program: &mut Program, grid: &Grid, plan: &Plan) {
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
        program.start_at(self.cmax, ends.into_iter().max().unwrap_or(0) as f64);
    }

    /// A solution's assignments and orders. Its times are not used: they are only nearly right.
    pub fn read(&self, chosen: Chosen) -> Sequences {
        self.stages.iter().map(|stage| stage.read(chosen)).collect()
    }
}
