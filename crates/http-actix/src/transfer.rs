//! Key files over HTTP, for the admin API and the dashboard alike.

use std::fs::File;
use std::io::Write;
use std::time::Duration;

use actix_web::http::header::CONTENT_DISPOSITION;
use actix_web::rt::time::timeout;
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use domain::access::Actor;
use domain::catalog::ItemId;
use domain::transfer::{self, ImportError, ImportReport, ImportRequest};
use domain::{Context, Fault};
use futures_util::{Stream, StreamExt, stream};

use crate::deadline::blocking;
use crate::error::{ApiError, Reply};
use crate::extract::{announced_length, too_large, too_slow};

const LARGEST_UPLOAD: usize = 128 << 20;
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

/// Refuses an upload before any of it is read, if that is already certain.
pub(crate) async fn admit_upload(
    cx: &Context,
    actor: Actor,
    item: ItemId,
    request: &HttpRequest,
) -> Result<(), ApiError> {
    transfer::importable(cx, actor, item).await??;

    match announced_length(request) {
        Some(length) if length > LARGEST_UPLOAD => Err(too_large(LARGEST_UPLOAD)),
        _ => Ok(()),
    }
}

/// Writes an upload to a file that has no name, and so disappears by itself.
pub(crate) async fn spool(
    mut upload: impl Stream<Item = Result<Bytes, impl ToString>> + Unpin,
) -> Result<File, ApiError> {
    let mut file = tempfile::tempfile().map_err(Fault::unavailable)?;
    let mut length = 0;

    while let Some(chunk) = timeout(LONGEST_SILENCE, upload.next())
        .await
        .map_err(|_| too_slow())?
    {
        let chunk = chunk.map_err(ApiError::bad_request)?;
        length += chunk.len();
        if length > LARGEST_UPLOAD {
            return Err(too_large(LARGEST_UPLOAD));
        }

        file.write_all(&chunk).map_err(Fault::unavailable)?;
    }

    Ok(file)
}

pub(crate) async fn import(
    cx: &Context,
    actor: Actor,
    request: ImportRequest,
    file: File,
) -> Result<Result<ImportReport, transfer::FileFlaw>, ApiError> {
    let import =
        move |cx: &Context| transfer::import(cx, actor, &request, Box::new(file), &mut drop);

    match blocking(cx, import).await? {
        Ok(report) => Ok(Ok(report)),
        Err(ImportError::Flawed(flaw)) => Ok(Err(flaw)),
        Err(ImportError::Rejected(rejection)) => Err(rejection.into()),
        Err(other) => Err(ApiError::unprocessable(other)),
    }
}

/// A fault on the way breaks the connection off, so that a cut file cannot pass for a whole one.
pub(crate) async fn export(cx: &Context, actor: Actor, item: ItemId) -> Reply {
    let export = transfer::export(cx, actor, item).await??;

    let pieces = stream::try_unfold(Some(export), async |rest| {
        let Some(export) = rest else {
            return Ok(None);
        };
        let (piece, rest) = export.next_piece().await?;
        Ok::<_, Fault>(Some((Bytes::from(piece), rest)))
    });
    let pieces = pieces.filter(|piece| {
        let is_empty = piece.as_ref().is_ok_and(Bytes::is_empty);
        std::future::ready(!is_empty)
    });

    let attachment = (CONTENT_DISPOSITION, "attachment; filename=\"keys.csv\"");
    Ok(HttpResponse::Ok()
        .content_type("text/csv; charset=utf-8")
        .insert_header(attachment)
        .streaming(pieces))
}
