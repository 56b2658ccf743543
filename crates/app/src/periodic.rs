//! A thread that does something again and again, until it is dropped.

use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam_channel::{RecvTimeoutError, Sender};

pub(crate) struct Periodic(Option<(Sender<()>, JoinHandle<()>)>);

impl Periodic {
    /// Runs `work` after `first_pause`, and again after each pause that it returns.
    pub(crate) fn start(
        name: &str,
        first_pause: Duration,
        mut work: impl FnMut() -> Duration + Send + 'static,
    ) -> std::io::Result<Self> {
        let (stop, stopped) = crossbeam_channel::bounded(0);
        let work_until_stopped = move || {
            let mut pause = first_pause;
            while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                pause = work();
            }
        };

        let thread = thread::Builder::new()
            .name(name.into())
            .spawn(work_until_stopped)?;
        Ok(Self(Some((stop, thread))))
    }
}

impl Drop for Periodic {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
