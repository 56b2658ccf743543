//! Items.

use actix_web::HttpResponse;
use domain::catalog::{self, ItemId, ItemSettings};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, ProjectQuery, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, present};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Item {
    id: Uuid,
    project_id: Uuid,
    name: String,
    keys_enabled: bool,
    max_activations: Option<u32>,
    valid_days: Option<u32>,
    grace_days: Option<u32>,
    lease_seconds: Option<u32>,
    entitlements: Option<Vec<String>>,
    updates_days: Option<u32>,
    max_uses: Option<u64>,
    trial_days: Option<u32>,
    offline_days: Option<u32>,
    stripe_payment_link: Option<String>,
    license_text: Option<String>,
    license_spdx: Option<String>,
    license_holder: Option<String>,
    created_at: Timestamp,
}

impl From<catalog::Item> for Item {
    fn from(item: catalog::Item) -> Self {
        let settings = item.settings;
        let (offer, agreement) = (settings.offer, settings.agreement);
        Self {
            id: item.id.into(),
            project_id: item.project_id.into(),
            name: settings.name,
            keys_enabled: settings.keys_enabled,
            max_activations: offer.max_activations,
            valid_days: offer.valid_days,
            grace_days: offer.grace_days,
            lease_seconds: offer.lease_seconds,
            entitlements: offer.entitlements,
            updates_days: offer.updates_days,
            max_uses: offer.max_uses,
            trial_days: offer.trial_days,
            offline_days: offer.offline_days,
            stripe_payment_link: settings.stripe_payment_link,
            license_text: agreement.license_text,
            license_spdx: agreement.license_spdx,
            license_holder: agreement.license_holder,
            created_at: Timestamp(item.created_at),
        }
    }
}

/// Declares a body with its own members, and then those that creating and changing an item share.
macro_rules! item_body {
    (struct $name:ident { $($own:tt)* }) => {
        #[derive(Deserialize, ToSchema)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $name {
            $($own)*
            /// Seats on each key: 3 on a new item. `null` is unlimited.
            #[serde(default, deserialize_with = "present")]
            max_activations: Option<Option<u32>>,
            /// Keys expire this long after they are issued.
            #[serde(default, deserialize_with = "present")]
            valid_days: Option<Option<u32>>,
            /// How long a key goes on working after it expires.
            #[serde(default, deserialize_with = "present")]
            grace_days: Option<Option<u32>>,
            /// Makes seats float: one that is not renewed for this long is free again.
            #[serde(default, deserialize_with = "present")]
            lease_seconds: Option<Option<u32>>,
            /// The names of the features that a key unlocks.
            #[serde(default, deserialize_with = "present")]
            entitlements: Option<Option<Vec<String>>>,
            /// Keys cover builds made up to this long after they are issued.
            #[serde(default, deserialize_with = "present")]
            updates_days: Option<Option<u32>>,
            /// The quota of uses.
            #[serde(default, deserialize_with = "present")]
            max_uses: Option<Option<u64>>,
            /// Lets each machine start one trial of this length.
            #[serde(default, deserialize_with = "present")]
            trial_days: Option<Option<u32>>,
            /// Allows air-gapped tokens that last this long.
            #[serde(default, deserialize_with = "present")]
            offline_days: Option<Option<u32>>,
            /// The id of the Stripe payment link that sells this item, `plink_…`.
            #[serde(default, deserialize_with = "present")]
            stripe_payment_link: Option<Option<String>>,
            /// Your own agreement, served byte for byte.
            #[serde(default, deserialize_with = "present")]
            license_text: Option<Option<String>>,
            /// The SPDX id of a standard license, in place of `license_text`.
            #[serde(default, deserialize_with = "present")]
            license_spdx: Option<Option<String>>,
            /// The copyright holder, which the MIT, ISC and BSD licenses need.
            #[serde(default, deserialize_with = "present")]
            license_holder: Option<Option<String>>,
        }

        impl $name {
            fn apply(self, settings: &mut ItemSettings) -> Result<(), domain::Invalid> {
                assign(&mut settings.name, self.name.into());
                assign(&mut settings.keys_enabled, self.keys_enabled);
                assign(&mut settings.stripe_payment_link, self.stripe_payment_link);
                let offer = &mut settings.offer;
                let agreement = &mut settings.agreement;
                assign(&mut offer.max_activations, self.max_activations);
                assign(&mut offer.valid_days, self.valid_days);
                assign(&mut offer.grace_days, self.grace_days);
                assign(&mut offer.lease_seconds, self.lease_seconds);
                assign(&mut offer.entitlements, self.entitlements);
                assign(&mut offer.updates_days, self.updates_days);
                assign(&mut offer.max_uses, self.max_uses);
                assign(&mut offer.trial_days, self.trial_days);
                assign(&mut offer.offline_days, self.offline_days);
                assign(&mut agreement.license_text, self.license_text);
                assign(&mut agreement.license_spdx, self.license_spdx);
                assign(&mut agreement.license_holder, self.license_holder);
                Ok(())
            }
        }
    };
}

