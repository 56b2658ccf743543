//! Answering with a file, or with parts of it.

use std::ops::Range;

use actix_web::body::SizedStream;
use actix_web::http::header::{ACCEPT_RANGES, CONTENT_DISPOSITION, CONTENT_RANGE, ETAG};
use actix_web::http::{Method, StatusCode};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use domain::Fault;
use domain::release::{FileName, ReleaseFile};
use futures_util::stream;
use percent_encoding::utf8_percent_encode;

use super::file_body::{FileBody, Piece};
use super::holder::RESERVED;
use super::ranges::{Wanted, wanted};
use crate::error::{ApiError, Reply};
use crate::gate::Gate;

/// Whatever its name, no browser shows such a file as a page.
const BYTES: &str = "application/octet-stream";

pub(crate) async fn send_file(request: &HttpRequest, file: &ReleaseFile) -> Reply {
    let tag = format!("\"{}\"", file.sha256);
    let mut response = HttpResponse::Ok();
    response
        .content_type(BYTES)
        .insert_header((CONTENT_DISPOSITION, attachment(&file.name)))
        .insert_header((ACCEPT_RANGES, "bytes"))
        .insert_header((ETAG, tag.clone()))
        // nginx would otherwise copy each download to its own disk.
        .insert_header(("X-Accel-Buffering", "no"));

    if request.method() == Method::HEAD {
        return Ok(response.body(SizedStream::new(
            file.size,
            stream::empty::<Result<Bytes, Fault>>(),
        )));
    }

    let pieces = match wanted(request, file.size, &tag) {
        Wanted::BeyondTheEnd => return Ok(beyond_the_end(file)),
        Wanted::Whole => vec![Piece::OfFile(0..file.size)],
        Wanted::Parts(parts) if parts.len() == 1 => {
            response
                .status(StatusCode::PARTIAL_CONTENT)
                .insert_header((CONTENT_RANGE, content_range(&parts[0], file)));
            parts.into_iter().map(Piece::OfFile).collect()
        }
        Wanted::Parts(parts) => {
            // No file holds its own hash.
            let boundary = &file.sha256[..file.sha256.len().min(32)];
            response
                .status(StatusCode::PARTIAL_CONTENT)
                .content_type(format!("multipart/byteranges; boundary={boundary}"));
            multipart(parts, boundary, file)
        }
    };

    let gate = Gate::of(request)?;
    let share = match gate.limited_client(request) {
        Some(client) => Some(gate.downloads_by_client.take(client)?),
        None => None,
    };
    let slot = gate.downloads.take()?;

    let length = pieces.iter().map(Piece::length).sum();
    let body = FileBody::open(&gate.cx, file, pieces, slot, share).await?;
    Ok(response.body(SizedStream::new(length, body.into_stream())))
}

/// By RFC 6266: a plain name for old clients, and the whole one beside it.
fn attachment(name: &FileName) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " ()+,-._".contains(c);
    let plain = name.as_str().replace(|c| !is_plain(c), "_");
    let whole = utf8_percent_encode(name.as_str(), RESERVED);

    format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{whole}")
}

/// electron-updater wants no line break before the first boundary.
fn multipart(parts: Vec<Range<u64>>, boundary: &str, file: &ReleaseFile) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for part in parts {
        let line_break = if pieces.is_empty() { "" } else { "\r\n" };
        let headers = format!(
            "Content-Type: {BYTES}\r\nContent-Range: {}",
            content_range(&part, file)
        );

        pieces.push(Piece::Text(format!(
            "{line_break}--{boundary}\r\n{headers}\r\n\r\n"
        )));
        pieces.push(Piece::OfFile(part));
    }

    pieces.push(Piece::Text(format!("\r\n--{boundary}--\r\n")));
    pieces
}

fn content_range(part: &Range<u64>, file: &ReleaseFile) -> String {
    format!("bytes {}-{}/{}", part.start, part.end - 1, file.size)
}

fn beyond_the_end(file: &ReleaseFile) -> HttpResponse {
    let error = ApiError::new(
        StatusCode::RANGE_NOT_SATISFIABLE,
        "the range starts beyond the file's end",
    );
    error
        .head()
        .insert_header((CONTENT_RANGE, format!("bytes */{}", file.size)))
        .json(error)
}
