//! A key on the wire: what is sent to issue or change one, and what comes back.

use actix_web::HttpResponse;
use domain::Invalid;
use domain::license::{LicenseSettings, LicenseView, Terms};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;
use uuid::Uuid;

use super::assign;
use crate::extract::present;
use crate::terms::{AllTerms, BodyWithTerms, TermChanges, TermMembers};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
pub(super) struct Key {
    id: Uuid,
    /// Masked for viewers.
    key: String,
    project_id: Uuid,
    item_id: Uuid,
    #[schema(example = "active")]
    status: &'static str,
    email: Option<String>,
    name: Option<String>,
    order_id: Option<String>,
    subscription_id: Option<String>,
    payment_id: Option<String>,
    batch: Option<String>,
    #[schema(value_type = Option<Object>)]
    metadata: Option<Box<RawValue>>,
    #[serde(flatten)]
    #[schema(value_type = TermMembers, inline)]
    terms: AllTerms,
    activation_count: u32,
    created_at: Timestamp,
}

impl Key {
    pub(super) fn reply(view: LicenseView) -> HttpResponse {
        HttpResponse::Ok().json(Self::from(view))
    }
}

impl From<LicenseView> for Key {
    fn from(view: LicenseView) -> Self {
        let license = view.license;
        let settings = license.settings;
        let metadata = settings
            .metadata
            .and_then(|json| RawValue::from_string(json).ok());

        Self {
            id: license.id.into(),
            key: license.key.expose().to_owned(),
            project_id: license.project_id.into(),
            item_id: license.item_id.into(),
            status: view.status.as_str(),
            email: settings.email,
            name: settings.name,
            order_id: license.order_id,
            subscription_id: settings.subscription_id,
            payment_id: settings.payment_id,
            batch: license.batch,
            metadata,
            terms: AllTerms::of(&settings.terms),
            activation_count: license.activation_count,
            created_at: Timestamp(license.created_at),
        }
    }
}

// An idempotent request is stored as a digest of this, so its members keep their order.
#[derive(Serialize, Deserialize, ToSchema)]
pub(crate) struct NewKeys {
    pub(super) item_id: Uuid,
    /// `1` if absent.
    #[schema(minimum = 1, maximum = 10000)]
    pub(super) count: Option<u32>,
    /// A chosen text, in place of a random one.
    #[schema(min_length = 1, max_length = 2048)]
    pub(super) key: Option<String>,
    #[serde(
        default,
        deserialize_with = "present",
        skip_serializing_if = "Option::is_none"
    )]
    email: Option<Option<String>>,
    #[serde(
        default,
        deserialize_with = "present",
        skip_serializing_if = "Option::is_none"
    )]
    name: Option<Option<String>>,
    /// Any JSON object, kept as it is sent. Apps never see it.
    #[serde(
        default,
        deserialize_with = "present",
        skip_serializing_if = "Option::is_none"
    )]
    #[schema(value_type = Option<Object>)]
    metadata: Option<Option<Box<RawValue>>>,
    /// The subscription that pays for the key, as `SHOP:ID`. A bare `sub_…` will do.
    #[serde(skip_serializing_if = "Option::is_none")]
    subscription_id: Option<String>,
    /// The payment that bought the key, as `SHOP:ID`. A bare `pi_…` or `txn_…` will do.
    #[serde(skip_serializing_if = "Option::is_none")]
    payment_id: Option<String>,
    /// Mails the keys to `email`, in one mail.
    /// `false` if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) send_mail: Option<bool>,
    /// A name by which to list, download or revoke these keys.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(min_length = 1, max_length = 255)]
    pub(super) batch: Option<String>,
    #[serde(flatten)]
    #[schema(value_type = TermMembers, inline)]
    terms: TermChanges<Self>,
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct KeyChanges {
    #[serde(default, deserialize_with = "present")]
    email: Option<Option<String>>,
    #[serde(default, deserialize_with = "present")]
    name: Option<Option<String>>,
    /// Any JSON object, kept as it is sent. Apps never see it.
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Object>)]
    metadata: Option<Option<Box<RawValue>>>,
    /// The subscription that pays for the key, as `SHOP:ID`. A bare `sub_…` will do.
    #[serde(default, deserialize_with = "present")]
    subscription_id: Option<Option<String>>,
    /// The payment that bought the key, as `SHOP:ID`. A bare `pi_…` or `txn_…` will do.
    #[serde(default, deserialize_with = "present")]
    payment_id: Option<Option<String>>,
    #[serde(flatten)]
    #[schema(value_type = TermMembers, inline)]
    terms: TermChanges<Self>,
}

impl BodyWithTerms for NewKeys {
    type Terms = Terms;

    const OTHER_MEMBERS: &str =
        "item_id, count, key, email, name, metadata, subscription_id, payment_id, send_mail, batch";
}

impl BodyWithTerms for KeyChanges {
    type Terms = Terms;

    const OTHER_MEMBERS: &str = "email, name, metadata, subscription_id, payment_id";
}

impl NewKeys {
    pub(super) fn apply(self, settings: &mut LicenseSettings) -> Result<(), Invalid> {
        settings.email = self.email.flatten();
        settings.name = self.name.flatten();
        settings.metadata = self.metadata.flatten().map(|json| json.get().to_owned());
        settings.subscription_id = self.subscription_id;
        settings.payment_id = self.payment_id;

        self.terms.apply(&mut settings.terms)
    }
}

impl KeyChanges {
    pub(super) fn apply(self, settings: &mut LicenseSettings) -> Result<(), Invalid> {
        assign(&mut settings.email, self.email);
        assign(&mut settings.name, self.name);
        assign(&mut settings.subscription_id, self.subscription_id);
        assign(&mut settings.payment_id, self.payment_id);
        if let Some(json) = self.metadata {
            settings.metadata = json.map(|json| json.get().to_owned());
        }

        self.terms.apply(&mut settings.terms)
    }
}
