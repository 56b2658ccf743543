//! Paid sales that wait for the seller.

use domain::catalog::{Item, ProjectId};
use domain::license::{self, LicenseFilter, LicenseId, SearchText};
use domain::purchase::{self, Lack, Settlement, UnmatchedSale, UnmatchedSaleId};
use domain::{Invalid, PageRequest, Rejection};
use maud::{Markup, html};

use super::choices::item_choices;
use super::frame::asked_page;
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{badge, card, confirmed, day, moment, notice, table};

const TITLE: &str = "Unmatched sales";

pub(crate) async fn list(visit: Visit, query: Form) -> Reply {
    let page =
        purchase::list_unmatched(&visit.cx, visit.actor(), None, asked_page(&query)?).await??;

    let content = html! {
        section.card { (sales_table(&visit, &page.entries)) (visit.pager(&page)) }
        p.muted {
            "The audit log has " a href="/admin/events?type=purchase.unmatched" { "earlier ones" } " too."
        }
    };
    Ok(visit.page(TITLE, html! {}, content))
}

/// A project's newest ones, if it has any.
pub(super) async fn section(visit: &Visit, project: ProjectId) -> Result<Markup, ApiError> {
    let newest = PageRequest::new(Some(10), None)?;
    let page = purchase::list_unmatched(&visit.cx, visit.actor(), Some(project), newest).await??;

    Ok(html! {
        @if !page.entries.is_empty() {
            section.card {
                div.head { h2 { (TITLE) } a href="/admin/unmatched" { "See all" } }
                (sales_table(visit, &page.entries))
            }
        }
    })
}

fn shop_title<'a>(visit: &Visit, sale: &'a UnmatchedSale) -> &'a str {
    let mut shops = visit.cx.shop_profiles();
    shops
        .find(|shop| shop.name == sale.shop)
        .map_or(&sale.shop, |shop| shop.title)
}

fn sales_table(visit: &Visit, sales: &[UnmatchedSale]) -> Markup {
    let headings = ["Buyer", "Shop", "Needs", "Paid", ""];

    table(&headings, sales, "Every sale has its key.", |sale| {
        html! {
            td {
                (sale.order.email.as_deref().unwrap_or("No address"))
                @if sale.order.is_test { " " (badge("", "test")) }
            }
            td { (shop_title(visit, sale)) }
            td { @match sale.lack {
                Lack::Address => "An address",
                Lack::Plan(_) => "An item for its new plan",
            Lack::Key => "A key",
                _ => "An item",
            } }
            td.muted { (day(sale.created_at)) }
            td { a.button.quiet href={ "/admin/unmatched/" (sale.id) } {
                @if visit.manages_keys() { "Settle" } @else { "See" }
            } }
        }
    })
}

pub(crate) async fn show(
    visit: Visit,
    PathId(id): PathId<UnmatchedSaleId>,
    mut form: Form,
) -> Reply {
    let sale = purchase::get_unmatched(&visit.cx, visit.actor(), id).await??;
    let items = visit.items_of(sale.project_id).await?;
    if !form.has("item_id") {
        form = form.with_some("item_id", sale.line.named_item.as_ref());
    }

    let content = html! {
        (notice("warn", explanation(&sale)))
        div.columns {
            (card("Sale", details(&visit, &sale)))
            @if visit.manages_keys() { (card("Settle it", forms(&sale, &items, &form))) }
        }
    };
    Ok(visit.form_page(&form, "Unmatched sale", html! {}, content))
}

fn explanation(sale: &UnmatchedSale) -> Markup {
    html! { @match sale.lack {
        Lack::Address => {
            "This sale has its keys, but the shop has not told the buyer's address. Look it up \
             there, and the keys will be mailed to it."
        }
        Lack::Plan(key) => {
            "This subscription has changed to something that no item lists, or that several do. "
            a href={ "/admin/keys/" (key) } { "Its key" } " goes on working as it was."
        }
        Lack::Key => {
            "This is paid for, but no sale has given it a key. If the subscription is new, its sale \
             may still be on the way."
        }
        _ => {
            "No item lists what was sold, so the buyer has no key. For later sales, add it to an \
             item's shop ids."
        }
    } }
}

