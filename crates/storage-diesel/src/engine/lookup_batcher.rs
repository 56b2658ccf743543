//! Lookups on SQLite, run in batches on the threads that asked for them.
//!
//! Starting a read costs SQLite more than a lookup does: file locks, and an emptied cache after
//! each commit. So the lookups that one thread has gathered share a read. It starts after the last
//! of them was submitted, so none sees stale data.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use domain::storage::Errand;

use super::pool::Pool;
use super::task::Task;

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
        Self(
            (0..256)
                .map(|_| {
                    Arc::new(Batch {
                        pool: pool.clone(),
                        tasks: Mutex::default(),
                    })
                })
                .collect(),
        )
    }

    pub(super) fn push(&self, task: Task) -> Errand {
        let batch = self.0[THREAD.with(|thread| thread % self.0.len())].clone();
        batch
            .tasks
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(task);
        Box::new(move || batch.run())
    }

    pub(super) fn run_all(&self) {
        self.0.iter().for_each(|batch| batch.run());
    }
}

impl Batch {
    fn run(&self) {
        let mut tasks =
            std::mem::take(&mut *self.tasks.lock().unwrap_or_else(PoisonError::into_inner));
        if tasks.is_empty() {
            return;
        }
        let read = self.pool.with_live_connection(|db| {
            let is_shared = tasks.len() > 1 && db.execute_prepared("BEGIN").is_ok();
            db.signings = is_shared.then(Vec::new);
            for task in &mut tasks {
                task.run(db);
            }
            db.signings = None;
            if is_shared && db.execute_prepared("COMMIT").is_err() {
                let _ = db.execute("ROLLBACK");
            }
        });
        let read = read.map(drop);
        tasks.into_iter().for_each(|task| task.finish(read.clone()));
    }
}
