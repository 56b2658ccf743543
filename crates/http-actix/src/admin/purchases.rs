//! Sales and refunds from any shop.

use actix_web::HttpResponse;
use domain::purchase::{self, Order, PurchaseView};
use domain::time;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::key_body::Key;
use super::{List, ProjectQuery, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, Query};
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Purchase {
    id: Uuid,
    project_id: Uuid,
    item_id: Uuid,
    order_id: String,
    email: Option<String>,
    name: Option<String>,
    quantity: u32,
    amount_cents: Option<u64>,
    currency: Option<String>,
    /// The shop that reported it, or `null` for one that was recorded here.
    shop: Option<String>,
    subscription_id: Option<String>,
    /// Whether it was made in its shop's test mode.
    test: bool,
    refunded_at: Option<Timestamp>,
    created_at: Timestamp,
    /// Those that it issued or extended. Empty if the item has keys off.
    keys: Vec<Key>,
}

impl From<PurchaseView> for Purchase {
    fn from(view: PurchaseView) -> Self {
        let purchase = &view.purchase;
        let order = view.purchase.order.clone();

        Self {
            id: purchase.id.into(),
            project_id: purchase.project_id.into(),
            item_id: purchase.item_id.into(),
            order_id: order.order_id,
            email: order.email,
            name: order.name,
            quantity: order.quantity,
            amount_cents: order.amount_cents,
            currency: order.currency,
            shop: purchase.shop_name().map(str::to_owned),
            subscription_id: purchase.subscription_id(),
            test: order.is_test,
            refunded_at: purchase.refunded_at.map(Timestamp),
            created_at: Timestamp(purchase.created_at),
            keys: view.keys.into_iter().map(Key::from).collect(),
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewPurchase {
    item_id: Uuid,
    /// Your shop's name for the sale.
    #[schema(min_length = 1, max_length = 255)]
    order_id: String,
    #[schema(example = "ada@example.com")]
    email: String,
    #[schema(max_length = 255)]
    name: Option<String>,
    /// Each unit gets a key.
    /// `1` if absent.
    #[schema(minimum = 1, maximum = 10000)]
    quantity: Option<u32>,
    /// Only recorded. A sale at 0 gets its key.
    amount_cents: Option<u64>,
    #[schema(max_length = 16)]
    currency: Option<String>,
    /// A later order with the same subscription extends its key, and issues none.
    subscription_id: Option<String>,
    /// The end of what is paid: a time, or a date to mean through that day, UTC.
    #[schema(example = "2040-06-26")]
    paid_through: Option<String>,
    /// The id of a key to extend by the item's term, in place of issuing one.
    renews: Option<Uuid>,
}

/// Record a sale
#[utoipa::path(post, path = "/api/v1/admin/purchases", tag = "Sales",
    request_body = NewPurchase,
    responses(
        (status = 201, description = "The purchase, with its keys.", body = Purchase),
        (status = 200, body = Purchase,
            description = "This order and item were recorded before. These are the same keys."),
        (status = 409, body = ApiError,
            description = "An imported key has this order id under another address, or the key \
                cannot be extended."),
    ),
)]
pub(crate) async fn record_purchase(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewPurchase>,
) -> Reply {
    let mut order = Order::new(body.order_id);
    order.email = Some(body.email);
    order.name = body.name;
    assign(&mut order.quantity, body.quantity);
    order.amount_cents = body.amount_cents;
    order.currency = body.currency;
    order.subscription_id = body.subscription_id;
    order.renews = body.renews.map(Into::into);
    if let Some(text) = &body.paid_through {
        order.paid_through = Some(time::parse_end("paid_through", text)?);
    }

    let sale = purchase::record(&cx, actor, body.item_id.into(), order).await??;

    let mut response = if sale.is_new {
        HttpResponse::Created()
    } else {
        HttpResponse::Ok()
    };
    Ok(response.json(Purchase::from(sale.view)))
}

/// List purchases
#[utoipa::path(get, path = "/api/v1/admin/purchases", tag = "Sales",
    params(ProjectQuery),
    responses((status = 200, description = "A page of purchases.", body = inline(List<Purchase>))),
)]
pub(crate) async fn list_purchases(
    cx: Cx,
    Caller(actor): Caller,
    query: Query<ProjectQuery>,
) -> Reply {
    let project = query.project_id.map(Into::into);
    let page = purchase::list(&cx, actor, project, query.page()?).await??;
    Ok(List::<Purchase>::reply(page))
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewRefund {
    item_id: Uuid,
    #[schema(min_length = 1, max_length = 255)]
    order_id: String,
}

#[derive(Serialize, ToSchema)]
struct Refund {
    item_id: Uuid,
    order_id: String,
    /// The order's keys, all revoked. Empty if the purchase has yet to arrive.
    keys: Vec<Key>,
}

/// Record a refund
///
/// Revokes the order's keys. A refund that comes before its purchase is remembered.
#[utoipa::path(post, path = "/api/v1/admin/purchases/refund", tag = "Sales",
    request_body = NewRefund,
    responses((status = 200, description = "The refund.", body = Refund)),
)]
pub(crate) async fn refund_purchase(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewRefund>,
) -> Reply {
    let keys = purchase::refund(&cx, actor, body.item_id.into(), body.order_id.clone()).await??;
    let keys = keys.into_iter().map(Key::from).collect();

    Ok(HttpResponse::Ok().json(Refund {
        item_id: body.item_id,
        order_id: body.order_id,
        keys,
    }))
}
