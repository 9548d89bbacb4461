//! A list for each view, all in one array. Propagation spends most of its time waiting for memory.

use super::View;

pub(super) struct Lists<T> {
    /// The items, each with its view's index until they are sealed.
    added: Vec<(u32, T)>,
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { added: Vec::new(), items: Vec::new(), starts: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Adds an item behind the view's others, before the lists are sealed.
    pub fn push(&mut self, view: View, item: T) {
        debug_assert!(self.starts.is_empty());
        self.added.push((view.index() as u32, item));
    }

    /// Puts the lists of so many views in place, unless that is done.
    pub fn seal(&mut self, views: usize) {
        if !self.starts.is_empty() {
            return;
        }
        let added = std::mem::take(&mut self.added);
        self.starts = vec![0; views + 1];
        added.iter().for_each(|&(index, _)| self.starts[index as usize] += 1);
        (0..views).for_each(|index| self.starts[index + 1] += self.starts[index]);
        self.items = added.iter().map(|&(_, item)| item).collect();
        for (index, item) in added.into_iter().rev() {
            self.starts[index as usize] -= 1;
            self.items[self.starts[index as usize] as usize] = item;
        }
    }

    pub fn of(&self, view: View) -> &[T] {
        &self.items[self.starts[view.index()] as usize..self.starts[view.index() + 1] as usize]
    }
}
