//! The check of a certificate. It works from names and the user's times, in exact arithmetic, and
//! shares nothing with the solvers. Times are in millionths.

mod claim;
mod error;
mod machine;
mod route;
mod size;
#[cfg(test)]
mod tests;

pub use error::CertificateError;
pub(crate) use size::most_cells;

use super::stays::Transfers;
use crate::shop::rules::gcd;
use crate::shop::{Certificate, Instance, Time, Value};
use claim::Claim;
use machine::{Grid, machines};

/// The bound that a certificate proves: no schedule of this shop has a lower value under its goal.
///
/// It is the claimed bound, rounded up to the step of the values that the shop's times and weights
/// allow. The work and the memory are limited, whatever the certificate holds.
///
/// ```
/// use flowbound::{Certificate, Instance, Objective, check_certificate};
///
/// let mut shop = Instance::builder();
/// shop.add("Table", "Cut", "Saw", 2.into())?.add("Chair", "Cut", "Saw", 3.into())?;
/// let instance = shop.build()?;
///
/// // The jobs pay 5, and the time before 4 costs only 4.
/// let claim = |bound: i32| {
///     Certificate::new(Objective::Makespan, bound.into(), 1.into()).with_prices("Cut", "Saw", vec![1; 9])
/// };
/// assert_eq!(check_certificate(&instance, &claim(5))?, 5.into());
/// assert!(check_certificate(&instance, &claim(6)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_certificate(
    instance: &Instance,
    certificate: &Certificate,
) -> Result<Value, CertificateError> {
    let claim = Claim::new(instance, certificate)?;
    let prices = by_machine(instance, certificate)?;
    let step = certificate.step().millionths();
    if step == 0 {
        return Err(CertificateError::NoStep);
    } else if claim.needs_no_prices() {
        return Ok(claim.bound());
    }
    let finest = gcd(step, instance.tick.millionths());
    let span = claim.horizon(finest);
    let horizon = i64::try_from(span).ok().and_then(|it| Time::from_millionths(it).ok());
    let (horizon, most) = horizon.map_or((0, 0), |it| (it.millionths(), most_cells(instance, it)));
    let cells = |width: i64| usize::try_from(span / i128::from(width)).unwrap_or(usize::MAX);

    // Times are first rounded to the certificate's step. If that proves too little, they are taken
    // as they are, where the limit allows.
    let mut verdict =
        CertificateError::TooLarge { steps: cells(step).saturating_add(1), limit: most };
    let widths = [step].into_iter().chain((finest < step).then_some(finest));
    for width in widths.filter(|&width| cells(width) < most) {
        let (grid, parts) = (Grid { width, finest, horizon, last: cells(width) }, step / width);
        let price = |row: &[u64], cell: usize| row.get(cell / parts as usize).copied();
        let stages = machines(instance, grid, |i, k, cell| price(prices[i][k], cell).unwrap_or(0));
        let on_sale = stages.iter().flatten().map(|machine| machine.sums[grid.last]).sum();
        let transfers = Transfers::new(instance.rules().transfers());
        let shop = route::Shop {
            instance,
            grid,
            stages: &stages,
            transfers,
            by_machine: size::names_machines(instance),
        };
        match claim.verdict(&shop, on_sale, parts.into()) {
            Ok(()) => return Ok(claim.bound()),
            Err(cause) => verdict = cause,
        }
    }
    Err(verdict)
}

/// The prices by stage and machine.
fn by_machine<'a>(
    instance: &Instance,
    certificate: &'a Certificate,
) -> Result<Vec<Vec<&'a [u64]>>, CertificateError> {
    let stages = 0..instance.stages().len();
    let mut rows: Vec<_> = stages.map(|i| vec![None; instance.machines(i).len()]).collect();
    for row in certificate.machines() {
        let names = || (row.stage.clone(), row.machine.clone());
        let i = instance.stage_index(&row.stage);
        let i = i.ok_or_else(|| CertificateError::UnknownStage { stage: row.stage.clone() })?;
        let Some(k) = instance.machine_index(i, &row.machine) else {
            let (stage, machine) = names();
            return Err(CertificateError::UnknownMachine { stage, machine });
        };
        if rows[i][k].replace(&row.prices[..]).is_some() {
            let (stage, machine) = names();
            return Err(CertificateError::Repeated { stage, machine });
        }
    }
    let filled = |stage: Vec<Option<&'a [u64]>>| stage.into_iter().map(Option::unwrap_or_default);
    Ok(rows.into_iter().map(|stage| filled(stage).collect()).collect())
}
