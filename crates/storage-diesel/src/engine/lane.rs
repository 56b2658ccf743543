//! A bounded queue with its own threads. Overload is answered at once, not queued for ever.

use std::cell::Cell;
use std::io;
use std::sync::{Mutex, PoisonError, RwLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use domain::Fault;

use super::pool::Pool;
use super::queue::{Queue, Queued};
use super::task::Task;

const CAPACITY: usize = 1024;
const READERS_PATIENCE: Duration = Duration::from_micros(500);

thread_local! {
    static IS_LANE_THREAD: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn is_lane_thread() -> bool {
    IS_LANE_THREAD.get()
}

pub(super) struct Lane {
    /// Or why the lane takes no more tasks.
    sender: RwLock<Result<Sender<Queued>, &'static str>>,
    queues: Vec<Queue>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl Lane {
    /// Starts one thread for each worker.
    pub(super) fn start(
        name: &str,
        workers: impl IntoIterator<Item = impl FnOnce(Queue) + Send + 'static>,
    ) -> io::Result<Self> {
        let (sender, receiver) = crossbeam_channel::bounded(CAPACITY);

        let mut queues = Vec::new();
        let mut threads = Vec::new();
        for (work, queue) in workers.into_iter().zip(Queue::for_workers(receiver)) {
            queues.push(queue.clone());

            let thread = thread::Builder::new()
                .name(format!("db-{name}"))
                .spawn(move || run_worker(work, queue))?;
            threads.push(thread);
        }

        Ok(Self {
            sender: RwLock::new(Ok(sender)),
            queues,
            threads: Mutex::new(threads),
        })
    }

    pub(super) fn of_readers(name: &str, threads: u32, pool: &Pool) -> io::Result<Self> {
        let worker = |pool: Pool| {
            move |queue: Queue| queue.run_batches(READERS_PATIENCE, |batch| pool.read(batch))
        };
        Self::start(name, (0..threads).map(|_| worker(pool.clone())))
    }

    pub(super) fn push(&self, task: Task) {
        let sender = self.sender.read().unwrap_or_else(PoisonError::into_inner);
        let (task, reason) = match sender.as_ref() {
            Err(reason) => (task, *reason),
            Ok(sender) => match sender.try_send((task, Instant::now())) {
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
        self.refuse_tasks("the storage is closed");

        for thread in self.take_threads() {
            let _ = thread.join();
        }
    }

    /// Fails every task at once, running ones too. A thread that waits for a frozen database cannot
    /// be woken, so each is left to end by itself.
    pub(super) fn abandon(&self, reason: &'static str) {
        self.refuse_tasks(reason);
        drop(self.take_threads());

        for queue in &self.queues {
            queue.abandon(reason);
        }
    }

    fn refuse_tasks(&self, reason: &'static str) {
        *self.sender.write().unwrap_or_else(PoisonError::into_inner) = Err(reason);
    }

    fn take_threads(&self) -> Vec<JoinHandle<()>> {
        std::mem::take(&mut self.threads.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn run_worker(work: impl FnOnce(Queue), queue: Queue) {
    IS_LANE_THREAD.set(true);
    work(queue);
}
