//! Finding keys.

use domain::license::{self, LicenseFilter, SearchText, Status};
use maud::html;

use super::frame::asked_page;
use super::visit::Visit;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::widgets::{day, seats, status_badge, table};

pub(crate) async fn list(visit: Visit, query: Form) -> Reply {
    let mut filter = LicenseFilter::default();
    filter.text = SearchText::parse(query.raw("q"))?;
    filter.item_id = query.choice("item_id")?;
    filter.status = query.choice("status")?;

    let if_empty = if filter.text.is_some() || filter.status.is_some() {
        "No key matches. Search for a whole key, a whole order id, or the start of an e-mail \
         address."
    } else {
        "There are no keys yet. Issue some, import them on an item's page, or connect a shop on a \
         project's."
    };

    let page = license::list(&visit.cx, visit.actor(), filter, asked_page(&query)?).await??;
    let items = visit.all_items().await?;

    let headings = ["Key", "State", "Buyer", "Item", "Seats", "Issued"];
    let item_choices = items
        .iter()
        .map(|item| (item.id.to_string(), item.settings.name.as_str()));
    let statuses = Status::ALL
        .iter()
        .map(|status| (status.as_str(), status.as_str()));

    let buttons = html! {
        @if visit.manages_keys() { a.button href="/admin/keys/new" { "Issue keys" } }
    };
    let content = html! {
        form.filters role="search" {
            (query.field("q", "Key, e-mail or order id"))
            (query.field("item_id", "Item")
                .choice([(String::new(), "All items")].into_iter().chain(item_choices)))
            (query.field("status", "State").choice([("", "Any")].into_iter().chain(statuses)))
            button.quiet { "Search" }
        }
        section.card {
            (table(&headings, &page.entries, if_empty, |view| html! {
                @let license = &view.license;
                td { a.mono href={ "/admin/keys/" (license.id) } { (license.key.expose()) } }
                td { (status_badge(view.status)) }
                td {
                    @if let Some(email) = &license.settings.email { (email) }
                    @else if license.terms().trial { "Trial" }
                }
                td.muted {
                    @if let Some(item) = items.iter().find(|item| item.id == license.item_id) {
                        (item.settings.name)
                    }
                }
                td.whole { (seats(license.activation_count, license.terms().max_activations)) }
                td.muted { (day(license.created_at)) }
            }))
            (visit.pager(&page))
        }
    };
    Ok(visit.page("Keys", buttons, content))
}
