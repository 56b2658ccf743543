//! The audit log.

use domain::event::{self, Detail, Event, EventFilter};
use maud::{Markup, html};

use super::choices::project_choices;
use super::frame::asked_page;
use super::visit::Visit;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::widgets::{moment, table};

pub(crate) async fn audit_log(visit: Visit, query: Form) -> Reply {
    let mut filter = EventFilter::default();
    if let Some(name) = query.text("type") {
        filter.set_type(&visit.cx, &name)?;
    }
    filter.project_id = query.choice("project_id")?;
    filter.license_id = query.choice("key_id")?;
    let page = event::list(&visit.cx, visit.actor(), filter, asked_page(&query)?).await??;
    let kinds = event::type_names(&visit.cx)
        .into_iter()
        .map(|name| (name, name));
    let projects = project_choices(&visit.projects().await?, Some("All projects"));
    Ok(visit.page(
        "Audit log",
        html! {},
        html! {
            form.filters.two {
                (query.field("type", "Type").choice([("", "All types")].into_iter().chain(kinds)))
                (query.field("project_id", "Project").choice(projects))
                (query.hidden("key_id"))
                button.quiet { "Filter" }
            }
            section.card { (list(&page.entries, true)) (visit.pager(&page)) }
        },
    ))
}

pub(super) fn list(events: &[Event], links_to_keys: bool) -> Markup {
    table(
        &["Event", "By", "When"],
        events,
        "No events match. Every change will be listed here.",
        |event| {
            html! {
                td {
                    @match event.license_id.filter(|_| links_to_keys) {
                        Some(id) => a href={ "/admin/keys/" (id) } { (event.type_name()) },
                        None => (event.type_name()),
                    }
                    " " span.muted.facts { (summary(event)) }
                }
                td.muted.whole { (event.actor) }
                td.muted { (moment(event.created_at)) }
            }
        },
    )
}

/// An event's facts, without the ids that mean nothing to a reader.
fn summary(event: &Event) -> String {
    let is_noise = |name: &str| {
        name.ends_with("_id") && name != "order_id"
            || ["quantity", "currency", "amount_cents"].contains(&name)
    };
    let facts = event
        .data
        .iter()
        .filter(|(name, _)| !is_noise(name))
        .filter_map(|(name, detail)| {
            let name = name.replace("_id", "").replace('_', " ");
            match detail {
                Detail::Text(text)
                    if ["name", "label", "key", "email"].contains(&name.as_str()) =>
                {
                    Some(text.chars().take(80).collect())
                }
                Detail::Text(text) => Some(format!("{name}: {text}")),
                Detail::Number(number) => Some(format!("{name}: {number}")),
                Detail::List(names) => Some(format!("{name}: {}", names.join(", "))),
                Detail::Flag(true) => Some(name),
                Detail::Flag(false) => Some(format!("{name}: no")),
                _ => None,
            }
        });
    facts.collect::<Vec<_>>().join(" · ")
}
