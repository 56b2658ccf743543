//! Sending a large, fixed body to many clients without a copy for each.

use std::convert::Infallible;

use actix_web::body::{MessageBody, SizedStream};
use futures_util::stream;

/// actix copies each piece into the connection's own buffer, so pieces are small.
const PIECE: usize = 16 << 10;

pub(crate) fn shared_body(bytes: &'static [u8]) -> impl MessageBody {
    let pieces = bytes.chunks(PIECE).map(|piece| Ok::<_, Infallible>(piece.into()));
    SizedStream::new(bytes.len() as u64, stream::iter(pieces))
}
