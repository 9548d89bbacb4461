//! The open ways of a random shop, and the machines that each job can use.

use super::dice::Dice;

/// Every machine has an open way to the next stage, so that a job can always get through.
pub(super) struct Ways<'a> {
    widths: &'a [usize],
    /// By stage and machine, the machines of the next stage that it reaches, in order.
    open: Vec<Vec<Vec<usize>>>,
}

impl<'a> Ways<'a> {
    /// Every stage needs a machine.
    pub fn draw(widths: &'a [usize], closed_percent: u32, mut dice: Dice) -> Self {
        let mut onward = |width| {
            let kept = dice.index(width);
            (0..width).filter(|&k| !dice.chance(closed_percent) || k == kept).collect()
        };
        let stage = |pair: &[usize]| (0..pair[0]).map(|_| onward(pair[1])).collect();
        Self { widths, open: widths.windows(2).map(stage).collect() }
    }

    pub fn is_open(&self, stage: usize, from: usize, to: usize) -> bool {
        self.open[stage][from].binary_search(&to).is_ok()
    }

    /// A machine of each stage, with open ways between them.
    pub fn walk(&self, dice: &mut Dice) -> Vec<usize> {
        let mut machines: Vec<_> =
            self.widths.first().map(|&it| dice.index(it)).into_iter().collect();
        for (i, stage) in self.open.iter().enumerate() {
            let onward = &stage[machines[i]];
            machines.push(onward[dice.index(onward.len())]);
        }
        machines
    }
}
