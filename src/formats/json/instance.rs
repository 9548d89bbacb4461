//! An instance as JSON, both ways.

use serde::{Deserialize, Serialize};

use super::parse::{Head, Name, parse};
use super::{Exact, FORMAT, JsonError, to_bytes};
use crate::formats::WriteError;
use crate::shop::{Instance, InstanceBuilder, InstanceError};

/// An unknown field is refused: it may be a constraint that the schedule would silently break.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document<'a> {
    format: u64,
    #[serde(borrow)]
    stages: Vec<Stage<'a>>,
    #[serde(borrow)]
    jobs: Vec<Job<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a stage, with a name and machines")]
struct Stage<'a> {
    #[serde(borrow)]
    name: Name<'a>,
    #[serde(borrow)]
    machines: Vec<Name<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a job, with a name and times")]
struct Job<'a> {
    #[serde(borrow)]
    name: Name<'a>,
    /// By stage and machine.
    times: Vec<Option<Vec<Option<Exact>>>>,
}

pub(in crate::formats) fn write_instance(instance: &Instance) -> Result<Vec<u8>, WriteError> {
    let stages = instance.stages().enumerate().map(|(i, name)| Stage {
        name: Name(name.into()),
        machines: instance.machines(i).map(|machine| Name(machine.into())).collect(),
    });
    let jobs = instance.jobs().enumerate().map(|(j, name)| {
        let row =
            |i| (0..instance.machines(i).len()).map(move |k| instance.time(j, i, k).map(Exact));
        let visit = |i| instance.visits(j, i).then(|| row(i).collect());
        Job { name: Name(name.into()), times: (0..instance.stages().len()).map(visit).collect() }
    });
    to_bytes(&Document { format: FORMAT, stages: stages.collect(), jobs: jobs.collect() })
}

pub(in crate::formats) fn parse_instance(text: &str) -> Result<Instance, JsonError> {
    let head = Head::of(text)?;
    if head.jobs.is_none() && head.schedule.is_some() {
        return Err(JsonError::new("this is a schedule, and a shop with its times is needed"));
    }
    let Document { stages, jobs, .. } = parse(text)?;
    let mut shop = Instance::builder();
    for (i, stage) in stages.iter().enumerate() {
        let name = &stage.name.0;
        listed_once(shop.stage(name), i, "stage", name)?;
        for (k, Name(machine)) in stage.machines.iter().enumerate() {
            listed_once(shop.machine(name, machine).map(|(_, k)| k), k, "machine", machine)?;
        }
    }
    for (j, Job { name: Name(name), times }) in jobs.into_iter().enumerate() {
        listed_once(shop.job(&name), j, "job", &name)?;
        add_times(&mut shop, &name, times, &stages)
            .map_err(|cause| JsonError::new(format_args!("job {name:?}: {cause}")))?;
    }
    shop.build().map_err(JsonError::new)
}

fn listed_once(
    number: Result<usize, InstanceError>,
    place: usize,
    kind: &str,
    name: &str,
) -> Result<(), JsonError> {
    if number.map_err(JsonError::new)? != place {
        return Err(JsonError::new(format_args!("{kind} {name:?} is listed twice")));
    }
    Ok(())
}

fn add_times(
    shop: &mut InstanceBuilder,
    job: &str,
    times: Vec<Option<Vec<Option<Exact>>>>,
    stages: &[Stage],
) -> Result<(), String> {
    if times.len() != stages.len() {
        return Err(format!("{} lists of times for {} stages", times.len(), stages.len()));
    }
    for (Stage { name: Name(stage), machines }, row) in stages.iter().zip(times) {
        let row = row.unwrap_or_default();
        if !row.is_empty() && row.len() != machines.len() {
            let (times, machines) = (row.len(), machines.len());
            return Err(format!("{times} times for the {machines} machines of stage {stage:?}"));
        }
        for (Name(machine), time) in machines.iter().zip(row) {
            let Some(Exact(time)) = time else { continue };
            shop.add(job, stage, machine, time).map_err(|error| {
                let zero = error == InstanceError::ZeroTime;
                let hint = if zero { "; write null where a machine cannot do a job" } else { "" };
                format!("machine {machine:?} of stage {stage:?}: {error}{hint}")
            })?;
        }
    }
    Ok(())
}
