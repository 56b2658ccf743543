//! The releases that a key may have, for any app.

use actix_web::HttpResponse;
use domain::release::Release;
use serde::Serialize;
use utoipa::ToSchema;

use super::denial::Answer;
use super::holder::Holder;
use crate::admin::release_files::ReleaseFile;
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct AvailableReleases {
    /// Newest version first.
    data: Vec<AvailableRelease>,
}

#[derive(Serialize, ToSchema)]
struct AvailableRelease {
    version: String,
    channel: String,
    notes: Option<String>,
    build_date: Timestamp,
    build_number: Option<String>,
    files: Vec<AvailableFile>,
}

#[derive(Serialize, ToSchema)]
struct AvailableFile {
    /// Send it the key as you did here.
    url: String,
    #[serde(flatten)]
    file: ReleaseFile,
}

/// List the releases that a key may have
#[utoipa::path(get, path = "/api/v1/items/{item_id}/releases", tag = "Downloads",
    params(("item_id" = uuid::Uuid, Path), ("channel" = Option<String>, Query, description = "`stable` if absent.")),
    responses((status = 200, description = "The published releases that it covers.", body = AvailableReleases)),
)]
pub(crate) async fn available_releases(holder: Holder) -> Answer {
    let available = holder.available().await?;

    let data = available
        .listed()
        .map(|release| describe(&holder, release))
        .collect();
    Ok(HttpResponse::Ok().json(AvailableReleases { data }))
}

fn describe(holder: &Holder, release: &Release) -> AvailableRelease {
    let settings = release.settings.clone();
    let files = release.files.iter().map(|file| AvailableFile {
        url: holder.url_of(release, file),
        file: file.clone().into(),
    });

    AvailableRelease {
        version: settings.version.to_string(),
        channel: settings.channel.to_string(),
        notes: settings.notes,
        build_date: Timestamp(settings.build_date),
        build_number: settings.build_number,
        files: files.collect(),
    }
}
