//! Watches the outbox, and gives each receiver threads of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use domain::outbox::{self, Channel, Sent};
use domain::{Context, Fault};

const POLL: Duration = Duration::from_millis(500);
const SENDERS_PER_CHANNEL: usize = 4;

/// Beyond this many senders no channel gets a second, which leaves room for every channel's first.
const SOFT_SENDER_LIMIT: usize = 32;
const MOST_SENDERS: usize = 256;

/// An attempt that takes longer at shutdown is left to be made again when its lease ends.
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(3);

/// Sends due deliveries until it is dropped. Any number of nodes may run one.
pub struct Dispatcher {
    is_stopping: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Dispatcher {
    /// Starts to watch `cx`'s outbox.
    pub fn start(cx: Context) -> std::io::Result<Self> {
        let is_stopping = Arc::new(AtomicBool::new(false));
        let senders = Senders {
            cx,
            is_stopping: is_stopping.clone(),
            running: Vec::new(),
        };

        let thread = thread::Builder::new()
            .name("outbox".into())
            .spawn(|| senders.run())?;

        Ok(Self {
            is_stopping,
            thread: Some(thread),
        })
    }
}

impl Drop for Dispatcher {
    fn drop(&mut self) {
        self.is_stopping.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            let _ = thread.join();
        }
    }
}

struct Senders {
    cx: Context,
    is_stopping: Arc<AtomicBool>,
    running: Vec<(Channel, JoinHandle<()>)>,
}

impl Senders {
    fn run(mut self) {
        while !self.is_stopping.load(Ordering::Relaxed) {
            self.running.retain(|(_, sender)| !sender.is_finished());
            match outbox::due_channels(&self.cx).wait() {
                Ok(channels) => {
                    for channel in channels {
                        self.add_sender(channel);
                    }
                }
                Err(Fault::Unsupported(_)) => return,
                Err(fault) => tracing::warn!(%fault, "could not read the outbox"),
            }
            thread::park_timeout(POLL);
        }

        self.wait_for_senders();
    }

    fn wait_for_senders(&self) {
        let deadline = Instant::now() + SHUTDOWN_PATIENCE;
        let is_any_running = || self.running.iter().any(|(_, sender)| !sender.is_finished());

        while Instant::now() < deadline && is_any_running() {
            thread::sleep(Duration::from_millis(10));
        }
    }

    fn add_sender(&mut self, channel: Channel) {
        let on_channel = self
            .running
            .iter()
            .filter(|(other, _)| *other == channel)
            .count();
        let most_in_all = if on_channel == 0 {
            MOST_SENDERS
        } else {
            SOFT_SENDER_LIMIT
        };
        if on_channel >= SENDERS_PER_CHANNEL || self.running.len() >= most_in_all {
            return;
        }

        let cx = self.cx.clone();
        let is_stopping = self.is_stopping.clone();
        let spawned = thread::Builder::new()
            .name("outbox-sender".into())
            .spawn(move || drain(&cx, channel, &is_stopping));

        match spawned {
            Ok(sender) => self.running.push((channel, sender)),
            Err(error) => tracing::warn!(%error, "could not start a sender"),
        }
    }
}

fn drain(cx: &Context, channel: Channel, is_stopping: &AtomicBool) {
    while !is_stopping.load(Ordering::Relaxed) {
        match outbox::send_next(cx, channel) {
            Ok(None) => return,
            Ok(Some(Sent::Failed { cause, .. } | Sent::Postponed { cause, .. })) => {
                tracing::warn!(?channel, cause, "a delivery failed");
            }
            Ok(Some(Sent::Hopeless { cause, .. })) => {
                tracing::warn!(?channel, cause, "a delivery was given up");
            }
            Ok(Some(_)) => tracing::debug!(?channel, "delivered"),
            Err(fault) => {
                tracing::warn!(%fault, "could not work on the outbox");
                return;
            }
        }
    }
}
