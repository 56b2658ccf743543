//! A bounded queue with its own threads. Overload is answered at once, not queued for ever.

use std::cell::Cell;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};
use domain::Fault;
use domain::storage::Interrupter;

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
        for work in workers {
            let queue = Queue {
                receiver: receiver.clone(),
                worker: Arc::default(),
            };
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
        let worker = |pool: Pool| move |queue: Queue| queue.run_each(|task| pool.read(task));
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

/// A worker's end of a lane. It yields the tasks that are still worth running, until closed.
#[derive(Clone)]
pub(super) struct Queue {
    receiver: Receiver<Queued>,
    worker: Arc<Mutex<Worker>>,
}

#[derive(Default)]
struct Worker {
    /// Of the task that it is running.
    interrupter: Option<Interrupter>,
    abandoned_because: Option<&'static str>,
}

impl Queue {
    /// The next task, if one is waiting now.
    pub(super) fn next_if_ready(&self) -> Option<Task> {
        self.receiver.try_iter().find_map(still_wanted)
    }

    /// The next task, until the lane is closed.
    pub(super) fn next(&self) -> Option<Task> {
        self.receiver.iter().find_map(still_wanted)
    }

    /// Hands each task to `run`, in such a way that [`Lane::abandon`] can answer for it.
    pub(super) fn run_each(&self, mut run: impl FnMut(Task)) {
        while let Some(task) = self.next() {
            let mut worker = self.worker();
            worker.interrupter = task.interrupter();
            let abandoned_because = worker.abandoned_because;
            drop(worker);

            match abandoned_because {
                Some(reason) => task.finish(Err(Fault::unavailable(reason))),
                None => run(task),
            }
            self.worker().interrupter = None;
        }
    }

    fn abandon(&self, reason: &'static str) {
        let mut worker = self.worker();
        worker.abandoned_because = Some(reason);
        let interrupter = worker.interrupter.take();
        drop(worker);

        if let Some(interrupt) = interrupter {
            interrupt(Fault::unavailable(reason));
        }
        for (task, _) in self.receiver.try_iter() {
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
