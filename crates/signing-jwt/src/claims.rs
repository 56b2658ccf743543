//! A token's claims. There is no `aud`: stock libraries reject one that they were not told about.

use domain::license::PublishedTerms;
use domain::signing::Claims;
use serde::Serialize;
use uuid::Uuid;

#[derive(Serialize)]
pub(crate) struct Payload<'a> {
    sub: Uuid,
    machine: &'a str,
    item: Uuid,
    iat: i64,
    exp: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonce: Option<&'a str>,
    #[serde(flatten)]
    terms: PublishedTerms,
}

impl<'a> From<&'a Claims> for Payload<'a> {
    fn from(claims: &'a Claims) -> Self {
        Self {
            sub: claims.license.id.into(),
            machine: claims.machine.as_sent(),
            item: claims.license.item_id.into(),
            iat: claims.issued_at.timestamp(),
            exp: claims.expires_at.timestamp(),
            nonce: claims.nonce.as_deref(),
            terms: claims.license.terms().into(),
        }
    }
}
