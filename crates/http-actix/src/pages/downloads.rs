//! Downloads on the buyer's page.

use actix_web::http::{Method, StatusCode};
use actix_web::{HttpRequest, web};
use domain::activation::Refusal;
use domain::release::{self, Arch, BuyersDownloads, FileDetails, FileRequest, Os, Release};
use maud::{Markup, html};

use super::widgets::{card, day, notice, sentence, size, table};
use crate::deadline::with_deadline;
use crate::error::{ApiError, Reply};
use crate::extract::Cx;
use crate::releases::path_of;
use crate::releases::send::send_file;

const MOST_EARLIER_VERSIONS: usize = 20;

/// Nothing, for an item without releases.
pub(super) fn section(downloads: &BuyersDownloads) -> Markup {
    let (newest, earlier) = downloads.releases.split_at(downloads.releases.len().min(1));
    if newest.is_empty() && downloads.needing_renewal.is_none() && downloads.refusal.is_none() {
        return html! {};
    }

    card(
        "Downloads",
        html! {
            @match downloads.refusal {
                Some(Refusal::TrialNotAvailable) => (notice("", "Downloads come with the full license.")),
                Some(refusal) => (notice("warn", html! { (sentence(&refusal.to_string())) " Until that changes, it has no downloads." })),
                None => {}
            }
            @if let Some(version) = &downloads.needing_renewal {
                (notice("warn", html! { "Version " (version) " is out, and needs a renewal of your updates." }))
            }
            @for release in newest { (version(downloads, release)) }
            @if !earlier.is_empty() {
                details {
                    summary { "Earlier versions" }
                    div.stack { @for release in earlier.iter().take(MOST_EARLIER_VERSIONS) { (version(downloads, release)) } }
                }
            }
        },
    )
}

fn version(downloads: &BuyersDownloads, release: &Release) -> Markup {
    let settings = &release.settings;
    let files: Vec<_> = release
        .files
        .iter()
        .filter(|file| !file.name.is_for_updaters())
        .collect();

    html! {
        p { strong { "Version " (settings.version) } " " span.muted { (day(settings.build_date)) } }
        @if let Some(notes) = &settings.notes { p.notes dir="auto" { (notes) } }
        (table(&["File", "For", "Size"], &files, "", |file| html! {
            td { a href={ "/portal/downloads/" (downloads.link(file)) "/" (path_of(release, file)) } { bdi { (file.name) } } }
            td.muted.whole { (platform(&file.details)) }
            td.muted.whole { (size(file.size)) }
        }))
    }
}

pub(super) fn platform(details: &FileDetails) -> String {
    let os = details.os.map(|os| match os {
        Os::Windows => "Windows",
        Os::MacOs => "macOS",
        Os::Linux => "Linux",
        other => other.as_str(),
    });
    let arch = details.arch.map(|arch| match (details.os, arch) {
        (Some(Os::MacOs), Arch::X86_64) => "Intel",
        (Some(Os::MacOs), Arch::Aarch64) => "Apple silicon",
        (_, Arch::X86_64) => "x64",
        (_, Arch::Aarch64) => "ARM64",
        (_, Arch::I686) => "32-bit",
        (_, other) => other.as_str(),
    });

    os.into_iter().chain(arch).collect::<Vec<_>>().join(", ")
}

pub(crate) async fn download(
    cx: Cx,
    request: HttpRequest,
    path: web::Path<(String, String, String)>,
) -> Reply {
    let (link, version, name) = path.into_inner();
    let ended = || {
        ApiError::new(
            StatusCode::FORBIDDEN,
            "this link has ended; enter your key again to get a new one",
        )
    };

    let mut wanted = FileRequest::new(name);
    wanted.version = Some(version.parse().map_err(|_| ended())?);
    wanted.is_download = request.method() != Method::HEAD;

    let found = release::find_linked_file(&cx, link.parse().map_err(|_| ended())?, wanted);
    match with_deadline(found).await? {
        Ok(Some(file)) => send_file(&request, &file).await,
        _ => Err(ended()),
    }
}
