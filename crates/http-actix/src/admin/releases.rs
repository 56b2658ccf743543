//! Releases.

use actix_web::HttpResponse;
use domain::catalog::ItemId;
use domain::release::{self, ReleaseId, ReleaseSettings};
use domain::{Invalid, time};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::release_files::ReleaseFile;
use super::{List, Paging, assign};
use crate::error::{ApiError, Reply};
use crate::extract::{AdminJson, Caller, Cx, PathId, Query, present};
use crate::releases::upload::free_space;
use crate::timestamp::Timestamp;

#[derive(Serialize, ToSchema)]
struct Release {
    id: Uuid,
    item_id: Uuid,
    version: String,
    channel: String,
    notes: Option<String>,
    build_date: Timestamp,
    build_number: Option<String>,
    published: bool,
    /// When it was first published. From then on its version and its files never change.
    published_at: Option<Timestamp>,
    files: Vec<ReleaseFile>,
    created_at: Timestamp,
}

impl From<release::Release> for Release {
    fn from(release: release::Release) -> Self {
        let settings = release.settings;

        Self {
            id: release.id.into(),
            item_id: release.item_id.into(),
            version: settings.version.to_string(),
            channel: settings.channel.to_string(),
            notes: settings.notes,
            build_date: Timestamp(settings.build_date),
            build_number: settings.build_number,
            published: settings.published,
            published_at: release.published_at.map(Timestamp),
            files: release.files.into_iter().map(ReleaseFile::from).collect(),
            created_at: Timestamp(release.created_at),
        }
    }
}

/// What Sparkle compares: the app's `CFBundleVersion`. Replies have it as text.
#[derive(Deserialize, ToSchema)]
#[serde(untagged, expecting = "a whole number, or text such as \"1.2.0\"")]
enum BuildNumber {
    Number(u64),
    Text(String),
}

impl From<BuildNumber> for String {
    fn from(number: BuildNumber) -> Self {
        match number {
            BuildNumber::Number(number) => number.to_string(),
            BuildNumber::Text(text) => text,
        }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewRelease {
    /// A semantic version that the item does not have yet.
    #[schema(example = "1.2.0")]
    version: String,
    /// `stable` if absent.
    channel: Option<String>,
    /// Plain text.
    #[schema(max_length = 20000)]
    notes: Option<String>,
    /// The date or time that a key's `updates_until` must cover. Now, if absent.
    build_date: Option<String>,
    build_number: Option<BuildNumber>,
    /// `false` if absent.
    published: Option<bool>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ReleaseChanges {
    /// Only until it is first published.
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    version: Option<String>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    channel: Option<String>,
    #[serde(default, deserialize_with = "present")]
    notes: Option<Option<String>>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    build_date: Option<String>,
    #[serde(default, deserialize_with = "present")]
    build_number: Option<Option<BuildNumber>>,
    /// `false` takes it back.
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    published: Option<bool>,
}

impl From<NewRelease> for ReleaseChanges {
    fn from(new: NewRelease) -> Self {
        Self {
            version: None,
            channel: new.channel,
            notes: Some(new.notes),
            build_date: new.build_date,
            build_number: Some(new.build_number),
            published: new.published,
        }
    }
}

impl ReleaseChanges {
    fn apply(self, settings: &mut ReleaseSettings) -> Result<(), Invalid> {
        if let Some(version) = self.version {
            settings.version = version.parse()?;
        }
        if let Some(channel) = self.channel {
            settings.channel = channel.parse()?;
        }
        if let Some(date) = self.build_date {
            settings.build_date = time::parse_start("build_date", &date)?;
        }
        if let Some(number) = self.build_number {
            settings.build_number = number.map(String::from);
        }

        assign(&mut settings.notes, self.notes);
        assign(&mut settings.published, self.published);
        Ok(())
    }
}

/// Create a release
#[utoipa::path(post, path = "/api/v1/admin/items/{id}/releases", tag = "Releases", params(("id" = Uuid, Path)),
    request_body = NewRelease,
    responses(
        (status = 201, description = "The release.", body = Release),
        (status = 409, description = "The item has this version already.", body = ApiError),
    ),
)]
pub(crate) async fn create_release(
    cx: Cx,
    Caller(actor): Caller,
    PathId(item): PathId<ItemId>,
    AdminJson(body): AdminJson<NewRelease>,
) -> Reply {
    let version = body.version.parse()?;
    let edit = |settings: &mut _| ReleaseChanges::from(body).apply(settings);

    let release = release::create(&cx, actor, item, version, edit).await??;
    Ok(HttpResponse::Created().json(Release::from(release)))
}

/// List an item's releases
#[utoipa::path(get, path = "/api/v1/admin/items/{id}/releases", tag = "Releases", params(("id" = Uuid, Path), Paging),
    responses((status = 200, description = "A page of releases.", body = inline(List<Release>))),
)]
pub(crate) async fn list_releases(
    cx: Cx,
    Caller(actor): Caller,
    PathId(item): PathId<ItemId>,
    query: Query<Paging>,
) -> Reply {
    let page = release::list(&cx, actor, item, query.page()?).await??;
    Ok(List::<Release>::reply(page))
}

/// Read a release
#[utoipa::path(get, path = "/api/v1/admin/releases/{id}", tag = "Releases", params(("id" = Uuid, Path)),
    responses((status = 200, description = "The release.", body = Release)),
)]
pub(crate) async fn get_release(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ReleaseId>,
) -> Reply {
    let release = release::get(&cx, actor, id).await??;
    Ok(HttpResponse::Ok().json(Release::from(release)))
}

/// Change or publish a release
#[utoipa::path(patch, path = "/api/v1/admin/releases/{id}", tag = "Releases", params(("id" = Uuid, Path)),
    request_body = ReleaseChanges,
    responses(
        (status = 200, description = "The release.", body = Release),
        (status = 409, description = "The version is taken, or has been published.", body = ApiError),
    ),
)]
pub(crate) async fn update_release(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ReleaseId>,
    AdminJson(body): AdminJson<ReleaseChanges>,
) -> Reply {
    let release = release::update(&cx, actor, id, |settings| body.apply(settings)).await??;
    Ok(HttpResponse::Ok().json(Release::from(release)))
}

/// Delete a release and its files
#[utoipa::path(delete, path = "/api/v1/admin/releases/{id}", tag = "Releases", params(("id" = Uuid, Path)),
    responses((status = 204, description = "It is gone.")),
)]
pub(crate) async fn delete_release(
    cx: Cx,
    Caller(actor): Caller,
    PathId(id): PathId<ReleaseId>,
) -> Reply {
    release::delete(&cx, actor, id).await??;

    free_space(&cx).await;
    Ok(HttpResponse::NoContent().finish())
}
