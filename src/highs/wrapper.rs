//! The one wrapper around HiGHS. `docs/method.md` lists the behaviour that it relies on.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_void};
use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use highs::{HighsModelStatus as Status, HighsOptionValue, HighsSolutionStatus, Model};
use highs_sys::{self as sys, HighsCallbackDataIn, HighsCallbackDataOut, HighsInt};

const SIMPLEX_INTERRUPT: c_int = 1;
const IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;

/// Up to this many columns, the heuristics and cuts of HiGHS cost more time than they save.
const TINY: usize = 200;

/// HiGHS could not do what was asked of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("HiGHS failed ({0})")]
pub(crate) struct HighsError(String);

impl HighsError {
    pub fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Optimal,
    Infeasible,
    Stopped,
}

/// Follows a solve. Its methods are called from inside HiGHS, and must not panic.
pub(crate) trait Listener {
    /// A feasible solution, by column. The last one is the best.
    fn solution(&mut self, values: &[f64]);
    /// HiGHS claims that no solution has a lower objective than this.
    fn bound(&mut self, bound: f64);
    fn should_stop(&mut self) -> bool;
}

/// A model that HiGHS holds.
pub(crate) struct Highs {
    model: Model,
    is_integer: bool,
}

impl Highs {
    pub fn new(model: Model, is_integer: bool) -> Result<Self, HighsError> {
        let mut highs = Self { model, is_integer };
        // Results differ between thread counts.
        highs.set("threads", 1)?;
        // The default of 1e-4 calls a solution optimal that is not.
        highs.set("mip_rel_gap", 0.0)?;
        // This heuristic never looks at the clock.
        highs.set("mip_heuristic_run_feasibility_jump", false)?;
        if highs.model.num_cols() <= TINY {
            highs.set("mip_heuristic_run_rins", false)?;
            highs.set("mip_heuristic_run_rens", false)?;
            highs.set("mip_heuristic_run_root_reduced_cost", false)?;
            highs.set("mip_allow_cut_separation_at_nodes", false)?;
            highs.set("mip_allow_restart", false)?;
            highs.set("mip_pscost_minreliable", 0)?;
            highs.set("mip_heuristic_effort", 0.0)?;
            highs.set("mip_detect_symmetry", false)?;
            // The cuts at the root cannot be turned off, but few of them need be kept.
            highs.set("mip_pool_soft_limit", 1)?;
            highs.set("mip_pool_age_limit", 0)?;
            highs.set("mip_lp_age_limit", 0)?;
        }
        Ok(highs)
    }

    fn set(&mut self, option: &str, value: impl HighsOptionValue) -> Result<(), HighsError> {
        let refused = |_| HighsError::new(format_args!("it refused the option {option}"));
        self.model.try_set_option(option, value).map_err(refused)
    }

    /// Ends the search when the bound is within `gap` of the best solution, or after `time`.
    pub fn limit(&mut self, gap: f64, time: Duration) -> Result<(), HighsError> {
        self.set("mip_abs_gap", gap)?;
        self.set("time_limit", time.as_secs_f64())
    }

    pub fn start_from(&mut self, values: &[f64]) -> Result<(), HighsError> {
        let result = self.model.try_set_solution(Some(values), None, None, None);
        result.map_err(|_| HighsError::new("it refused the start"))
    }

    /// Adds the row `Σ factor · column ≤ most`, for terms of `(column, factor)`.
    pub fn add_row(
        &mut self,
        terms: impl Iterator<Item = (usize, f64)>,
        most: f64,
    ) -> Result<(), HighsError> {
        let (columns, factors): (Vec<_>, Vec<_>) = terms.map(|(c, f)| (c as HighsInt, f)).unzip();
        let (highs, count) = (self.model.as_mut_ptr(), columns.len() as HighsInt);
        // SAFETY: The model is alive, and both arrays hold `count` items. HiGHS checks the columns.
        let status = unsafe {
            sys::Highs_addRow(
                highs,
                -f64::INFINITY,
                most,
                count,
                columns.as_ptr(),
                factors.as_ptr(),
            )
        };
        accepted(status, "a row")
    }

