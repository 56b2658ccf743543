//! Tying a request's log lines together, and a failed reply to them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::Poll;

use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::middleware::Next;
use domain::Fault;
use tracing::Instrument;
use uuid::Uuid;

use crate::error::ApiError;
use crate::releases::Denial;

pub(super) const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// Awaits `answer` in a span that names the route. The path is left out, since it may hold a key.
pub(super) async fn traced(
    route: &'static str,
    answer: impl Future<Output = ServiceResponse>,
) -> actix_web::Result<ServiceResponse> {
    let mut buffer = Uuid::encode_buffer();
    let id = &*Uuid::new_v4().simple().encode_lower(&mut buffer);

    // At this level, no setting shows a line without it.
    let span = tracing::error_span!("request", id, route);
    let mut response = answer.instrument(span).await;

    if response.status().is_server_error()
        && let Ok(id) = HeaderValue::from_str(id)
    {
        response.headers_mut().insert(REQUEST_ID, id);
    }
    Ok(response)
}

/// Calls a handler. However it fails, there is a reply, and the log has the cause of a 500.
pub(super) async fn call_handler(
    request: ServiceRequest,
    handler: Next<BoxBody>,
) -> ServiceResponse {
    let head = request.request().clone();
    let mut call = pin!(handler.call(request));

    let reply = std::future::poll_fn(|task| {
        let polled = catch_unwind(AssertUnwindSafe(|| call.as_mut().poll(task)));
        match polled {
            Ok(poll) => poll,
            Err(panic) => Poll::Ready(Err(panic_error(&*panic).into())),
        }
    });
    let response = match reply.await {
        Ok(response) => response,
        Err(error) => ServiceResponse::from_err(error, head),
    };

    // Our own errors have logged their causes already.
    if response.status().is_server_error()
        && let Some(error) = response.response().error()
        && error.as_error::<ApiError>().is_none()
        && error.as_error::<Denial>().is_none()
    {
        tracing::error!(cause = %error, "a request failed");
    }
    response
}

fn panic_error(panic: &(dyn std::any::Any + Send)) -> ApiError {
    let message = match panic.downcast_ref::<String>() {
        Some(message) => message,
        None => panic.downcast_ref::<&str>().copied().unwrap_or_default(),
    };
    Fault::internal(format!("the handler panicked: {message}")).into()
}
