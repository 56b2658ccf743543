//! The dashboard's first page.

use domain::event::EventFilter;
use domain::overview::{self, Totals};
use maud::html;

use super::chart::chart;
use super::visit::Visit;
use super::{checklist, events, mail};
use crate::error::Reply;
use crate::pages::widgets::{notice, number};

pub(crate) async fn overview(visit: Visit) -> Reply {
    let overview = overview::overview(&visit.cx, visit.actor()).await??;
    let recent = events::Lines::folded(&visit, EventFilter::default(), 8, None).await?;
    let checklist = checklist::section(&visit, &overview).await?;

    let sum = |pick: fn(&Totals) -> u64| -> u64 {
        overview.days.iter().map(|(_, totals)| pick(totals)).sum()
    };
    let figures = [
        ("Keys", overview.keys),
        ("Seats in use", overview.seats_in_use),
        ("Activations, 30 days", sum(|day| day.activations)),
        ("Sales, 30 days", sum(|day| day.sales)),
    ];

    let buttons = html! {
        @if visit.manages_keys() { a.button href="/admin/keys/new" { "Issue keys" } }
    };
    let content = html! {
        @if overview.has_unmatched_checkout {
            (notice("warn", html! {
                "Someone has paid and got no key, or not the right one. "
                a href="/admin/unmatched" { "See these sales" } "."
            }))
        }
        @for (project, shop) in &overview.refusing_shops {
            (notice("warn", html! {
                (visit.shop_title(shop)) "'s last notice was refused, so its buyers may get no keys. "
                a href={ "/admin/projects/" (project) "#shops" } { "See why" } "."
            }))
        }
        (mail::trouble(&overview.troubled_mails))
        @if overview.keys == 0 && visit.is_admin() {
            (notice("", html! {
                "There are no keys yet. " a href="/admin/keys/new" { "Set up your first" } "."
            }))
        }
        (checklist)
        div.figures {
            @for (name, value) in figures {
                div.card { span.muted { (name) } strong { (number(value)) } }
            }
        }
        section.card {
            div.head {
                h2 { "Last 30 days" }
                p.muted { span.legend.first { "Activations" } " " span.legend.second { "Sales" } }
            }
            (chart(&overview.days))
        }
        section.card {
            div.head { h2 { "Recent events" } a href="/admin/events" { "See all" } }
            (recent)
        }
    };
    Ok(visit.page("Overview", buttons, content))
}
