//! The `signing_keys` table.

use diesel::prelude::*;
use domain::catalog::ProjectId;
use domain::signing::{Signing, SigningKey, SigningKeyRepository};
use domain::time::Time;
use domain::{Fault, Secret};

use super::coalesce;
use crate::column::{At, Id, named};
use crate::connection::{Db, query};
use crate::schema::{projects, signing_keys};
use crate::secrets::SIGNING_KEY;

#[derive(Queryable, Insertable)]
#[diesel(table_name = signing_keys, treat_none_as_default_value = false)]
struct SigningKeyRow {
    project_id: Id,
    kid: String,
    algorithm: String,
    material: String,
    created_at: At,
}

impl SigningKeyRow {
    fn material(&self, db: &Db) -> Result<Secret, Fault> {
        let cell = SIGNING_KEY.named(self.project_id, &self.kid);
        db.unseal(cell, self.material.clone())
    }

    fn into_key(self, material: Secret) -> Result<SigningKey, Fault> {
        Ok(SigningKey::new(self.kid, named(&self.algorithm)?, material))
    }
}

impl SigningKeyRepository for Db {
    fn insert(
        &mut self,
        project: ProjectId,
        key: &SigningKey,
        created_at: Time,
    ) -> Result<(), Fault> {
        let material = self.seal(SIGNING_KEY.named(Id::of(project), &key.kid), &key.material)?;
        let row = SigningKeyRow {
            project_id: Id::of(project),
            kid: key.kid.clone(),
            algorithm: key.algorithm.to_string(),
            material,
            created_at: At(created_at),
        };

        let insert = diesel::insert_into(signing_keys::table).values(row);
        query!(self, |conn| insert.execute(conn)).map(drop)
    }

    fn list(&mut self, project: ProjectId) -> Result<Vec<(SigningKey, Time)>, Fault> {
        let keys = signing_keys::table
            .filter(signing_keys::project_id.eq(Id::of(project)))
            .order((signing_keys::created_at.desc(), signing_keys::kid));

        let mut listed = Vec::new();
        for row in query!(self, |conn| keys.load::<SigningKeyRow>(conn))? {
            // A damaged key is listed as empty, so that it can be replaced and withdrawn.
            let material = row.material(self).unwrap_or_else(|fault| {
                tracing::error!(%fault, "a signing key cannot be read");
                String::new().into()
            });
            let created_at = row.created_at.get();
            listed.push((row.into_key(material)?, created_at));
        }
        Ok(listed)
    }

    fn delete(&mut self, project: ProjectId, kid: &str) -> Result<(), Fault> {
        let delete = diesel::delete(signing_keys::table.find((Id::of(project), kid)));
        query!(self, |conn| delete.execute(conn)).map(drop)
    }

    fn signing(&mut self, project: ProjectId, kid: Option<String>) -> Result<Signing, Fault> {
        let asked = (project, kid.clone());
        if let Some(signing) = self
            .remembered
            .as_ref()
            .and_then(|it| it.signings.get(&asked))
        {
            return Ok(signing.clone());
        }

        let is_wanted = signing_keys::project_id
            .eq(projects::id)
            .and(signing_keys::kid.eq(coalesce(kid, projects::default_kid)));
        let signing = projects::table
            .left_join(signing_keys::table.on(is_wanted))
            .filter(projects::id.eq(Id::of(project)))
            .select((
                projects::verification_enabled,
                signing_keys::all_columns.nullable(),
            ));
        let (verification_enabled, row): (bool, Option<SigningKeyRow>) =
            self.for_all_jobs(|db| query!(db, |conn| signing.get_result(conn)))?;

        let key = match row {
            Some(row) => {
                let material = row.material(self)?;
                Some(row.into_key(material)?)
            }
            None => None,
        };
        let signing = Signing::new(verification_enabled, key);

        if let Some(remembered) = &mut self.remembered {
            remembered.signings.insert(asked, signing.clone());
        }
        Ok(signing)
    }
}
