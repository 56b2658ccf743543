//! What is left to do before a seller goes live.

use domain::access;
use domain::catalog::Project;
use domain::overview::Overview;
use maud::{Markup, html};

use super::visit::Visit;
use crate::HttpSettings;
use crate::error::ApiError;
use crate::pages::widgets::badge;

/// A seller who has no shop is live too, once this many machines have come.
const ACTIVATIONS_OF_A_LIVE_SELLER: u64 = 25;

pub(super) async fn section(visit: &Visit, overview: &Overview) -> Result<Markup, ApiError> {
    let is_live = overview.sales > 0 || overview.activations >= ACTIVATIONS_OF_A_LIVE_SELLER;
    if is_live || !visit.is_admin() {
        return Ok(html! {});
    }

    let projects = visit.projects().await?;
    let has_shop = |project: &Project| {
        visit
            .cx
            .shop_profiles()
            .any(|shop| project.settings.shop_secret(shop.name).is_some())
    };
    let settings = HttpSettings::of(&visit.request);

    // A server that was put together without second factors has none to turn on.
    let codes = access::recovery_codes_left(&visit.cx, visit.actor(), visit.user.email.clone());
    let has_second_factor = matches!(codes.await, Ok(Ok(Some(_))));

    let first_key = if overview.keys == 0 {
        "/admin/keys/new"
    } else {
        "/admin/keys"
    };
    let shops = match projects.as_slice() {
        [only] => format!("/admin/projects/{}#shops", only.id),
        _ => "/admin/projects".to_owned(),
    };

    let steps = [
        (
            overview.activations > 0,
            html! {
                a href=(first_key) { "Activate a key" } ". Its page has a command that does it."
            },
        ),
        (
            visit.cx.sends_mail(),
            html! {
                "Set up mail, with " code { "KEYSTILE_SMTP_URL" } ", " code { "KEYSTILE_MAIL_FROM" } " and "
                code { "KEYSTILE_PUBLIC_URL" } "."
            },
        ),
        (
            projects.iter().any(has_shop),
            html! { a href=(shops) { "Connect a shop" } ", and make a test sale." },
        ),
        (
            settings.is_some_and(|it| it.makes_backups),
            html! {
                "Turn on daily backups, with " code { "KEYSTILE_BACKUP_DIR" } "."
            },
        ),
        (
            has_second_factor,
            html! { a href="/admin/team/second-factor" { "Add a second factor" } " to your account." },
        ),
    ];

    let done = steps.iter().filter(|(is_done, _)| *is_done).count();
    Ok(html! {
        @if done < steps.len() {
            section.card {
                div.head { h2 { "Before you go live" } span.muted { (done) " of " (steps.len()) } }
                ul.steps {
                    @for (is_done, text) in &steps {
                        li {
                            (if *is_done { badge("good", "done") } else { badge("", "to do") })
                            span.muted[*is_done] { (text) }
                        }
                    }
                }
            }
        }
    })
}
