//! Of the tasks that must run alone, only two for each key go to the workers at a time.
//!
//! They would wait for the same lock anyway, and a crowd on one key would take every worker.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use domain::Digest;

use super::task::Task;

/// One holds the lock. The other has begun its transaction, so that the lock never lies idle.
const MOST_UNDER_WAY: usize = 2;

/// Only a key that has a task under way has a line.
#[derive(Default)]
pub(super) struct KeyLines(Mutex<BTreeMap<Digest, Line>>);

#[derive(Default)]
struct Line {
    under_way: usize,
    waiting: VecDeque<Task>,
}

impl KeyLines {
    /// Gives the task back if it may go at once.
    pub(super) fn join(&self, task: Task) -> Option<Task> {
        let Some(key) = task.key() else {
            return Some(task);
        };

        let mut lines = self.lines();
        let line = lines.entry(key).or_default();
        if line.under_way == MOST_UNDER_WAY {
            line.waiting.push_back(task);
            return None;
        }

        line.under_way += 1;
        Some(task)
    }

    /// Gives the task whose turn it is, now that one of this key has ended.
    pub(super) fn advance(&self, key: Digest) -> Option<Task> {
        let mut lines = self.lines();
        let line = lines.get_mut(&key)?;
        if let Some(next) = line.waiting.pop_front() {
            return Some(next);
        }

        line.under_way -= 1;
        if line.under_way == 0 {
            lines.remove(&key);
        }
        None
    }

    pub(super) fn take_waiting(&self) -> impl Iterator<Item = Task> {
        let lines = std::mem::take(&mut *self.lines());
        lines.into_values().flat_map(|line| line.waiting)
    }

    fn lines(&self) -> MutexGuard<'_, BTreeMap<Digest, Line>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
