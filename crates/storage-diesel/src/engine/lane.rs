//! A bounded queue with its own threads. Overload is answered at once, not queued for ever.

use std::cell::Cell;
use std::io;
use std::sync::{Mutex, PoisonError, RwLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};
use domain::Fault;

use super::pool::Pool;
use super::task::Task;

const CAPACITY: usize = 1024;
const LONGEST_WAIT: Duration = Duration::from_secs(3);

thread_local! {
    static IS_LANE_THREAD: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn is_lane_thread() -> bool {
    IS_LANE_THREAD.get()
}

type Queued = (Task, Instant);

pub(super) struct Lane {
    sender: RwLock<Option<Sender<Queued>>>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl Lane {
    /// Starts one thread for each worker.
    pub(super) fn start(
        name: &str,
        workers: impl IntoIterator<Item = impl FnOnce(Queue) + Send + 'static>,
    ) -> io::Result<Self> {
        let (sender, receiver) = crossbeam_channel::bounded(CAPACITY);

        let mut threads = Vec::new();
        for work in workers {
            let queue = Queue(receiver.clone());
            let thread = thread::Builder::new()
                .name(format!("db-{name}"))
                .spawn(move || run_worker(work, queue))?;
            threads.push(thread);
        }

        Ok(Self {
            sender: RwLock::new(Some(sender)),
            threads: Mutex::new(threads),
        })
    }

    pub(super) fn of_readers(name: &str, threads: u32, pool: &Pool) -> io::Result<Self> {
        let worker = |pool: Pool| move |queue: Queue| queue.for_each(|task| pool.read(task));
        Self::start(name, (0..threads).map(|_| worker(pool.clone())))
    }

    pub(super) fn push(&self, task: Task) {
        let sender = self.sender.read().unwrap_or_else(PoisonError::into_inner);
        let (task, reason) = match sender.as_ref() {
            None => (task, "the storage is closed"),
            Some(sender) => match sender.try_send((task, Instant::now())) {
                Ok(()) => return,
                Err(unsent) => (unsent.into_inner().0, "the storage's queue is full"),
            },
        };
        drop(sender);

        task.finish(Err(Fault::unavailable(reason)));
    }

    pub(super) fn queued(&self) -> usize {
        let sender = self.sender.read().unwrap_or_else(PoisonError::into_inner);
        sender.as_ref().map_or(0, Sender::len)
    }

    /// Takes no more tasks, and waits for those that are queued.
    pub(super) fn close(&self) {
        self.sender
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .take();

        let mut threads = self.threads.lock().unwrap_or_else(PoisonError::into_inner);
        for thread in threads.drain(..) {
            let _ = thread.join();
        }
    }
}

fn run_worker(work: impl FnOnce(Queue), queue: Queue) {
    IS_LANE_THREAD.set(true);
    work(queue);
}

/// A worker's end of a lane. It yields the tasks that are still worth running, until closed.
pub(super) struct Queue(Receiver<Queued>);

impl Queue {
    /// The next task, if one is waiting now.
    pub(super) fn next_if_ready(&self) -> Option<Task> {
        self.0.try_iter().find_map(still_wanted)
    }
}

impl Iterator for Queue {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        self.0.iter().find_map(still_wanted)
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
