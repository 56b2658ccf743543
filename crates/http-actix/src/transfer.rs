//! Key files over HTTP, for the admin API and the dashboard alike.

use std::fs::File;
use std::io::Write;
use std::time::Duration;

use actix_multipart::Multipart;
use actix_web::http::header::CONTENT_DISPOSITION;
use actix_web::rt::time::timeout;
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use domain::access::Actor;
use domain::catalog::ItemId;
use domain::license::LicenseFilter;
use domain::transfer::{self, ImportError, ImportReport, ImportRequest, Outline, ReadOptions};
use domain::{Context, Fault, Invalid};
use futures_util::{Stream, StreamExt, TryStreamExt, stream};

use crate::deadline::blocking;
use crate::error::{ApiError, Reply};
use crate::extract::{announced_length, too_large, too_slow};

const LARGEST_UPLOAD: usize = 128 << 20;
const LONGEST_FIELD: usize = 4096;
const MOST_FIELDS: usize = 1000;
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

    while let Some(chunk) = in_time(upload.next()).await? {
        let chunk = chunk.map_err(ApiError::bad_request)?;
        length += chunk.len();
        if length > LARGEST_UPLOAD {
            return Err(too_large(LARGEST_UPLOAD));
        }

        file.write_all(&chunk).map_err(Fault::unavailable)?;
    }

    Ok(file)
}

/// A field of a form that is no file.
pub(crate) async fn read_text(field: &mut actix_multipart::Field) -> Result<String, ApiError> {
    let within_limit = in_time(field.bytes(LONGEST_FIELD)).await?;
    let value = within_limit
        .map_err(|_| too_large(LONGEST_FIELD))?
        .map_err(ApiError::bad_request)?;
    Ok(String::from_utf8_lossy(&value).into_owned())
}

/// A form's fields, in order, and its one file.
pub(crate) async fn read_form(
    mut form: Multipart,
) -> Result<(Vec<(String, String)>, File), ApiError> {
    let mut fields = Vec::new();
    let mut file = None;

    while let Some(mut field) = in_time(form.try_next())
        .await?
        .map_err(ApiError::bad_request)?
    {
        let name = field.name().unwrap_or_default().to_owned();
        let has_file_name = field
            .content_disposition()
            .is_some_and(|it| it.get_filename().is_some());

        if name == "file" || has_file_name {
            if file.is_some() {
                return Err(ApiError::bad_request("send one file at a time"));
            }
            file = Some(spool(field).await?);
            continue;
        }

        fields.push((name, read_text(&mut field).await?));
        if fields.len() > MOST_FIELDS {
            return Err(ApiError::bad_request("the form has too many fields"));
        }
    }

    let file = file
        .ok_or_else(|| ApiError::bad_request("no file was sent; with curl, use -F file=@FILE"))?;
    Ok((fields, file))
}

pub(crate) async fn in_time<T>(reading: impl Future<Output = T>) -> Result<T, ApiError> {
    timeout(LONGEST_SILENCE, reading)
        .await
        .map_err(|_| too_slow())
}

/// Takes one of the seller's answers, as the API and the dashboard both name them. Says whether
/// `name` is one.
pub(crate) fn set_option(
    options: &mut ReadOptions,
    name: &str,
    value: &str,
) -> Result<bool, Invalid> {
    match name {
        "date_order" => options.date_order = Some(value.parse()?),
        "product" => options.product = Some(value.to_owned()),
        "encoding" => options.encoding = Some(value.to_owned()),
        "sheet" => options.sheet = Some(value.to_owned()),
        "column" => options.columns.push(value.parse()?),
        "status" => options.statuses.push(value.parse()?),
        _ => return Ok(false),
    }
    Ok(true)
}

pub(crate) async fn outline(
    cx: &Context,
    actor: Actor,
    request: ImportRequest,
    file: File,
) -> Result<Outline, ApiError> {
    let outline = move |cx: &Context| transfer::outline(cx, actor, &request, Box::new(file));
    Ok(blocking(cx, outline).await??)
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

pub(crate) async fn export(cx: &Context, actor: Actor, item: ItemId) -> Reply {
    download(transfer::export(cx, actor, item).await??)
}

pub(crate) async fn export_matching(cx: &Context, actor: Actor, filter: LicenseFilter) -> Reply {
    download(transfer::export_matching(cx, actor, filter).await??)
}

/// A fault on the way breaks the connection off, so that a cut file cannot pass for a whole one.
fn download(export: transfer::Export) -> Reply {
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
