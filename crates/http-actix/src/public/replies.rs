//! The shapes that several public routes answer with.

use actix_web::HttpResponse;
use domain::activation::{Refusal, Standing};
use domain::license::PublishedTerms;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa::openapi::{Object, ObjectBuilder, Type};
use uuid::Uuid;

use crate::metrics::Refused;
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
    /// Always false.
    valid: bool,
    /// A stable code. Treat one that you do not know as a refusal too.
    #[schema(example = "activation_limit_reached")]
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
    error: &'static str,
    message: String,
}

/// A decision on such a route: `T` if it succeeded.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub(super) enum Success<T> {
    Yes(T),
    No(NoSuccess),
}

impl<T> From<Result<T, Refusal>> for Success<T> {
    fn from(decision: Result<T, Refusal>) -> Self {
        match decision {
            Ok(body) => Self::Yes(body),
            Err(refusal) => Self::No(NoSuccess {
                success: false,
                error: refusal.code(),
                message: refusal.to_string(),
            }),
        }
    }
}

/// With this and [`always_false`], a generated client can tell the two shapes of a decision apart.
pub(super) fn always_true() -> Object {
    always(true)
}

fn always_false() -> Object {
    always(false)
}

fn always(value: bool) -> Object {
    ObjectBuilder::new()
        .schema_type(Type::Boolean)
        .enum_values(Some([value]))
        .build()
}

/// Whether a seat was freed.
#[derive(Serialize, ToSchema)]
pub(super) struct Deactivation {
    success: bool,
    /// On a refusal, its stable code.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    error: Option<&'static str>,
    message: String,
}

impl Deactivation {
    pub(super) fn reply(decision: Result<(), Refusal>) -> HttpResponse {
        let body = match decision {
            Ok(()) => Self {
                success: true,
                error: None,
                message: "Activation removed".into(),
            },
            Err(refusal) => Self {
                success: false,
                error: Some(refusal.code()),
                message: refusal.to_string(),
            },
        };
        reply(body, decision.err())
    }
}

pub(super) fn reply(body: impl Serialize, refusal: Option<Refusal>) -> HttpResponse {
    let mut response = HttpResponse::Ok().json(body);
    if let Some(refusal) = refusal {
        response.extensions_mut().insert(Refused(refusal.code()));
    }
    response
}
