//! Waiting for a use case, without holding up the worker or the client.

use std::time::Duration;

use actix_web::rt::time::timeout;
use domain::{Context, Fault, Pending};

const DEADLINE: Duration = Duration::from_millis(4500);

/// Bounds the wait for a database that has stopped answering.
///
/// A write that has begun may still be stored after its deadline. Apps may safely repeat theirs.
pub(crate) async fn promptly<T>(pending: Pending<T>) -> Result<T, Fault> {
    timeout(DEADLINE, pending)
        .await
        .unwrap_or_else(|_| Err(Fault::unavailable("no answer in time")))
}

/// Runs a use case that blocks, away from the thread that serves requests.
pub(crate) async fn blocking<T: Send + 'static>(
    cx: &Context,
    work: impl FnOnce(&Context) -> Result<T, Fault> + Send + 'static,
) -> Result<T, Fault> {
    let cx = cx.clone();
    actix_web::web::block(move || work(&cx)).await.map_err(Fault::internal)?
}
