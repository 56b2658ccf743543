//! Of the tasks that must run alone, only one for each key goes to a worker at a time.
//!
//! They would wait for the same lock anyway, and a crowd on one key would take every worker.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use domain::Digest;

use super::queue::Queued;

/// For each key that has a task under way, those that wait behind it.
#[derive(Default)]
pub(super) struct KeyLines(Mutex<BTreeMap<Digest, VecDeque<Queued>>>);

impl KeyLines {
    /// Gives the task back if it may go at once.
    pub(super) fn join(&self, queued: Queued) -> Option<Queued> {
        let Some(key) = queued.0.key() else {
            return Some(queued);
        };

        match self.lines().entry(key) {
            Entry::Vacant(entry) => {
                entry.insert(VecDeque::new());
                Some(queued)
            }
            Entry::Occupied(mut line) => {
                line.get_mut().push_back(queued);
                None
            }
        }
    }

    /// Gives the task whose turn it is, now that this key's last one has ended.
    pub(super) fn advance(&self, key: Digest) -> Option<Queued> {
        let mut lines = self.lines();

        let next = lines.get_mut(&key)?.pop_front();
        if next.is_none() {
            lines.remove(&key);
        }
        next
    }

    pub(super) fn take_all(&self) -> impl Iterator<Item = Queued> {
        std::mem::take(&mut *self.lines()).into_values().flatten()
    }

    fn lines(&self) -> MutexGuard<'_, BTreeMap<Digest, VecDeque<Queued>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
