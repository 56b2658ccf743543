//! Last-seen times, gathered in memory and written behind.

use std::cmp::Reverse;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{RecvTimeoutError, Sender};
use domain::activation::Sighting;
use domain::storage::Mode;

use super::lanes::CurrentLanes;
use super::task::Task;

const INTERVAL: Duration = Duration::from_secs(1);

/// Small enough that an activation behind one batch is hardly delayed.
const BATCH: usize = 2000;

/// While nothing can be written, sightings beyond this are dropped. The next launch brings another.
const MOST_WAITING: usize = 200_000;

#[derive(Clone, Default)]
struct Buffer(Arc<Mutex<Vec<Sighting>>>);

pub(super) struct Sightings {
    buffer: Buffer,
    /// Dropping the sender tells the thread to write once more and end.
    flusher: Mutex<Option<(Sender<()>, JoinHandle<()>)>>,
}

impl Sightings {
    pub(super) fn start(lanes: CurrentLanes) -> io::Result<Self> {
        let buffer = Buffer::default();
        let (stop, stopped) = crossbeam_channel::bounded(0);
        let flushed = buffer.clone();

        let work = move || {
            let mut due = Instant::now() + INTERVAL;
            while stopped.recv_deadline(due) == Err(RecvTimeoutError::Timeout) {
                due = Instant::now() + INTERVAL;
                flushed.flush(&lanes);
            }
            flushed.flush(&lanes);
        };
        let thread = thread::Builder::new()
            .name("db-sightings".into())
            .spawn(work)?;

        Ok(Self {
            buffer,
            flusher: Mutex::new(Some((stop, thread))),
        })
    }

    pub(super) fn note(&self, sighting: Sighting) {
        self.buffer.add([sighting]);
    }

    pub(super) fn waiting(&self) -> usize {
        self.buffer.lock().len()
    }

    pub(super) fn stop(&self) {
        let mut flusher = self.flusher.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((stop, thread)) = flusher.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

impl Buffer {
    fn lock(&self) -> MutexGuard<'_, Vec<Sighting>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, sightings: impl IntoIterator<Item = Sighting>) {
        let mut waiting = self.lock();
        let room = MOST_WAITING.saturating_sub(waiting.len());
        waiting.extend(sightings.into_iter().take(room));
    }

    /// Writes in the table's own order, so that each page is visited once.
    fn flush(&self, lanes: &CurrentLanes) {
        let mut sightings = std::mem::take(&mut *self.lock());
        sightings.sort_unstable_by_key(|seen| Reverse((seen.activation_id, seen.at)));
        sightings.dedup_by_key(|seen| seen.activation_id);

        while !sightings.is_empty() {
            let mut batch = sightings.split_off(sightings.len().saturating_sub(BATCH));
            batch.reverse();

            let (done, handed_back) = crossbeam_channel::bounded(1);
            let task = Task::Sightings {
                batch,
                done,
                has_failed: false,
            };
            lanes.read().push(Mode::Write, task);

            let unstored = handed_back.recv().unwrap_or_default();
            if !unstored.is_empty() {
                self.add(unstored.into_iter().chain(sightings));
                return;
            }
        }
    }
}
