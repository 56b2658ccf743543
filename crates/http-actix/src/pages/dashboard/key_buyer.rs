//! The parts of a key's page about its sale, and about what else its buyer has.

use domain::buyer::Profile;
use domain::catalog::Item;
use domain::license::License;
use domain::purchase::{SubscriptionState, SubscriptionStatus};
use maud::{Markup, html};

use super::choices::item_name;
use super::keys::key_link;
use super::sales;
use super::visit::Visit;
use crate::pages::form::Form;
use crate::pages::widgets::{badge, card, day, moment, status_badge, table};

pub(super) fn sale(visit: &Visit, license: &License, profile: &Profile) -> Markup {
    let ids = [
        ("Order", &license.order_id),
        ("Payment", &license.settings.payment_id),
        ("Subscription", &license.settings.subscription_id),
    ];
    if ids.iter().all(|(_, id)| id.is_none()) {
        return html! {};
    }

    card(
        "Sale",
        html! {
            dl {
                @if let Some(sale) = &profile.sale {
                    dt { "Paid" } dd { (sales::amount(sale)) (sales::marks(sale)) }
                    dt { "Where" } dd { (sales::shop(visit, sale)) ", " (moment(sale.created_at)) }
                }
                @for (name, id) in ids {
                    @if let Some(id) = id { dt { (name) } dd { code { (id) } } }
                }
                @if let Some(state) = &profile.subscription { dt { "The shop says" } dd { (subscription(state)) } }
            @if !profile.instalments.is_empty() {
                dt { "Periods paid" }
                dd { @for instalment in &profile.instalments { div {
                    @if let Some(start) = instalment.start { (day(start)) " " }
                    code.muted { (instalment.payment_ids.join(", ")) }
                    @if instalment.is_reversed { " " (badge("bad", "given back")) }
                } } }
            }
            }
        },
    )
}

fn subscription(state: &SubscriptionState) -> Markup {
    let (tone, word, then, time) = match state.status {
        SubscriptionStatus::Trial => ("good", "on trial", "until", state.period_end),
        SubscriptionStatus::Active => ("good", "active", "and renews on", state.period_end),
        SubscriptionStatus::Cancelled => (
            "warn",
            "cancelled",
            "and ends on",
            state.ends_at.or(state.period_end),
        ),
        SubscriptionStatus::Overdue => ("bad", "past due", "as of", Some(state.as_of)),
        SubscriptionStatus::Paused => ("warn", "paused", "as of", Some(state.as_of)),
        _ => ("", "ended", "on", state.ends_at.or(Some(state.as_of))),
    };

    html! { (badge(tone, word)) @if let Some(time) = time { " " (then) " " (day(time)) } }
}

pub(super) fn others(
    visit: &Visit,
    license: &License,
    profile: &Profile,
    items: &[Item],
) -> Markup {
    let search = Form::default().with_some("q", license.settings.email.as_ref());

    html! {
        @if !profile.other_keys.is_empty() {
            section.card {
                div.head {
                    h2 { "This buyer's other keys" }
                    a href={ "/admin/keys?" (super::key_filter::query(&search)) } { "See all" }
                }
                (table(&["Key", "Item", "State"], &profile.other_keys, "", |view| html! {
                    td { (key_link(view)) }
                    td.muted { bdi { (item_name(items, view.license.item_id)) } }
                    td { (status_badge(view.status)) }
                }))
            }
        }
        @if !profile.other_sales.is_empty() {
            (card("This buyer's other sales", table(&["Item", "Paid", "Where", "When"], &profile.other_sales, "", |sale| html! {
                td { bdi { (item_name(items, sale.item_id)) } }
                td.whole { (sales::amount(sale)) (sales::marks(sale)) }
                td.muted { (sales::shop(visit, sale)) }
                td.muted { (day(sale.created_at)) }
            })))
        }
    }
}
