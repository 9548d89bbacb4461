//! The order of a long table's stages.

use super::super::draft::Draft;
use super::super::error::ReadErrorKind::Ambiguous;
use super::super::error::{ReadError, quote, quote_all};
use super::super::order::{self, Step};
use super::super::words::fold;

/// By a sequence column, or else by the stages' numbers, or else by the order of each job's rows.
/// `sequence` is empty, or has that column's number for each entry.
pub(super) fn stage_order(
    draft: &Draft,
    sequence: &[usize],
    notes: &mut Vec<String>,
) -> Result<Vec<usize>, ReadError> {
    if let Some(order) = by_sequence(draft, sequence) {
        return Ok(order);
    }
    let mut rows: Vec<_> = (0..draft.entries.len() as u32).collect();
    rows.sort_by_key(|&k| draft.entries[k as usize].job);
    let by_rows = order::by_steps(draft.stages.len(), steps(draft, &rows));
    if let Some(order) = order::by_numbers(&draft.stages) {
        let mut position = vec![0; order.len()];
        order.iter().enumerate().for_each(|(k, &i)| position[i] = k);
        if by_rows.is_ok()
            && steps(draft, &rows).any(|step| position[step.from] > position[step.to])
        {
            notes.push(
                "the stages follow their numbers, not the rows; --stage-order says otherwise"
                    .into(),
            );
        }
        return Ok(order);
    }
    let order = by_rows.map_err(|step| {
        let [from, to] = [step.from, step.to].map(|i| quote(&draft.stages[i]));
        Ambiguous
            .because(format!(
                "job {} has {to} after {from}, against the order of other rows: list the stages \
                 {} in the order of work, with --stage-order FIRST,SECOND,...",
                quote(&draft.jobs[step.job]),
                quote_all(&draft.stages),
            ))
            .at(step.place)
    })?;
    if order.len() > 2 && order.is_sorted_by_key(|&i| fold(&draft.stages[i])) {
        notes.push(
            "the stages are in alphabetical order; if the rows were sorted, give --stage-order"
                .into(),
        );
    }
    Ok(order)
}

/// The moves from stage to stage in `rows`, which are grouped by job.
fn steps<'a>(draft: &'a Draft, rows: &'a [u32]) -> impl Iterator<Item = Step> + 'a {
    rows.windows(2).filter_map(|pair| {
        let [a, b] = [pair[0], pair[1]].map(|k| &draft.entries[k as usize]);
        let (from, to) = (draft.stage_of(a), draft.stage_of(b));
        (a.job == b.job && from != to).then_some(Step {
            job: b.job as usize,
            from,
            to,
            place: b.place,
        })
    })
}

/// The order that the sequence column gives, if it tells each job's stages apart.
fn by_sequence(draft: &Draft, sequence: &[usize]) -> Option<Vec<usize>> {
    if sequence.len() != draft.entries.len() {
        return None;
    }
    let key = |k: u32| (draft.entries[k as usize].job, sequence[k as usize]);
    let stage = |k: u32| draft.stage_of(&draft.entries[k as usize]);
    let mut rows: Vec<_> = (0..sequence.len() as u32).collect();
    rows.sort_by_key(|&k| key(k));
    if rows.windows(2).any(|pair| key(pair[0]) == key(pair[1]) && stage(pair[0]) != stage(pair[1]))
    {
        return None;
    }
    // Stages that share no job can still be told apart, if each has a number of its own.
    let mut numbers = vec![None; draft.stages.len()];
    if rows.iter().all(|&k| *numbers[stage(k)].get_or_insert(key(k).1) == key(k).1) {
        let mut order: Vec<_> = (0..numbers.len()).collect();
        order.sort_by_key(|&i| numbers[i]);
        return Some(order);
    }
    order::by_steps(draft.stages.len(), steps(draft, &rows)).ok()
}