fn details(visit: &Visit, sale: &UnmatchedSale) -> Markup {
    let order = &sale.order;
    let optional = [
        ("Sold", &sale.line.sold_id),
        ("Named item", &sale.line.named_item),
        ("Buyer", &order.name),
        ("E-mail", &order.email),
        ("Customer", &sale.customer_id),
        ("Subscription", &order.subscription_id),
        ("Payment", &order.payment_id),
    ];

    html! {
        dl {
            dt { "Shop" }
            dd { (shop_title(visit, sale)) @if order.is_test { " " (badge("", "test")) } }
            dt { "Order" } dd { (order.order_id) }
            @for (name, value) in optional {
                @if let Some(value) = value { dt { (name) } dd { (value) } }
            }
            dt { "Quantity" } dd { (sale.line.quantity) }
            dt { "Received" } dd { (moment(sale.created_at)) }
        }
    }
}

fn forms(sale: &UnmatchedSale, items: &[Item], form: &Form) -> Markup {
    let path = format!("/admin/unmatched/{}", sale.id);

    html! {
        form.stack method="post" action=(path) {
            @if sale.lack == Lack::Address {
                (form.field("email", "Buyer's e-mail address").required())
                div { button { "Send the keys" } }
            } @else {
                (form.field("item_id", "It is for").choice(item_choices(items)))
                div { button { "Give it this item" } }
            }
        }
        @if matches!(sale.lack, Lack::Item | Lack::Key) {
            details open[form.has("key")] {
                summary { "I have issued a key by hand" }
                form.stack method="post" action=(path) {
                    (form.field("key", "That key").required().hint("Refunds and renewals will then reach it."))
                    div { button { "Make it this sale's key" } }
                }
            }
        }
        (confirmed(
            "Dismiss",
            &format!("{path}/dismiss"),
            "It leaves this list, and nothing is issued, moved or sent for it.",
            "Dismiss this sale",
        ))
    }
}

pub(crate) async fn settle(visit: Visit, PathId(id): PathId<UnmatchedSaleId>, form: Form) -> Reply {
    let settled = match settlement(&visit, &form).await? {
        Ok(settlement) => {
            purchase::settle_unmatched(&visit.cx, visit.actor(), id, settlement).await?
        }
        Err(invalid) => Err(Rejection::from(invalid)),
    };

    match settled.as_deref() {
        Ok([first, ..]) => Ok(go_to(format!("/admin/keys/{}?saved", first.license.id))),
        Ok([]) => Ok(go_to("/admin/unmatched?saved")),
        Err(rejection) => show(visit, PathId(id), form.refused(rejection.clone())?).await,
    }
}

async fn settlement(visit: &Visit, form: &Form) -> Result<Result<Settlement, Invalid>, ApiError> {
    if form.has("email") {
        return Ok(Ok(Settlement::Address(
            form.text("email").unwrap_or_default(),
        )));
    }
    if !form.has("key") {
        return Ok(form.required_choice("item_id").map(Settlement::Item));
    }

    let found = find_key(visit, form.raw("key")).await?;
    Ok(found
        .map(Settlement::Key)
        .ok_or(Invalid::new("key", "is no key on this server")))
}

async fn find_key(visit: &Visit, typed: &str) -> Result<Option<LicenseId>, ApiError> {
    let Ok(Some(text)) = SearchText::parse(typed) else {
        return Ok(None);
    };
    let digest = text.key;

    let mut filter = LicenseFilter::default();
    filter.text = Some(text);
    let found = license::list(&visit.cx, visit.actor(), filter, PageRequest::default()).await??;

    let mut licenses = found.entries.into_iter().map(|view| view.license);
    Ok(licenses
        .find(|it| it.key.digest() == digest)
        .map(|it| it.id))
}

pub(crate) async fn dismiss(visit: Visit, PathId(id): PathId<UnmatchedSaleId>) -> Reply {
    purchase::dismiss_unmatched(&visit.cx, visit.actor(), id).await??;
    Ok(go_to("/admin/unmatched?saved"))
}
