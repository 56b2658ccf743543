//! An item's releases, and making one.

use domain::catalog::{self, Item, ItemId};
use domain::release::{self, Release, ReleaseSettings};
use domain::{Invalid, PageRequest, time};
use maud::{Markup, html};

use super::frame::asked_page;
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{badge, card, counted, day, table};

const SHOWN_WITH_ITEM: u32 = 3;

/// For the item's own page.
pub(super) async fn latest(visit: &Visit, item: &Item) -> Result<Markup, ApiError> {
    let page = PageRequest::new(Some(SHOWN_WITH_ITEM), None)?;
    let releases = release::list(&visit.cx, visit.actor(), item.id, page).await??;

    Ok(html! {
        section.card {
            div.head {
                h2 { "Releases" }
                a.button.quiet href={ "/admin/items/" (item.id) "/releases" } {
                    @if releases.entries.is_empty() && visit.is_admin() { "Add a release" } @else { "All releases" }
                }
            }
            (table_of(&releases.entries))
            (super::updaters::settings(visit, item))
        }
    })
}

fn table_of(releases: &[Release]) -> Markup {
    let if_empty =
        "There is none. A release gives installers and updates only to the keys that cover it.";

    table(
        &["Version", "State", "Channel", "Files", "Built"],
        releases,
        if_empty,
        |release| {
            html! {
                td { a href={ "/admin/releases/" (release.id) } { (release.settings.version) } }
                td { (state(release)) }
                td { (release.settings.channel) }
                td { (counted(release.files.len() as u64, "file")) }
                td.muted.whole { (day(release.settings.build_date)) }
            }
        },
    )
}

pub(super) fn state(release: &Release) -> Markup {
    match (release.settings.published, release.published_at) {
        (true, _) => badge("good", "published"),
        (false, Some(_)) => badge("warn", "taken back"),
        (false, None) => badge("", "draft"),
    }
}

pub(super) fn fields(form: &Form) -> Markup {
    html! {
        div.fields {
            (form.field("version", "Version").hint("Such as 1.2.0.").required())
            (form.field("channel", "Channel").hint("Empty is stable. Apps must ask for any other."))
            (form.field("build_date", "Built on").hint("A key's updates must cover it. Empty is now."))
            (form.field("build_number", "Build number").hint("Only for Sparkle: the app's CFBundleVersion."))
        }
        (form.field("notes", "Notes").lines(4).hint("Plain text, which buyers and updaters show."))
    }
}

pub(super) fn apply(form: &Form, settings: &mut ReleaseSettings) -> Result<(), Invalid> {
    if form.changed("version") {
        settings.version = form.raw("version").parse()?;
    }
    if form.changed("channel") {
        settings.channel = form
            .text("channel")
            .map(|it| it.parse())
            .transpose()?
            .unwrap_or_default();
    }
    if form.changed("build_date")
        && let Some(date) = form.text("build_date")
    {
        settings.build_date = time::parse_start("build_date", &date)?;
    }

    form.take_text("build_number", &mut settings.build_number);
    form.take_text("notes", &mut settings.notes);
    Ok(())
}

pub(crate) async fn list(visit: Visit, PathId(id): PathId<ItemId>, form: Form) -> Reply {
    let item = catalog::get_item(&visit.cx, visit.actor(), id).await??;
    let page = release::list(&visit.cx, visit.actor(), id, asked_page(&form)?).await??;

    let buttons = html! { a.button.quiet href={ "/admin/items/" (id) } { "Back to the item" } };
    let content = html! {
        @if visit.is_admin() {
            (card("New release", html! {
                form.stack method="post" {
                    (fields(&form))
                    div { button { "Create, and add files" } }
                }
            }))
        }
        section.card { (table_of(&page.entries)) (visit.pager(&page)) }
    };
    Ok(visit.form_page(
        &form,
        &format!("Releases of {}", item.settings.name),
        buttons,
        content,
    ))
}

pub(crate) async fn create(visit: Visit, PathId(id): PathId<ItemId>, form: Form) -> Reply {
    let typed = form.clone();
    let created = match form.raw("version").parse() {
        Ok(version) => {
            release::create(&visit.cx, visit.actor(), id, version, move |it| {
                apply(&typed, it)
            })
            .await?
        }
        Err(invalid) => Err(invalid.into()),
    };

    match created {
        Ok(release) => Ok(go_to(format!("/admin/releases/{}", release.id))),
        Err(rejection) => list(visit, PathId(id), form.refused(rejection)?).await,
    }
}
