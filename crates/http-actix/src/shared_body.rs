//! Sending a large, fixed body to many clients without a copy for each.

use std::convert::Infallible;

use actix_web::body::{MessageBody, SizedStream};
use actix_web::web::Bytes;
use futures_util::stream;

/// actix copies each piece into the connection's own buffer, so pieces are small.
const PIECE: usize = 16 << 10;

pub(crate) fn shared_body(bytes: impl Into<Bytes>) -> impl MessageBody {
    let bytes: Bytes = bytes.into();
    let length = bytes.len();

    let pieces = (0..length).step_by(PIECE).map(move |start| {
        let end = length.min(start + PIECE);
        Ok::<_, Infallible>(bytes.slice(start..end))
    });
    SizedStream::new(length as u64, stream::iter(pieces))
}
