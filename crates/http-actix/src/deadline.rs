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
