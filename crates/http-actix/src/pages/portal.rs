//! The buyer's page. The key travels only in the bodies of forms, never in a URL.

use actix_web::http::StatusCode;
use domain::activation::{self, Activation, Holding, Refusal};
use domain::license::PresentedKey;
use domain::{Context, Invalid, PageRequest, outbox, release};
use maud::{Markup, html};

use super::brand::Branding;
use super::form::Form;
use super::layout::respond;
use super::widgets::{card, notice, seats, status_badge};
use super::{downloads, machines, plain_terms};
use crate::deadline::with_deadline;
use crate::error::Reply;
use crate::extract::Cx;

pub(crate) async fn key_form(cx: Cx, query: Form) -> Reply {
    key_form_page(&cx, &only_project(&query), html! {}).await
}

fn only_project(form: &Form) -> Form {
    Form::default().with("project", form.raw("project"))
}

async fn key_form_page(cx: &Context, form: &Form, news: Markup) -> Reply {
    let branding = Branding::named_by(cx, form).await?;

    let content = html! {
        p.muted { "See the machines that use your key, and free a seat for a new one." }
        (news)
        form.card method="post" action="/portal" {
            (branding.hidden_field())
            (form.field("key", "License key").required())
            div { button { "Show my license" } }
        }
        @if cx.sends_mail() {
            details open[form.has("email")] {
                summary { "I lost my key" }
                form.card method="post" action="/portal/recover" {
                    (branding.hidden_field())
                    (form.field("email", "The address that you bought it with")
                        .email()
                        .required())
                    div { button { "Mail me my keys" } }
                }
            }
        }
    };
    Ok(respond(
        form.status(),
        branding.page("Manage your license", content),
    ))
}

pub(crate) async fn recover(cx: Cx, form: Form) -> Reply {
    let recovered = with_deadline(outbox::recover_keys(&cx, form.raw("email"))).await?;
    if let Err(rejection) = recovered {
        return key_form_page(&cx, &form.refused(rejection)?, html! {}).await;
    }

    let answer = "If that address has keys, they are on their way. They are sent at most \
        once an hour.";
    key_form_page(&cx, &only_project(&form), notice("good", answer)).await
}

pub(crate) async fn show(cx: Cx, form: Form) -> Reply {
    license_page(&cx, form, html! {}).await
}

pub(crate) async fn free_seat(cx: Cx, form: Form) -> Reply {
    let key = PresentedKey::new(form.raw("key"))?;
    let seat = form.required_choice("seat")?;

    let freed = with_deadline(activation::free_own_seat(&cx, key, seat)).await?;

    match freed {
        Ok(()) => {}
        // As after a second click, which is nothing to be alarmed about.
        Err(Refusal::ActivationNotFound) => {
            let news = notice("", "That machine holds no seat of this key any more.");
            let mut page = license_page(&cx, form, news).await?;
            *page.status_mut() = StatusCode::CONFLICT;
            return Ok(page);
        }
        Err(refusal) => {
            let form = form.failed(StatusCode::CONFLICT, refusal);
            return license_page(&cx, form, html! {}).await;
        }
    }

    let news = notice("good", "The seat is free for another machine.");
    license_page(&cx, form, news).await
}

pub(crate) async fn offline_token(cx: Cx, form: Form) -> Reply {
    let request = match machines::offline_request(&form) {
        Ok(request) => request,
        Err(invalid) => return license_page(&cx, form.refused(invalid)?, html! {}).await,
    };
    let key = PresentedKey::new(form.raw("key"))?;

    let signed = activation::own_offline_token(&cx, key, request);
    match with_deadline(signed).await? {
        Ok(token) => Ok(machines::download(token)),
        Err(refusal) => {
            let form = form.failed(StatusCode::CONFLICT, refusal);
            license_page(&cx, form, html! {}).await
        }
    }
}

async fn license_page(cx: &Context, form: Form, news: Markup) -> Reply {
    let page = PageRequest::new(None, form.choice("cursor")?)?;
    let key = match PresentedKey::new(form.raw("key")) {
        Ok(key) => key,
        Err(invalid) => return key_form_page(cx, &form.refused(invalid)?, html! {}).await,
    };

    let found = with_deadline(activation::holding(cx, key, page)).await?;
    let holding = match found {
        Ok(holding) => holding,
        Err(refusal) => {
            let invalid = Invalid::new("key", refusal.to_string());
            return key_form_page(cx, &form.refused(invalid)?, html! {}).await;
        }
    };

    let downloads = match with_deadline(release::buyers_downloads(cx, key)).await? {
        Ok(found) => downloads::section(&found),
        Err(_) => html! {},
    };

    let branding = Branding::of(cx, Some(holding.project_id)).await?;
    let content = html! {
        (news)
        (form.problem_notice())
        (license(&holding, downloads, &form))
        p { a href=(branding.portal_path()) { "Enter another key" } }
    };
    let page = branding.page(&holding.item_name, content);
    Ok(respond(form.status(), page))
}

fn license(holding: &Holding, downloads: Markup, form: &Form) -> Markup {
    let free_button = |seat: &Activation| {
        html! {
            @if !seat.is_locked(holding.at) {
                form method="post" action="/portal/free" {
                    (form.hidden("key")) button.quiet name="seat" value=(seat.id) { "Free seat" }
                }
            }
        }
    };
    let in_use = seats(holding.seats_in_use, holding.terms.max_activations);

    html! {
        section.card {
            div.head { h2 { "Your license" } (status_badge(holding.status)) }
            (plain_terms::of_key(&holding.terms))
        }
        (downloads)
        (card(&format!("Machines: {in_use}"), html! {
            (machines::list(&holding.seats.entries, holding.at, free_button))
            @if let Some(cursor) = holding.seats.next_cursor {
                form method="post" action="/portal" {
                    (form.hidden("key"))
                    button.quiet name="cursor" value=(cursor) { "Older machines" }
                }
            }
        }))
        @if holding.terms.offline_days.is_some() {
            details open[form.has("machine_fingerprint")] {
                summary { "Activate a machine that has no network" }
                form.card method="post" action="/portal/offline-token" {
                    (form.hidden("key")) (machines::offline_fields(form))
                }
            }
        }
    }
}
