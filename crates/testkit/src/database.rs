//! An empty database for one test.

use std::path::Path;

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection, SqliteConnection};
use tempfile::TempDir;

use crate::cluster::execute_on_cluster;

/// An empty database, which is removed when this is dropped.
#[derive(Debug)]
pub struct TestDatabase {
    url: String,
    folder: TempDir,
    /// The cluster to drop the database from, and its name there.
    on_cluster: Option<(String, String)>,
}

/// Runs each named `fn(&TestDatabase)` as two tests, `NAME::sqlite` and `NAME::postgres`.
#[macro_export]
macro_rules! on_both_databases {
    ($($case:ident),+ $(,)?) => {$(
        mod $case {
            #[test]
            fn sqlite() {
                super::$case(&$crate::TestDatabase::sqlite());
            }

            #[test]
            fn postgres() {
                super::$case(&$crate::TestDatabase::postgres());
            }
        }
    )+};
}

impl TestDatabase {
    /// A SQLite file.
    pub fn sqlite() -> Self {
        let folder = TempDir::new().unwrap();
        let url = folder.path().join("keystile.db").display().to_string();
        Self {
            url,
            folder,
            on_cluster: None,
        }
    }

    /// A new database on the PostgreSQL cluster whose URL is in `KEYSTILE_TEST_POSTGRES`.
    pub fn postgres() -> Self {
        let Ok(cluster) = std::env::var("KEYSTILE_TEST_POSTGRES") else {
            panic!("set KEYSTILE_TEST_POSTGRES to a cluster's URL, or pass `-- --skip postgres`");
        };
        Self::on_cluster(&cluster)
    }

    /// A new database beside the PostgreSQL database at the URL `cluster`.
    pub fn on_cluster(cluster: &str) -> Self {
        Self::from_template(cluster, "template0")
    }

    /// A new database with this one's contents. Whatever wrote to this one must have been closed.
    pub fn copy(&self) -> Self {
        if let Some((cluster, name)) = &self.on_cluster {
            return Self::from_template(cluster, name);
        }

        let copy = Self::sqlite();
        std::fs::copy(&self.url, &copy.url).unwrap();
        copy
    }

    fn from_template(cluster: &str, template: &str) -> Self {
        let name = format!("test_{}", uuid::Uuid::now_v7().simple());
        let create = format!("CREATE DATABASE {name} TEMPLATE {template}");
        execute_on_cluster(cluster, &create).unwrap();

        let (start, query) = cluster.split_at(cluster.find('?').unwrap_or(cluster.len()));
        let (scheme, rest) = start.split_once("://").unwrap();
        let host = rest.split('/').next().unwrap();
        Self {
            url: format!("{scheme}://{host}/{name}{query}"),
            folder: TempDir::new().unwrap(),
            on_cluster: Some((cluster.to_owned(), name)),
        }
    }

    /// What `--database-url` takes.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Whether it is a SQLite file.
    pub fn is_sqlite(&self) -> bool {
        self.on_cluster.is_none()
    }

    /// A scratch folder that goes with the database.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Runs SQL statements on a connection of their own.
    #[track_caller]
    pub fn execute(&self, sql: &str) {
        if self.is_sqlite() {
            let mut connection = SqliteConnection::establish(&self.url).unwrap();
            connection
                .batch_execute(&format!("PRAGMA busy_timeout = 10000; {sql}"))
                .unwrap();
        } else {
            PgConnection::establish(&self.url)
                .unwrap()
                .batch_execute(sql)
                .unwrap();
        }
    }
}

impl Drop for TestDatabase {
    fn drop(&mut self) {
        if let Some((cluster, name)) = &self.on_cluster {
            let _ = execute_on_cluster(cluster, &format!("DROP DATABASE {name} WITH (FORCE)"));
        }
    }
}