item_body! {
    struct NewItem {
        project_id: Uuid,
        #[schema(min_length = 1, max_length = 255)]
        name: String,
        /// Whether a sale comes with a key.
        #[schema(default = true)]
        keys_enabled: Option<bool>,
    }
}

item_body! {
    struct ItemChanges {
        #[serde(default, deserialize_with = "present")]
        #[schema(nullable = false, min_length = 1, max_length = 255)]
        name: Option<String>,
        #[serde(default, deserialize_with = "present")]
        #[schema(nullable = false)]
        keys_enabled: Option<bool>,
    }
}

/// Create an item
#[utoipa::path(post, path = "/api/v1/admin/items", tag = "Items", request_body = NewItem, responses(
    (status = 201, description = "The item.", body = Item),
    (status = 409, description = "Another item has this payment link.", body = ApiError),
))]
pub(crate) async fn create_item(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewItem>,
) -> Reply {
    let item =
        catalog::create_item(&cx, actor, body.project_id.into(), |settings| body.apply(settings));
    Ok(HttpResponse::Created().json(Item::from(item.await??)))
}

/// List items
#[utoipa::path(get, path = "/api/v1/admin/items", tag = "Items", params(ProjectQuery), responses(
    (status = 200, description = "A page of items.", body = inline(List<Item>)),
))]
pub(crate) async fn list_items(cx: Cx, Caller(actor): Caller, query: Query<ProjectQuery>) -> Reply {
    let items = catalog::list_items(&cx, actor, query.project_id.map(Into::into), query.page()?);
    Ok(List::<Item>::reply(items.await??))
}

/// Read an item
#[utoipa::path(get, path = "/api/v1/admin/items/{id}", tag = "Items",
    params(("id" = Uuid, Path)),
    responses((status = 200, description = "The item.", body = Item)),
)]
pub(crate) async fn get_item(cx: Cx, Caller(actor): Caller, PathId(id): PathId<ItemId>) -> Reply {
    Ok(HttpResponse::Ok().json(Item::from(catalog::get_item(&cx, actor, id).await??)))
}

/// Change an item
///
/// Keys that were issued already keep their terms.
#[utoipa::path(patch, path = "/api/v1/admin/items/{id}", tag = "Items", params(("id" = Uuid, Path)),
    request_body = ItemChanges,
    responses(
        (status = 200, description = "The item.", body = Item),
        (status = 409, description = "Another item has this payment link.", body = ApiError),
    ),
)]
pub(crate) async fn update_item(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ItemId>,
    AdminJson(body): AdminJson<ItemChanges>,
) -> Reply {
    let item = catalog::update_item(&cx, actor, id, |settings| body.apply(settings));
    Ok(HttpResponse::Ok().json(Item::from(item.await??)))
}
