//! The shapes that several public routes answer with.

use actix_web::HttpResponse;
use domain::activation::{Refusal, Standing};
use serde::Serialize;
use utoipa::ToSchema;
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
}

impl PublicLicense {
    pub(super) fn new(standing: Standing) -> Self {
        let license = standing.license;
        Self {
            item_id: license.item_id.into(),
            max_activations: license.terms().max_activations,
            activation_count: license.activation_count,
            remaining_activations: None,
            created_at: Timestamp(license.created_at),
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
pub(super) struct NotValid {
    /// Always false.
    valid: bool,
    /// A stable code. Treat one that you do not know as a refusal too.
    #[schema(example = "activation_limit_reached")]
    error: &'static str,
}

/// A decision on a key: `T` if it is good.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub(super) enum Validity<T> {
    Valid(T),
    NotValid(NotValid),
}

impl<T: Serialize> Validity<T> {
    pub(super) fn reply(decision: Result<T, Refusal>) -> HttpResponse {
        let refusal = decision.as_ref().err().copied();
        let refused =
            |refusal: Refusal| Self::NotValid(NotValid { valid: false, error: refusal.code() });
        reply(decision.map_or_else(refused, Self::Valid), refusal)
    }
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
        let refusal = decision.err();
        let message =
            refusal.map_or_else(|| "Activation removed".into(), |refusal| refusal.to_string());
        reply(
            Self { success: refusal.is_none(), error: refusal.map(|it| it.code()), message },
            refusal,
        )
    }
}

pub(super) fn reply(body: impl Serialize, refusal: Option<Refusal>) -> HttpResponse {
    let mut response = HttpResponse::Ok().json(body);
    if let Some(refusal) = refusal {
        response.extensions_mut().insert(Refused(refusal.code()));
    }
    response
}
