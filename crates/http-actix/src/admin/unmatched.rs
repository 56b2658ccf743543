//! Paid sales that wait for the seller.

use actix_web::HttpResponse;
use domain::purchase::{self, Settlement, UnmatchedSaleId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::key_body::Key;
use super::{List, ProjectQuery};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct UnmatchedSale {
    id: Uuid,
    project_id: Uuid,
    shop: String,
    /// `item`, `key`, `address`, or `plan` for a subscription that has changed to something no one item lists.
    #[schema(example = "item")]
    lacks: &'static str,
    /// The key whose plan it lacks.
    key_id: Option<Uuid>,
    order_id: String,
    /// What was sold, as an item's `shop_ids` would list it.
    shop_id: Option<String>,
    /// What a Stripe checkout gave as its item's id, or the item whose `key` it lacks.
    keystile_item: Option<String>,
    email: Option<String>,
    name: Option<String>,
    quantity: u32,
    amount_cents: Option<u64>,
    currency: Option<String>,
    payment_id: Option<String>,
    subscription_id: Option<String>,
    test: bool,
    /// Whether its money has gone back, so that it may need no key.
    refunded: bool,
    created_at: Timestamp,
}

impl From<purchase::UnmatchedSale> for UnmatchedSale {
    fn from(sale: purchase::UnmatchedSale) -> Self {
        let order = sale.order;
        let line = sale.line;

        Self {
            id: sale.id.into(),
            project_id: sale.project_id.into(),
            shop: sale.shop,
            lacks: sale.lack.as_str(),
            key_id: sale.lack.license_id().map(Uuid::from),
            order_id: order.order_id,
            shop_id: line.sold_id,
            keystile_item: line.named_item,
            email: order.email,
            name: order.name,
            quantity: line.quantity,
            amount_cents: line.amount_cents,
            currency: order.currency,
            payment_id: order.payment_id,
            subscription_id: order.subscription_id,
            test: order.is_test,
            refunded: sale.is_refunded,
            created_at: Timestamp(sale.created_at),
        }
    }
}

/// List unmatched sales
///
/// Each line of a paid sale that lacks something is listed until it is settled or dismissed.
#[utoipa::path(get, path = "/api/v1/admin/purchases/unmatched", tag = "Sales",
    params(ProjectQuery),
    responses((status = 200, description = "A page of sales.", body = inline(List<UnmatchedSale>))),
)]
pub(crate) async fn list_unmatched(
    cx: Cx,
    Caller(actor): Caller,
    query: Query<ProjectQuery>,
) -> Reply {
    let project = query.project_id.map(Into::into);
    let page = purchase::list_unmatched(&cx, actor, project, query.page()?).await??;
    Ok(List::<UnmatchedSale>::reply(page))
}

/// Exactly one of the three members.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SaleSettlement {
    /// The item that it is for. A sale gets its keys, and a changed plan's key moves.
    item_id: Option<Uuid>,
    /// A key that was issued for it by hand, and becomes its own.
    key_id: Option<Uuid>,
    /// For a sale that lacks its address.
    email: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct SettledSale {
    keys: Vec<Key>,
}

/// Settle an unmatched sale
///
/// Its keys are mailed, and its shop's renewals and refunds reach them, earlier ones too.
#[utoipa::path(post, path = "/api/v1/admin/purchases/unmatched/{id}/settle", tag = "Sales",
    params(("id" = Uuid, Path)),
    request_body = SaleSettlement,
    responses(
        (status = 200, description = "The sale's keys.", body = SettledSale),
        (status = 409, description = "The key is revoked, or is another order's.", body = ApiError),
    ),
)]
pub(crate) async fn settle_unmatched(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<UnmatchedSaleId>,
    AdminJson(body): AdminJson<SaleSettlement>,
) -> Reply {
    let settlement = Settlement::parse(
        body.item_id.map(Into::into),
        body.key_id.map(Into::into),
        body.email,
    )?;

    let keys = purchase::settle_unmatched(&cx, actor, id, settlement).await??;
    let keys = keys.into_iter().map(Key::from).collect();
    Ok(HttpResponse::Ok().json(SettledSale { keys }))
}

/// Dismiss an unmatched sale
#[utoipa::path(delete, path = "/api/v1/admin/purchases/unmatched/{id}", tag = "Sales",
    params(("id" = Uuid, Path)),
    responses((status = 204, description = "It is off the list, and gets no key.")),
)]
pub(crate) async fn dismiss_unmatched(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<UnmatchedSaleId>,
) -> Reply {
    purchase::dismiss_unmatched(&cx, actor, id).await??;
    Ok(HttpResponse::NoContent().finish())
}
