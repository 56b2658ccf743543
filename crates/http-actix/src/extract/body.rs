//! Reading a body, within a size and a time.

use std::future::poll_fn;
use std::pin::Pin;
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::rt::time::timeout;
use futures_core::Stream;

use crate::error::ApiError;

/// A body gets this long, and more in step with its size.
const PATIENCE: Duration = Duration::from_secs(10);
const SLOWEST_BYTES_PER_SECOND: usize = 64 * 1024;

/// Reads at most `limit` bytes. A body that announces more is refused unread.
pub(crate) fn read(
    request: &HttpRequest,
    payload: &mut Payload,
    limit: usize,
) -> impl Future<Output = Result<Vec<u8>, ApiError>> + use<> {
    let announced = request.headers().get(header::CONTENT_LENGTH);
    let announced: Option<usize> = announced.and_then(|length| length.to_str().ok()?.parse().ok());
    let mut payload = payload.take();
    let too_large = move || {
        let size = if limit < 1 << 20 {
            format!("{} KiB", limit >> 10)
        } else {
            format!("{} MiB", limit >> 20)
        };
        ApiError::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("the body is too large: the limit is {size}"),
        )
    };
    let gather = async move {
        if announced.is_some_and(|length| length > limit) {
            return Err(too_large());
        }
        let mut body = Vec::new();
        while let Some(chunk) = poll_fn(|cx| Pin::new(&mut payload).poll_next(cx)).await {
            let chunk = chunk
                .map_err(|error| ApiError::bad_request(format!("the body broke off: {error}")))?;
            if body.len() + chunk.len() > limit {
                return Err(too_large());
            }
            body.extend_from_slice(&chunk);
        }
        Ok(body)
    };
    let allowed = PATIENCE
        + Duration::from_secs((announced.unwrap_or(limit) / SLOWEST_BYTES_PER_SECOND) as u64);
    async move {
        let too_slow =
            |_| ApiError::new(StatusCode::REQUEST_TIMEOUT, "the body did not arrive in time");
        timeout(allowed, gather).await.map_err(too_slow)?
    }
}
