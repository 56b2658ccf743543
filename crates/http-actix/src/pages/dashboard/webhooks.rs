//! Adding a webhook, and its deliveries.

use actix_web::{HttpResponse, web};
use domain::access::Permission;
use domain::catalog::{self, ProjectId};
use domain::outbox::{self, Delivery, DeliveryState, WebhookId};
use domain::{Secret, event};
use maud::{Markup, html};

use super::frame::asked_page;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::{PathId, path_id};
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{
    action, badge, card, confirmed, copyable, counted, moment, notice, switch_badge, table,
};

pub(crate) async fn new(visit: Visit, PathId(project): PathId<ProjectId>, form: Form) -> Reply {
    catalog::get_project(&visit.cx, visit.actor(), project).await??;
    visit.actor().require(Permission::Administer)?;

    let content = html! {
        form.card method="post" {
            (form.field("url", "URL").required())
            fieldset.stack {
                legend { "Events" }
                p.muted { "Choose none to get them all." }
                div.fields {
                    @for name in event::type_names(&visit.cx) {
                        (form.field(name, name).check())
                    }
                }
            }
            div { button { "Add webhook" } }
        }
    };
    Ok(visit.form_page(&form, "New webhook", html! {}, content))
}

pub(crate) async fn create(visit: Visit, PathId(project): PathId<ProjectId>, form: Form) -> Reply {
    let url = form.text("url").unwrap_or_default();
    let chosen: Vec<_> = event::type_names(&visit.cx)
        .into_iter()
        .filter(|name| form.flag(name))
        .map(str::to_owned)
        .collect();
    let events = if chosen.is_empty() {
        None
    } else {
        Some(chosen)
    };

    let created = outbox::create_webhook_by_names(&visit.cx, visit.actor(), project, url, events);
    let (webhook, secret) = match created.await? {
        Ok(created) => created,
        Err(rejection) => return new(visit, PathId(project), form.refused(rejection)?).await,
    };

    Ok(secret_page(&visit, "Webhook added", webhook.id, &secret))
}

pub(crate) async fn rotate(visit: Visit, PathId(id): PathId<WebhookId>) -> Reply {
    let (_, secret) = outbox::rotate_webhook_secret(&visit.cx, visit.actor(), id).await??;
    Ok(secret_page(&visit, "Secret rotated", id, &secret))
}

fn secret_page(visit: &Visit, title: &str, id: WebhookId, secret: &Secret) -> HttpResponse {
    let content = html! {
        section.card {
            (notice("warn", "Copy the signing secret now. It is not shown again."))
            (copyable("the secret", secret.expose()))
            div { a.button href={ "/admin/webhooks/" (id) } { "Done" } }
        }
    };
    visit.page(title, html! {}, content)
}

pub(crate) async fn show(visit: Visit, PathId(id): PathId<WebhookId>, query: Form) -> Reply {
    let webhook = outbox::get_webhook(&visit.cx, visit.actor(), id).await??;
    let page = outbox::list_deliveries(&visit.cx, visit.actor(), id, asked_page(&query)?).await??;

    let path = format!("/admin/webhooks/{id}");
    let settings = &webhook.settings;
    let headings = ["Event", "State", "Created", ""];
    let if_empty = "Nothing has been sent yet. The next event will show here.";
    let kinds = settings.event_names().map(|names| names.join(", "));

    let buttons = html! {
        a.button.quiet href={ "/admin/projects/" (webhook.project_id) } { "Back to the project" }
        @if visit.is_admin() {
            form method="post" action=(path) {
                @if settings.enabled {
                    button.quiet { "Turn off" }
                } @else {
                    button name="enabled" value="on" { "Turn on" }
                }
            }
        }
    };

    let content = html! {
        section.card {
            dl {
                dt { "URL" } dd { (settings.url) }
                dt { "Events" } dd { (kinds.as_deref().unwrap_or("All")) }
                dt { "State" } dd { (switch_badge("sending", settings.enabled)) }
            }
            @if visit.is_admin() {
                (confirmed(
                    "Rotate the secret",
                    &format!("{path}/rotate"),
                    "You get a new secret. For 24 hours, events are signed with the old one too.",
                    "Make a new secret",
                ))
                (confirmed(
                    "Delete",
                    &format!("{path}/delete"),
                    "Deliveries that are still pending are dropped.",
                    "Delete the webhook",
                ))
            }
        }
        (card("Deliveries", html! {
            (table(&headings, &page.entries, if_empty, |delivery| html! {
                (delivery_cells(delivery))
                td {
                    @if visit.is_admin() {
                        (action(&format!("{path}/deliveries/{}/replay", delivery.id), "Replay"))
                    }
                }
            }))
            (visit.pager(&page))
        }))
    };
    Ok(visit.page("Webhook", buttons, content))
}

fn delivery_cells(delivery: &Delivery) -> Markup {
    let tone = match delivery.state {
        DeliveryState::Succeeded => "good",
        DeliveryState::Failed => "bad",
        _ => "warn",
    };

    html! {
        td { (delivery.event_type_name().unwrap_or_default()) }
        td {
            (badge(tone, delivery.state.as_str())) " " span.muted {
                (counted(delivery.attempts, "attempt"))
            }
            @if let Some(error) = &delivery.last_error {
                div.muted {
                    (error) @if let Some(due) = delivery.due_at { "; next at " (moment(due)) }
                }
            }
        }
        td.muted { (moment(delivery.created_at)) }
    }
}

pub(crate) async fn switch(visit: Visit, PathId(id): PathId<WebhookId>, form: Form) -> Reply {
    let switched = outbox::update_webhook(&visit.cx, visit.actor(), id, move |settings| {
        settings.enabled = form.flag("enabled");
        Ok(())
    });
    let webhook = switched.await??;

    Ok(go_to(format!("/admin/webhooks/{}?saved", webhook.id)))
}

pub(crate) async fn delete(visit: Visit, PathId(id): PathId<WebhookId>) -> Reply {
    let webhook = outbox::get_webhook(&visit.cx, visit.actor(), id).await??;
    let project = webhook.project_id;

    outbox::delete_webhook(&visit.cx, visit.actor(), id).await??;
    Ok(go_to(format!("/admin/projects/{project}?saved")))
}

pub(crate) async fn replay(visit: Visit, path: web::Path<(String, String)>) -> Reply {
    let id = path_id(&path.0)?;
    let delivery = path_id(&path.1)?;

    outbox::replay(&visit.cx, visit.actor(), id, delivery).await??;
    Ok(go_to(format!("/admin/webhooks/{id}")))
}
