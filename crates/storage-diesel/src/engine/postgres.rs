//! Writing to PostgreSQL: one transaction for each job, several at a time.

use std::io;

use domain::Fault;
use domain::storage::Verdict;

use super::lane::{Lane, Queue};
use super::pool::Pool;
use super::task::Task;

pub(super) fn writers(threads: u32, pool: &Pool) -> io::Result<Lane> {
    let worker = |pool: Pool| {
        move |queue: Queue| {
            queue.run_each(|mut task| {
                let stored = write(&pool, &mut task);
                task.finish(stored);
            });
        }
    };
    Lane::start("write", (0..threads).map(|_| worker(pool.clone())))
}

fn write(pool: &Pool, task: &mut Task) -> Result<(), Fault> {
    let mut has_begun = false;
    let mut db = pool.with_live_connection(|db| {
        has_begun = db.begin_postgres_write().is_ok();
        db.has_failed = !has_begun;
    })?;
    if !has_begun {
        return Err(Fault::unavailable(
            "the database would not begin a transaction",
        ));
    }

    let ended = match task.run_as_write(&mut db) {
        Verdict::Keep => db.execute("COMMIT"),
        Verdict::Undo => db.execute("ROLLBACK"),
    };
    db.has_failed = ended.is_err();
    ended.map_err(Fault::unavailable)
}
