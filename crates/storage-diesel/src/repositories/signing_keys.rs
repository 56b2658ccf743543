//! The `signing_keys` table.

use diesel::prelude::*;

use domain::Fault;
use domain::catalog::ProjectId;
use domain::signing::{Signing, SigningKey, SigningKeyRepository};
use domain::time::Time;

use super::coalesce;
use crate::column::{At, Id, named};
use crate::connection::{Db, query};
use crate::schema::{projects, signing_keys};

#[derive(Queryable, Insertable)]
#[diesel(table_name = signing_keys, treat_none_as_default_value = false)]
pub(crate) struct SigningKeyRow {
    project_id: Id,
    kid: String,
    algorithm: String,
    material: String,
    created_at: At,
}

impl SigningKeyRow {
    fn into_key(self) -> Result<(SigningKey, Time), Fault> {
        let key = SigningKey::new(self.kid, named(&self.algorithm)?, self.material.into());
        Ok((key, self.created_at.get()))
    }
}

impl SigningKeyRepository for Db {
    fn insert(
        &mut self,
        project: ProjectId,
        key: &SigningKey,
        created_at: Time,
    ) -> Result<(), Fault> {
        let insert = diesel::insert_into(signing_keys::table).values(SigningKeyRow {
            project_id: Id::of(project),
            kid: key.kid.clone(),
            algorithm: key.algorithm.to_string(),
            material: key.material.expose().to_owned(),
            created_at: At(created_at),
        });
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn list(&mut self, project: ProjectId) -> Result<Vec<(SigningKey, Time)>, Fault> {
        let keys = signing_keys::table
            .filter(signing_keys::project_id.eq(Id::of(project)))
            .order((signing_keys::created_at.desc(), signing_keys::kid));
        query!(self, |conn| keys.load(conn))?.into_iter().map(SigningKeyRow::into_key).collect()
    }

    fn delete(&mut self, project: ProjectId, kid: &str) -> Result<(), Fault> {
        let delete = diesel::delete(signing_keys::table.find((Id::of(project), kid)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn signing(&mut self, project: ProjectId, kid: Option<String>) -> Result<Signing, Fault> {
        if let Some((.., known)) =
            self.signings.iter().flatten().find(|(id, named, _)| *id == project && *named == kid)
        {
            return Ok(known.clone());
        }
        let is_wanted = signing_keys::project_id
            .eq(projects::id)
            .and(signing_keys::kid.eq(coalesce(kid.clone(), projects::default_kid)));
        let signing = projects::table
            .left_join(signing_keys::table.on(is_wanted))
            .filter(projects::id.eq(Id::of(project)))
            .select((projects::verification_enabled, signing_keys::all_columns.nullable()));
        let (verification_enabled, row): (bool, Option<SigningKeyRow>) =
            query!(self, |conn| signing.get_result(conn))?;
        let key = row.map(SigningKeyRow::into_key).transpose()?.map(|(key, _)| key);
        let signing = Signing::new(verification_enabled, key);
        if let Some(known) = &mut self.signings {
            known.push((project, kid, signing.clone()));
        }
        Ok(signing)
    }
}
