//! A team's own migrations, whose versions are kept apart from Keystile's.

use std::fmt;
use std::sync::Arc;

use diesel::migration::{Migration, MigrationSource};
use diesel::pg::Pg;
use diesel::prelude::*;
use diesel::sqlite::Sqlite;
use diesel_migrations::EmbeddedMigrations;

use crate::OpenError;
use crate::connection::{Backend, Db, query};
use crate::schema::extension_migrations;

/// The migrations that make a team's own tables, on each database.
#[derive(Clone)]
pub struct Migrations {
    name: &'static str,
    sqlite: Arc<EmbeddedMigrations>,
    postgres: Arc<EmbeddedMigrations>,
}

impl Migrations {
    /// Takes what `diesel_migrations::embed_migrations!` gives. Their versions are stored under
    /// `name`, so that must stay the same.
    pub fn new(
        name: &'static str,
        sqlite: EmbeddedMigrations,
        postgres: EmbeddedMigrations,
    ) -> Self {
        Self {
            name,
            sqlite: Arc::new(sqlite),
            postgres: Arc::new(postgres),
        }
    }

    /// The name that their versions are stored under.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The versions for `db`'s kind of database, oldest first.
    fn versions(&self, db: &Db) -> Result<Vec<String>, OpenError> {
        if db.is_sqlite() {
            versions_in_order::<Sqlite>(&self.sqlite)
        } else {
            versions_in_order::<Pg>(&self.postgres)
        }
    }
}

impl fmt::Debug for Migrations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Migrations({})", self.name)
    }
}

/// How far a database has come with some [`Migrations`].
pub(crate) struct Progress {
    pub(crate) applied: Vec<String>,
    pub(crate) is_complete: bool,
}

impl Db {
    /// Refuses a database that has a version which `migrations` lack.
    pub(crate) fn progress_with(&mut self, migrations: &Migrations) -> Result<Progress, OpenError> {
        let known = migrations.versions(self)?;

        let mut applied = Vec::new();
        if self.has_table("__extension_migrations")? {
            let versions = extension_migrations::table
                .filter(extension_migrations::extension.eq(migrations.name))
                .select(extension_migrations::version);
            applied = query!(self, |conn| versions.load::<String>(conn))?;
        }

        if let Some(version) = applied.iter().find(|version| !known.contains(version)) {
            let migration = format!("{} {version}", migrations.name);
            return Err(OpenError::NewerExtension(migration));
        }

        // The team may have run some with diesel's own command.
        for version in self.others_diesel_versions()? {
            if known.contains(&version) {
                applied.push(version);
            }
        }

        let is_complete = known.iter().all(|version| applied.contains(version));
        Ok(Progress {
            applied,
            is_complete,
        })
    }

    pub(crate) fn has_applied_all(&mut self, all: &[Migrations]) -> Result<bool, OpenError> {
        let mut is_complete = true;
        for migrations in all {
            is_complete &= self.progress_with(migrations)?.is_complete;
        }
        Ok(is_complete)
    }

    /// Applies those that are pending, in the caller's transaction.
    pub(crate) fn apply(&mut self, migrations: &Migrations) -> Result<(), OpenError> {
        let applied = self.progress_with(migrations)?.applied;

        let ran = match &mut self.backend {
            Backend::Sqlite(conn) => run_all_but(conn, &migrations.sqlite, &applied)?,
            Backend::Postgres(conn) => run_all_but(conn, &migrations.postgres, &applied)?,
        };

        for version in ran {
            let insert = diesel::insert_into(extension_migrations::table).values((
                extension_migrations::extension.eq(migrations.name),
                extension_migrations::version.eq(version),
            ));
            query!(self, |conn| insert.execute(conn))?;
        }
        Ok(())
    }
}

type Versioned<DB> = (String, Box<dyn Migration<DB>>);

fn in_order<DB: diesel::backend::Backend>(
    source: &EmbeddedMigrations,
) -> Result<Vec<Versioned<DB>>, OpenError> {
    let migrations = source
        .migrations()
        .map_err(|error| OpenError::Migration(error.to_string()))?;

    let mut versioned = Vec::new();
    for migration in migrations {
        versioned.push((migration.name().version().to_string(), migration));
    }

    versioned.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(versioned)
}

fn versions_in_order<DB: diesel::backend::Backend>(
    source: &EmbeddedMigrations,
) -> Result<Vec<String>, OpenError> {
    let migrations = in_order::<DB>(source)?;
    Ok(migrations.into_iter().map(|(version, _)| version).collect())
}

/// Returns the versions that it ran.
fn run_all_but<Conn: diesel::Connection + 'static>(
    conn: &mut Conn,
    source: &EmbeddedMigrations,
    applied: &[String],
) -> Result<Vec<String>, OpenError> {
    let mut ran = Vec::new();
    for (version, migration) in in_order::<Conn::Backend>(source)? {
        if applied.contains(&version) {
            continue;
        }

        if let Err(error) = migration.run(conn) {
            let cause = format!("{}: {error}", migration.name());
            return Err(OpenError::Migration(cause));
        }

        ran.push(version);
    }
    Ok(ran)
}
