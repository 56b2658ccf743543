//! Reading a body, within a size and a time.

use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::rt::time::timeout;
use futures_util::StreamExt;

use crate::error::ApiError;

/// A body gets this long, and more in step with its size.
const BASE_TIMEOUT: Duration = Duration::from_secs(10);
const SLOWEST_BYTES_PER_SECOND: usize = 64 * 1024;

/// Reads at most `limit` bytes. A body that announces more is refused unread.
pub(crate) fn read(
    request: &HttpRequest,
    payload: &mut Payload,
    limit: usize,
) -> impl Future<Output = Result<Vec<u8>, ApiError>> + use<> {
    let announced = announced_length(request);
    let payload = payload.take();

    async move {
        let mut body = Vec::new();
        let append = |chunk: &[u8]| {
            body.extend_from_slice(chunk);
            Ok(())
        };
        read_chunks(payload, announced, limit, append).await?;
        Ok(body)
    }
}

/// As [`read`], but hands each chunk to `receive` and keeps none.
pub(crate) async fn read_chunks(
    mut payload: Payload,
    announced: Option<usize>,
    limit: usize,
    mut receive: impl FnMut(&[u8]) -> Result<(), ApiError>,
) -> Result<(), ApiError> {
    if announced.is_some_and(|length| length > limit) {
        return Err(too_large(limit));
    }

    let receive_all = async {
        let mut length = 0;
        while let Some(chunk) = payload.next().await {
            let chunk = chunk
                .map_err(|error| ApiError::bad_request(format!("the body broke off: {error}")))?;
            length += chunk.len();
            if length > limit {
                return Err(too_large(limit));
            }

            receive(&chunk)?;
        }
        Ok(())
    };

    let extra_seconds = announced.unwrap_or(limit) / SLOWEST_BYTES_PER_SECOND;
    let allowed = BASE_TIMEOUT + Duration::from_secs(extra_seconds as u64);
    timeout(allowed, receive_all)
        .await
        .map_err(|_| too_slow())?
}

pub(crate) fn announced_length(request: &HttpRequest) -> Option<usize> {
    let value = request.headers().get(header::CONTENT_LENGTH)?;
    value.to_str().ok()?.parse().ok()
}

pub(crate) fn too_large(limit: usize) -> ApiError {
    let size = if limit < 1 << 20 {
        format!("{} KiB", limit >> 10)
    } else {
        format!("{} MiB", limit >> 20)
    };

    ApiError::new(
        StatusCode::PAYLOAD_TOO_LARGE,
        format!("the body is too large: the limit is {size}"),
    )
}

pub(crate) fn too_slow() -> ApiError {
    ApiError::new(
        StatusCode::REQUEST_TIMEOUT,
        "the body did not arrive in time",
    )
}
