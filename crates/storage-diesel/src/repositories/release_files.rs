//! The `release_files` table.

use std::collections::HashMap;

use diesel::prelude::*;
use domain::release::{ReleaseFile, ReleaseId};
use domain::{Fault, Invalid};

use crate::column::{Amount, Count, Id};
use crate::connection::{Db, query};
use crate::schema::release_files;

#[derive(Queryable, Insertable)]
#[diesel(table_name = release_files, treat_none_as_default_value = false)]
pub(super) struct ReleaseFileRow {
    release_id: Id,
    name: String,
    id: Id,
    size: Amount,
    sha256: String,
    sha512: String,
    os: Option<String>,
    arch: Option<String>,
    signature: Option<String>,
    block_map_size: Option<Count>,
}

impl ReleaseFileRow {
    pub(super) fn new(release: ReleaseId, file: &ReleaseFile) -> Self {
        Self {
            release_id: Id::of(release),
            name: file.name.to_string(),
            id: Id::of(file.id),
            size: Amount(file.size),
            sha256: file.sha256.clone(),
            sha512: file.sha512.clone(),
            os: file.details.os.map(|os| os.to_string()),
            arch: file.details.arch.map(|arch| arch.to_string()),
            signature: file.details.signature.clone(),
            block_map_size: file.block_map_size.map(Count),
        }
    }

    fn into_file(self) -> Result<ReleaseFile, Invalid> {
        let mut file = ReleaseFile::new(
            self.id.typed(),
            self.name.parse()?,
            self.size.get(),
            self.sha256,
            self.sha512,
        );

        file.details.os = self.os.map(|os| os.parse()).transpose()?;
        file.details.arch = self.arch.map(|arch| arch.parse()).transpose()?;
        file.details.signature = self.signature;
        file.block_map_size = self.block_map_size.map(Count::get);
        Ok(file)
    }
}

impl Db {
    /// They are sorted here, since the two databases order text differently.
    pub(super) fn files_of(
        &mut self,
        releases: impl Iterator<Item = ReleaseId>,
    ) -> Result<HashMap<ReleaseId, Vec<ReleaseFile>>, Fault> {
        let ids: Vec<_> = releases.map(Id::of).collect();
        let theirs = release_files::table.filter(release_files::release_id.eq_any(ids));

        let mut rows: Vec<ReleaseFileRow> = query!(self, |conn| theirs.load(conn))?;
        rows.sort_by(|a, b| a.name.cmp(&b.name));

        let mut files: HashMap<_, Vec<_>> = HashMap::new();
        for row in rows {
            let of_release = files.entry(row.release_id.typed()).or_default();
            of_release.push(row.into_file().map_err(Fault::internal)?);
        }
        Ok(files)
    }
}
