//! One key's page.

use domain::activation::{self, Activation};
use domain::event::EventFilter;
use domain::license::{self, License, LicenseId, LicenseView, Status};
use domain::{PageRequest, buyer, catalog, outbox};
use maud::{Markup, html};

use super::frame::asked_page;
use super::key_action_forms::Actions;
use super::key_filter::batch_query;
use super::visit::Visit;
use super::{events, key_buyer, mail};
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::widgets::{action, card, copyable, moment, notice, seats, status_badge};
use crate::pages::{machines, plain_terms};

/// A link must not fill in a form that one click would send.
pub(crate) async fn show(visit: Visit, PathId(id): PathId<LicenseId>, query: Form) -> Reply {
    page(
        visit,
        id,
        Form::default().with("cursor", query.raw("cursor")),
    )
    .await
}

pub(super) async fn page(visit: Visit, id: LicenseId, form: Form) -> Reply {
    let cx = &visit.cx;
    let view = license::get(cx, visit.actor(), id).await??;
    let license = &view.license;
    let item = catalog::get_item(cx, visit.actor(), license.item_id).await??;
    let held = activation::list(cx, visit.actor(), id, asked_page(&form)?).await??;
    let profile = buyer::profile(cx, visit.actor(), id).await??;
    let mails = outbox::list_mails(cx, visit.actor(), id, PageRequest::default()).await??;
    let items = visit.all_items().await?;

    let mut filter = EventFilter::default();
    filter.license_id = Some(id);
    let history = events::Lines::each(&visit, filter, PageRequest::new(Some(10), None)?).await?;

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
        @if may_act && cx.sends_mail() && license.settings.email.is_some() {
            (action(&format!("{path}/mail"), "Send the key"))
        }
        @if may_act && license.is_suspended() { (action(&format!("{path}/resume"), "Resume")) }
        @else if may_act { (action(&format!("{path}/suspend"), "Suspend")) }
        @if visit.manages_keys() { a.button.quiet href={ (path) "/edit" } { "Edit" } }
    };
    let actions = Actions {
        visit: &visit,
        license,
        profile: &profile,
        items: &items,
        form: &form,
    };

    let content = html! {
        @if view.status == Status::Suspended && license.disputed_at.is_some() {
            (notice("warn", "This key's payment is disputed."))
        }
        div.columns {
            div.stack {
                section.card {
                    (copyable("the key", license.key.expose()))
                    (details(&view, &item.settings.name))
                }
                (key_buyer::sale(&visit, license, &profile))
                @if may_act && held.entries.is_empty() && profile.sale.is_none() {
                    (card("Try it", html! {
                        p.muted {
                            "This is all that an app has to send to take a seat."
                            @if license.terms().awaits_first_use() { " Running it starts its days." }
                        }
                        (copyable("the command", &curl_line(&visit.base_url(), license)))
                    }))
                }
                (card(&format!("Machines: {in_use}"), html! {
                    (machines::list(&held.entries, cx.now(), free_button))
                    (visit.pager(&held))
                }))
                @if cx.sends_mail() || !mails.entries.is_empty() { (card("Mail", mail::log(&mails.entries))) }
                (key_buyer::others(&visit, license, &profile, &items))
            }
            div.stack {
                (card("Terms", plain_terms::of_key(license.terms())))
                @if visit.manages_keys() { (actions) }
            }
        }
        section.card {
            div.head { h2 { "History" } a href={ "/admin/events?key_id=" (id) } { "See all" } }
            (history)
        }
    };
    Ok(visit.form_page(&form, &title, buttons, content))
}

fn details(view: &LicenseView, item_name: &str) -> Markup {
    let license = &view.license;
    let settings = &license.settings;

    html! {
        dl {
            dt { "State" } dd { (status_badge(view.status)) }
            @for (name, value) in [("Buyer", &settings.name), ("E-mail", &settings.email)] {
                @if let Some(value) = value { dt { (name) } dd { bdi { (value) } } }
            }
            dt { "Item" } dd { a href={ "/admin/items/" (license.item_id) } { bdi { (item_name) } } }
            @if let Some(batch) = &license.batch {
                dt { "Batch" } dd { a href={ "/admin/keys?" (batch_query(batch)) } { bdi { (batch) } } }
            }
            dt { "Issued" } dd { (moment(license.created_at)) }
            @if let Some(metadata) = &settings.metadata {
                dt { "Metadata" } dd { code { (metadata) } }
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
