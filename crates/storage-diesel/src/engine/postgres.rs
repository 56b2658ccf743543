//! Writing to PostgreSQL, on several threads. Jobs that have a subject and wait together share a
//! transaction. Any other has its own.

use std::collections::BTreeSet;
use std::io;
use std::time::{Duration, Instant};

use domain::Fault;
use domain::storage::{Subject, Verdict};

use super::lane::Lane;
use super::pool::{Pool, Pooled};
use super::queue::Queue;
use super::task::{Batch, Task, finish_all};
use crate::connection::{Db, Remembered};
use crate::repositories::{ReadAhead, SharedWrite};

/// Under load, this makes batches large enough to pay for their transaction.
const PATIENCE: Duration = Duration::from_millis(4);

/// Jobs with statements of their own wait for each other's round trips. Once those have taken this
/// long, the rest of a batch is better spread over the writers.
const LONGEST_OWN_STATEMENTS: Duration = Duration::from_millis(20);

pub(super) fn writers(threads: u32, pool: &Pool) -> io::Result<Lane> {
    let worker = |pool: Pool| {
        move |queue: Queue| queue.run_batches(PATIENCE, |batch| write_batch(&pool, batch))
    };
    Lane::start("write", (0..threads).map(|_| worker(pool.clone())))
}

/// Returns the tasks that could not share a transaction.
fn write_batch(pool: &Pool, batch: Batch) -> Vec<Task> {
    match batch {
        Batch::Alone(mut task) => {
            let stored = write_alone(pool, &mut task);
            task.finish(stored);
            Vec::new()
        }
        Batch::Shared(tasks) => write_together(pool, tasks),
    }
}

fn write_alone(pool: &Pool, task: &mut Task) -> Result<(), Fault> {
    let mut db = begin(pool)?;
    let verdict = task.run_as_write(&mut db);
    end(&mut db, verdict)
}

fn write_together(pool: &Pool, tasks: Vec<Task>) -> Vec<Task> {
    let mut db = match begin(pool) {
        Ok(db) => db,
        Err(fault) => {
            finish_all(tasks, &Err(fault));
            return Vec::new();
        }
    };

    // If that fails, each is left to find out alone whether it was the cause.
    let keys: Vec<_> = tasks.iter().filter_map(Task::key).collect();
    let locked = db.try_lock_licenses(&keys).unwrap_or_default();
    let (mut sharing, mut waiting): (Vec<_>, Vec<_>) = tasks
        .into_iter()
        .partition(|task| task.key().is_some_and(|key| locked.contains(&key)));

    let stored = match run_locked(&mut db, &mut sharing) {
        Ok(jobs_run) => {
            waiting.extend(sharing.drain(jobs_run..));
            end(&mut db, Verdict::Keep)
        }
        Err(fault) => end(&mut db, Verdict::Undo).and(Err(fault)),
    };
    drop(db);

    finish_all(sharing, &stored);
    waiting
}

/// The tasks' licenses are locked, so what is read ahead stays true. Returns how many of them have run.
fn run_locked(db: &mut Db, tasks: &mut [Task]) -> Result<usize, Fault> {
    if tasks.is_empty() {
        return Ok(0);
    }
    let found = db.read_ahead(first_subjects(tasks))?;

    db.remembered = Some(Remembered::default());
    db.shared_write = Some(SharedWrite::default());
    let stored = run_while_quick(db, tasks, found).and_then(|jobs_run| {
        db.end_shared_write()?;
        Ok(jobs_run)
    });

    db.shared_write = None;
    db.remembered = None;
    stored
}

fn run_while_quick(
    db: &mut Db,
    tasks: &mut [Task],
    found: Vec<Option<ReadAhead>>,
) -> Result<usize, Fault> {
    let mut own_statements = Duration::ZERO;

    for (jobs_run, (task, read_ahead)) in tasks.iter_mut().zip(found).enumerate() {
        if own_statements >= LONGEST_OWN_STATEMENTS {
            return Ok(jobs_run);
        }

        let started = Instant::now();
        db.read_ahead = read_ahead;
        let verdict = task.run_as_write(db);
        if db.job_made_own_statement() {
            own_statements += started.elapsed();
        }
        db.end_shared_job(verdict)?;
    }
    Ok(tasks.len())
}

/// Leaves out a license's later jobs, which must read what its first one wrote.
fn first_subjects(tasks: &[Task]) -> Vec<Option<Subject>> {
    let mut keys = BTreeSet::new();
    let mut subjects = Vec::new();

    for subject in tasks.iter().map(Task::subject) {
        let is_first = subject.is_some_and(|it| keys.insert(it.key));
        subjects.push(if is_first { subject.cloned() } else { None });
    }
    subjects
}

fn begin(pool: &Pool) -> Result<Pooled, Fault> {
    let mut has_begun = false;
    let db = pool.with_live_connection(|db| {
        has_begun = db.begin_postgres_write().is_ok();
        db.has_failed = !has_begun;
    })?;

    if !has_begun {
        return Err(Fault::unavailable(
            "the database would not begin a transaction",
        ));
    }
    Ok(db)
}

fn end(db: &mut Db, verdict: Verdict) -> Result<(), Fault> {
    let ended = match verdict {
        Verdict::Keep => db.execute("COMMIT"),
        Verdict::Undo => db.execute("ROLLBACK"),
    };

    db.has_failed = ended.is_err();
    ended.map_err(Fault::unavailable)
}
