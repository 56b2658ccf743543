//! The list of items, and one item's page.

use domain::catalog::{self, ItemId};
use maud::{Markup, html};

use super::choices::project_name;
use super::frame::asked_page;
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::plain_terms;
use crate::pages::widgets::{badge, card, confirmed, copyable, counted, day, switch_badge, table};

pub(crate) async fn list(visit: Visit, query: Form) -> Reply {
    let page = catalog::list_items(&visit.cx, visit.actor(), None, asked_page(&query)?).await??;
    let projects = visit.projects().await?;

    let buttons = html! {
        @if visit.is_admin() { a.button href="/admin/items/new" { "New item" } }
    };

    let headings = ["Name", "Project", "Keys", "Each key has", "Created"];
    let if_empty = "An item is a thing that you sell. Create one, and then issue keys for it.";
    let content = html! {
        section.card {
            (table(&headings, &page.entries, if_empty, |item| html! {
                td { a href={ "/admin/items/" (item.id) } { bdi { (item.settings.name) } } @if item.settings.archived { " " (badge("", "archived")) } }
                td { (project_name(&projects, Some(item.project_id))) }
                td { (switch_badge("keys", item.settings.keys_enabled)) }
                td { @match item.settings.offer.max_activations {
                    Some(limit) => (counted(limit, "seat")),
                    None => "Unlimited seats",
                } }
                td.muted { (day(item.created_at)) }
            }))
            (visit.pager(&page))
        }
    };
    Ok(visit.page("Items", buttons, content))
}

pub(crate) async fn show(visit: Visit, PathId(id): PathId<ItemId>, form: Form) -> Reply {
    let item = catalog::get_item(&visit.cx, visit.actor(), id).await??;
    let project = catalog::get_project(&visit.cx, visit.actor(), item.project_id).await??;
    let snippets = super::snippets::for_item(&visit, &project, &item).await?;

    let releases = super::releases::latest(&visit, &item).await?;

    let settings = &item.settings;
    let buttons = html! {
        a.button.quiet href={ "/admin/keys?item_id=" (id) } { "See keys" }
        @if visit.is_admin() {
            @for (path, text) in [("import", "Import"), ("export.csv", "Export"), ("edit", "Edit")] {
                a.button.quiet href={ "/admin/items/" (id) "/" (path) } { (text) }
            }
        }
        @if visit.manages_keys() && settings.keys_enabled && !settings.archived {
            a.button href={ "/admin/keys/new?item_id=" (id) } { "Issue keys" }
        }
    };

    let listed = settings.shop_ids.iter().flatten();
    let sold_as: Vec<_> = settings.stripe_payment_link.iter().chain(listed).collect();

    let content = html! {
        div.columns {
            (card("Details", html! {
                dl {
                    dt { "Project" }
                    dd { a href={ "/admin/projects/" (project.id) } { (project.settings.name) } }
                    dt { "Keys" } dd {
                        (switch_badge("keys", settings.keys_enabled))
                        @if settings.archived { " " (badge("", "archived")) }
                    }
                    dt { "Shop ids" }
                    dd {
                        @for id in &sold_as { div { code { (id) } } }
                        @if sold_as.is_empty() { "None yet" }
                    }
                }
                div.field { small { "Item id" } (copyable("the item's id", &id.to_string())) }
            }))
            (card("Terms of a new key", plain_terms::of_item(&settings.offer)))
        }
        (card("In your app", snippets))
        (releases)
        (card("License text", html! {
            @match settings.agreement.text(item.created_at) {
                Some(text) => {
                    pre.scroll tabindex="0" { (text) }
                    p {
                        a href={ "/api/v1/items/" (id) "/license.txt" } {
                            "Open it as buyers see it"
                        }
                    }
                }
                None => div.empty {
                    "There is none. Edit the item to write your own, or to choose a standard \
                     license."
                },
            }
        }))
        @if visit.is_admin() { (archive_and_delete_forms(id, settings.archived)) }
    };
    Ok(visit.form_page(&form, &settings.name, buttons, content))
}

fn archive_and_delete_forms(id: ItemId, is_archived: bool) -> Markup {
    html! {
        section.card {
            form.head method="post" action={ "/admin/items/" (id) "/archive" } {
                p.muted { "An archived item is in no list of choices. Its keys and sales go on as before." }
                @if is_archived {
                    button.quiet { "Take it out of the archive" }
                } @else {
                    button.quiet name="archived" value="on" { "Archive" }
                }
            }
            (confirmed(
                "Delete",
                &format!("/admin/items/{id}/delete"),
                "This is final. Its releases, test keys and their sales go with it. An item that has any other \
                 key stays: mark keys that you only tried out as test keys, under Edit.",
                "Delete this item",
            ))
        }
    }
}

pub(crate) async fn archive(visit: Visit, PathId(id): PathId<ItemId>, form: Form) -> Reply {
    let updated = catalog::update_item(&visit.cx, visit.actor(), id, move |settings| {
        settings.archived = form.flag("archived");
        Ok(())
    });
    updated.await??;

    Ok(go_to(format!("/admin/items/{id}?saved")))
}

pub(crate) async fn delete(visit: Visit, PathId(id): PathId<ItemId>, form: Form) -> Reply {
    match catalog::delete_item(&visit.cx, visit.actor(), id).await? {
        Ok(()) => Ok(go_to("/admin/items?deleted")),
        Err(rejection) => show(visit, PathId(id), form.refused(rejection)?).await,
    }
}
