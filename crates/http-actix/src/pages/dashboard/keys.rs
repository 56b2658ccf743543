//! Finding keys.

use domain::Page;
use domain::catalog::Item;
use domain::license::{self, LicenseSettings, LicenseView, Status};
use maud::{Markup, html};

use super::choices::item_name;
use super::frame::asked_page;
use super::visit::Visit;
use super::{key_filter, unmatched};
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::plain_terms;
use crate::pages::widgets::{badge, seats, status_badge, table};
use crate::transfer;

pub(crate) async fn list(visit: Visit, mut query: Form) -> Reply {
    let found = match key_filter::parse(&query) {
        Ok(filter) => license::list(&visit.cx, visit.actor(), filter, asked_page(&query)?).await?,
        Err(invalid) => Err(invalid.into()),
    };
    let page = match found {
        Ok(page) => page,
        Err(rejection) => {
            query = query.refused(rejection)?;
            Page {
                entries: Vec::new(),
                next_cursor: None,
            }
        }
    };
    let items = visit.all_items().await?;
    let unmatched = unmatched::found(&visit, query.raw("q")).await?;

    let if_empty = if key_filter::is_empty(&query) {
        "There are no keys yet. Issue some, import them on an item's page, or connect a shop on a \
         project's."
    } else {
        "No key matches. Search for a key or its last four characters, the start of a name or an \
         address, @domain, or a whole order, payment or subscription id."
    };

    let filters = key_filter::query(&query);
    let may_download = visit.is_admin() || (visit.manages_keys() && query.flag("batch"));
    let buttons = html! {
        @if !page.entries.is_empty() {
            @if may_download { a.button.quiet href={ "/admin/keys/export.csv?" (filters) } { "Download" } }
            @if visit.manages_keys() { a.button.quiet href={ "/admin/keys/bulk?" (filters) } { "Change all" } }
        }
        @if visit.manages_keys() { a.button href="/admin/keys/new" { "Issue keys" } }
    };

    let headings = ["Key", "Buyer", "Item", "State", "Seats", "Expiry"];
    let content = html! {
        (filter_form(&query, &items))
        (unmatched)
        section.card {
            (table(&headings, &page.entries, if_empty, |view| cells(view, &items)))
            (visit.pager(&page))
        }
    };
    Ok(visit.form_page(&query, "Keys", buttons, content))
}

fn filter_form(query: &Form, items: &[Item]) -> Markup {
    let mut item_choices = vec![(String::new(), "All items")];
    for item in items {
        let id = item.id.to_string();
        if !item.settings.archived || id == query.raw("item_id") {
            item_choices.push((id, &item.settings.name));
        }
    }
    let statuses = Status::ALL
        .iter()
        .map(|status| (status.as_str(), status.as_str()));

    html! {
        form.filters {
            (query.field("item_id", "Item").choice(item_choices))
            (query.field("status", "State").choice([("", "Any")].into_iter().chain(statuses)))
            (query.field("batch", "Batch"))
            (query.field("expires_before", "Expires before").date())
            @for name in ["q", "project_id"] { @if query.flag(name) { (query.hidden(name)) } }
            button.quiet { "Filter" }
        }
    }
}

fn cells(view: &LicenseView, items: &[Item]) -> Markup {
    let license = &view.license;
    let terms = license.terms();

    html! {
        td { (key_link(view)) }
        td { (buyer(&license.settings)) }
        td.muted { bdi { (item_name(items, license.item_id)) } }
        td.whole {
            (status_badge(view.status))
            @if terms.trial { " " (badge("", "trial")) }
            @if terms.test { " " (badge("", "test")) }
        }
        td.whole { (seats(license.activation_count, terms.max_activations)) }
        td.muted.whole { (plain_terms::expiry(terms)) }
    }
}

/// A long key is cut short, and never wrapped.
pub(super) fn key_link(view: &LicenseView) -> Markup {
    html! { a.mono.key href={ "/admin/keys/" (view.license.id) } { (view.license.key.expose()) } }
}

fn buyer(settings: &LicenseSettings) -> Markup {
    person(settings.name.as_deref(), settings.email.as_deref())
}

/// A name over its address, for a table's cell.
pub(super) fn person(name: Option<&str>, email: Option<&str>) -> Markup {
    html! {
        @if let Some(first) = name.or(email) { div.short { bdi { (first) } } }
        @if let Some(email) = name.and(email) { small.short { bdi { (email) } } }
    }
}

pub(crate) async fn download(visit: Visit, query: Form) -> Reply {
    transfer::export_matching(&visit.cx, visit.actor(), key_filter::parse(&query)?).await
}
