//! Reading an event that anyone may have sent.

use std::io::{Read, Seek, Write};

use actix_web::HttpRequest;
use actix_web::dev::Payload;
use domain::Fault;

use super::signature::SignatureCheck;
use crate::error::ApiError;
use crate::extract::{PUBLIC_LIMIT, announced_length, read_chunks};
use crate::slots::Slots;

const LARGEST_EVENT: usize = 2 << 20;

/// The body, if it passes `signature`. Until then, one that is large waits in a file.
pub(super) async fn read_signed(
    request: &HttpRequest,
    payload: Payload,
    mut signature: SignatureCheck<'_>,
    files: &Slots,
) -> Result<Vec<u8>, ApiError> {
    let mut spool = tempfile::spooled_tempfile(PUBLIC_LIMIT);
    let mut slot = None;
    let receive = |chunk: &[u8]| {
        signature.update(chunk);
        spool.write_all(chunk).map_err(Fault::unavailable)?;
        if spool.is_rolled() && slot.is_none() {
            slot = Some(files.take()?);
        }
        Ok(())
    };

    read_chunks(payload, announced_length(request), LARGEST_EVENT, receive).await?;
    signature.finish().map_err(ApiError::bad_request)?;

    let mut body = Vec::new();
    spool.rewind().map_err(Fault::unavailable)?;
    spool.read_to_end(&mut body).map_err(Fault::unavailable)?;
    Ok(body)
}
