//! An empty database for one test.

use std::path::{Path, PathBuf};

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use diesel::sql_types::Text;
use tempfile::TempDir;

pub(crate) struct Database {
    pub(crate) url: String,
    folder: TempDir,
    /// The cluster to drop the database from, and its name there.
    on_cluster: Option<(String, String)>,
}

#[derive(QueryableByName)]
struct Row {
    #[diesel(sql_type = Text)]
    value: String,
}

impl Database {
    pub(crate) fn sqlite() -> Self {
        let folder = TempDir::new().unwrap();
        Self {
            url: folder.path().join("keystile.db").display().to_string(),
            folder,
            on_cluster: None,
        }
    }

    pub(crate) fn postgres() -> Self {
        let cluster = std::env::var("KEYSTILE_TEST_POSTGRES");
        Self::on(
            &cluster
                .expect("run `cargo xtask test`, or set KEYSTILE_TEST_POSTGRES to a cluster's URL"),
        )
    }

    pub(crate) fn on(cluster: &str) -> Self {
        let name = format!("test_{}", uuid::Uuid::now_v7().simple());
        let mut connection = PgConnection::establish(cluster).unwrap();
        connection.batch_execute(&format!("CREATE DATABASE {name} TEMPLATE template0")).unwrap();
        let url = format!("{}/{name}", cluster.rsplit_once('/').unwrap().0);
        Self { url, folder: TempDir::new().unwrap(), on_cluster: Some((cluster.to_owned(), name)) }
    }

    pub(crate) fn is_sqlite(&self) -> bool {
        self.on_cluster.is_none()
    }

    /// A scratch folder that goes with the database.
    pub(crate) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(crate) fn file(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub(crate) fn execute(&self, sql: &str) {
        if self.is_sqlite() {
            self.connect_sqlite().batch_execute(sql).unwrap()
        } else {
            PgConnection::establish(&self.url).unwrap().batch_execute(sql).unwrap()
        }
    }

    /// Fills this empty database with what a release stored.
    pub(crate) fn load_release(&self, version: &str) {
        let engine = if self.is_sqlite() { "sqlite" } else { "postgres" };
        let dump =
            format!("{}/promises/releases/{version}/{engine}.sql", env!("CARGO_MANIFEST_DIR"));
        self.execute(&std::fs::read_to_string(dump).unwrap());
    }

    /// The rows of a query for one text column called `value`.
    pub(crate) fn values(&self, sql: &str) -> Vec<String> {
        let rows: QueryResult<Vec<Row>> = if self.is_sqlite() {
            diesel::sql_query(sql).load(&mut self.connect_sqlite())
        } else {
            diesel::sql_query(sql).load(&mut PgConnection::establish(&self.url).unwrap())
        };
        rows.unwrap().into_iter().map(|row| row.value).collect()
    }

    /// Counts the rows of what follows `FROM`.
    pub(crate) fn count(&self, from: &str) -> usize {
        self.values(&format!("SELECT CAST(count(*) AS TEXT) AS value FROM {from}"))[0]
            .parse()
            .unwrap()
    }

    pub(crate) fn connect_sqlite(&self) -> SqliteConnection {
        let mut connection = SqliteConnection::establish(&self.url).unwrap();
        connection.batch_execute("PRAGMA busy_timeout = 10000").unwrap();
        connection
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if let Some((cluster, name)) = &self.on_cluster
            && let Ok(mut connection) = PgConnection::establish(cluster)
        {
            let _ = connection.batch_execute(&format!("DROP DATABASE {name} WITH (FORCE)"));
        }
    }
}
