//! One project: its settings, Stripe, signing keys and webhooks.

use actix_web::web;
use domain::catalog::{self, Project, ProjectId};
use domain::signing::{self, KeyringEntry};
use domain::{Invalid, PageRequest, Rejection, outbox};
use maud::{Markup, html};

use super::projects::{apply, settings_fields};
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::{PathId, path_id};
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{
    action, badge, card, confirmed, copyable, day, notice, switch_badge, table,
};

const STRIPE_EVENTS: &str = "checkout.session.completed, checkout.session.async_payment_succeeded, charge.refunded, \
    charge.dispute.created, charge.dispute.closed, invoice.paid and invoice_payment.paid";

pub(crate) async fn show(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    page(&visit, id, Form::default()).await
}

async fn page(visit: &Visit, id: ProjectId, mut form: Form) -> Reply {
    let project = catalog::get_project(&visit.cx, visit.actor(), id).await??;
    let keyring = signing::list_signing_keys(&visit.cx, visit.actor(), id).await??;
    let webhooks =
        outbox::list_webhooks(&visit.cx, visit.actor(), Some(id), PageRequest::default())
            .await??
            .entries;
    if !form.has("name") {
        form = form
            .with("name", &project.settings.name)
            .with_flag("verification_enabled", project.settings.verification_enabled);
    }
    let path = format!("/admin/projects/{id}");
    Ok(visit.form_page(&form, &project.settings.name, html! {}, html! {
        (card("Settings", html! {
            form method="post" action=(path) { fieldset.stack disabled[!visit.is_admin()] {
                (settings_fields(&form))
                @if visit.is_admin() { div { button { "Save" } } }
            } }
            div.field { small { "Project id" } (copyable("the project's id", &id.to_string())) }
        }))
        section.card {
            div.head { h2 { "Signing keys" } @if visit.is_admin() { (action(&format!("{path}/signing-keys"), "Add a key")) } }
            p.muted { "Build a public key into your app, and have the app send its id as " code { "kid" } ". You can then rotate keys without breaking it." }
            @for entry in &keyring { (signing_key(visit, &path, entry)) }
        }
        (stripe(visit, &project, &form))
        section.card {
            div.head { h2 { "Webhooks" } @if visit.is_admin() { a.button.quiet href={ (path) "/webhooks" } { "Add a webhook" } } }
            (table(&["URL", "State"], &webhooks, "Add a webhook to have this project's events sent to your own server.", |webhook| html! {
                td { a href={ "/admin/webhooks/" (webhook.id) } { (webhook.settings.url) } }
                td { (switch_badge("sending", webhook.settings.enabled)) }
            }))
        }
    }))
}

fn signing_key(visit: &Visit, project_path: &str, entry: &KeyringEntry) -> Markup {
    let path = format!("{project_path}/signing-keys/{}", entry.kid);
    html! {
        div.stack.entry {
            div.row { h3 { (entry.algorithm) } span.muted { (day(entry.created_at)) } @if entry.active { (badge("good", "default")) } }
            (copyable("the kid", &entry.kid))
            @if let Some(key) = &entry.public_key { (copyable("the public key", key.pem.trim_end())) }
            @if let Some(secret) = &entry.secret {
                details {
                    summary { "Show the secret" }
                    div.stack { (notice("warn", "Shipped in an app, this secret lets anyone make tokens.")) (copyable("the secret", secret.expose())) }
                }
            }
            @if visit.is_admin() && !entry.active {
                (confirmed("Make it the default", &format!("{path}/activate"),
                    notice("warn", "This breaks apps that embed the old key and send no kid."), "Make it the default"))
                (confirmed("Withdraw it", &format!("{path}/withdraw"),
                    notice("warn", "This is final. Apps that trust this key will get no more tokens."), "Withdraw the key"))
            }
        }
    }
}

fn stripe(visit: &Visit, project: &Project, form: &Form) -> Markup {
    let (base, id, is_on) =
        (visit.base_url(), project.id, project.settings.stripe_webhook_secret.is_some());
    let hint = if is_on {
        "One is set. Enter another to replace it."
    } else {
        "Stripe shows it with the endpoint. It starts with whsec_."
    };
    html! {
        section.card {
            div.head { h2 { "Stripe" } (switch_badge("Stripe", is_on)) }
            div.field {
                p { "Add this webhook endpoint in Stripe." }
                (copyable("the endpoint", &format!("{base}/api/v1/stripe/{id}")))
                small { "Select the events " (STRIPE_EVENTS) "." }
            }
            div.field {
                p { "After payment, send buyers here." }
                (copyable("the success URL", &format!("{base}/claim/{id}?checkout={{CHECKOUT_SESSION_ID}}")))
            }
            @if visit.is_admin() {
                form.stack method="post" action={ "/admin/projects/" (id) "/stripe" } {
                    (form.field("stripe_webhook_secret", "Signing secret").password("off").hint(hint))
                    div.row { button { "Save secret" } @if is_on { button.quiet name="off" value="on" { "Turn Stripe off" } } }
                }
            }
        }
    }
}

async fn saved<T>(visit: &Visit, id: ProjectId, form: Form, result: Result<T, Rejection>) -> Reply {
    match result {
        Ok(_) => Ok(go_to(format!("/admin/projects/{id}?saved"))),
        Err(rejection) => page(visit, id, form.refused(rejection)?).await,
    }
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<ProjectId>, form: Form) -> Reply {
    let result = catalog::update_project(&visit.cx, visit.actor(), id, apply(&form)).await?;
    saved(&visit, id, form, result).await
}

pub(crate) async fn save_stripe(visit: Visit, PathId(id): PathId<ProjectId>, form: Form) -> Reply {
    let (is_off, secret) = (form.flag("off"), form.text("stripe_webhook_secret"));
    let result = catalog::update_project(&visit.cx, visit.actor(), id, move |settings| {
        let missing = Invalid::new("stripe_webhook_secret", "must not be blank");
        settings.stripe_webhook_secret =
            if is_off { None } else { Some(secret.ok_or(missing)?.into()) };
        Ok(())
    });
    saved(&visit, id, form, result.await?).await
}

pub(crate) async fn add_signing_key(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    saved(
        &visit,
        id,
        Form::default(),
        signing::add_signing_key(&visit.cx, visit.actor(), id).await?,
    )
    .await
}

pub(crate) async fn activate_signing_key(visit: Visit, path: web::Path<(String, String)>) -> Reply {
    let id = path_id(&path.0)?;
    saved(
        &visit,
        id,
        Form::default(),
        signing::activate_signing_key(&visit.cx, visit.actor(), id, path.1.clone()).await?,
    )
    .await
}

pub(crate) async fn withdraw_signing_key(visit: Visit, path: web::Path<(String, String)>) -> Reply {
    let id = path_id(&path.0)?;
    saved(
        &visit,
        id,
        Form::default(),
        signing::withdraw_signing_key(&visit.cx, visit.actor(), id, path.1.clone()).await?,
    )
    .await
}
