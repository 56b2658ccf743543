//! Tauri 2's updater.

use actix_web::{HttpResponse, web};
use domain::release::{Arch, Os, Release, ReleaseFile, Version};
use serde::Serialize;
use utoipa::ToSchema;

use super::denial::Answer;
use super::holder::Holder;
use super::is_sparkles;
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct TauriUpdate {
    version: String,
    url: String,
    signature: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    notes: Option<String>,
    pub_date: Timestamp,
}

/// Answer Tauri's updater
///
/// It is offered only files that have a signature.
#[utoipa::path(get, path = "/api/v1/items/{item_id}/tauri/{target}/{arch}/{current_version}", tag = "Downloads",
    params(
        ("item_id" = uuid::Uuid, Path), ("target" = String, Path), ("arch" = String, Path), ("current_version" = String, Path),
        ("bundle_type" = Option<String>, Query, description = "How the app was installed, such as `msi` or `deb`."),
        ("channel" = Option<String>, Query, description = "`stable` if absent."),
    ),
    responses(
        (status = 200, description = "The newest release that the key covers.", body = TauriUpdate),
        (status = 204, description = "There is nothing newer."),
    ),
)]
pub(crate) async fn tauri_feed(
    holder: Holder,
    path: web::Path<(String, String, String, String)>,
) -> Answer {
    let available = holder.available().await?;

    let (_, os, arch, current) = path.into_inner();
    let (os, arch, current): (Os, Arch, Version) = (os.parse()?, arch.parse()?, current.parse()?);
    let endings = endings_for(os, holder.parameter("bundle_type").as_deref());

    let mut newer = available
        .releases()
        .filter(|it| it.settings.version.is_newer_than(&current));
    let update = newer.find_map(|release| {
        let (file, signature) = endings
            .iter()
            .find_map(|ending| signed_file(release, os, arch, ending))?;

        Some(TauriUpdate {
            version: release.settings.version.to_string(),
            url: holder.url_of(release, file),
            signature: signature.to_owned(),
            notes: release.settings.notes.clone(),
            pub_date: Timestamp(release.settings.build_date),
        })
    });

    Ok(match update {
        Some(update) => HttpResponse::Ok().json(update),
        None => HttpResponse::NoContent().finish(),
    })
}

/// Best first. Older updaters do not fill `bundle_type` in.
fn endings_for(os: Os, bundle_type: Option<&str>) -> &'static [&'static str] {
    match (os, bundle_type) {
        (Os::Windows, Some("msi")) => &[".msi", ".msi.zip"],
        (Os::Windows, Some("nsis")) => &[".exe", ".nsis.zip"],
        (Os::Windows, _) => &[".exe", ".nsis.zip", ".msi", ".msi.zip"],
        (Os::MacOs, _) => &[".tar.gz"],
        (_, Some("deb")) => &[".deb"],
        (_, Some("rpm")) => &[".rpm"],
        _ => &[".appimage", ".appimage.tar.gz"],
    }
}

/// Tauri's name for a Mac app has no processor. On other systems, a file without one is for x86-64.
fn signed_file<'a>(
    release: &'a Release,
    os: Os,
    arch: Arch,
    ending: &str,
) -> Option<(&'a ReleaseFile, &'a str)> {
    let mut processors = vec![Some(arch), Some(Arch::Universal)];
    if os == Os::MacOs || arch == Arch::X86_64 {
        processors.push(None);
    }

    processors.into_iter().find_map(|processor| {
        let fits = |file: &&ReleaseFile| {
            file.details.os == Some(os)
                && file.details.arch == processor
                && file.name.ends_in(&[ending])
        };
        release.files.iter().filter(fits).find_map(|file| {
            let signature = release.signature_of(file).filter(|it| !is_sparkles(it))?;
            Some((file, signature))
        })
    })
}
