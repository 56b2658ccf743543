//! A release's files in the dashboard.

use actix_multipart::{Field, Multipart};
use actix_web::ResponseError;
use domain::access::Permission;
use domain::release::{self, Release, ReleaseFile, ReleaseId, UploadError};
use domain::{Invalid, Rejection};
use futures_util::TryStreamExt;
use maud::{Markup, html};

use super::release::{page, saved};
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::extract::PathId;
use crate::pages::downloads::platform;
use crate::pages::form::Form;
use crate::pages::widgets::{badge, notice, size, table};
use crate::releases::upload::{Upload, details, free_space, receive};
use crate::transfer::{in_time, read_text};

const DETAILS: [&str; 3] = ["os", "arch", "signature"];

const SYSTEMS: [(&str, &str); 4] = [
    ("", "As its name says"),
    ("windows", "Windows"),
    ("macos", "macOS"),
    ("linux", "Linux"),
];

const PROCESSORS: [(&str, &str); 5] = [
    ("", "As its name says"),
    ("x86_64", "x64 or Intel"),
    ("aarch64", "ARM64 or Apple silicon"),
    ("i686", "32-bit x86"),
    ("universal", "Universal"),
];

pub(super) fn section(visit: &Visit, release: &Release, form: &Form) -> Markup {
    let may_remove = visit.is_admin() && release.published_at.is_none();
    let if_empty =
        "There are none yet. Upload what your build has made, with its .blockmap and .sig files.";

    html! {
        div #stored-files { (table(&["File", "For", "Size", ""], &release.files, if_empty, |file| html! {
            td {
                bdi title={ "SHA-256 " (file.sha256) } { (file.name) }
                @if !file.name.is_for_updaters() && release.signature_of(file).is_some() { " " (badge("good", "signed")) }
                @if file.name.ends_in(&[".sig"]) && file.details.signature.is_none() { " " (badge("warn", "not base64, so no updater reads it")) }
            }
            td.muted.whole { (platform(&file.details)) }
            td.muted.whole { (size(file.size)) }
            td { @if may_remove {
                form method="post" action={ "/admin/releases/" (release.id) "/files/remove" } {
                    button.quiet name="name" value=(file.name) { "Remove" }
                }
            } }
        })) }
        @if visit.is_admin() && visit.cx.stores_files() {
            (upload_form(release, form))
        } @else if visit.is_admin() {
            (notice("warn", "To upload files, start the server with KEYSTILE_FILES_DIR set to a folder."))
        }
    }
}

/// The files come last, so that what is said of them has arrived before they do.
fn upload_form(release: &Release, form: &Form) -> Markup {
    html! {
        form.stack method="post" action={ "/admin/releases/" (release.id) "/files" } enctype="multipart/form-data" data-upload {
            details open[DETAILS.iter().any(|name| form.text(name).is_some())] {
                summary { "Platform and signature" }
                div.fields {
                    (form.field("os", "System").choice(SYSTEMS))
                    (form.field("arch", "Processor").choice(PROCESSORS))
                    (form.field("signature", "Signature").hint("From Sparkle's sign_update, for one file."))
                }
            }
            div.field {
                label for="files" { "Files, each of at most 8 GiB" }
                input #files type="file" name="file" multiple required;
            }
            div.row { button { "Upload" } }
        }
    }
}

pub(crate) async fn upload(
    visit: Visit,
    PathId(id): PathId<ReleaseId>,
    mut parts: Multipart,
) -> Reply {
    release::get(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::Administer)?;

    let mut form = Form::default();
    let mut result = Err(Invalid::new("file", "must be chosen").into());
    let mut failures = Vec::new();
    while let Some(mut part) = in_time(parts.try_next())
        .await?
        .map_err(ApiError::bad_request)?
    {
        if let Some(name) = DETAILS.into_iter().find(|name| part.name() == Some(name)) {
            form = form.with(name, read_text(&mut part).await?);
            continue;
        }

        let name = file_name(&part);
        if let Err(error) = store(&visit, id, &form, &name, part).await? {
            failures.push((name, ApiError::from(error)));
        }

        // A signature is of one file.
        form = form.with("signature", "");
        result = Ok(());
    }

    let Some((_, first)) = failures.first() else {
        return saved(&visit, id, form, result).await;
    };
    let sentences: Vec<_> = failures
        .iter()
        .map(|(name, error)| format!("The file {name} was not stored: {error}"))
        .collect();
    page(
        &visit,
        id,
        &form.failed(first.status_code(), sentences.join(". ")),
    )
    .await
}

/// Browsers write a quote as `%22`.
fn file_name(part: &Field) -> String {
    let name = part.content_disposition().and_then(|it| it.get_filename());
    name.unwrap_or_default().replace("%22", "\"")
}

async fn store(
    visit: &Visit,
    release: ReleaseId,
    form: &Form,
    name: &str,
    part: Field,
) -> Result<Result<ReleaseFile, UploadError>, ApiError> {
    let [os, arch, signature] = DETAILS.map(|name| form.text(name));
    let upload =
        details(os.as_deref(), arch.as_deref(), signature.as_deref()).and_then(|details| {
            Ok(Upload {
                release,
                name: name.parse()?,
                details,
            })
        });

    match upload {
        Ok(upload) => receive(&visit.request, visit.actor(), upload, part).await,
        Err(invalid) => Ok(Err(Rejection::from(invalid).into())),
    }
}

pub(crate) async fn remove(visit: Visit, PathId(id): PathId<ReleaseId>, form: Form) -> Reply {
    let removed =
        release::delete_file(&visit.cx, visit.actor(), id, form.raw("name").to_owned()).await?;

    free_space(&visit.cx).await;
    saved(&visit, id, form, removed).await
}
