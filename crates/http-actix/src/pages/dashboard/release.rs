//! One release's page.

use domain::release::{self, Channel, Release, ReleaseId, ReleaseSettings};
use domain::{Rejection, catalog, time};
use maud::{Markup, html};

use super::visit::Visit;
use super::{release_files, releases};
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{card, confirmed, day, notice};
use crate::releases::upload::free_space;

fn filled(settings: &ReleaseSettings) -> Form {
    Form::default()
        .with("version", &settings.version)
        .with("channel", &settings.channel)
        .with(
            "build_date",
            time::format(settings.build_date).trim_end_matches("T00:00:00Z"),
        )
        .with_some("build_number", settings.build_number.as_ref())
        .with_some("notes", settings.notes.as_ref())
        .remembered()
}

pub(crate) async fn show(visit: Visit, PathId(id): PathId<ReleaseId>) -> Reply {
    page(&visit, id, &Form::default()).await
}

/// `form` is whichever of the page's forms was refused.
pub(super) async fn page(visit: &Visit, id: ReleaseId, form: &Form) -> Reply {
    let release = release::get(&visit.cx, visit.actor(), id).await??;
    let item = catalog::get_item(&visit.cx, visit.actor(), release.item_id).await??;
    let details = if form.has("version") {
        form.clone()
    } else {
        filled(&release.settings)
    };

    let buttons =
        html! { a.button.quiet href={ "/admin/items/" (item.id) "/releases" } { "All releases" } };
    let content = html! {
        section.card { (publishing(visit, &release)) }
        (card("Files", release_files::section(visit, &release, form)))
        @if visit.is_admin() {
            (card("Details", html! {
                form.stack method="post" action={ "/admin/releases/" (id) } {
                    (details.remembered_fields())
                    (releases::fields(&details))
                    div { button { "Save" } }
                }
                (confirmed(
                    "Delete",
                    &format!("/admin/releases/{id}/delete"),
                    "This is final, and its files go with it. Buyers whose updates have ended may need it.",
                    "Delete this release",
                ))
            }))
        } @else if let Some(notes) = &release.settings.notes {
            (card("Notes", html! { p.notes dir="auto" { (notes) } }))
        }
    };

    let title = format!("{} {}", item.settings.name, release.settings.version);
    Ok(visit.form_page(form, &title, buttons, content))
}

/// Taking a release back unfolds first, since it comes to stand where a second click on Publish lands.
fn publishing(visit: &Visit, release: &Release) -> Markup {
    let settings = &release.settings;
    let action = format!("/admin/releases/{}/publish", release.id);

    html! {
        div.head {
            p {
                (releases::state(release)) " "
                @if settings.published {
                    "Keys that cover " (day(settings.build_date)) " get it on the " (settings.channel) " channel."
                } @else {
                    "No key can see it. Once it is published, its files never change."
                }
            }
            @if visit.is_admin() && !settings.published {
                form method="post" action=(action) { button name="published" value="on" { "Publish" } }
            }
        }
        @if settings.version.is_pre_release() && settings.channel == Channel::default() {
            (notice("warn", "This version is a pre-release, and on the stable channel every buyer gets it. \
                To keep it to testers, give it a channel such as beta."))
        }
        @if visit.is_admin() && settings.published {
            (confirmed("Take it back", &action, "No key will see it, until you publish it again.", "Take this release back"))
        }
    }
}

pub(super) async fn saved<T>(
    visit: &Visit,
    id: ReleaseId,
    form: Form,
    result: Result<T, Rejection>,
) -> Reply {
    match result {
        Ok(_) => Ok(go_to(format!("/admin/releases/{id}?saved"))),
        Err(rejection) => page(visit, id, &form.refused(rejection)?).await,
    }
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<ReleaseId>, form: Form) -> Reply {
    let typed = form.clone();
    let updated = release::update(&visit.cx, visit.actor(), id, move |it| {
        releases::apply(&typed, it)
    });
    saved(&visit, id, form, updated.await?).await
}

pub(crate) async fn publish(visit: Visit, PathId(id): PathId<ReleaseId>, form: Form) -> Reply {
    let published = form.flag("published");
    let updated = release::update(&visit.cx, visit.actor(), id, move |settings| {
        settings.published = published;
        Ok(())
    });
    saved(&visit, id, form, updated.await?).await
}

pub(crate) async fn delete(visit: Visit, PathId(id): PathId<ReleaseId>) -> Reply {
    let item = release::get(&visit.cx, visit.actor(), id).await??.item_id;
    release::delete(&visit.cx, visit.actor(), id).await??;

    free_space(&visit.cx).await;
    Ok(go_to(format!("/admin/items/{item}/releases?deleted")))
}
