//! Paid sales that wait for the seller.

use actix_web::http::StatusCode;
use domain::catalog::{self, Item, Project, ProjectId};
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
use crate::pages::widgets::{badge, card, confirmed, day, moment, money, notice, table};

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

/// Those that a search finds, if any. Their buyers are the likeliest to write.
pub(super) async fn found(visit: &Visit, text: &str) -> Result<Markup, ApiError> {
    let sales = purchase::search_unmatched(&visit.cx, visit.actor(), text).await??;
    Ok(html! { @if !sales.is_empty() { (card(TITLE, sales_table(visit, &sales))) } })
}

fn sales_table(visit: &Visit, sales: &[UnmatchedSale]) -> Markup {
    let headings = ["Buyer", "Sold", "Needs", "Received", ""];

    table(&headings, sales, "Every sale has its key.", |sale| {
        html! {
            td {
                (sale.order.email.as_deref().unwrap_or("No address"))
                (marks(sale))
            }
            td { @match &sale.line.sold_id {
                Some(id) => code { (id) },
                None => (visit.shop_title(&sale.shop)),
            } }
            td { @match sale.lack {
                Lack::Address => "Needs an address",
                Lack::Plan(_) => "Needs an item for its plan",
                Lack::Key => "Needs a key",
                _ => "Needs an item",
            } }
            td.muted { (day(sale.created_at)) }
            td { a.button.quiet href={ "/admin/unmatched/" (sale.id) } {
                @if visit.manages_keys() { "Settle" } @else { "See" }
            } }
        }
    })
}

fn marks(sale: &UnmatchedSale) -> Markup {
    html! {
        @if sale.order.is_test { " " (badge("", "test")) }
        @if sale.is_refunded { " " (badge("warn", "refunded")) }
    }
}

fn is_gone(rejection: &Rejection) -> bool {
    *rejection == Rejection::NotFound(UnmatchedSale::NOUN)
}

fn gone_page(visit: &Visit) -> Reply {
    let content = html! {
        (notice("", html! {
            "This sale is on the list no more: it was settled or dismissed. Any key that it got is among "
            a href="/admin/keys" { "the newest keys" } "."
        }))
    };
    let mut page = visit.page("Unmatched sale", html! {}, content);
    *page.status_mut() = StatusCode::NOT_FOUND;
    Ok(page)
}

pub(crate) async fn show(
    visit: Visit,
    PathId(id): PathId<UnmatchedSaleId>,
    mut form: Form,
) -> Reply {
    let sale = match purchase::get_unmatched(&visit.cx, visit.actor(), id).await? {
        Err(rejection) if is_gone(&rejection) => return gone_page(&visit),
        found => found?,
    };
    let project = catalog::get_project(&visit.cx, visit.actor(), sale.project_id).await??;
    let items = visit.items_to_choose(Some(sale.project_id)).await?;
    if !form.has("item_id") {
        form = form.with_some("item_id", sale.line.named_item.as_ref());
    }

    let content = html! {
        (notice("warn", explanation(&sale)))
        div.columns {
            (card("Sale", details(&visit, &sale, &project)))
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
            "No item lists this subscription's present price, or several do. "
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

fn details(visit: &Visit, sale: &UnmatchedSale, project: &Project) -> Markup {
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
            dt { "Project" }
            dd { a href={ "/admin/projects/" (project.id) } { (project.settings.name) } }
            dt { "Shop" }
            dd { (visit.shop_title(&sale.shop)) (marks(sale)) }
            dt { "Order" } dd { (order.order_id) }
            @for (name, value) in optional {
                @if let Some(value) = value { dt { (name) } dd { (value) } }
            }
            dt { "Quantity" } dd { (sale.line.quantity) }
            @if let Some(amount) = sale.line.amount_cents {
                dt { "Paid" } dd { (money(amount, order.currency.as_deref())) }
            }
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
        Ok([first, ..]) => Ok(go_to(format!("/admin/keys/{}?settled", first.license.id))),
        Ok([]) => Ok(go_to("/admin/unmatched?saved")),
        Err(rejection) if is_gone(rejection) => gone_page(&visit),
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
