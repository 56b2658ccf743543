//! Projects.

use actix_web::HttpResponse;
use domain::catalog::{self, ProjectId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, Paging, assign};
use crate::error::Reply;
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, present};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Project {
    id: Uuid,
    name: String,
    verification_enabled: bool,
    #[schema(example = "EdDSA")]
    token_algorithm: &'static str,
    /// Whether a `stripe_webhook_secret` is set.
    stripe_enabled: bool,
    created_at: Timestamp,
}

impl From<catalog::Project> for Project {
    fn from(project: catalog::Project) -> Self {
        Self {
            id: project.id.into(),
            name: project.settings.name,
            verification_enabled: project.settings.verification_enabled,
            token_algorithm: project.token_algorithm.as_str(),
            stripe_enabled: project.settings.stripe_webhook_secret.is_some(),
            created_at: Timestamp(project.created_at),
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewProject {
    #[schema(min_length = 1, max_length = 255)]
    name: String,
    /// Whether apps can get signed tokens.
    #[schema(default = false)]
    verification_enabled: Option<bool>,
    /// Fixed once the project is made.
    #[schema(default = "EdDSA", pattern = "^(EdDSA|ES256|HS256)$")]
    token_algorithm: Option<String>,
    /// Turns on the project's Stripe route. No reply holds it.
    stripe_webhook_secret: Option<String>,
}

/// Create a project
#[utoipa::path(post, path = "/api/v1/admin/projects", tag = "Projects",
    request_body = NewProject,
    responses((status = 201, description = "The project.", body = Project)),
)]
pub(crate) async fn create_project(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewProject>,
) -> Reply {
    let algorithm = match &body.token_algorithm {
        Some(name) => name.parse()?,
        None => Default::default(),
    };

    let project = catalog::create_project(&cx, actor, algorithm, move |settings| {
        settings.name = body.name;
        settings.stripe_webhook_secret = body.stripe_webhook_secret.map(Into::into);
        assign(
            &mut settings.verification_enabled,
            body.verification_enabled,
        );
        Ok(())
    })
    .await??;

    Ok(HttpResponse::Created().json(Project::from(project)))
}

/// List projects
#[utoipa::path(get, path = "/api/v1/admin/projects", tag = "Projects", params(Paging), responses(
    (status = 200, description = "A page of projects.", body = inline(List<Project>)),
))]
pub(crate) async fn list_projects(cx: Cx, Caller(actor): Caller, query: Query<Paging>) -> Reply {
    let page = catalog::list_projects(&cx, actor, query.page()?).await??;
    Ok(List::<Project>::reply(page))
}

/// Read a project
#[utoipa::path(get, path = "/api/v1/admin/projects/{id}", tag = "Projects",
    params(("id" = Uuid, Path)),
    responses((status = 200, description = "The project.", body = Project)),
)]
pub(crate) async fn get_project(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
) -> Reply {
    let project = catalog::get_project(&cx, actor, id).await??;
    Ok(HttpResponse::Ok().json(Project::from(project)))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProjectChanges {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false, min_length = 1, max_length = 255)]
    name: Option<String>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    verification_enabled: Option<bool>,
    /// `null` turns the Stripe route off.
    #[serde(default, deserialize_with = "present")]
    stripe_webhook_secret: Option<Option<String>>,
}

/// Change a project
#[utoipa::path(patch, path = "/api/v1/admin/projects/{id}", tag = "Projects",
    params(("id" = Uuid, Path)),
    request_body = ProjectChanges,
    responses((status = 200, description = "The project.", body = Project)),
)]
pub(crate) async fn update_project(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
    AdminJson(body): AdminJson<ProjectChanges>,
) -> Reply {
    let project = catalog::update_project(&cx, actor, id, move |settings| {
        assign(&mut settings.name, body.name);
        assign(
            &mut settings.stripe_webhook_secret,
            body.stripe_webhook_secret
                .map(|secret| secret.map(Into::into)),
        );
        assign(
            &mut settings.verification_enabled,
            body.verification_enabled,
        );
        Ok(())
    })
    .await??;

    Ok(HttpResponse::Ok().json(Project::from(project)))
}
