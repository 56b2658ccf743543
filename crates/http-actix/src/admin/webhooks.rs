//! Outgoing webhooks.

use actix_web::HttpResponse;
use domain::outbox::{self, WebhookId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, ProjectQuery, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, present};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Webhook {
    id: Uuid,
    project_id: Uuid,
    /// Only admins see more than its host.
    url: String,
    /// `null` is all of them.
    events: Option<Vec<String>>,
    enabled: bool,
    created_at: Timestamp,
    /// Shown once, when it is made or rotated.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    secret: Option<String>,
}

impl From<outbox::Webhook> for Webhook {
    fn from(webhook: outbox::Webhook) -> Self {
        Self {
            id: webhook.id.into(),
            project_id: webhook.project_id.into(),
            events: webhook.settings.event_names(),
            url: webhook.settings.url,
            enabled: webhook.settings.enabled,
            created_at: Timestamp(webhook.created_at),
            secret: None,
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewWebhook {
    project_id: Uuid,
    #[schema(min_length = 1, max_length = 2048)]
    url: String,
    /// The event types to send. Leave it out for all.
    #[schema(min_items = 1)]
    events: Option<Vec<String>>,
}

/// Create a webhook
#[utoipa::path(post, path = "/api/v1/admin/webhooks", tag = "Webhooks",
    request_body = NewWebhook,
    responses(
        (status = 201, description = "The webhook, with its secret.", body = Webhook),
        (status = 409, description = "The project has too many.", body = ApiError),
    ),
)]
pub(crate) async fn create_webhook(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewWebhook>,
) -> Reply {
    let project = body.project_id.into();
    let (webhook, secret) =
        outbox::create_webhook_by_names(&cx, actor, project, body.url, body.events).await??;

    Ok(HttpResponse::Created().json(Webhook {
        secret: Some(secret.expose().to_owned()),
        ..webhook.into()
    }))
}

/// List webhooks
#[utoipa::path(get, path = "/api/v1/admin/webhooks", tag = "Webhooks",
    params(ProjectQuery),
    responses((status = 200, description = "A page of webhooks.", body = inline(List<Webhook>))),
)]
pub(crate) async fn list_webhooks(
    cx: Cx,
    Caller(actor): Caller,
    query: Query<ProjectQuery>,
) -> Reply {
    let project = query.project_id.map(Into::into);
    let page = outbox::list_webhooks(&cx, actor, project, query.page()?).await??;
    Ok(List::<Webhook>::reply(page))
}

/// Read a webhook
#[utoipa::path(get, path = "/api/v1/admin/webhooks/{id}", tag = "Webhooks",
    params(("id" = Uuid, Path)),
    responses((status = 200, description = "The webhook.", body = Webhook)),
)]
pub(crate) async fn get_webhook(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<WebhookId>,
) -> Reply {
    let webhook = outbox::get_webhook(&cx, actor, id).await??;
    Ok(HttpResponse::Ok().json(Webhook::from(webhook)))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct WebhookChanges {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false, min_length = 1, max_length = 2048)]
    url: Option<String>,
    #[serde(default, deserialize_with = "present")]
    events: Option<Option<Vec<String>>>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    enabled: Option<bool>,
}

/// Change a webhook
#[utoipa::path(patch, path = "/api/v1/admin/webhooks/{id}", tag = "Webhooks",
    params(("id" = Uuid, Path)),
    request_body = WebhookChanges,
    responses((status = 200, description = "The webhook.", body = Webhook)),
)]
pub(crate) async fn update_webhook(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<WebhookId>,
    AdminJson(body): AdminJson<WebhookChanges>,
) -> Reply {
    let webhook = outbox::update_webhook(&cx, actor, id, move |settings| {
        assign(&mut settings.url, body.url);
        if let Some(names) = body.events {
            settings.set_event_names(names);
        }
        assign(&mut settings.enabled, body.enabled);
        Ok(())
    })
    .await??;

    Ok(HttpResponse::Ok().json(Webhook::from(webhook)))
}

/// Rotate a webhook's secret
///
/// For 24 hours each request is signed with the old secret too.
#[utoipa::path(post, path = "/api/v1/admin/webhooks/{id}/rotate", tag = "Webhooks",
    params(("id" = Uuid, Path)),
    responses(
        (status = 200, description = "The webhook, with its new `secret`.", body = Webhook),
        (status = 409, description = "It has been rotated ten times in a day.", body = ApiError),
    ),
)]
pub(crate) async fn rotate_webhook_secret(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<WebhookId>,
) -> Reply {
    let (webhook, secret) = outbox::rotate_webhook_secret(&cx, actor, id).await??;

    Ok(HttpResponse::Ok().json(Webhook {
        secret: Some(secret.expose().to_owned()),
        ..webhook.into()
    }))
}

/// Delete a webhook
#[utoipa::path(delete, path = "/api/v1/admin/webhooks/{id}", tag = "Webhooks",
    params(("id" = Uuid, Path)),
    responses((status = 204, description = "The webhook and its deliveries are gone.")),
)]
pub(crate) async fn delete_webhook(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<WebhookId>,
) -> Reply {
    outbox::delete_webhook(&cx, actor, id).await??;
    Ok(HttpResponse::NoContent().finish())
}
