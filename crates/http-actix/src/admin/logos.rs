//! A project's logo.

use actix_web::{HttpRequest, HttpResponse, web};
use domain::catalog::{self, Logo, ProjectId};

use super::projects::Project;
use crate::error::{ApiError, Reply};
use crate::extract::{ADMIN_LIMIT, Caller, Cx, PathId, read_body};
use crate::openapi::FileBytes;

/// Set a project's logo
///
/// Buyers' pages and mail show it.
#[utoipa::path(put, path = "/api/v1/admin/projects/{id}/logo", tag = "Projects",
    params(("id" = uuid::Uuid, Path)),
    request_body(description = "A PNG, JPEG or WebP of at most 256 KiB.",
        content = FileBytes, content_type = "application/octet-stream"),
    responses(
        (status = 200, description = "The project.", body = Project),
        (status = 409, description = "This server's storage cannot hold it.", body = ApiError),
    ),
)]
pub(crate) async fn set_logo(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
    request: HttpRequest,
    payload: web::Payload,
) -> Reply {
    let picture = read_body(&request, &mut payload.into_inner(), ADMIN_LIMIT).await?;

    let project = catalog::set_logo(&cx, actor, id, Some(Logo::new(picture)?)).await??;
    Ok(HttpResponse::Ok().json(Project::from(project)))
}

/// Remove a project's logo
#[utoipa::path(delete, path = "/api/v1/admin/projects/{id}/logo", tag = "Projects",
    params(("id" = uuid::Uuid, Path)),
    responses((status = 204, description = "It has none.")),
)]
pub(crate) async fn remove_logo(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
) -> Reply {
    catalog::set_logo(&cx, actor, id, None).await??;
    Ok(HttpResponse::NoContent().finish())
}
