//! electron-updater's generic provider.

use actix_web::{HttpResponse, web};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domain::release::{Arch, Channel, Os, Release, ReleaseFile};
use domain::time;
use serde_json::json;

use super::denial::{Answer, not_found};
use super::holder::{Holder, path_of};
use super::{downloads, notes_as_html};
use crate::error::ApiError;
use crate::openapi::FileBytes;

/// What the name of a feed says, such as `beta-linux-arm64.yml`.
struct Feed {
    channel: Channel,
    os: Os,
    /// Only Linux has a feed for each.
    arch: Option<Arch>,
}

/// Answer electron-updater
///
/// `latest.yml` and its kin are made from the newest release that the key covers. A channel's name
/// may stand in place of `latest`. Any other name is the newest file of that name.
#[utoipa::path(get, path = "/api/v1/items/{item_id}/electron/{file}", tag = "Downloads",
    params(("item_id" = uuid::Uuid, Path), ("file" = String, Path), ("channel" = Option<String>, Query, description = "`stable` if absent.")),
    responses(
        (status = 200, description = "The feed, or the file.", content((Object = "text/yaml"), (FileBytes = "application/octet-stream"))),
        (status = 206, description = "The ranges that were asked for.", body = FileBytes, content_type = "application/octet-stream"),
        (status = 416, description = "The range starts beyond the file's end.", body = ApiError),
    ),
)]
pub(crate) async fn electron_feed(mut holder: Holder, path: web::Path<(String, String)>) -> Answer {
    let (_, name) = path.into_inner();
    let Some(feed) = Feed::named(&name) else {
        return downloads::send(&holder, None, name).await;
    };
    if feed.channel != Channel::default() {
        holder.channel = feed.channel.clone();
    }

    let available = holder.available().await?;
    let newest =
        available.newest(|release| Some(feed.files_in(release)).filter(|it| !it.is_empty()))?;
    let newest = newest.ok_or_else(|| not_found("release for this platform"))?;

    // With no installer for its own processor, an app on Windows runs whichever there is.
    let suits_every_pc = |files: &Vec<&ReleaseFile>| {
        feed.os == Os::Windows
            && files
                .iter()
                .any(|it| it.details.arch != Some(Arch::Aarch64))
    };
    let for_every_pc =
        available.newest(|release| Some(feed.files_in(release)).filter(suits_every_pc));
    let (release, files) = for_every_pc.ok().flatten().unwrap_or(newest);

    Ok(HttpResponse::Ok()
        .content_type("text/yaml; charset=utf-8")
        .body(describe(release, &files)))
}

impl Feed {
    fn named(name: &str) -> Option<Self> {
        let words: Vec<_> = name.strip_suffix(".yml")?.split('-').collect();
        let (os, arch) = match words[1..] {
            [] => (Os::Windows, None),
            ["mac"] => (Os::MacOs, None),
            ["linux"] => (Os::Linux, Some(Arch::X86_64)),
            ["linux", arch] => (Os::Linux, Some(arch.parse().ok()?)),
            _ => return None,
        };

        Some(Self {
            channel: words[0].parse().ok()?,
            os,
            arch,
        })
    }

    /// The updater takes the file that names its processor, or else the first.
    fn files_in<'a>(&self, release: &'a Release) -> Vec<&'a ReleaseFile> {
        let mut files: Vec<_> = release
            .files
            .iter()
            .filter(|file| self.fits(file))
            .collect();

        // The updater would run or unpack a portable program, a driver or an archive of extras too.
        // Only the app's own update has a block map. Failing that, its name may tell.
        let has_block_map =
            |file: &&ReleaseFile| release.file(&format!("{}.blockmap", file.name)).is_some();
        let is_named_setup =
            |file: &&ReleaseFile| file.name.as_str().to_lowercase().contains("setup");
        if self.os != Os::Linux && files.iter().any(has_block_map) {
            files.retain(has_block_map);
        } else if self.os == Os::Windows && files.iter().any(is_named_setup) {
            files.retain(is_named_setup);
        }

        files.sort_by_key(|file| {
            !matches!(
                file.details.arch,
                None | Some(Arch::Universal | Arch::X86_64)
            )
        });
        files
    }

    fn fits(&self, file: &ReleaseFile) -> bool {
        let endings: &[&str] = match self.os {
            Os::Windows => &[".exe"],
            Os::MacOs => &[".zip"],
            _ => &[".appimage", ".deb", ".rpm", ".pacman"],
        };

        // electron-builder leaves x64 out of its names.
        let arch = file.details.arch.unwrap_or(Arch::X86_64);
        let is_for_processor = self
            .arch
            .is_none_or(|wanted| arch == wanted || arch == Arch::Universal);
        file.details.os == Some(self.os) && file.name.ends_in(endings) && is_for_processor
    }
}

/// Each URL has its version, which the updater swaps for its own to find the old block map.
fn describe(release: &Release, files: &[&ReleaseFile]) -> String {
    let settings = &release.settings;
    let mut yaml = format!(
        "version: {}\nfiles:\n",
        quoted(&settings.version.to_string())
    );

    for file in files {
        yaml += &format!(
            "  - url: {}\n",
            quoted(&format!("../downloads/{}", path_of(release, file)))
        );
        yaml += &format!(
            "    sha512: {}\n    size: {}\n",
            quoted(&hex_as_base64(&file.sha512)),
            file.size
        );
        if let Some(size) = file.block_map_size {
            yaml += &format!("    blockMapSize: {size}\n");
        }
    }

    yaml += &format!(
        "releaseDate: {}\n",
        quoted(&time::format(settings.build_date))
    );
    if let Some(notes) = notes_as_html(release) {
        yaml += &format!("releaseNotes: {}\n", quoted(&notes));
    }
    yaml
}

/// A JSON string is a YAML string, given that it has no character which YAML calls unprintable.
fn quoted(text: &str) -> String {
    json!(text).to_string()
}

fn hex_as_base64(hex: &str) -> String {
    let pairs = hex
        .as_bytes()
        .chunks(2)
        .filter_map(|pair| str::from_utf8(pair).ok());
    let bytes: Vec<_> = pairs
        .filter_map(|pair| u8::from_str_radix(pair, 16).ok())
        .collect();
    STANDARD.encode(bytes)
}
