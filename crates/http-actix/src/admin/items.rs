//! Items.

use actix_web::HttpResponse;
use domain::Invalid;
use domain::catalog::{self, ItemId, ItemSettings};
use domain::license::Offer;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{List, ProjectQuery, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, present};
use crate::terms::{AllTerms, BodyWithTerms, TermChanges, TermMembers};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Item {
    id: Uuid,
    project_id: Uuid,
    name: String,
    keys_enabled: bool,
    archived: bool,
    #[serde(flatten)]
    #[schema(value_type = TermMembers, inline)]
    terms: AllTerms,
    stripe_payment_link: Option<String>,
    shop_ids: Option<Vec<String>>,
    license_text: Option<String>,
    license_spdx: Option<String>,
    license_holder: Option<String>,
    created_at: Timestamp,
}

impl From<catalog::Item> for Item {
    fn from(item: catalog::Item) -> Self {
        let settings = item.settings;
        let agreement = settings.agreement;

        Self {
            id: item.id.into(),
            project_id: item.project_id.into(),
            name: settings.name,
            keys_enabled: settings.keys_enabled,
            archived: settings.archived,
            terms: AllTerms::of(&settings.offer),
            stripe_payment_link: settings.stripe_payment_link,
            shop_ids: settings.shop_ids,
            license_text: agreement.license_text,
            license_spdx: agreement.license_spdx,
            license_holder: agreement.license_holder,
            created_at: Timestamp(item.created_at),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct NewItem {
    project_id: Uuid,
    #[schema(min_length = 1, max_length = 255)]
    name: String,
    /// Whether a sale comes with a key.
    /// `true` if absent.
    keys_enabled: Option<bool>,
    /// Hides it from the dashboard's choices. Its keys and sales go on as before.
    /// `false` if absent.
    archived: Option<bool>,
    /// The id of the Stripe payment link that sells this item, `plink_…`.
    stripe_payment_link: Option<String>,
    /// What sells it: `stripe:plink_…`, `stripe:price_…`, `paddle:pri_…`, `lemonsqueezy:VARIANT_ID` or
    /// `polar:PRODUCT_ID`. An id that several items list is a bundle.
    shop_ids: Option<Vec<String>>,
    /// Your own agreement, served byte for byte.
    license_text: Option<String>,
    /// The SPDX id of a standard license, in place of `license_text`.
    license_spdx: Option<String>,
    /// The copyright holder, which the MIT, ISC and BSD licenses need.
    license_holder: Option<String>,
    #[serde(flatten)]
    #[schema(value_type = TermMembers, inline)]
    terms: TermChanges<Self>,
}

impl BodyWithTerms for NewItem {
    type Terms = Offer;

    const OTHER_MEMBERS: &str = "project_id, name, keys_enabled, archived, stripe_payment_link, shop_ids, \
        license_text, license_spdx, license_holder";
}

impl NewItem {
    fn apply(self, settings: &mut ItemSettings) -> Result<(), Invalid> {
        settings.name = self.name;
        assign(&mut settings.keys_enabled, self.keys_enabled);
        assign(&mut settings.archived, self.archived);
        settings.stripe_payment_link = self.stripe_payment_link;
        settings.shop_ids = self.shop_ids;

        settings.agreement.license_text = self.license_text;
        settings.agreement.license_spdx = self.license_spdx;
        settings.agreement.license_holder = self.license_holder;

        self.terms.apply(&mut settings.offer)
    }
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct ItemChanges {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false, min_length = 1, max_length = 255)]
    name: Option<String>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    keys_enabled: Option<bool>,
    /// Hides it from the dashboard's choices. Its keys and sales go on as before.
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    archived: Option<bool>,
    /// The id of the Stripe payment link that sells this item, `plink_…`.
    #[serde(default, deserialize_with = "present")]
    stripe_payment_link: Option<Option<String>>,
    /// What sells it: `stripe:plink_…`, `stripe:price_…`, `paddle:pri_…`, `lemonsqueezy:VARIANT_ID` or
    /// `polar:PRODUCT_ID`. An id that several items list is a bundle.
    #[serde(default, deserialize_with = "present")]
    shop_ids: Option<Option<Vec<String>>>,
    /// Your own agreement, served byte for byte.
    #[serde(default, deserialize_with = "present")]
    license_text: Option<Option<String>>,
    /// The SPDX id of a standard license, in place of `license_text`.
    #[serde(default, deserialize_with = "present")]
    license_spdx: Option<Option<String>>,
    /// The copyright holder, which the MIT, ISC and BSD licenses need.
    #[serde(default, deserialize_with = "present")]
    license_holder: Option<Option<String>>,
    #[serde(flatten)]
    #[schema(value_type = TermMembers, inline)]
    terms: TermChanges<Self>,
}

impl BodyWithTerms for ItemChanges {
    type Terms = Offer;

    const OTHER_MEMBERS: &str = "name, keys_enabled, archived, stripe_payment_link, shop_ids, \
        license_text, license_spdx, license_holder";
}

impl ItemChanges {
    fn apply(self, settings: &mut ItemSettings) -> Result<(), Invalid> {
        assign(&mut settings.name, self.name);
        assign(&mut settings.keys_enabled, self.keys_enabled);
        assign(&mut settings.archived, self.archived);
        assign(&mut settings.stripe_payment_link, self.stripe_payment_link);
        assign(&mut settings.shop_ids, self.shop_ids);

        let agreement = &mut settings.agreement;
        assign(&mut agreement.license_text, self.license_text);
        assign(&mut agreement.license_spdx, self.license_spdx);
        assign(&mut agreement.license_holder, self.license_holder);

        self.terms.apply(&mut settings.offer)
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
    let project = body.project_id.into();
    let item = catalog::create_item(&cx, actor, project, |settings| body.apply(settings)).await??;
    Ok(HttpResponse::Created().json(Item::from(item)))
}

/// One page of a list, newest first.
#[derive(ToSchema)]
#[expect(dead_code, reason = "a `List<Item>` is described without the terms")]
struct ItemPage {
    data: Vec<Item>,
    /// The `cursor` of the next page, or `null` on the last.
    #[schema(required)]
    next_cursor: Option<Uuid>,
}

/// List items
#[utoipa::path(get, path = "/api/v1/admin/items", tag = "Items", params(ProjectQuery), responses(
    (status = 200, description = "A page of items.", body = inline(ItemPage)),
))]
pub(crate) async fn list_items(cx: Cx, Caller(actor): Caller, query: Query<ProjectQuery>) -> Reply {
    let project = query.project_id.map(Into::into);
    let page = catalog::list_items(&cx, actor, project, query.page()?).await??;
    Ok(List::<Item>::reply(page))
}

/// Read an item
#[utoipa::path(get, path = "/api/v1/admin/items/{id}", tag = "Items",
    params(("id" = Uuid, Path)),
    responses((status = 200, description = "The item.", body = Item)),
)]
pub(crate) async fn get_item(cx: Cx, Caller(actor): Caller, PathId(id): PathId<ItemId>) -> Reply {
    let item = catalog::get_item(&cx, actor, id).await??;
    Ok(HttpResponse::Ok().json(Item::from(item)))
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
    let item = catalog::update_item(&cx, actor, id, |settings| body.apply(settings)).await??;
    Ok(HttpResponse::Ok().json(Item::from(item)))
}

/// Delete an item
///
/// Its releases, its test keys and its sales go with it.
#[utoipa::path(delete, path = "/api/v1/admin/items/{id}", tag = "Items",
    params(("id" = Uuid, Path)),
    responses(
        (status = 204, description = "It is gone."),
        (status = 409, description = "It has other keys, or their sales. Archive it instead.", body = ApiError),
    ),
)]
pub(crate) async fn delete_item(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ItemId>,
) -> Reply {
    catalog::delete_item(&cx, actor, id).await??;
    Ok(HttpResponse::NoContent().finish())
}
