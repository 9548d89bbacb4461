//! `--method milp`: the full model, solved by HiGHS.

use std::sync::Arc;

use super::chain::Chain;
use super::full::FullModel;
use super::highs::End;
use super::program::Program;
use super::tighten::renumbered;
use super::worker::{self, Chosen, Found, Limits};
use super::{Grid, HighsError, TooLarge, check_size};
use crate::run::{Argument, Proof, Run};
use crate::shop::{Plan, Shop, Tick};

/// Makespans are whole steps, so a bound this near to one proves it.
const GAP: f64 = 0.5;
/// What is taken off a bound before it is rounded up, in steps: twice the most by which the
/// tolerances of HiGHS can move a row.
const TOLERANCE: f64 = 0.2;

/// Solves the full model. One round does, unless the times had to be rounded.
pub(crate) fn solve(run: &Run) -> Result<(), TooLarge> {
    check_size(run.shop(), 0..run.shop().stages())?;
    let shop = Arc::new(run.shop().clone());
    let mut chains = Vec::new();
    while !run.stopped() {
        let known = chains.len();
        if let Err(error) = round(run, &shop, &mut chains) {
            run.warn(format_args!("{error}; this is the best result up to then"));
            break;
        }
        if chains.len() == known {
            break;
        }
    }
    Ok(())
}

/// Looks for the shortest schedule that has none of the chains, and adds those that it meets.
///
/// Each chain is at least as long as the best schedule. So either that schedule is optimal, or the
/// model holds an optimal one and its bound is true.
fn round(run: &Run, shop: &Arc<Shop>, chains: &mut Vec<Chain>) -> Result<(), HighsError> {
    let (best, tightened) = (run.best_plan(), run.settings.tighten);
    let upper = best.makespan();
    // The chains shut the best schedule out, and then only shorter ones matter.
    let from_best = chains.is_empty();
    let grid = Grid::within(shop, upper);
    let (step, forbidden) = (grid.step, chains.clone());
    let build = move || {
        let mut program = Program::default();
        let horizon = if from_best { upper } else { upper - 1 } / step;
        let model = FullModel::add(&mut program, &grid, horizon, tightened);
        for row in forbidden.iter().filter_map(|chain| chain.forbid(&model)) {
            program.row(format_args!("chain"), row);
        }
        if from_best {
            let best = if tightened { Arc::new(renumbered(&grid.shop, &best)) } else { best };
            model.start_at(&mut program, &grid, &best);
        }
        (program, move |chosen: Chosen| model.read(chosen))
    };
    let prove = |bound: Tick| run.prove(Proof::new(bound.min(run.upper()), Argument::Milp));
    let limits = Limits { gap: GAP, time: run.time_left() };
    let end = worker::solve(build, limits, &|| run.stopped(), |found| match found {
        Found::Bound(steps) => prove(((steps - TOLERANCE).ceil() as Tick).saturating_mul(step)),
        Found::Solution(sequences) => {
            let plan = Plan::new(shop, sequences);
            let chain = Chain::of(shop, &plan);
            if !chains.contains(&chain) {
                chains.push(chain);
            }
            run.offer(plan);
        }
    })?;
    match end {
        End::Infeasible if from_best => return Err(HighsError::new("it lost a known schedule")),
        End::Infeasible => prove(upper),
        End::Optimal | End::Stopped => {}
    }
    Ok(())
}
