//! Projects.

use std::collections::BTreeMap;

use actix_web::HttpResponse;
use domain::Invalid;
use domain::catalog::{self, Color, ProjectId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::shop_secrets::WithSecrets;
use super::{List, Paging, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, present};
use crate::pages::brand::logo_path;
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
pub(super) struct Project {
    id: Uuid,
    name: String,
    verification_enabled: bool,
    #[schema(example = "EdDSA")]
    token_algorithm: &'static str,
    /// Whether a `stripe_webhook_secret` is set.
    stripe_enabled: bool,
    paddle_enabled: bool,
    lemonsqueezy_enabled: bool,
    polar_enabled: bool,
    /// The same for each shop that a team has added, while it is on.
    #[serde(flatten)]
    #[schema(ignore)]
    other_shops: BTreeMap<String, bool>,
    seller_name: Option<String>,
    support_email: Option<String>,
    website_url: Option<String>,
    accent_color: Option<String>,
    mail_text: Option<String>,
    /// A path on this server.
    logo_url: Option<String>,
    created_at: Timestamp,
}

impl From<catalog::Project> for Project {
    fn from(project: catalog::Project) -> Self {
        let settings = project.settings;
        let shops = settings.shop_secrets.keys();
        let mut other_shops: BTreeMap<_, _> = shops
            .map(|shop| (format!("{shop}_enabled"), true))
            .collect();

        Self {
            id: project.id.into(),
            name: settings.name,
            verification_enabled: settings.verification_enabled,
            token_algorithm: project.token_algorithm.as_str(),
            stripe_enabled: settings.stripe_webhook_secret.is_some(),
            paddle_enabled: other_shops.remove("paddle_enabled").is_some(),
            lemonsqueezy_enabled: other_shops.remove("lemonsqueezy_enabled").is_some(),
            polar_enabled: other_shops.remove("polar_enabled").is_some(),
            other_shops,
            seller_name: settings.brand.seller_name,
            support_email: settings.brand.support_email,
            website_url: settings.brand.website_url,
            accent_color: settings.brand.accent_color.map(|color| color.to_string()),
            mail_text: settings.brand.mail_text,
            logo_url: project.logo_id.map(logo_path),
            created_at: Timestamp(project.created_at),
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[expect(
    dead_code,
    reason = "the secrets are only described here, and `WithSecrets` reads them"
)]
pub(crate) struct NewProject {
    #[schema(min_length = 1, max_length = 255)]
    name: String,
    /// Whether apps can get signed tokens.
    /// `false` if absent.
    verification_enabled: Option<bool>,
    /// Fixed once the project is made.
    /// `EdDSA` if absent.
    #[schema(pattern = "^(EdDSA|ES256|HS256)$")]
    token_algorithm: Option<String>,
    /// Turns on the project's Stripe route. No reply holds it.
    stripe_webhook_secret: Option<String>,
    /// Turns on the project's Paddle route. No reply holds it.
    paddle_webhook_secret: Option<String>,
    /// Turns on the project's Lemon Squeezy route. No reply holds it.
    lemonsqueezy_webhook_secret: Option<String>,
    /// Turns on the project's Polar route. No reply holds it.
    polar_webhook_secret: Option<String>,
    /// Whom buyers buy from. Their pages and mail carry it, and the next four.
    seller_name: Option<String>,
    /// Where buyers write, and where their replies go.
    support_email: Option<String>,
    website_url: Option<String>,
    /// Such as `#4f46e5`.
    accent_color: Option<String>,
    /// The seller's own words in each mail, as plain text.
    mail_text: Option<String>,
}

fn color(text: Option<String>) -> Result<Option<Color>, Invalid> {
    text.map(|text| text.parse()).transpose()
}

/// Create a project
#[utoipa::path(post, path = "/api/v1/admin/projects", tag = "Projects",
    request_body = NewProject,
    responses(
        (status = 201, description = "The project.", body = Project),
        (status = 409, description = "This server's storage cannot hold it.", body = ApiError),
    ),
)]
pub(crate) async fn create_project(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<WithSecrets<NewProject>>,
) -> Reply {
    let WithSecrets {
        secrets,
        rest: body,
    } = body;
    secrets.ensure_known(&cx)?;

    let algorithm = match &body.token_algorithm {
        Some(name) => name.parse()?,
        None => Default::default(),
    };

    let project = catalog::create_project(&cx, actor, algorithm, move |settings| {
        settings.name = body.name;
        secrets.apply(settings);
        assign(
            &mut settings.verification_enabled,
            body.verification_enabled,
        );

        let brand = &mut settings.brand;
        brand.seller_name = body.seller_name;
        brand.support_email = body.support_email;
        brand.website_url = body.website_url;
        brand.accent_color = color(body.accent_color)?;
        brand.mail_text = body.mail_text;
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
#[expect(
    dead_code,
    reason = "the secrets are only described here, and `WithSecrets` reads them"
)]
pub(crate) struct ProjectChanges {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false, min_length = 1, max_length = 255)]
    name: Option<String>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    verification_enabled: Option<bool>,
    /// `null` turns the Stripe route off.
    stripe_webhook_secret: Option<String>,
    /// `null` turns the Paddle route off.
    paddle_webhook_secret: Option<String>,
    /// `null` turns the Lemon Squeezy route off.
    lemonsqueezy_webhook_secret: Option<String>,
    /// `null` turns the Polar route off.
    polar_webhook_secret: Option<String>,
    /// Whom buyers buy from. Their pages and mail carry it, and the next four.
    #[serde(default, deserialize_with = "present")]
    seller_name: Option<Option<String>>,
    /// Where buyers write, and where their replies go.
    #[serde(default, deserialize_with = "present")]
    support_email: Option<Option<String>>,
    #[serde(default, deserialize_with = "present")]
    website_url: Option<Option<String>>,
    /// Such as `#4f46e5`.
    #[serde(default, deserialize_with = "present")]
    accent_color: Option<Option<String>>,
    /// The seller's own words in each mail, as plain text.
    #[serde(default, deserialize_with = "present")]
    mail_text: Option<Option<String>>,
}

/// Change a project
#[utoipa::path(patch, path = "/api/v1/admin/projects/{id}", tag = "Projects",
    params(("id" = Uuid, Path)),
    request_body = ProjectChanges,
    responses(
        (status = 200, description = "The project.", body = Project),
        (status = 409, description = "This server's storage cannot hold it.", body = ApiError),
    ),
)]
pub(crate) async fn update_project(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
    AdminJson(body): AdminJson<WithSecrets<ProjectChanges>>,
) -> Reply {
    let WithSecrets {
        secrets,
        rest: body,
    } = body;
    secrets.ensure_known(&cx)?;

    let project = catalog::update_project(&cx, actor, id, move |settings| {
        assign(&mut settings.name, body.name);
        secrets.apply(settings);
        assign(
            &mut settings.verification_enabled,
            body.verification_enabled,
        );

        let brand = &mut settings.brand;
        assign(&mut brand.seller_name, body.seller_name);
        assign(&mut brand.support_email, body.support_email);
        assign(&mut brand.website_url, body.website_url);
        assign(
            &mut brand.accent_color,
            body.accent_color.map(color).transpose()?,
        );
        assign(&mut brand.mail_text, body.mail_text);
        Ok(())
    })
    .await??;

    Ok(HttpResponse::Ok().json(Project::from(project)))
}

/// Delete a project
///
/// Its items, signing keys, webhooks and tokens go with it.
#[utoipa::path(delete, path = "/api/v1/admin/projects/{id}", tag = "Projects",
    params(("id" = Uuid, Path)),
    responses(
        (status = 204, description = "It is gone."),
        (status = 409, body = ApiError,
            description = "One of its items could not be deleted, or a user is confined to it."),
    ),
)]
pub(crate) async fn delete_project(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ProjectId>,
) -> Reply {
    catalog::delete_project(&cx, actor, id).await??;
    Ok(HttpResponse::NoContent().finish())
}
