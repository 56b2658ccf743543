//! The shapes that several public routes answer with.

use actix_web::HttpResponse;
use domain::activation::{Refusal, Standing};
use domain::license::PublishedTerms;
use serde::Serialize;
use utoipa::ToSchema;
use uuid::Uuid;

use crate::metrics::Refused;
use crate::openapi::{always_false, always_true, any_refusal_code};
use crate::timestamp::Timestamp;

/// A license as apps see it.
#[derive(Serialize, ToSchema)]
pub(super) struct PublicLicense {
    item_id: Uuid,
    /// `null` is unlimited.
    #[schema(required)]
    max_activations: Option<u32>,
    activation_count: u32,
    /// On the status route only. `null` is unlimited.
    #[serde(skip_serializing_if = "Option::is_none")]
    remaining_activations: Option<Option<u32>>,
    created_at: Timestamp,
    #[serde(flatten)]
    #[schema(value_type = Terms)]
    terms: PublishedTerms,
    /// Present while the key works only by its grace.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    in_grace: bool,
}

/// `describe_terms` gives it its members.
#[derive(ToSchema)]
struct Terms {}

impl PublicLicense {
    pub(super) fn new(standing: Standing) -> Self {
        let license = standing.license;

        Self {
            item_id: license.item_id.into(),
            max_activations: license.terms().max_activations,
            activation_count: license.activation_count,
            remaining_activations: None,
            created_at: Timestamp(license.created_at),
            terms: license.terms().into(),
            in_grace: license.terms().is_in_grace(standing.at),
        }
    }

    pub(super) fn with_remaining(standing: Standing) -> Self {
        Self {
            remaining_activations: Some(standing.license.remaining_activations()),
            ..Self::new(standing)
        }
    }
}

/// A decision against the key.
#[derive(Serialize, ToSchema)]
pub(crate) struct NotValid {
    #[schema(schema_with = always_false)]
    valid: bool,
    #[schema(schema_with = any_refusal_code)]
    error: &'static str,
    /// With `updates_expired`, the last build date that the key covers.
    #[serde(skip_serializing_if = "Option::is_none")]
    updates_until: Option<Timestamp>,
}

/// A decision on a key: `T` if it is good.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub(crate) enum Validity<T> {
    Valid(T),
    NotValid(NotValid),
}

impl<T: Serialize> Validity<T> {
    pub(crate) fn reply(decision: Result<T, Refusal>) -> HttpResponse {
        let refusal = match decision {
            Ok(valid) => return reply(Self::Valid(valid), None),
            Err(refusal) => refusal,
        };

        let updates_until = match refusal {
            Refusal::UpdatesExpired { updates_until } => Some(Timestamp(updates_until)),
            _ => None,
        };
        let body = Self::NotValid(NotValid {
            valid: false,
            error: refusal.code(),
            updates_until,
        });
        reply(body, Some(refusal))
    }
}

/// A request that was refused, on a route that answers with `success`.
#[derive(Serialize, ToSchema)]
pub(super) struct NoSuccess {
    #[schema(schema_with = always_false)]
    success: bool,
    #[schema(schema_with = any_refusal_code)]
    error: &'static str,
    message: String,
    /// With `usage_limit_reached`, how much has been used.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    uses: Option<u64>,
    /// With `usage_limit_reached`, the quota.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    max_uses: Option<u64>,
}

/// A decision on such a route: `T` if it succeeded.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub(super) enum Success<T> {
    // First, since openapi-python-client takes the first shape whose members are all there.
    No(NoSuccess),
    Yes(T),
}

impl<T: Serialize> Success<T> {
    pub(super) fn reply(decision: Result<T, Refusal>) -> HttpResponse {
        let refusal = match decision {
            Ok(body) => return reply(Self::Yes(body), None),
            Err(refusal) => refusal,
        };

        let (uses, max_uses) = match refusal {
            Refusal::UsageLimitReached { uses, max_uses } => (Some(uses), Some(max_uses)),
            _ => (None, None),
        };
        let body = Self::No(NoSuccess {
            success: false,
            error: refusal.code(),
            message: refusal.to_string(),
            uses,
            max_uses,
        });
        reply(body, Some(refusal))
    }
}

/// The seat was freed.
#[derive(Serialize, ToSchema)]
pub(super) struct Deactivation {
    #[schema(schema_with = always_true)]
    success: bool,
    message: &'static str,
}

impl Deactivation {
    pub(super) fn reply(decision: Result<(), Refusal>) -> HttpResponse {
        Success::reply(decision.map(|()| Self {
            success: true,
            message: "Activation removed",
        }))
    }
}

fn reply(body: impl Serialize, refusal: Option<Refusal>) -> HttpResponse {
    let mut response = HttpResponse::Ok().json(body);
    if let Some(refusal) = refusal {
        response.extensions_mut().insert(Refused(refusal.code()));
    }
    response
}
