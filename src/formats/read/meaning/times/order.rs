//! The order of the stages.

use std::collections::BTreeSet;

use crate::formats::read::advice::ReadOption;
use crate::formats::read::error::ReadError;
use crate::formats::read::error::ReadErrorKind::Options;
use crate::formats::read::message::{Message, quote, quote_all, say};
use crate::formats::read::notation::text::{find, fold, rejoin};
use crate::formats::read::place::Place;

/// The note for stages that were put in the order of their numbers.
pub(crate) fn follows_numbers() -> Message {
    say("the stages follow their numbers, not their places in the file")
        .advise(ReadOption::StageOrder, "says otherwise")
}

/// The position of each stage in an order.
pub(crate) fn positions(order: &[usize]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &stage)| positions[stage] = position);
    positions
}

/// The order that the user gives.
pub(crate) fn given(stages: &[String], wanted: &[String]) -> Result<Vec<usize>, ReadError> {
    let refuse = |fault: String| {
        Options
            .because(format!("{fault}; the stages are {}", quote_all(stages)))
            .about(ReadOption::StageOrder)
    };
    let mut order = Vec::new();
    for name in rejoin(stages, wanted) {
        match find(stages, &name) {
            None => return Err(refuse(format!("names {}, which is no stage", quote(&name)))),
            Some(i) if order.contains(&i) => {
                return Err(refuse(format!("repeats {}", quote(&name))));
            }
            Some(i) => order.push(i),
        }
    }
    match (0..stages.len()).find(|i| !order.contains(i)) {
        Some(i) => Err(refuse(format!("leaves out {}", quote(&stages[i])))),
        None => Ok(order),
    }
}

/// The order of the names' numbers, if they are a numbering: the same words, then a number of
/// each name's own, then perhaps a description. `RF3` beside `EAF` is none, nor is `3D print`.
pub(crate) fn by_numbers<T: AsRef<str>>(names: &[T]) -> Option<Vec<usize>> {
    let parts = names.iter().map(|name| split_number(name.as_ref()));
    let parts = parts.collect::<Option<Vec<_>>>()?;
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&i| parts[i].1);
    let follows = |a: &(String, u64), b: &(String, u64)| a.0 == b.0 && a.1 < b.1;
    order.windows(2).all(|pair| follows(&parts[pair[0]], &parts[pair[1]])).then_some(order)
}

/// The words before a name's first number, and that number.
pub(crate) fn split_number(name: &str) -> Option<(String, u64)> {
    let name = fold(name);
    let (prefix, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let (digits, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    let is_ordinal = ["st", "nd", "rd", "th"].iter().any(|ending| rest.starts_with(ending));
    let runs_on = rest.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_ordinal;
    let number = digits.parse().ok().filter(|_| !runs_on)?;
    Some((prefix.trim_end_matches(|c: char| !c.is_alphanumeric()).into(), number))
}

/// One job going from one stage straight to another.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub job: usize,
    pub from: usize,
    pub to: usize,
    pub place: Place,
}

/// An order that every step follows, or else a step that goes against the others.
///
/// Where several orders fit, no job visits the stages in which they differ, so that they all
/// state the same problem.
pub(crate) fn by_steps(
    stages: usize,
    steps: impl Iterator<Item = Step>,
) -> Result<Vec<usize>, Step> {
    let mut seen = vec![false; stages * stages];
    let (mut into, mut onward) = (vec![Vec::new(); stages], vec![Vec::new(); stages]);
    for step in steps {
        if !std::mem::replace(&mut seen[step.from * stages + step.to], true) {
            into[step.to].push(step);
            onward[step.from].push(step.to);
        }
    }
    let mut waiting: Vec<_> = into.iter().map(Vec::len).collect();
    let mut ready: BTreeSet<_> = (0..stages).filter(|&i| waiting[i] == 0).collect();
    let mut order = Vec::new();
    while let Some(i) = ready.pop_first() {
        order.push(i);
        for &next in &onward[i] {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.insert(next);
            }
        }
    }
    // Walking back among the stages that still wait must end in a cycle. Its latest step is blamed.
    let back = |i: usize| into[i].iter().find(|step| waiting[step.from] > 0).copied();
    let walk = std::iter::successors((0..stages).find_map(back), |step| back(step.from));
    walk.skip(stages).take(stages).max_by_key(|step| step.place).map_or(Ok(order), Err)
}
