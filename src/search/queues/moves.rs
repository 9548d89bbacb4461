//! The moves between queues. Each concerns two jobs that are near each other at some stage.

use std::ops::Range;

use super::lines::Id;
use super::trial::Trial;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// The two change places.
    Swap,
    /// The first goes directly behind the second, or directly ahead of it.
    Follow,
    Lead,
}

impl Trial<'_> {
    /// Makes the move at each of these stages where the two jobs' machines allow it.
    pub fn pair(&mut self, kind: Move, [j, l]: [usize; 2], stages: Range<usize>) {
        for i in stages {
            let Some((a, b)) = self.lines.operation(i, j).zip(self.lines.operation(i, l)) else {
                continue;
            };
            match kind {
                _ if !self.fits(a, b) => {}
                Move::Follow => self.put(a, b),
                Move::Lead => self.put(a, self.lines.nodes[b as usize].ahead),
                Move::Swap if self.fits(b, a) => self.swap(a, b),
                Move::Swap => {}
            }
        }
    }

    fn swap(&mut self, a: Id, b: Id) {
        let (ahead_of_a, ahead_of_b) =
            (self.lines.nodes[a as usize].ahead, self.lines.nodes[b as usize].ahead);
        if ahead_of_b == a {
            self.put(a, b);
        } else if ahead_of_a == b {
            self.put(b, a);
        } else {
            self.put(a, ahead_of_b);
            self.put(b, ahead_of_a);
        }
    }

    /// Moves an operation to machine `k`, behind all that end there before it does. This also reaches
    /// a machine that is idle around that time.
    pub fn reassign(&mut self, id: Id, k: usize) {
        let (lines, node) = (&self.lines, &self.lines.nodes[id as usize]);
        let cell = lines.first[usize::from(node.stage)] + k;
        let sooner =
            lines.queue(cell).take_while(|&other| lines.nodes[other as usize].rank < node.rank);
        let (count, after) = sooner.fold((0, lines.ring(cell)), |(count, _), id| (count + 1, id));
        self.effort += count / 4;
        if self.fits(id, after) {
            self.put(id, after);
        }
    }
}
