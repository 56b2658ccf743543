//! One project's page.

use domain::catalog::{self, ProjectId};
use domain::{PageRequest, outbox, signing};
use maud::html;

use super::projects::settings_fields;
use super::visit::Visit;
use super::{shops, signing_keys, unmatched};
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::widgets::{action, card, confirmed, copyable, switch_badge, table};

pub(crate) async fn show(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    page(&visit, id, Form::default()).await
}

pub(super) async fn page(visit: &Visit, id: ProjectId, mut form: Form) -> Reply {
    let project = catalog::get_project(&visit.cx, visit.actor(), id).await??;
    let keyring = signing::list_signing_keys(&visit.cx, visit.actor(), id).await??;
    let first_page = PageRequest::default();
    let webhooks = outbox::list_webhooks(&visit.cx, visit.actor(), Some(id), first_page).await??;
    let webhooks = webhooks.entries;

    if !form.has("name") {
        let settings = &project.settings;
        form = form
            .with("name", &settings.name)
            .with_flag("verification_enabled", settings.verification_enabled);
    }

    let shops = shops::section(visit, &project, &form).await?;
    let unmatched = unmatched::section(visit, id).await?;

    let path = format!("/admin/projects/{id}");
    let headings = ["URL", "State"];
    let if_empty = "Add a webhook to have this project's events sent to your own server.";
    let content = html! {
        (unmatched)
        (card("Settings", html! {
            form method="post" action=(path) { fieldset.stack disabled[!visit.is_admin()] {
                (settings_fields(&form))
                @if visit.is_admin() { div { button { "Save" } } }
            } }
            div.field { small { "Project id" } (copyable("the project's id", &id.to_string())) }
        }))
        section.card {
            div.head {
                h2 { "Signing keys" }
                @if visit.is_admin() { (action(&format!("{path}/signing-keys"), "Add a key")) }
            }
            p.muted {
                "Build a public key into your app, and have the app send its id as "
                code { "kid" }
                ". You can then rotate keys without breaking it."
            }
            @for entry in &keyring { (signing_keys::entry(visit, &path, entry)) }
        }
        (shops)
        section.card {
            div.head {
                h2 { "Webhooks" }
                @if visit.is_admin() {
                    a.button.quiet href={ (path) "/webhooks" } { "Add a webhook" }
                }
            }
            (table(&headings, &webhooks, if_empty, |webhook| html! {
                td { a href={ "/admin/webhooks/" (webhook.id) } { (webhook.settings.url) } }
                td { (switch_badge("sending", webhook.settings.enabled)) }
            }))
        }
        @if visit.is_admin() && visit.actor().require_all_projects().is_ok() {
            section.card {
                (confirmed(
                    "Delete",
                    &format!("{path}/delete"),
                    "This is final. Its items, test keys, sales, signing keys, webhooks and tokens go \
                     with it. A project that has any other key stays.",
                    "Delete this project",
                ))
            }
        }
    };
    let buttons = html! {
        @if visit.is_admin() { a.button.quiet href={ (path) "/brand" } { "Buyers' pages and mail" } }
    };
    Ok(visit.form_page(&form, &project.settings.name, buttons, content))
}
