//! `--method milp`: the full model, solved by HiGHS, with a second opinion on its bounds.

use std::cell::RefCell;
use std::sync::Arc;

use super::claims::Claims;
use super::model::{Chain, FullModel, Grid, Target, TooLarge, check_size, renumbered};
use crate::exact::horizon_for;
use crate::highs::{self, Chosen, End, Found, HighsError, Limits, Program};
use crate::run::{Run, Source};
use crate::shop::{Plan, Shop};

/// A model's values are whole numbers, so a bound this near to one is as good as reaching it.
const GAP: f64 = 0.5;
/// What is taken off a bound before it is rounded up, in steps: twice the most by which the
/// tolerances of HiGHS can move a row.
const TOLERANCE: f64 = 0.2;
/// After this many rounds in a row without a shorter schedule, the prover goes on alone. Where many
/// schedules nearly tie, it is far quicker than forbidding their chains one by one.
const FRUITLESS_ROUNDS: u32 = 3;

/// Solves the full model. One round does, unless the times had to be rounded. Further rounds
/// forbid chains, which say nothing about other goals than the makespan.
pub(crate) fn solve(run: &Run) -> Result<(), TooLarge> {
    check_size(run.shop(), 0..run.shop().stages())?;
    let shop = Arc::new(run.shop().clone());
    let (mut chains, claims) = (Vec::new(), RefCell::new(Claims::new(run)));
    let mut fruitless = 0;
    while fruitless < FRUITLESS_ROUNDS && claims.borrow().want_more() {
        let (known, upper) = (chains.len(), run.upper());
        if let Err(error) = round(run, &shop, &mut chains, &claims) {
            run.warn(format_args!("{error}; the prover went on from its best result"));
            break;
        }
        if chains.len() == known {
            break;
        }
        fruitless = if run.upper() < upper { 0 } else { fruitless + 1 };
    }
    claims.into_inner().settle();
    Ok(())
}

/// Looks for the best schedule that has none of the chains, and adds those that it meets.
///
/// Each chain is at least as long as the best schedule. So either that schedule is optimal, or the
/// model holds an optimal one and its bound applies to the shop.
fn round(
    run: &Run,
    shop: &Arc<Shop>,
    chains: &mut Vec<Chain>,
    claims: &RefCell<Claims>,
) -> Result<(), HighsError> {
    let (best, tightened) = (run.best_plan(), run.settings.tighten);
    let upper = best.score();
    // The chains shut the best schedule out, and then only shorter ones matter.
    let holds_best = chains.is_empty();
    let from_best = holds_best && !run.settings.bare;
    let grid = Grid::within(shop, horizon_for(shop, upper));
    let target = Arc::new(Target::scaled(&grid, if holds_best { upper } else { upper - 1 }));
    let (modelled, forbidden) = (target.clone(), chains.clone());
    let build = move || {
        let mut program = Program::default();
        let model = FullModel::add(&mut program, &grid, &modelled, tightened);
        for row in forbidden.iter().filter_map(|chain| chain.forbid(&model)) {
            program.row(format_args!("chain"), row);
        }
        if from_best {
            let best = if tightened { Arc::new(renumbered(&grid.shop, &best)) } else { best };
            model.start_at(&mut program, &grid, &modelled, &best);
        }
        (program, move |chosen: Chosen| model.read(chosen))
    };
    let limits = Limits { gap: GAP, time: run.time_left() };
    let end = highs::solve(build, limits, &|| !claims.borrow().want_more(), |found| match found {
        Found::Bound(value) => {
            claims.borrow_mut().raise(target.score((value - TOLERANCE).ceil() as i64));
        }
        Found::Solution(sequences) => {
            let Some(plan) = Plan::new(shop, sequences).timed() else { return };
            let chain = shop.goal.is_makespan().then(|| Chain::of(shop, &plan));
            chains.extend(chain.filter(|chain| !chains.contains(chain)));
            run.offer(plan, Source::Milp);
        }
        Found::Nothing => claims.borrow_mut().review(),
    })?;
    match end {
        End::Infeasible if holds_best => return Err(HighsError::new("it lost a known schedule")),
        End::Infeasible => claims.borrow_mut().raise(upper),
        End::Optimal | End::Stopped => {}
    }
    Ok(())
}
