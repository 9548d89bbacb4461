//! Digests, by which a resumed study knows its instances again.

use std::fmt::Display;

use crate::{Break, Instance, JobRules, Objective, SetupTable, SetupTimes, StageRules, Transfer};

/// Covers the times and their order, but not names or the file's layout, which change no result.
/// Rules refer to names, so a shop with rules has those covered too. Due dates and weights change
/// no result under the makespan, and are covered under every other goal.
pub(super) fn digest_of(instance: &Instance) -> String {
    let mut digest = Digest::new();
    for i in 0..instance.stages().len() {
        for j in 0..instance.jobs().len() {
            for k in 0..instance.machines(i).len() {
                digest.add(&instance.time(j, i, k).unwrap_or_default().millionths().to_le_bytes());
            }
            digest.add(b"\n");
        }
    }
    if !instance.rules_in_force().is_empty() {
        add_rules(&mut digest, instance);
    }
    if instance.objective() != Objective::Makespan {
        digest.list([instance.objective()]);
        for j in 0..instance.jobs().len() {
            digest.list(instance.due(j)).list([instance.weight(j)]);
        }
    }
    digest.finish()
}

/// Naming every field makes a new one answer here.
fn add_rules(digest: &mut Digest, instance: &Instance) {
    let rules = instance.rules();
    for j in 0..instance.jobs().len() {
        let JobRules { release, family: _ } = rules.job(j);
        digest.list([release]).list(instance.family(j));
    }
    for (i, name) in instance.stages().enumerate() {
        let StageRules { max_wait, buffer, pause } = *rules.stage(i);
        digest.list([name]).list(instance.machines(i)).list(max_wait).list(buffer).list([pause]);
    }
    for SetupTable { stage, machines, families, times, first, needs_job } in rules.setups() {
        digest.list(["setups", stage]).list(machines.iter().flatten()).list(families);
        digest.list(first.iter().flatten()).list([needs_job]);
        match times {
            SetupTimes::ByPair(rows) => digest.list(["by pair"]).list(rows.iter().flatten()),
            SetupTimes::ByFamily(times) => digest.list(["by family"]).list(times),
        };
    }
    for transfer in rules.transfers() {
        let Transfer { family, from_stage, from_machine, to_stage, to_machine, time } = transfer;
        digest.list(["transfer"]).list(family).list(from_stage).list(from_machine);
        digest.list(to_stage).list(to_machine).list(time);
    }
    for Break { stage, machine, start, end, every } in rules.breaks() {
        digest.list(["break"]).list(stage).list(machine).list([start, end]).list(every);
    }
}

/// FNV-1a. It catches accidents, and unlike the standard hasher it is the same in every version.
pub(super) struct Digest(u64);

impl Digest {
    pub fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    /// Ends each item, and the list, with a byte that no text holds.
    fn list(&mut self, items: impl IntoIterator<Item = impl Display>) -> &mut Self {
        for item in items {
            self.add(item.to_string().as_bytes());
            self.add(&[0xfe]);
        }
        self.add(&[0xff]);
        self
    }

    /// The letter keeps a spreadsheet from taking it for a number.
    pub fn finish(self) -> String {
        format!("x{:016x}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::InstanceBuilder;

    #[test]
    fn every_rule_and_goal_changes_the_digest() {
        fn table() -> SetupTable {
            SetupTable::by_family("S", ["J", "K"], vec![1.into(), 2.into()])
        }
        fn rest() -> Break {
            Break::new(1.into(), 2.into())
        }
        let changes: [fn(&mut InstanceBuilder); 22] = [
            |_| {},
            |shop| _ = shop.release("J", 1.into()),
            |shop| _ = shop.release("K", 1.into()),
            |shop| _ = shop.max_wait("S", 1.into()),
            |shop| _ = shop.buffer("S", 1),
            |shop| _ = shop.setups(table()),
            |shop| _ = shop.setups(table()).family("J", "K"),
            |shop| _ = shop.setups(table().needing_job(true)),
            |shop| _ = shop.setups(table().on_machines(["A"])),
            |shop| _ = shop.setups(table().with_first(vec![3.into(); 2])),
            |shop| _ = shop.transfer(Transfer::taking(1.into())),
            |shop| _ = shop.transfer(Transfer::taking(1.into()).from_machine("A")),
            |shop| _ = shop.transfer(Transfer::taking(1.into()).to_machine("A")),
            |shop| _ = shop.add_break(rest()),
            |shop| _ = shop.add_break(rest().every(9.into())),
            |shop| _ = shop.add_break(rest()).pause("S", false),
            |shop| _ = shop.objective(Objective::Tardiness),
            |shop| _ = shop.objective(Objective::LateJobs),
            |shop| _ = shop.objective(Objective::LateJobs).due("J", 1.into()),
            |shop| _ = shop.objective(Objective::LateJobs).due("J", 2.into()),
            |shop| _ = shop.objective(Objective::LateJobs).due("K", 2.into()),
            |shop| _ = shop.objective(Objective::LateJobs).weight("K", 2.into()),
        ];
        let digests = changes.map(|change| {
            let mut shop = Instance::builder();
            for (stage, machine) in [("S", "A"), ("S", "B"), ("T", "A")] {
                shop.add("J", stage, machine, 2.into()).unwrap();
                shop.add("K", stage, machine, 3.into()).unwrap();
            }
            change(&mut shop);
            digest_of(&shop.build().unwrap())
        });
        assert_eq!(digests.iter().collect::<HashSet<_>>().len(), changes.len());
    }
}
