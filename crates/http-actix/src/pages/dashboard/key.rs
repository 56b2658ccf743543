//! One key's page.

use domain::activation::{self, Activation};
use domain::catalog::Item;
use domain::event::{self, EventFilter};
use domain::license::{self, License, LicenseId, Status};
use domain::{PageRequest, catalog};
use maud::{Markup, html};

use super::choices::item_choices;
use super::events;
use super::frame::asked_page;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::widgets::{
    action, card, confirmed, copyable, moment, notice, seats, status_badge,
};
use crate::pages::{machines, plain_terms};

pub(crate) async fn show(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let view = license::get(&visit.cx, visit.actor(), id).await??;
    let license = &view.license;
    let item = catalog::get_item(&visit.cx, visit.actor(), license.item_id).await??;
    let held = activation::list(&visit.cx, visit.actor(), id, asked_page(&form)?).await??;

    let mut other_items = visit.items_to_choose(Some(license.project_id)).await?;
    other_items.retain(|other| other.id != item.id && other.settings.keys_enabled);

    let mut filter = EventFilter::default();
    filter.license_id = Some(id);
    let newest = PageRequest::new(Some(10), None)?;
    let history = event::list(&visit.cx, visit.actor(), filter, newest).await??;

    let path = format!("/admin/keys/{id}");
    let title = format!("Key for {}", item.settings.name);
    let in_use = seats(license.activation_count, license.terms().max_activations);
    let may_act = visit.manages_keys() && view.status != Status::Revoked;

    let free_button = |seat: &Activation| {
        html! {
            @if visit.manages_keys() {
                (action(&format!("{path}/activations/{}/free", seat.id), "Free seat"))
            }
        }
    };
    let buttons = html! {
        @if may_act && license.is_suspended() { (action(&format!("{path}/resume"), "Resume")) }
        @else if may_act { (action(&format!("{path}/suspend"), "Suspend")) }
        @if visit.manages_keys() { a.button.quiet href={ (path) "/edit" } { "Edit" } }
    };

    let content = html! {
        @if view.status == Status::Suspended && license.disputed_at.is_some() {
            (notice("warn", "This key's payment is disputed."))
        }
        div.columns {
            div.stack {
                section.card {
                    (copyable("the key", license.key.expose()))
                    (details(license, view.status, &item.settings.name))
                }
                @if may_act && held.entries.is_empty() {
                    (card("Try it", html! {
                        p.muted { "This is all that an app has to send to take a seat." }
                        (copyable("the command", &curl_line(&visit.base_url(), license)))
                    }))
                }
                (card(&format!("Machines: {in_use}"), html! {
                    (machines::list(&held.entries, visit.cx.now(), free_button))
                    (visit.pager(&held))
                }))
            }
            div.stack {
                (card("Terms", plain_terms::of_key(license.terms())))
                @if may_act { (card("Actions", actions(license, &other_items, &path, &form))) }
            }
        }
        section.card {
            div.head { h2 { "History" } a href={ "/admin/events?key_id=" (id) } { "See all" } }
            (events::list(&history.entries, false))
        }
    };
    Ok(visit.form_page(&form, &title, buttons, content))
}

fn details(license: &License, status: Status, item_name: &str) -> Markup {
    let settings = &license.settings;
    let optional = [
        ("Buyer", &settings.name),
        ("E-mail", &settings.email),
        ("Order", &license.order_id),
        ("Subscription", &settings.subscription_id),
        ("Payment", &settings.payment_id),
    ];

    html! {
        dl {
            dt { "State" } dd { (status_badge(status)) }
            dt { "Item" } dd { a href={ "/admin/items/" (license.item_id) } { (item_name) } }
            @for (name, value) in optional {
                @if let Some(value) = value { dt { (name) } dd { (value) } }
            }
            dt { "Issued" } dd { (moment(license.created_at)) }
            @if let Some(metadata) = &settings.metadata {
                dt { "Metadata" } dd { code { (metadata) } }
            }
        }
    }
}

fn actions(license: &License, other_items: &[Item], path: &str, form: &Form) -> Markup {
    html! {
        @if license.terms().expires_at.is_some() {
            details open[form.has("days")] {
                summary { "Renew" }
                form.stack method="post" action={ (path) "/renew" } {
                    (form.field("days", "By this many days")
                        .number()
                        .hint("Added to the later of today and the expiry."))
                    (form.field("expires_at", "Or through this date").hint("Such as 2040-06-26."))
                    div { button { "Renew" } }
                }
            }
        }
        @if !other_items.is_empty() {
            details open[form.has("item_id")] {
                summary { "Move" }
                form.stack method="post" action={ (path) "/move" } {
                    (form.field("item_id", "To this item")
                        .choice(item_choices(other_items))
                        .hint("The key takes its terms, and keeps its text, machines and expiry."))
                    div { button { "Move the key" } }
                }
            }
        }
        @if license.terms().offline_days.is_some() {
            details open[form.has("machine_fingerprint")] {
                summary { "Air-gapped token" }
                form.stack method="post" action={ (path) "/offline-token" } {
                    (machines::offline_fields(form))
                }
            }
        }
        (confirmed(
            "Replace",
            &format!("{path}/rotate"),
            "The old key stops working at once. Seats and terms stay. You will need to send the \
             buyer the new key.",
            "Replace the key",
        ))
        details open[form.has("reason")] {
            summary { "Revoke" }
            form.stack method="post" action={ (path) "/revoke" } {
                (notice(
                    "warn",
                    "This is final. Nothing makes a revoked key work again. To stop it for a \
                     while, suspend it instead.",
                ))
                (form.field("reason", "Reason"))
                div { button.danger { "Revoke for good" } }
            }
        }
    }
}

fn curl_line(base_url: &str, license: &License) -> String {
    let quoted = |text: String| format!("'{}'", text.replace('\'', r"'\''"));
    let body = serde_json::json!({"key": license.key.expose(), "machine_id": "my-machine"});

    let url = quoted(format!("{base_url}/api/v1/keys/validate"));
    let data = quoted(body.to_string());
    format!("curl {url} -d {data}")
}
