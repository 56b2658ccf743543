//! The list of sales.

use domain::purchase::{self, Purchase, PurchaseView};
use maud::{Markup, html};

use super::choices::item_name;
use super::frame::asked_page;
use super::keys::{key_link, person};
use super::visit::Visit;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::widgets::{badge, day, money, number, table};

pub(crate) async fn list(visit: Visit, query: Form) -> Reply {
    let page = purchase::list(&visit.cx, visit.actor(), None, asked_page(&query)?).await??;
    let items = visit.all_items().await?;

    let buttons = html! {
        a.button.quiet href="/admin/unmatched" { "Unmatched sales" }
        @if visit.is_admin() { a.button.quiet href="/admin/buyers/erase" { "Erase a buyer" } }
    };

    let headings = ["Buyer", "Item", "Paid", "Where", "Key", "When"];
    let if_empty = "Nothing has been sold yet. Connect a shop on a project's page.";
    let content = html! {
        section.card {
            (table(&headings, &page.entries, if_empty, |view| html! {
                @let sale = &view.purchase;
                td { (person(sale.order.name.as_deref(), sale.order.email.as_deref())) }
                td {
                    @if sale.order.quantity > 1 { (number(sale.order.quantity)) " × " }
                    bdi { (item_name(&items, sale.item_id)) }
                }
                td.whole { (amount(sale)) (marks(sale)) }
                td.muted { (shop(&visit, sale)) small.key { (sale.order.order_id) } }
                td { (keys(view)) }
                td.muted { (day(sale.created_at)) }
            }))
            (visit.pager(&page))
        }
    };
    Ok(visit.page("Sales", buttons, content))
}

fn keys(view: &PurchaseView) -> Markup {
    html! {
        @if let Some(newest) = view.keys.last() { (key_link(newest)) }
        @if view.keys.len() > 1 { small { "and " (number(view.keys.len() as u64 - 1)) " more" } }
    }
}

pub(super) fn amount(sale: &Purchase) -> String {
    match sale.order.amount_cents {
        Some(amount) => money(amount, sale.order.currency.as_deref()),
        None => "Not stated".to_owned(),
    }
}

pub(super) fn marks(sale: &Purchase) -> Markup {
    html! {
        @if sale.refunded_at.is_some() { " " (badge("bad", "refunded")) }
        @if sale.order.is_test { " " (badge("", "test")) }
    }
}

pub(super) fn shop<'a>(visit: &Visit, sale: &'a Purchase) -> &'a str {
    sale.shop_name()
        .map_or("Your own shop", |name| visit.shop_title(name))
}
