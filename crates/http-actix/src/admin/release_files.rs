//! The files of a release.

use actix_web::http::header::CONTENT_RANGE;
use actix_web::{HttpMessage, HttpRequest, HttpResponse, web};
use domain::release::{self, LARGEST_FILE, ReleaseId, UploadError};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::error::{ApiError, Reply};
use crate::extract::{Caller, Cx, PathId, Query, announced_length};
use crate::openapi::FileBytes;
use crate::releases::upload::{Upload, details, free_space, receive};

#[derive(Serialize, ToSchema)]
pub(crate) struct ReleaseFile {
    name: String,
    size: u64,
    /// In hexadecimal.
    sha256: String,
    /// In hexadecimal.
    sha512: String,
    /// `windows`, `macos` or `linux`.
    os: Option<&'static str>,
    /// `x86_64`, `aarch64`, `i686`, `armv7`, `riscv64` or `universal`.
    arch: Option<&'static str>,
    signature: Option<String>,
}

impl From<release::ReleaseFile> for ReleaseFile {
    fn from(file: release::ReleaseFile) -> Self {
        Self {
            name: file.name.to_string(),
            size: file.size,
            sha256: file.sha256,
            sha512: file.sha512,
            os: file.details.os.map(release::Os::as_str),
            arch: file.details.arch.map(release::Arch::as_str),
            signature: file.details.signature,
        }
    }
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(crate) struct FileQuery {
    /// In place of what the file's name says.
    os: Option<String>,
    /// In place of what the file's name says.
    arch: Option<String>,
    /// Your own, in base64, for Tauri or Sparkle.
    signature: Option<String>,
}

/// Upload a file
///
/// It takes the place of one of that name, unless the release has been published.
#[utoipa::path(put, path = "/api/v1/admin/releases/{id}/files/{name}", tag = "Releases",
    params(("id" = uuid::Uuid, Path), ("name" = String, Path, max_length = 200), FileQuery),
    request_body(description = "The file, of at most 8 GiB.", content = FileBytes, content_type = "application/octet-stream"),
    responses(
        (status = 201, description = "The file.", body = ReleaseFile),
        (status = 409, description = "A published file has this name, or the server has no folder for files.", body = ApiError),
        (status = 507, description = "The disk is full.", body = ApiError),
    ),
)]
pub(crate) async fn upload_file(
    Caller(actor): Caller,
    PathId(release): PathId<ReleaseId>,
    path: web::Path<(String, String)>,
    query: Query<FileQuery>,
    request: HttpRequest,
    body: web::Payload,
) -> Reply {
    if announced_length(&request).is_some_and(|length| length as u64 > LARGEST_FILE) {
        return Err(UploadError::TooLarge.into());
    }
    if request.content_type().starts_with("multipart/") {
        return Err(ApiError::bad_request(
            "send the file itself, and no form; with curl, use -T FILE",
        ));
    }
    if request.headers().contains_key(CONTENT_RANGE) {
        return Err(ApiError::bad_request(
            "an upload cannot be resumed; send the whole file again",
        ));
    }

    let upload = Upload {
        release,
        name: path.1.parse()?,
        details: details(
            query.os.as_deref(),
            query.arch.as_deref(),
            query.signature.as_deref(),
        )?,
    };
    let file = receive(&request, actor, upload, body).await??;
    Ok(HttpResponse::Created().json(ReleaseFile::from(file)))
}

/// Remove a file
#[utoipa::path(delete, path = "/api/v1/admin/releases/{id}/files/{name}", tag = "Releases",
    params(("id" = uuid::Uuid, Path), ("name" = String, Path)),
    responses(
        (status = 204, description = "It is gone."),
        (status = 409, description = "The release has been published.", body = ApiError),
    ),
)]
pub(crate) async fn delete_file(
    cx: Cx,
    Caller(actor): Caller,
    PathId(release): PathId<ReleaseId>,
    path: web::Path<(String, String)>,
) -> Reply {
    release::delete_file(&cx, actor, release, path.into_inner().1).await??;

    free_space(&cx).await;
    Ok(HttpResponse::NoContent().finish())
}
