//! One route behind each guard.

use actix_web::HttpResponse;
use actix_web::http::Method;
use domain::Invalid;
use http_actix::{AdminJson, Caller, Cx, Form, PathId, PublicJson, Reply, Routes, Visit};
use maud::html;
use serde::{Deserialize, Serialize};
use utoipa::{OpenApi, ToSchema};
use uuid::Uuid;

use crate::use_cases;

const PAGE: &str = "/admin/ext/resellers";

#[derive(OpenApi)]
#[openapi(paths(add_reseller, order_keys))]
struct Description;

pub(crate) fn routes() -> Routes {
    Routes::new()
        .admin(Method::POST, "/api/v1/admin/ext/resellers", add_reseller)
        .public(Method::POST, "/api/v1/ext/orders", order_keys)
        .page(Method::GET, PAGE, resellers_page)
        .page(Method::POST, "/admin/ext/resellers/{id}/credit", credit)
        .section(PAGE, "Resellers")
        .described_by(Description::openapi())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewReseller {
    name: String,
    item_id: Uuid,
    balance: u32,
}

#[derive(Serialize, ToSchema)]
struct ResellerSecret {
    secret: String,
}

/// Add a reseller
#[utoipa::path(post, path = "/api/v1/admin/ext/resellers", tag = "Resellers",
    request_body = NewReseller,
    responses((status = 201, description = "Their secret.", body = ResellerSecret)),
)]
async fn add_reseller(
    cx: Cx,
    Caller(actor): Caller,
    AdminJson(body): AdminJson<NewReseller>,
) -> Reply {
    let secret = use_cases::add(&cx, actor, body.name, body.item_id.into(), body.balance).await??;

    let secret = secret.expose().to_owned();
    Ok(HttpResponse::Created().json(ResellerSecret { secret }))
}

#[derive(Deserialize, ToSchema)]
struct ResellerOrder {
    secret: String,
    count: u32,
    email: Option<String>,
}

/// Spend a balance on keys
#[utoipa::path(post, path = "/api/v1/ext/orders", tag = "Resellers",
    request_body = ResellerOrder,
    responses(
        (status = 201, description = "The keys.", body = Vec<String>),
        (status = 404, description = "No reseller has this secret."),
        (status = 409, description = "The balance is too low, or the item has keys off."),
        (status = 422, description = "The count or the address is bad."),
    ),
)]
async fn order_keys(cx: Cx, PublicJson(body): PublicJson<ResellerOrder>) -> Reply {
    let issued = use_cases::order(&cx, body.secret.into(), body.count, body.email).await??;

    let keys: Vec<_> = issued
        .iter()
        .map(|view| view.license.key.expose())
        .collect();
    Ok(HttpResponse::Created().json(keys))
}

async fn resellers_page(visit: Visit) -> Reply {
    let resellers = use_cases::list(visit.context(), visit.actor()).await??;

    let content = html! {
        @for reseller in resellers {
            form.card method="post" action={ (PAGE) "/" (reseller.id) "/credit" } {
                h2 { (reseller.name) ": " (reseller.balance) " keys left" }
                label.field { "Keys to add" input name="keys" inputmode="numeric" required; }
                div { button { "Add" } }
            }
        }
    };
    Ok(visit.page("Resellers", html! {}, content))
}

async fn credit(visit: Visit, PathId(id): PathId<Uuid>, form: Form) -> Reply {
    let keys = form
        .number("keys")?
        .ok_or(Invalid::new("keys", "must not be blank"))?;
    use_cases::credit(visit.context(), visit.actor(), id, keys).await??;

    Ok(HttpResponse::SeeOther()
        .insert_header(("Location", PAGE))
        .finish())
}
