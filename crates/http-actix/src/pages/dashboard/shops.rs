//! The part of a project's page that connects it to shops.

use actix_web::web;
use domain::catalog::{self, Project, ProjectId};
use domain::purchase::{self, LoggedNotice, STRIPE, ShopProfile};
use domain::{Invalid, Rejection, Secret};
use maud::{Markup, html};

use super::project_actions::saved;
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::extract::{PathId, path_id};
use crate::pages::form::Form;
use crate::pages::widgets::{badge, confirmed, copyable, moment, notice, sentence};

impl Visit {
    /// What people call the shop with this name.
    pub(super) fn shop_title<'a>(&self, name: &'a str) -> &'a str {
        find_shop(self, name).map_or(name, |shop| shop.title)
    }
}

pub(super) async fn section(
    visit: &Visit,
    project: &Project,
    form: &Form,
) -> Result<Markup, ApiError> {
    let notices = purchase::last_notices(&visit.cx, visit.actor(), project.id).await??;

    Ok(html! {
        section.card #shops {
            h2 { "Shops" }
            p.muted {
                "Connect a shop, and list what sells each item among that item's shop ids. Keys \
                 then follow its sales, renewals and refunds."
            }
            @for shop in visit.cx.shop_profiles() { (entry(visit, project, &shop, &notices, form)) }
        }
    })
}

fn entry(
    visit: &Visit,
    project: &Project,
    shop: &ShopProfile,
    notices: &[LoggedNotice],
    form: &Form,
) -> Markup {
    let is_on = project.settings.shop_secret(shop.name).is_some();
    let last = |is_accepted| {
        notices
            .iter()
            .find(|it| it.shop == shop.name && it.is_accepted == is_accepted)
    };

    html! {
        details.entry open[is_on || form.has(&shop.secret_name())] {
            summary { (shop.title) " " (if is_on { badge("good", "on") } else { badge("", "off") }) }
            div.stack {
                @if is_on { (last_notices(last(true), last(false), notices)) }
                (addresses(&visit.base_url(), project.id, shop))
                @if visit.is_admin() { (secret_forms(project.id, shop, is_on, form)) }
            }
        }
    }
}

fn last_notices(
    accepted: Option<&LoggedNotice>,
    refused: Option<&LoggedNotice>,
    all: &[LoggedNotice],
) -> Markup {
    let is_failing = refused.is_some_and(|it| it.is_open_refusal(all));

    html! {
        @if is_failing { (notice("warn", "The last notice was refused. Mend its cause, and have the shop send it again.")) }
        dl {
            dt { "Last accepted" }
            dd { @match accepted {
                Some(last) => { code { (last.text) } " " span.muted { (moment(last.at)) } }
                None => "Nothing has come yet.",
            } }
            dt { "Last refused" }
            dd { @match refused {
                Some(last) => { (with_code(&sentence(&last.text))) " " span.muted { (moment(last.at)) } }
                None => "None.",
            } }
        }
    }
}

/// A cause quotes the notice's members between backticks.
fn with_code(text: &str) -> Markup {
    html! {
        @for (place, part) in text.split('`').enumerate() {
            @if place % 2 == 1 { code { (part) } } @else { (part) }
        }
    }
}

fn addresses(base_url: &str, project: ProjectId, shop: &ShopProfile) -> Markup {
    let name = shop.name;

    html! {
        div.field {
            p { "Add this webhook endpoint in " (shop.title) "." }
            (copyable(&format!("the endpoint for {}", shop.title), &format!("{base_url}/api/v1/shops/{name}/{project}")))
            }
        @if !shop.events.is_empty() {
            div.field {
                p { "Tick these events." }
                ul.names { @for event in shop.events { li { code { (event) } } } }
            }
        }
        @if name == STRIPE {
            div.field {
                p { "After payment, send buyers here." }
                (copyable("the success URL", &format!("{base_url}/claim/{project}?checkout={{CHECKOUT_SESSION_ID}}")))
            }
        }
    }
}

fn secret_forms(project: ProjectId, shop: &ShopProfile, is_on: bool, form: &Form) -> Markup {
    let path = format!("/admin/projects/{project}/shops/{}", shop.name);
    let title = shop.title;
    let hint = if is_on {
        "One is set. Enter another to replace it."
    } else {
        shop.secret_hint
    };

    html! {
        form.stack method="post" action=(path) {
            (form.field(&shop.secret_name(), &format!("{title}'s signing secret")).password("off").hint(hint))
            div { button { @if is_on { "Save secret" } @else { "Turn " (title) " on" } } }
        }
        @if is_on {
            (confirmed(
                &format!("Turn {title} off"),
                &format!("{path}/off"),
                format!(
                    "{title}'s notices will be refused. Its buyers will get no keys, and its \
                     subscribers' keys will run out. You will need the secret to turn it on again."
                ),
                &format!("Yes, turn {title} off"),
            ))
        }
    }
}

fn find_shop(visit: &Visit, name: &str) -> Result<ShopProfile, Rejection> {
    let mut shops = visit.cx.shop_profiles();
    shops
        .find(|shop| shop.name == name)
        .ok_or(Rejection::NotFound("shop"))
}

pub(crate) async fn save_secret(
    visit: Visit,
    path: web::Path<(String, String)>,
    form: Form,
) -> Reply {
    save(&visit, path_id(&path.0)?, &path.1, form).await
}

/// No page posts here. The route is that of 0.1.0, and routes are never removed.
pub(crate) async fn save_stripe_secret(
    visit: Visit,
    PathId(id): PathId<ProjectId>,
    form: Form,
) -> Reply {
    if form.flag("off") {
        return set_secret(&visit, id, STRIPE, Ok(None), form).await;
    }
    save(&visit, id, STRIPE, form).await
}

pub(crate) async fn turn_off(visit: Visit, path: web::Path<(String, String)>, form: Form) -> Reply {
    let shop = find_shop(&visit, &path.1)?;
    set_secret(&visit, path_id(&path.0)?, shop.name, Ok(None), form).await
}

async fn save(visit: &Visit, id: ProjectId, shop: &str, form: Form) -> Reply {
    let shop = find_shop(visit, shop)?;
    let secret = match form.text(&shop.secret_name()) {
        Some(text) => Ok(Some(text.into())),
        None => Err(Invalid::new("the secret", "must not be blank")),
    };

    set_secret(visit, id, shop.name, secret, form).await
}

async fn set_secret(
    visit: &Visit,
    id: ProjectId,
    shop: &'static str,
    secret: Result<Option<Secret>, Invalid>,
    form: Form,
) -> Reply {
    let updated = catalog::update_project(&visit.cx, visit.actor(), id, move |settings| {
        settings.set_shop_secret(shop, secret?);
        Ok(())
    });
    saved(visit, id, form, updated.await?).await
}
