//! What is allowed in a shop's rules, but may be a slip.

use std::collections::HashSet;

use super::{Instance, Transfer};

impl Instance {
    /// What is allowed in the rules but may be a slip, a sentence each. A user should see them.
    pub fn doubts(&self) -> Vec<String> {
        let families = || (0..self.jobs().len()).filter_map(|j| self.family(j));
        let tables = self.rules.setups.iter().zip(1..);
        let mut doubts: Vec<_> =
            tables.filter_map(|(table, number)| table.doubt(number, families())).collect();
        if doubts.is_empty() {
            doubts.extend(self.unlisted_family());
        }
        doubts.extend(self.backward_transfer());
        doubts
    }

    /// A family that a job is given, in a shop with setups, and that no rule names.
    fn unlisted_family(&self) -> Option<String> {
        let (setups, transfers) = (&self.rules.setups, &self.rules.transfers);
        let named: HashSet<&String> = (setups.iter().flat_map(|table| &table.families))
            .chain(transfers.iter().filter_map(|transfer| transfer.family.as_ref()))
            .collect();
        self.jobs().enumerate().filter(|_| !setups.is_empty()).find_map(|(j, job)| {
            let family = self.rules.job(j).family.as_ref().filter(|it| !named.contains(it))?;
            Some(format!(
                "no setup table lists {family:?}, the family of job {job:?}, so it has no setups"
            ))
        })
    }

    fn backward_transfer(&self) -> Option<String> {
        let stage = |name: &Option<String>| self.stage_index(name.as_deref()?);
        let is_backward = |it: &Transfer| {
            stage(&it.to_stage).is_some_and(|to| stage(&it.from_stage).unwrap_or(0) >= to)
        };
        let index = self.rules.transfers.iter().position(is_backward)?;
        Some(format!("transfer {} never applies, since jobs go only to later stages", index + 1))
    }
}
