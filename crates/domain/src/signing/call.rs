//! Calling the signer, which never happens within a unit of work.

use futures_channel::oneshot;

use super::Signer;
use crate::{Context, Fault};

/// Threads on which a slow signer may block.
pub trait SignerThreads: Send + Sync {
    /// Has `work` run on another thread, or fails at once if too much is waiting.
    fn run(&self, work: Box<dyn FnOnce() + Send>) -> Result<(), Fault>;
}

/// Runs `call` on the signer's threads if it has any, and otherwise here.
pub(crate) async fn call_signer<T: Send + 'static>(
    cx: &Context,
    call: impl FnOnce(&dyn Signer) -> Result<T, Fault> + Send + 'static,
) -> Result<T, Fault> {
    let Some(threads) = cx.signer_threads() else {
        return call(cx.signer().as_ref());
    };

    let signer = cx.signer().clone();
    let (reply, receiver) = oneshot::channel();
    threads.run(Box::new(move || {
        if !reply.is_canceled() {
            // The caller may stop waiting meanwhile.
            let _ = reply.send(call(signer.as_ref()));
        }
    }))?;

    receiver
        .await
        .unwrap_or_else(|_| Err(Fault::internal("the signer panicked")))
}
