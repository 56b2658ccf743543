//! Lookups on SQLite, run in batches on the threads that asked for them.
//!
//! Starting a read costs SQLite more than a lookup does: file locks, and an emptied cache after
//! each commit. So the lookups that one thread has gathered share a read. It starts after the last
//! of them was submitted, so none sees stale data.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use domain::storage::Errand;

use super::pool::Pool;
use super::task::{Task, finish_all};
use crate::connection::Remembered;

static THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static THREAD: usize = THREADS.fetch_add(1, Ordering::Relaxed);
}

/// More batches than threads, so that threads seldom share one.
pub(super) struct LookupBatcher(Vec<Arc<Batch>>);

struct Batch {
    pool: Pool,
    tasks: Mutex<Vec<Task>>,
}

impl LookupBatcher {
    pub(super) fn new(pool: &Pool) -> Self {
        let new_batch = || Batch {
            pool: pool.clone(),
            tasks: Mutex::default(),
        };
        Self((0..256).map(|_| Arc::new(new_batch())).collect())
    }

    pub(super) fn push(&self, task: Task) -> Errand {
        let index = THREAD.with(|thread| thread % self.0.len());
        let batch = self.0[index].clone();

        batch.lock_tasks().push(task);
        Box::new(move || batch.run())
    }

    pub(super) fn run_all(&self) {
        for batch in &self.0 {
            batch.run();
        }
    }
}

impl Batch {
    fn lock_tasks(&self) -> MutexGuard<'_, Vec<Task>> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self) {
        let mut tasks = std::mem::take(&mut *self.lock_tasks());
        if tasks.is_empty() {
            return;
        }

        let read = self.pool.with_live_connection(|db| {
            let is_shared = tasks.len() > 1 && db.execute_prepared("BEGIN").is_ok();
            db.remembered = Some(Remembered::default());

            for task in &mut tasks {
                task.run(db);
            }

            db.remembered = None;
            if is_shared && db.execute_prepared("COMMIT").is_err() {
                let _ = db.execute("ROLLBACK");
            }
        });

        finish_all(tasks, &read.map(drop));
    }
}
