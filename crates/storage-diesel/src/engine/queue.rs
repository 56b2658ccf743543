//! A worker's end of a lane.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender, select_biased};
use domain::storage::Interrupter;
use domain::{Digest, Fault};

use super::key_lines::KeyLines;
use super::task::{Batch, Task, finish_all};

const LARGEST_BATCH: usize = 32;
const LONGEST_WAIT: Duration = Duration::from_secs(3);

pub(super) type Queued = (Task, Instant);

/// Yields the tasks that are still worth running, until closed.
#[derive(Clone)]
pub(super) struct Queue {
    receiver: Receiver<Queued>,
    /// Tasks that were taken for a batch and must run alone. They go first, so they stay few.
    set_aside: (Sender<Queued>, Receiver<Queued>),
    key_lines: Arc<KeyLines>,
    /// Only one worker takes tasks at a time, or each would get a batch of one.
    turn: Arc<Mutex<()>>,
    running_batches: Arc<AtomicUsize>,
    worker: Arc<Mutex<Worker>>,
}

#[derive(Default)]
struct Worker {
    /// Of the tasks that it is running.
    interrupters: Vec<Interrupter>,
    abandoned_because: Option<&'static str>,
}

impl Queue {
    /// One for each worker of a lane.
    pub(super) fn for_workers(receiver: Receiver<Queued>) -> impl Iterator<Item = Self> {
        let queue = Self {
            receiver,
            set_aside: crossbeam_channel::unbounded(),
            key_lines: Arc::default(),
            turn: Arc::default(),
            running_batches: Arc::default(),
            worker: Arc::default(),
        };

        std::iter::repeat_with(move || Self {
            worker: Arc::default(),
            ..queue.clone()
        })
    }

    /// The next task, if one is waiting now.
    pub(super) fn next_if_ready(&self) -> Option<Task> {
        self.receiver.try_iter().find_map(still_wanted)
    }

    /// The next task, until the lane is closed.
    pub(super) fn next(&self) -> Option<Task> {
        self.receiver.iter().find_map(still_wanted)
    }

    /// Hands each batch to `run`, in such a way that [`Self::abandon`] can answer for its tasks. Those
    /// that `run` hands back go alone to whichever worker is free.
    ///
    /// While another batch runs, a new one waits up to `patience` for more tasks.
    pub(super) fn run_batches(&self, patience: Duration, mut run: impl FnMut(Batch) -> Vec<Task>) {
        while let Some(batch) = self.next_batch(patience) {
            let (is_shared, key_in_turn) = match &batch {
                Batch::Shared(_) => (true, None),
                Batch::Alone(task) => (false, task.key()),
            };

            let mut worker = self.worker();
            worker.interrupters = batch.tasks().iter().filter_map(Task::interrupter).collect();
            let abandoned_because = worker.abandoned_because;
            drop(worker);

            match abandoned_because {
                Some(reason) => finish_all(batch.into_tasks(), &Err(Fault::unavailable(reason))),
                None => run(batch).into_iter().for_each(|task| self.set_aside(task)),
            }

            self.worker().interrupters.clear();
            self.end_turn(key_in_turn);
            if is_shared {
                self.running_batches.fetch_sub(1, Relaxed);
            }
        }
    }

    fn next_batch(&self, patience: Duration) -> Option<Batch> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);

        loop {
            let (queued, may_share) = select_biased! {
                recv(self.set_aside.1) -> queued => (queued.ok()?, false),
                recv(self.receiver) -> queued => (queued.ok()?, true),
            };
            let key_in_turn = queued.0.key().filter(|_| !may_share);

            match still_wanted(queued) {
                Some(task) if may_share && task.subject().is_some() => {
                    if self.running_batches.fetch_add(1, Relaxed) > 0
                        && self.receiver.len() < LARGEST_BATCH
                    {
                        thread::sleep(patience);
                    }
                    return Some(Batch::Shared(self.gather(task)));
                }
                Some(task) => return Some(Batch::Alone(task)),
                None => self.end_turn(key_in_turn),
            }
        }
    }

    /// Adds the tasks that are waiting, up to the first that has no subject.
    fn gather(&self, first: Task) -> Vec<Task> {
        let mut tasks = vec![first];

        while tasks.len() < LARGEST_BATCH
            && let Some(task) = self.next_if_ready()
        {
            if task.subject().is_none() {
                self.set_aside(task);
                break;
            }
            tasks.push(task);
        }
        tasks
    }

    fn set_aside(&self, task: Task) {
        if let Some(task) = self.key_lines.join(task) {
            self.offer_alone(task);
        }
    }

    fn end_turn(&self, key: Option<Digest>) {
        if let Some(next) = key.and_then(|key| self.key_lines.advance(key)) {
            self.offer_alone(next);
        }
    }

    /// Its time in a key's line does not count as waiting. Its caller's own deadline bounds that.
    fn offer_alone(&self, task: Task) {
        // It cannot fail, since this holds a receiver too.
        let _ = self.set_aside.0.send((task, Instant::now()));
    }

    pub(super) fn abandon(&self, reason: &'static str) {
        let mut worker = self.worker();
        worker.abandoned_because = Some(reason);
        let interrupters = std::mem::take(&mut worker.interrupters);
        drop(worker);

        for interrupt in interrupters {
            interrupt(Fault::unavailable(reason));
        }

        let queued = self.set_aside.1.try_iter().chain(self.receiver.try_iter());
        for task in self
            .key_lines
            .take_waiting()
            .chain(queued.map(|(task, _)| task))
        {
            task.finish(Err(Fault::unavailable(reason)));
        }
    }

    fn worker(&self) -> MutexGuard<'_, Worker> {
        self.worker.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn still_wanted((task, queued_at): Queued) -> Option<Task> {
    if task.is_abandoned() || queued_at.elapsed() > LONGEST_WAIT {
        let fault = Fault::unavailable("the request waited too long for the storage");
        task.finish(Err(fault));
        return None;
    }

    Some(task)
}
