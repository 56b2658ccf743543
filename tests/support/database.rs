//! A database for one test, and ways to look into it.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

use diesel::connection::SimpleConnection;
use diesel::prelude::*;
use diesel::sql_types::Text;
use storage_diesel::{DieselStorage, OpenMode};
use testkit::TestDatabase;

/// Copying is quicker than migrating for each of a thousand tests.
static MIGRATED_SQLITE: LazyLock<Database> = LazyLock::new(|| Database::sqlite().migrated());
static MIGRATED_POSTGRES: LazyLock<Database> = LazyLock::new(|| Database::postgres().migrated());

pub(crate) struct Database {
    /// PostgreSQL starts a process for each connection, and a test may ask it hundreds of times.
    kept_connection: Mutex<Option<PgConnection>>,
    database: TestDatabase,
}

#[derive(QueryableByName)]
struct Row {
    #[diesel(sql_type = Text)]
    value: String,
}

impl Database {
    fn new(database: TestDatabase) -> Self {
        Self {
            kept_connection: Mutex::default(),
            database,
        }
    }

    pub(crate) fn sqlite() -> Self {
        Self::new(TestDatabase::sqlite())
    }

    pub(crate) fn postgres() -> Self {
        Self::new(TestDatabase::postgres())
    }

    pub(crate) fn migrated_sqlite() -> Self {
        Self::new(MIGRATED_SQLITE.copy())
    }

    pub(crate) fn migrated_postgres() -> Self {
        Self::new(MIGRATED_POSTGRES.copy())
    }

    fn migrated(self) -> Self {
        let url = self.url().parse().unwrap();
        DieselStorage::open(&url, OpenMode::Migrate, 1).unwrap();
        self
    }

    pub(crate) fn on(cluster: &str) -> Self {
        Self::new(TestDatabase::on_cluster(cluster))
    }

    /// The database's name on its cluster.
    pub(crate) fn name(&self) -> &str {
        self.url().rsplit('/').next().unwrap()
    }

    pub(crate) fn file(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    /// Fills this empty database with what a release stored.
    pub(crate) fn load_release(&self, version: &str) {
        let engine = if self.is_sqlite() {
            "sqlite"
        } else {
            "postgres"
        };
        let dump = format!(
            "{}/promises/releases/{version}/{engine}.sql",
            env!("CARGO_MANIFEST_DIR")
        );
        self.execute(&std::fs::read_to_string(dump).unwrap());
    }

    /// The rows of a query for one text column called `value`.
    pub(crate) fn values(&self, sql: &str) -> Vec<String> {
        let rows: QueryResult<Vec<Row>> = if self.is_sqlite() {
            diesel::sql_query(sql).load(&mut self.connect_sqlite())
        } else {
            self.rows_on_postgres(sql)
        };
        rows.unwrap().into_iter().map(|row| row.value).collect()
    }

    /// Connects anew if the test has ended the kept connection.
    fn rows_on_postgres(&self, sql: &str) -> QueryResult<Vec<Row>> {
        let mut kept = self.kept_connection.lock().unwrap();
        if let Some(connection) = kept.as_mut()
            && let Ok(rows) = diesel::sql_query(sql).load(connection)
        {
            return Ok(rows);
        }

        let connection = PgConnection::establish(self.url()).unwrap();
        diesel::sql_query(sql).load(kept.insert(connection))
    }

    /// Counts the rows of what follows `FROM`.
    pub(crate) fn count(&self, from: &str) -> usize {
        self.values(&format!(
            "SELECT CAST(count(*) AS TEXT) AS value FROM {from}"
        ))[0]
            .parse()
            .unwrap()
    }

    pub(crate) fn connect_sqlite(&self) -> SqliteConnection {
        let mut connection = SqliteConnection::establish(self.url()).unwrap();
        connection
            .batch_execute("PRAGMA busy_timeout = 10000")
            .unwrap();
        connection
    }
}

impl Deref for Database {
    type Target = TestDatabase;

    fn deref(&self) -> &TestDatabase {
        &self.database
    }
}

/// The names of the files in a folder, in order.
pub(crate) fn names_in(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}
