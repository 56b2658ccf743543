//! The files themselves.

use actix_web::http::Method;
use actix_web::web;
use domain::release::{self, FileRequest, Version};

use super::denial::{Answer, not_found};
use super::holder::Holder;
use super::send::send_file;
use crate::deadline::with_deadline;
use crate::error::ApiError;
use crate::openapi::FileBytes;

/// Download a file
///
/// From a release on any channel. `Range` may ask for one part or for several.
#[utoipa::path(get, path = "/api/v1/items/{item_id}/downloads/{version}/{name}", tag = "Downloads",
    params(("item_id" = uuid::Uuid, Path), ("version" = String, Path), ("name" = String, Path)),
    responses(
        (status = 200, description = "The file.", body = FileBytes, content_type = "application/octet-stream"),
        (status = 206, description = "The ranges that were asked for.", body = FileBytes, content_type = "application/octet-stream"),
        (status = 416, description = "The range starts beyond the file's end.", body = ApiError),
    ),
)]
pub(crate) async fn download(holder: Holder, path: web::Path<(String, String, String)>) -> Answer {
    let (_, version, name) = path.into_inner();
    send(&holder, Some(version.parse()?), name).await
}

/// Download the newest file of a name that the key covers
#[utoipa::path(get, path = "/api/v1/items/{item_id}/downloads/{name}", tag = "Downloads",
    params(("item_id" = uuid::Uuid, Path), ("name" = String, Path), ("channel" = Option<String>, Query, description = "`stable` if absent.")),
    responses(
        (status = 200, description = "The file.", body = FileBytes, content_type = "application/octet-stream"),
        (status = 206, description = "The ranges that were asked for.", body = FileBytes, content_type = "application/octet-stream"),
        (status = 416, description = "The range starts beyond the file's end.", body = ApiError),
    ),
)]
pub(crate) async fn download_newest(holder: Holder, path: web::Path<(String, String)>) -> Answer {
    send(&holder, None, path.into_inner().1).await
}

pub(super) async fn send(holder: &Holder, version: Option<Version>, name: String) -> Answer {
    let mut wanted = FileRequest::new(name);
    wanted.version = version;
    wanted.channel = holder.channel.clone();
    wanted.is_download = holder.request.method() != Method::HEAD;

    let found = release::find_file(&holder.cx, holder.key, holder.item, wanted);
    let file = with_deadline(found)
        .await??
        .ok_or_else(|| not_found("file"))?;
    Ok(send_file(&holder.request, &file).await?)
}
