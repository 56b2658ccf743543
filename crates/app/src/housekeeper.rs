//! Work that a server does by the clock.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use domain::{Context, Fault};

const INTERVAL: Duration = Duration::from_secs(60);

/// Tidies the storage once a minute, until dropped.
pub(crate) struct Housekeeper(Option<(Sender<()>, JoinHandle<()>)>);

impl Housekeeper {
    pub(crate) fn start(cx: Context) -> std::io::Result<Self> {
        let (stop, stopped) = mpsc::channel();
        let tidy_until_stopped = move || {
            while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                match domain::housekeeping::tidy(&cx) {
                    Ok(()) | Err(Fault::Unsupported(_)) => {}
                    Err(fault) => {
                        tracing::warn!(%fault, "housekeeping failed, and will be tried again");
                    }
                }
            }
        };

        let thread = thread::Builder::new()
            .name("housekeeping".into())
            .spawn(tidy_until_stopped)?;
        Ok(Self(Some((stop, thread))))
    }
}

impl Drop for Housekeeper {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
