//! Waiting for a use case, without holding up the worker or the client.

use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::rt::time::timeout;
use domain::{Context, Fault, Pending};

use crate::error::ApiError;
use crate::gate::Gate;

const DEADLINE: Duration = Duration::from_millis(4500);

/// Waits for a use case for 4.5 seconds at most, in case the database has stopped answering.
///
/// A write that has begun may still be stored after its deadline. Apps may safely repeat theirs.
pub async fn with_deadline<T>(pending: Pending<T>) -> Result<T, Fault> {
    match timeout(DEADLINE, pending).await {
        Ok(result) => result,
        Err(_) => Err(Fault::unavailable("no answer in time")),
    }
}

/// Runs a use case that blocks, away from the thread that serves requests.
pub(crate) async fn blocking<T: Send + 'static>(
    cx: &Context,
    work: impl FnOnce(&Context) -> Result<T, Fault> + Send + 'static,
) -> Result<T, Fault> {
    let cx = cx.clone();
    let span = tracing::Span::current();

    actix_web::web::block(move || span.in_scope(|| work(&cx)))
        .await
        .map_err(Fault::internal)?
}

/// As [`blocking`], for a use case that hashes a password. Only so many may wait for that.
pub(crate) async fn hashing<T: Send + 'static>(
    request: &HttpRequest,
    work: impl FnOnce(&Context) -> Result<T, Fault> + Send + 'static,
) -> Result<T, ApiError> {
    let gate = Gate::of(request)?;
    let slot = gate.password_checks.take()?;

    // The work holds the slot, since it goes on when its client hangs up.
    let work_in_slot = move |cx: &Context| {
        let _slot = slot;
        work(cx)
    };
    Ok(blocking(&gate.cx, work_in_slot).await?)
}

/// Runs work that may block for long, such as on a disk or a bucket, where it holds up nobody else.
/// The caller's slot bounds the number of these threads.
pub(crate) fn on_own_thread<
    T: Send + 'static,
    Work: FnOnce() -> Result<T, Fault> + Send + 'static,
>(
    work: Work,
) -> impl Future<Output = Result<T, Fault>> + use<T, Work> {
    let (sender, result) = tokio::sync::oneshot::channel();
    let span = tracing::Span::current();
    let started = std::thread::Builder::new()
        .name("file".into())
        .spawn(move || drop(sender.send(span.in_scope(work))));

    async move {
        started.map_err(Fault::unavailable)?;
        result.await.map_err(Fault::internal)?
    }
}