    /// Names must be unique, start with a letter, and keep to letters, digits and `_(),`. One that
    /// does not makes HiGHS drop them all.
    pub fn name(&mut self, columns: &[String], rows: &[String]) -> Result<(), HighsError> {
        let passes = [sys::Highs_passColName, sys::Highs_passRowName];
        for (pass, names) in passes.into_iter().zip([columns, rows]) {
            for (index, name) in (0..).zip(names) {
                let name = CString::new(name.as_str()).map_err(HighsError::new)?;
                // SAFETY: The model is alive. HiGHS checks the index, and copies the name.
                accepted(unsafe { pass(self.model.as_mut_ptr(), index, name.as_ptr()) }, "a name")?;
            }
        }
        Ok(())
    }

    /// Writes the model, in the format of the path's extension.
    pub fn write(&mut self, path: &Path) -> Result<(), HighsError> {
        let path = CString::new(path.as_os_str().as_encoded_bytes()).map_err(HighsError::new)?;
        // SAFETY: The model is alive, and the path ends with a zero.
        let status = unsafe { sys::Highs_writeModel(self.model.as_mut_ptr(), path.as_ptr()) };
        accepted(status, "to write the model")
    }

    /// Solves the model, which can then be changed and solved again.
    pub fn solve(self, mut listener: &mut dyn Listener) -> Result<(Self, End), HighsError> {
        let Self { mut model, is_integer } = self;
        let events: &[c_int] =
            if is_integer { &[IMPROVING_SOLUTION, MIP_INTERRUPT] } else { &[SIMPLEX_INTERRUPT] };
        let data = (&raw mut listener).cast();
        // SAFETY: The model is alive. HiGHS reads `data` only while it solves, and every solve
        // goes through this function, which sets it anew and keeps `listener` in place.
        let status = unsafe { sys::Highs_setCallback(model.as_mut_ptr(), Some(relay), data) };
        accepted(status, "a callback")?;
        for &event in events {
            // SAFETY: The model is alive.
            accepted(unsafe { sys::Highs_startCallback(model.as_mut_ptr(), event) }, "a callback")?;
        }
        let solved = model.try_solve().map_err(|_| HighsError::new("its solver gave an error"))?;
        let end = match solved.status() {
            Status::Optimal => End::Optimal,
            // No model here is unbounded.
            Status::Infeasible | Status::UnboundedOrInfeasible => End::Infeasible,
            Status::ReachedTimeLimit | Status::ReachedInterrupt => End::Stopped,
            other => return Err(HighsError::new(format_args!("its status is {other:?}"))),
        };
        // Without a solution, the values read as zeros.
        if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
            listener.solution(solved.get_solution().columns());
        }
        // The dual bound of a pure LP reads as zero.
        let bound = match end {
            End::Optimal if !is_integer => Some(solved.objective_value()),
            End::Optimal => solved.double_info_value(c"mip_dual_bound").ok(),
            End::Stopped | End::Infeasible => None,
        };
        bound.into_iter().filter(|bound| bound.is_finite()).for_each(|bound| listener.bound(bound));
        Ok((Self { model: solved.into(), is_integer }, end))
    }
}

fn accepted(status: HighsInt, what: &str) -> Result<(), HighsError> {
    match status {
        sys::STATUS_ERROR => Err(HighsError::new(format_args!("it refused {what}"))),
        _ => Ok(()),
    }
}

/// Passes an event on to the listener at `data`.
unsafe extern "C" fn relay(
    event: c_int,
    _message: *const c_char,
    output: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    data: *mut c_void,
) {
    // SAFETY: `data` is the listener that `Highs::solve` lent for this solve, which runs on one
    // thread. HiGHS passes null or valid pointers for the other two.
    let (listener, output, input) =
        unsafe { (&mut **data.cast::<&mut dyn Listener>(), output.as_ref(), input.as_mut()) };
    match (event, output) {
        (IMPROVING_SOLUTION, Some(output)) if !output.mip_solution.is_null() => {
            let length = usize::try_from(output.mip_solution_size).unwrap_or(0);
            // SAFETY: HiGHS keeps this many values there until the callback returns.
            listener.solution(unsafe { std::slice::from_raw_parts(output.mip_solution, length) });
        }
        (MIP_INTERRUPT, Some(output)) if output.mip_dual_bound.is_finite() => {
            listener.bound(output.mip_dual_bound.min(output.mip_primal_bound));
        }
        _ => {}
    }
    if let Some(input) = input {
        // HiGHS does not expect an interrupt in answer to a solution.
        input.user_interrupt = c_int::from(event != IMPROVING_SOLUTION && listener.should_stop());
    }
}
