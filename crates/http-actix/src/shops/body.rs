//! Reading a notice that anyone may have sent.

use std::io::{Read, Seek, Write};

use actix_web::HttpRequest;
use actix_web::dev::Payload;
use domain::Fault;

use crate::error::ApiError;
use crate::extract::{PUBLIC_LIMIT, announced_length, read_chunks};
use crate::slots::Slots;

const LARGEST_NOTICE: usize = 2 << 20;

/// Hands the whole body to `read`. One that is large waits in a file until it has all come, so each
/// worker has at most one in memory.
pub(super) async fn with_body<T>(
    request: &HttpRequest,
    payload: Payload,
    files: &Slots,
    read: impl FnOnce(&[u8]) -> T,
) -> Result<T, ApiError> {
    let mut spool = tempfile::spooled_tempfile(PUBLIC_LIMIT);
    let mut slot = None;
    let mut length = 0;
    let receive = |chunk: &[u8]| {
        length += chunk.len();
        spool.write_all(chunk).map_err(Fault::unavailable)?;
        if spool.is_rolled() && slot.is_none() {
            slot = Some(files.take()?);
        }
        Ok(())
    };
    read_chunks(payload, announced_length(request), LARGEST_NOTICE, receive).await?;

    let mut body = Vec::with_capacity(length);
    spool.rewind().map_err(Fault::unavailable)?;
    spool.read_to_end(&mut body).map_err(Fault::unavailable)?;
    Ok(read(&body))
}
