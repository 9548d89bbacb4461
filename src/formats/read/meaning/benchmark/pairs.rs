//! OR-Library and VRF: for each job, pairs of a machine's number and a time.

use super::blocks::count;
use super::text::Text;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::{Invalid, NotFlowShop};
use crate::formats::read::meaning::times::draft::Entry;
use crate::formats::read::notation::units::Gauge;
use crate::formats::read::tables::figures::TimeReader;

/// Whether every job lists the machines as 0, 1, 2 or as 1, 2, 3.
pub(crate) fn is_in_order(text: Text) -> bool {
    [0, 1].into_iter().any(|base| {
        let mut machines = text.cells().step_by(2).enumerate();
        machines.all(|(k, cell)| count(cell).is_ok_and(|machine| machine == base + k % text.stages))
    })
}

/// The entries, with a machine for each stage.
pub(crate) fn entries(text: Text, times: &TimeReader) -> Result<Vec<Entry>, ReadError> {
    let (mut entries, mut route) = (Vec::new(), Vec::new());
    let mut cells = text.cells();
    while let (Some(machine), Some(time)) = (cells.next(), cells.next()) {
        let (job, stage) = (entries.len() / text.stages, entries.len() % text.stages);
        let number = count(machine)?;
        if number > text.stages {
            let cause = format!("there is no machine {number} among {}", text.stages);
            return Err(Invalid.because(cause).at(machine.place));
        } else if job == 0 && route.contains(&number) {
            let cause = format!("this is not a flow shop: job 1 returns to machine {number}");
            return Err(NotFlowShop.because(cause).at(machine.place));
        } else if job == 0 {
            route.push(number);
        } else if route[stage] != number {
            let cause = format!(
                "this is a job shop, not a flow shop: job {} goes to machine {number} where job 1 goes to machine {}",
                job + 1,
                route[stage]
            );
            return Err(NotFlowShop.because(cause).at(machine.place));
        }
        entries.push(Entry {
            job: job as u32,
            machine: stage as u32,
            time: times.read(time, Gauge::default())?,
            place: time.place,
        });
    }
    Ok(entries)
}
