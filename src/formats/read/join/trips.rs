//! From tables and columns of transfers to the shop's.

use std::collections::HashMap;

use super::families::{Families, Level, Settled};
use super::plant::Plant;
use super::scale::Scale;
use crate::formats::read::error::ReadError;
use crate::formats::read::limits;
use crate::formats::read::meaning::facts::Trip;
use crate::formats::read::message::{Notes, quote};
use crate::formats::read::notation::text::code;
use crate::shop::{InstanceBuilder, Transfer};

/// For each trip, what its job, product or family is, if that is known in this shop.
pub(super) fn levels<'a>(
    trips: &[Trip<'a>],
    families: &Families<'_, 'a>,
) -> Vec<Option<Level<'a>>> {
    let is_one_table = |a: &Trip, b: &Trip| {
        std::ptr::eq(a.source.table, b.source.table) && a.keyed_by == b.keyed_by
    };
    let of_table = |trips: &[Trip<'a>]| {
        let level =
            families.level(trips[0].keyed_by, trips.iter().filter_map(|trip| trip.who.as_deref()));
        trips.iter().map(|trip| level.filter(|_| trip.who.is_some())).collect::<Vec<_>>()
    };
    trips.chunk_by(is_one_table).flat_map(of_table).collect()
}

/// The last transfer that fits a trip holds. People put the general ones anywhere, so they are put
/// first, unless the table is in the form that we write.
pub(super) fn add(
    builder: &mut InstanceBuilder,
    (trips, levels): (&[Trip], &[Option<Level>]),
    plant: &Plant,
    (families, settled): (&Families, &Settled),
    scale: &Scale,
    keeps_order: bool,
    notes: &mut Notes,
) -> Result<(), ReadError> {
    let (mut transfers, mut members) = (Vec::new(), HashMap::new());
    for (trip, level) in trips.iter().zip(levels) {
        let who = match (&trip.who, level) {
            (None, _) => vec![None],
            (Some(label), None) => {
                let (place, label) = (trip.source.table.place(), quote(label));
                notes.warn(format!("{place}: {label} is no job, product or family, so the plan does not honour its transfer"));
                continue;
            }
            (Some(label), Some(level)) => {
                let by_key = members.entry(*level).or_insert_with(|| {
                    let mut by_key = HashMap::<_, Vec<_>>::new();
                    settled.members.iter().for_each(|&(name, job)| {
                        by_key.entry(code(families.key(job, *level))).or_default().push(Some(name))
                    });
                    by_key
                });
                by_key.get(&code(label)).cloned().unwrap_or_default()
            }
        };
        let time = trip.time.map(|span| scale.length(span, trip.source)).transpose()?;
        let [froms, tos] = [
            plant.locate(&trip.from, trip.source, notes)?,
            plant.locate(&trip.to, trip.source, notes)?,
        ];
        let stage = |i: Option<usize>| i.map(|i| plant.draft.stages[i].clone());
        let machine = |k: Option<usize>| k.map(|k| plant.draft.machines[k].name.clone());
        for (from, to) in froms.iter().flat_map(|from| tos.iter().map(move |to| (from, to))) {
            // A square also has the ways back, which no job takes.
            if !keeps_order && from.0.zip(to.0).is_some_and(|(from, to)| from >= to) {
                continue;
            }
            limits::TRANSFERS
                .check(transfers.len() + who.len())
                .map_err(|error| trip.source.locate(error))?;
            transfers.extend(who.iter().map(|family| Transfer {
                family: family.map(String::from),
                from_stage: stage(from.0),
                from_machine: machine(from.1),
                to_stage: stage(to.0),
                to_machine: machine(to.1),
                time,
            }));
        }
    }
    if !keeps_order {
        transfers.sort_by_key(|it| {
            (
                it.family.is_some(),
                [&it.from_stage, &it.from_machine, &it.to_stage, &it.to_machine]
                    .iter()
                    .filter(|it| it.is_some())
                    .count(),
            )
        });
    }
    transfers.into_iter().for_each(|transfer| _ = builder.transfer(transfer));
    Ok(())
}
