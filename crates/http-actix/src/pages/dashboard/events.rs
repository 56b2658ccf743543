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

    let content = html! {
        form.filters.two {
            (query.field("type", "Type").choice([("", "All types")].into_iter().chain(kinds)))
            (query.field("project_id", "Project").choice(projects))
            (query.hidden("key_id"))
            button.quiet { "Filter" }
        }
        section.card { (list(&page.entries, true)) (visit.pager(&page)) }
    };
    Ok(visit.page("Audit log", html! {}, content))
}

pub(super) fn list(events: &[Event], links_to_keys: bool) -> Markup {
    let headings = ["Event", "By", "When"];
    let if_empty = "No events match. Every change will be listed here.";

    table(&headings, events, if_empty, |event| {
        html! {
            td {
                @match event.license_id {
                    Some(id) if links_to_keys => {
                        a href={ "/admin/keys/" (id) } { (event.type_name()) }
                    }
                    _ => (event.type_name()),
                }
                " " span.muted.facts { (summary(event)) }
            }
            td.muted.whole { (event.actor) }
            td.muted { (moment(event.created_at)) }
        }
    })
}

/// An event's facts, without the ids that mean nothing to a reader.
fn summary(event: &Event) -> String {
    let mut facts = Vec::new();
    for (name, detail) in event.data.iter() {
        let is_id = name.ends_with("_id") && name != "order_id";
        if is_id || ["quantity", "currency", "amount_cents"].contains(&name) {
            continue;
        }

        let name = name.replace("_id", "").replace('_', " ");
        let needs_no_name = ["name", "label", "key", "email"].contains(&name.as_str());
        let fact = match detail {
            Detail::Text(text) if needs_no_name => text.chars().take(80).collect(),
            Detail::Text(text) => format!("{name}: {text}"),
            Detail::Number(number) => format!("{name}: {number}"),
            Detail::List(names) => format!("{name}: {}", names.join(", ")),
            Detail::Flag(true) => name,
            Detail::Flag(false) => format!("{name}: no"),
            _ => continue,
        };
        facts.push(fact);
    }

    facts.join(" · ")
}
