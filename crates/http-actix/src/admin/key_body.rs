//! A key on the wire: what is sent to issue or change one, and what comes back.

use actix_web::HttpResponse;
use domain::Invalid;
use domain::license::{LicenseSettings, LicenseView};
use domain::time::parse_end;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use utoipa::ToSchema;
use uuid::Uuid;

use super::assign;
use crate::extract::present;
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
    #[schema(value_type = Option<Object>)]
    metadata: Option<Box<RawValue>>,
    max_activations: Option<u32>,
    expires_at: Option<Timestamp>,
    grace_days: Option<u32>,
    lease_seconds: Option<u32>,
    entitlements: Option<Vec<String>>,
    updates_until: Option<Timestamp>,
    max_uses: Option<u64>,
    offline_days: Option<u32>,
    uses: u64,
    trial: bool,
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
        let settings = license.settings.clone();
        let terms = license.settings.terms;
        Self {
            id: license.id.into(),
            key: license.key.expose().to_owned(),
            project_id: license.project_id.into(),
            item_id: license.item_id.into(),
            status: view.status.as_str(),
            email: settings.email,
            name: settings.name,
            order_id: license.order_id,
            metadata: settings.metadata.and_then(|json| RawValue::from_string(json).ok()),
            max_activations: terms.max_activations,
            expires_at: terms.expires_at.map(Timestamp),
            grace_days: terms.grace_days,
            lease_seconds: terms.lease_seconds,
            entitlements: terms.entitlements,
            updates_until: terms.updates_until.map(Timestamp),
            max_uses: terms.max_uses,
            offline_days: terms.offline_days,
            uses: terms.uses,
            trial: terms.trial,
            activation_count: license.activation_count,
            created_at: Timestamp(license.created_at),
        }
    }
}

/// Declares a body with its own members, and then those that issuing and changing a key share.
macro_rules! key_body {
    (struct $name:ident { $($own:tt)* }) => {
        #[derive(Serialize, Deserialize, ToSchema)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $name {
            $($own)*
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            email: Option<Option<String>>,
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            name: Option<Option<String>>,
            /// Any JSON object, kept as it is sent. Apps never see it.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            #[schema(value_type = Option<Object>)]
            metadata: Option<Option<Box<RawValue>>>,
            /// `null` is unlimited.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            max_activations: Option<Option<u32>>,
            /// A time, or a date to mean through that day, UTC.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            expires_at: Option<Option<String>>,
            /// How long a key goes on working after it expires.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            grace_days: Option<Option<u32>>,
            /// Makes seats float: one that is not renewed for this long is free again.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            lease_seconds: Option<Option<u32>>,
            /// The names of the features that a key unlocks.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            entitlements: Option<Option<Vec<String>>>,
            /// The last build date that the key covers, written as `expires_at` is.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            updates_until: Option<Option<String>>,
            /// The quota of uses.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            max_uses: Option<Option<u64>>,
            /// Allows air-gapped tokens that last this long.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            offline_days: Option<Option<u32>>,
            /// Set it to 0 to refill a quota.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            uses: Option<Option<u64>>,
            /// Set it to false to make a trial a full license, which works on other machines too.
            #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
            trial: Option<Option<bool>>,
        }

        impl $name {
            pub(super) fn apply(self, settings: &mut LicenseSettings) -> Result<(), Invalid> {
                assign(&mut settings.email, self.email);
                assign(&mut settings.name, self.name);
                assign(&mut settings.metadata, convert(self.metadata, |json| metadata(json.get()))?);
                let terms = &mut settings.terms;
                let end = |field, member| convert(member, |text: String| parse_end(field, &text));
                assign(&mut terms.max_activations, self.max_activations);
                assign(&mut terms.expires_at, end("expires_at", self.expires_at)?);
                assign(&mut terms.grace_days, self.grace_days);
                assign(&mut terms.lease_seconds, self.lease_seconds);
                assign(&mut terms.entitlements, self.entitlements);
                assign(&mut terms.updates_until, end("updates_until", self.updates_until)?);
                assign(&mut terms.max_uses, self.max_uses);
                assign(&mut terms.offline_days, self.offline_days);
                assign(&mut terms.uses, self.uses.map(Option::unwrap_or_default));
                assign(&mut terms.trial, self.trial.map(Option::unwrap_or_default));
                Ok(())
            }
        }
    };
}

key_body! {
    struct NewKeys {
        pub(super) item_id: Uuid,
        #[schema(minimum = 1, maximum = 10000, default = 1)]
        pub(super) count: Option<u32>,
        /// A chosen text, in place of a random one.
        #[schema(min_length = 1, max_length = 2048)]
        pub(super) key: Option<String>,
    }
}

key_body! {
    struct KeyChanges {}
}

/// Converts the value of a member that may be absent or `null`.
fn convert<T, U>(
    member: Option<Option<T>>,
    read: impl Fn(T) -> Result<U, Invalid>,
) -> Result<Option<Option<U>>, Invalid> {
    member.map(|value| value.map(read).transpose()).transpose()
}

pub(crate) fn metadata(json: &str) -> Result<String, Invalid> {
    match serde_json::from_str::<serde_json::Map<_, _>>(json) {
        Ok(_) => Ok(json.trim().to_owned()),
        Err(_) => Err(Invalid::new("metadata", "must be a JSON object")),
    }
}
