//! The page where Stripe's success redirect lands.

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue};
use domain::catalog::ProjectId;
use domain::license::LicenseKey;
use domain::purchase::{self, Claim};
use domain::{Fault, Rejection};
use maud::{Markup, html};
use serde::Deserialize;

use super::brand::Branding;
use super::layout::{respond, show};
use super::widgets::copyable;
use crate::deadline::with_deadline;
use crate::error::Reply;
use crate::extract::{Cx, PathId, Query};

/// The page reloads itself this often, three seconds apart, and then leaves it to the buyer.
const RELOADS: u32 = 40;

#[derive(Deserialize)]
pub(crate) struct ClaimQuery {
    #[serde(default)]
    checkout: String,
    #[serde(default)]
    tries: u32,
}

pub(crate) async fn claim(
    cx: Cx,
    PathId(project): PathId<ProjectId>,
    query: Query<ClaimQuery>,
) -> Reply {
    let branding = Branding::of(&cx, Some(project)).await?;
    let claim = match with_deadline(purchase::claim(&cx, project, query.checkout.clone())).await? {
        Ok(claim) => claim,
        Err(Rejection::Invalid(_)) => {
            let page = branding.page("This link lacks its checkout", where_else(&branding));
            return Ok(respond(StatusCode::UNPROCESSABLE_ENTITY, page));
        }
        Err(rejection) => return Err(rejection.into()),
    };

    match claim {
        Claim::Keys { item, keys } => Ok(thank_you(&branding, keys_card(&item, &keys))),
        Claim::Bundle(items) => Ok(thank_you(
            &branding,
            html! {
                @for claimed in &items { (keys_card(&claimed.item, &claimed.keys)) }
            },
        )),
        Claim::Failed => {
            let content = html! {
                p {
                    "Your bank did not complete it, so there is no key for this order. You can \
                     order again and pay in another way."
                }
            };
            Ok(show(branding.page("Your payment failed", content)))
        }
        Claim::NoKey { item } => {
            let content = html! { p { strong { bdi { (item) } } " needs no license key." } };
            Ok(show(branding.page("Thank you for your purchase", content)))
        }
        Claim::Unmatched => {
            let content = html! {
                p {
                    "We could not tell which product it is for. The seller can see it; please \
                     write to them for your key."
                }
            };
            Ok(show(branding.page("Your payment has arrived", content)))
        }
        Claim::Unknown => waiting(&branding, &query, false),
        Claim::Clearing => waiting(&branding, &query, true),
        _ => {
            let page = branding.page("This link no longer shows a key", where_else(&branding));
            Ok(respond(StatusCode::GONE, page))
        }
    }
}

fn where_else(branding: &Branding) -> Markup {
    html! {
        p { "Look for the key in your mail, or " a href=(branding.portal_path()) { "go to the license page" } "." }
    }
}

fn keys_card(item: &str, keys: &[LicenseKey]) -> Markup {
    html! {
        section.card {
            p { "Here is your license key for " strong { bdi { (item) } } "." }
            @for key in keys { (copyable("the key", key.expose())) }
            p.muted { "Keep it somewhere safe: this page shows it for 24 hours only." }
        }
    }
}

fn thank_you(branding: &Branding, cards: Markup) -> HttpResponse {
    let content = html! { (cards) p { a href=(branding.portal_path()) { "See your machines or free a seat" } } };
    show(branding.page("Thank you for your purchase", content))
}

fn waiting(branding: &Branding, query: &ClaimQuery, is_clearing: bool) -> Reply {
    let link = |tries: u32| {
        let pairs = [
            ("checkout", query.checkout.clone()),
            ("tries", tries.to_string()),
        ];
        let encoded = serde_urlencoded::to_string(pairs).unwrap_or_default();
        format!("?{encoded}")
    };
    let will_reload = query.tries < RELOADS;

    let content = html! {
        @if is_clearing {
            p role="status" {
                "Your bank has yet to confirm it, which can take days. Keep this link: your key \
                 will be here then."
            }
        } @else if will_reload {
            p role="status" {
                "This usually takes a few seconds. Your key will appear here by itself."
            }
        } @else {
            p {
                "Some ways of paying take days to clear. Keep this link, and come back once \
                 yours has."
            }
        }
        p { a href=(link(0)) { "Check again" } }
    };
    let mut response = show(branding.page("Waiting for your payment", content));

    if will_reload {
        let refresh = format!("3; url={}", link(query.tries + 1));
        let refresh = HeaderValue::try_from(refresh).map_err(Fault::internal)?;
        response
            .headers_mut()
            .insert(HeaderName::from_static("refresh"), refresh);
    }
    Ok(response)
}
