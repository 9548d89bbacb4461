//! The names of jobs, stages and machines.

use std::collections::HashMap;
use std::sync::Arc;

/// Names in the order in which they were first seen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Names {
    pub list: Vec<Arc<str>>,
    index: HashMap<Arc<str>, usize>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).copied()
    }

    pub fn push(&mut self, name: &str) -> usize {
        let name: Arc<str> = name.into();
        self.index.insert(name.clone(), self.list.len());
        self.list.push(name);
        self.list.len() - 1
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.list.iter().map(AsRef::as_ref)
    }
}
