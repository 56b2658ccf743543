//! Gives a ticket to each POST that is named: by `Idempotency-Key`, or by a form's hidden field.

use actix_web::HttpMessage;
use actix_web::body::BoxBody;
use actix_web::dev::{Payload, ServiceRequest, ServiceResponse};
use actix_web::http::Method;
use actix_web::middleware::Next;
use actix_web::web::Bytes;
use domain::access::{Actor, User};
use domain::repeat::Ticket;
use domain::{Context, Fault};

use super::trace::call_handler;
use crate::error::{ApiError, Reply};
use crate::extract::{ADMIN_LIMIT, read_body};
use crate::pages::once;
use crate::repeats::{Reader, answer_once, digest_of, idempotency_key};

/// These see to their repeats themselves.
const OWN_RULES: [&str; 4] = [
    "/admin/keys/new",
    "/api/v1/admin/keys",
    "/api/v1/admin/keys/bulk",
    "/api/v1/admin/items/{id}/import",
];

/// Who would read the reply, if this request may be a named one. A team's own API routes are left
/// to their own rules too.
pub(super) fn reader_of(
    request: &ServiceRequest,
    route: &str,
    built_in: &[&str],
) -> Option<Reader> {
    if request.method() != Method::POST || OWN_RULES.contains(&route) {
        return None;
    }
    if request.extensions().contains::<User>() {
        return (!request.content_type().starts_with("multipart/")).then_some(Reader::Browser);
    }

    let is_named = request.headers().contains_key("idempotency-key");
    (is_named && built_in.contains(&route)).then_some(Reader::Program)
}

pub(super) async fn call_once(
    cx: &Context,
    reader: Reader,
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> ServiceResponse {
    let head = request.request().clone();

    match answer(cx, reader, request, next).await {
        Ok(response) => ServiceResponse::new(head, response),
        Err(error) => ServiceResponse::from_err(error, head),
    }
}

async fn answer(
    cx: &Context,
    reader: Reader,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> Reply {
    let (head, payload) = request.parts_mut();
    let body = Bytes::from(read_body(head, payload, ADMIN_LIMIT).await?);
    request.set_payload(Payload::from(body.clone()));

    let ticket = issue_ticket(cx, reader, &request, &body)?;
    let handled = async { call_handler(request, next).await.into_parts().1 };

    match ticket {
        Some(ticket) => answer_once(cx, ticket, reader, handled).await,
        None => Ok(handled.await),
    }
}

/// Leaves the ticket where `Caller` and `Visit` find it.
fn issue_ticket(
    cx: &Context,
    reader: Reader,
    request: &ServiceRequest,
    body: &[u8],
) -> Result<Option<Ticket>, ApiError> {
    let digest = digest_of(request.query_string(), body).map_err(Fault::internal)?;
    let mut extensions = request.extensions_mut();

    // The same form with other values, as after going back, is another request.
    let (name, actor) = match reader {
        Reader::Program => (
            idempotency_key(request.request()),
            extensions.get::<Actor>().cloned(),
        ),
        Reader::Browser => {
            let name = once::is_in(body).then(|| u128::from_be_bytes(digest.into()).to_string());
            (name, extensions.get::<User>().map(User::actor))
        }
    };
    let (Some(name), Some(actor)) = (name, actor) else {
        return Ok(None);
    };

    let ticket = Ticket::new(cx, &actor, request.path(), &name, digest)?;
    extensions.insert(actor.with_ticket(ticket));
    Ok(Some(ticket))
}
