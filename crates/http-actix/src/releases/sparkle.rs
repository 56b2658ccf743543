//! The appcast of Sparkle and WinSparkle.

use actix_web::HttpResponse;
use domain::release::{Arch, Os, Release, ReleaseFile};
use maud::{Markup, PreEscaped, html};

use super::denial::Answer;
use super::holder::Holder;
use super::{is_sparkles, notes_as_html};

const NAMESPACE: &str = "http://www.andymatuschak.org/xml-namespaces/sparkle";

/// Answer Sparkle and WinSparkle
#[utoipa::path(get, path = "/api/v1/items/{item_id}/appcast.xml", tag = "Downloads",
    params(("item_id" = uuid::Uuid, Path), ("channel" = Option<String>, Query, description = "`stable` if absent.")),
    responses((status = 200, description = "The releases that the key covers.", body = String, content_type = "text/xml")),
)]
pub(crate) async fn appcast(holder: Holder) -> Answer {
    let available = holder.available().await?;

    let feed = html! {
        (PreEscaped(r#"<?xml version="1.0" encoding="utf-8"?>"#))
        rss version="2.0" xmlns:sparkle=(NAMESPACE) {
            channel {
                title { "Updates" }
                @for release in available.releases() {
                    @for (os, file) in enclosures(release) { (item(&holder, release, os, file)) }
                }
            }
        }
    };
    Ok(HttpResponse::Ok()
        .content_type("text/xml; charset=utf-8")
        .body(feed.into_string()))
}

fn item(holder: &Holder, release: &Release, os: &str, file: &ReleaseFile) -> Markup {
    let settings = &release.settings;
    let version = settings.version.to_string();

    html! {
        item {
            title { "Version " (version) }
            pubDate { (settings.build_date.format("%a, %d %b %Y %H:%M:%S +0000").to_string()) }
            sparkle:version { (settings.build_number.as_ref().unwrap_or(&version)) }
            sparkle:shortVersionString { (version) }
            @if os == "macos" && file.details.arch == Some(Arch::Aarch64) { sparkle:hardwareRequirements { "arm64" } }
            @if let Some(notes) = notes_as_html(release) { description { (notes) } }
            enclosure url=(holder.url_of(release, file)) length=(file.size) type="application/octet-stream"
                sparkle:os=(os) sparkle:edSignature=[signature(release, file)] {}
        }
    }
}

/// The best file for each value of `sparkle:os`.
fn enclosures(release: &Release) -> Vec<(&'static str, &ReleaseFile)> {
    let mut files: Vec<_> = release
        .files
        .iter()
        .filter_map(|file| Some((os_of(release, file)?, file)))
        .collect();

    // Sparkle does not choose by processor. Every Mac runs an Intel program.
    files.sort_by_key(|(os, file)| {
        let processor = match file.details.arch {
            None | Some(Arch::Universal) => 0,
            Some(Arch::X86_64) => 1,
            Some(_) => 2,
        };
        (
            std::cmp::Reverse(*os),
            signature(release, file).is_none(),
            processor,
        )
    });
    files.dedup_by_key(|(os, _)| *os);
    files
}

fn os_of(release: &Release, file: &ReleaseFile) -> Option<&'static str> {
    let is_for_macs = file.name.ends_in(&[
        ".zip", ".dmg", ".pkg", ".aar", ".tar", ".tar.gz", ".tar.xz", ".tar.bz2",
    ]);
    let is_installer = file.name.ends_in(&[".exe", ".msi"]);

    match (file.details.os, file.details.arch) {
        (Some(Os::MacOs), _) if is_for_macs => Some("macos"),
        // Xcode's archives do not say what they are for.
        (None, _) if is_for_macs && signature(release, file).is_some() => Some("macos"),
        (Some(Os::Windows), Some(Arch::X86_64)) if is_installer => Some("windows-x64"),
        (Some(Os::Windows), Some(Arch::Aarch64)) if is_installer => Some("windows-arm64"),
        (Some(Os::Windows), Some(Arch::I686)) if is_installer => Some("windows-x86"),
        (Some(Os::Windows), _) if is_installer => Some("windows"),
        _ => None,
    }
}

fn signature<'a>(release: &'a Release, file: &'a ReleaseFile) -> Option<&'a str> {
    release
        .signature_of(file)
        .filter(|signature| is_sparkles(signature))
}
