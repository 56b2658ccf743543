//! Answering a request that has been carried out before with its first reply.

use std::time::Duration;

use actix_web::body::{BoxBody, to_bytes};
use actix_web::http::StatusCode;
use actix_web::http::header::{ContentType, LOCATION};
use actix_web::rt::time::sleep;
use actix_web::{HttpRequest, HttpResponse};
use aws_lc_rs::digest::{Context as Hasher, SHA256};
use domain::access::TOKEN_PREFIX;
use domain::repeat::{self, Receipt, Ticket};
use domain::{Context, Digest, Fault};
use serde_json::{Map, Value};

use crate::error::{ApiError, Reply};
use crate::hex::hex;
use crate::pages::layout::go_to;

/// How a repeat waits for the reply of an attempt that is just ending.
const LOOKS: u32 = 100;
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// A form that comes again within this time was clicked twice. A later one may have been meant.
const DOUBLE_CLICK_SECONDS: i64 = 30;

/// Who reads the reply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    Program,
    Browser,
}

pub(crate) fn idempotency_key(request: &HttpRequest) -> Option<String> {
    let name = request.headers().get("idempotency-key")?;
    Some(String::from_utf8_lossy(name.as_bytes()).into_owned())
}

/// A digest of a request's options and its body.
pub(crate) fn digest_of(options: &str, mut body: impl std::io::Read) -> std::io::Result<Digest> {
    let mut hasher = Hasher::new(&SHA256);
    let mut buffer = [0; 8192];
    loop {
        match body.read(&mut buffer)? {
            0 => break,
            length => hasher.update(&buffer[..length]),
        }
    }

    let body = hex(hasher.finish().as_ref());
    Ok(Digest::of(&[options, &body]))
}

/// Awaits `answer` only if no attempt under this ticket's name has been carried out.
pub(crate) async fn answer_once(
    cx: &Context,
    ticket: Ticket,
    reader: Reader,
    answer: impl Future<Output = HttpResponse>,
) -> Reply {
    if let Some(receipt) = repeat::receipt(cx, ticket).await? {
        return replay(cx, ticket, reader, receipt).await;
    }

    let response = answer.await;
    let has_changed_something = match repeat::receipt(cx, ticket).await {
        Ok(Some(receipt)) if !ticket.has_left(&receipt) => {
            return replay(cx, ticket, reader, receipt).await;
        }
        Ok(receipt) => receipt.is_some(),
        Err(_) => return Ok(response),
    };

    // After a 5xx nobody knows how far it got, so its receipt stays without a reply.
    if response.status().is_server_error() {
        return Ok(response);
    }
    let (response, reply) = match reader {
        Reader::Program => note_json(response).await?,
        Reader::Browser if has_changed_something => {
            let reply = note_page(&response);
            (response, reply)
        }
        Reader::Browser => (response, None),
    };

    if (has_changed_something || reply.is_some())
        && let Err(fault) = repeat::keep_reply(cx, ticket, reply).await
    {
        tracing::warn!(%fault, "a reply could not be kept for repeats");
    }
    Ok(response)
}

/// A success is kept as its status, a space, and its body without any secret.
async fn note_json(response: HttpResponse) -> Result<(HttpResponse, Option<String>), Fault> {
    let status = response.status();
    if !status.is_success() {
        return Ok((response, None));
    }

    let (head, body) = response.into_parts();
    let body = to_bytes(body).await.map_err(Fault::internal)?;

    let reply = format!(
        "{} {}",
        status.as_u16(),
        without_secrets(&String::from_utf8_lossy(&body))
    );
    Ok((head.set_body(BoxBody::new(body)), Some(reply)))
}

fn without_secrets(json: &str) -> String {
    let Ok(mut members) = serde_json::from_str::<Map<_, _>>(json) else {
        return json.to_owned();
    };

    let is_api_token = |value: &Value| {
        value
            .as_str()
            .is_some_and(|text| text.starts_with(TOKEN_PREFIX))
    };
    let count = members.len();
    members.retain(|name, value| name != "secret" && !(name == "token" && is_api_token(value)));

    if members.len() == count {
        return json.to_owned();
    }
    Value::Object(members).to_string()
}

/// A redirect is kept as its target. A page may show a secret, and is kept as nothing. A refusal
/// or a download may be asked for again.
fn note_page(response: &HttpResponse) -> Option<String> {
    let header = |name: &str| response.headers().get(name)?.to_str().ok();

    if let Some(target) = header(LOCATION.as_str()) {
        return Some(target.to_owned());
    }
    let is_page = header("content-type").is_some_and(|it| it.starts_with("text/html"));
    (is_page && response.status().is_success()).then(String::new)
}

async fn replay(cx: &Context, ticket: Ticket, reader: Reader, mut receipt: Receipt) -> Reply {
    ticket.ensure_same_request(&receipt)?;

    for _ in 0..LOOKS {
        if receipt.reply.is_some() {
            break;
        }

        sleep(BETWEEN_LOOKS).await;
        receipt = repeat::receipt(cx, ticket).await?.ok_or_else(|| {
            ApiError::new(
                StatusCode::CONFLICT,
                "the same request was refused just now; send it again",
            )
        })?;
    }

    let is_recent = (cx.now() - receipt.created_at).num_seconds() <= DOUBLE_CLICK_SECONDS;
    match (reader, receipt.reply) {
        (Reader::Browser, Some(target)) if is_recent && !target.is_empty() => Ok(go_to(target)),
        (Reader::Browser, _) => Ok(crate::pages::layout::done_already()),
        (Reader::Program, Some(reply)) => {
            let (status, body) = reply.split_once(' ').unwrap_or_default();
            let status: StatusCode = status.parse().map_err(Fault::internal)?;

            Ok(HttpResponse::build(status)
                .content_type(ContentType::json())
                .insert_header(("Idempotent-Replayed", "true"))
                .body(body.to_owned()))
        }
        (Reader::Program, None) => Err(ApiError::new(
            StatusCode::CONFLICT,
            "the request with this Idempotency-Key was carried out, but its reply is not kept",
        )),
    }
}
