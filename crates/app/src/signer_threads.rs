//! The threads that a team's own signer is called on.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::thread;

use crossbeam_channel::Sender;
use domain::Fault;
use domain::signing::SignerThreads;

/// At 50 ms a call, these sign 640 tokens a second.
const THREADS: usize = 32;
const MOST_WAITING: usize = 1024;

type Work = Box<dyn FnOnce() + Send>;

/// Starts its threads at the first call. They end when it is dropped.
#[derive(Default)]
pub(crate) struct SignerPool(OnceLock<Sender<Work>>);

impl SignerThreads for SignerPool {
    fn run(&self, work: Work) -> Result<(), Fault> {
        let span = tracing::Span::current();
        let work = Box::new(move || span.in_scope(work));

        let queue = self.0.get_or_init(start_threads);
        queue
            .try_send(work)
            .map_err(|_| Fault::unavailable("too many calls wait for the signer"))
    }
}

fn start_threads() -> Sender<Work> {
    let (sender, receiver) = crossbeam_channel::bounded::<Work>(MOST_WAITING);

    for _ in 0..THREADS {
        let queue = receiver.clone();
        let started = thread::Builder::new().name("signer".into()).spawn(move || {
            for work in queue {
                // The caller learns of a panic when no answer comes.
                let _ = catch_unwind(AssertUnwindSafe(work));
            }
        });
        if let Err(error) = started {
            tracing::warn!(%error, "could not start a thread for the signer");
        }
    }

    sender
}
