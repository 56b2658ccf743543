//! The `releases` table.

use diesel::prelude::*;
use domain::catalog::ItemId;
use domain::release::{FileName, Release, ReleaseFile, ReleaseId, ReleaseRepository, Version};
use domain::{Fault, PageRequest};

use super::release_files::ReleaseFileRow;
use super::{convert_all, page_of};
use crate::column::{At, Id};
use crate::connection::{Db, query};
use crate::schema::{release_files, releases};

#[derive(Queryable, Insertable, AsChangeset)]
#[diesel(table_name = releases, treat_none_as_null = true, treat_none_as_default_value = false)]
struct ReleaseRow {
    id: Id,
    item_id: Id,
    version: String,
    version_without_build: String,
    channel: String,
    notes: Option<String>,
    build_date: At,
    build_number: Option<String>,
    published: bool,
    published_at: Option<At>,
    created_at: At,
}

impl From<&Release> for ReleaseRow {
    fn from(release: &Release) -> Self {
        let settings = &release.settings;

        Self {
            id: Id::of(release.id),
            item_id: Id::of(release.item_id),
            version: settings.version.to_string(),
            version_without_build: settings.version.without_build(),
            channel: settings.channel.to_string(),
            notes: settings.notes.clone(),
            build_date: At(settings.build_date),
            build_number: settings.build_number.clone(),
            published: settings.published,
            published_at: release.published_at.map(At),
            created_at: At(release.created_at),
        }
    }
}

impl TryFrom<ReleaseRow> for Release {
    type Error = Fault;

    fn try_from(row: ReleaseRow) -> Result<Self, Fault> {
        let version = row.version.parse().map_err(Fault::internal)?;
        let mut release = Self::new(
            row.id.typed(),
            row.item_id.typed(),
            version,
            row.created_at.get(),
        );
        release.published_at = row.published_at.map(At::get);

        let settings = &mut release.settings;
        settings.channel = row.channel.parse().map_err(Fault::internal)?;
        settings.notes = row.notes;
        settings.build_date = row.build_date.get();
        settings.build_number = row.build_number;
        settings.published = row.published;
        Ok(release)
    }
}

impl ReleaseRepository for Db {
    fn insert(&mut self, release: &Release) -> Result<(), Fault> {
        let insert = diesel::insert_into(releases::table).values(ReleaseRow::from(release));
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn find(&mut self, id: ReleaseId) -> Result<Option<Release>, Fault> {
        let rows = query!(self, |conn| releases::table.find(Id::of(id)).load(conn))?;
        Ok(self.with_files(rows)?.pop())
    }

    fn find_by_version(
        &mut self,
        item: ItemId,
        version: &Version,
    ) -> Result<Option<Release>, Fault> {
        let release = releases::table
            .filter(releases::item_id.eq(Id::of(item)))
            .filter(releases::version_without_build.eq(version.without_build()));

        let rows = query!(self, |conn| release.load(conn))?;
        Ok(self.with_files(rows)?.pop())
    }

    fn list(&mut self, item: ItemId, page: PageRequest) -> Result<Vec<Release>, Fault> {
        let of_item = releases::table.filter(releases::item_id.eq(Id::of(item)));
        let page = page_of!(of_item, releases::id, page);

        let rows = query!(self, |conn| page.load(conn))?;
        self.with_files(rows)
    }

    fn update(&mut self, release: &Release) -> Result<(), Fault> {
        let update =
            diesel::update(releases::table.find(Id::of(release.id))).set(ReleaseRow::from(release));
        query!(self, |conn| update.execute(conn)).map(drop)
    }

    fn delete(&mut self, id: ReleaseId) -> Result<(), Fault> {
        let files = release_files::table.filter(release_files::release_id.eq(Id::of(id)));
        query!(self, |conn| diesel::delete(files).execute(conn))?;

        let release = releases::table.find(Id::of(id));
        query!(self, |conn| diesel::delete(release).execute(conn)).map(drop)
    }

    fn insert_file(&mut self, release: ReleaseId, file: &ReleaseFile) -> Result<(), Fault> {
        let insert =
            diesel::insert_into(release_files::table).values(ReleaseFileRow::new(release, file));
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn delete_file(&mut self, release: ReleaseId, name: &FileName) -> Result<(), Fault> {
        let file = release_files::table.find((Id::of(release), name.as_str()));
        query!(self, |conn| diesel::delete(file).execute(conn)).map(drop)
    }
}

impl Db {
    fn with_files(&mut self, rows: Vec<ReleaseRow>) -> Result<Vec<Release>, Fault> {
        let mut releases: Vec<Release> = convert_all(rows)?;
        let mut files = self.files_of(releases.iter().map(|release| release.id))?;

        for release in &mut releases {
            release.files = files.remove(&release.id).unwrap_or_default();
        }
        Ok(releases)
    }
}
