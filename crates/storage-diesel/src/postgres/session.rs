//! A connection to PostgreSQL, and the limits that it works under.
//!
//! Behind a pooler, each transaction may run in another session, which other programs use too. So
//! nothing may be left there: no setting, no lock and no named statement.

use std::hash::{BuildHasher, RandomState};

use diesel::connection::{CacheSize, SimpleConnection};
use diesel::prelude::*;
use diesel::sql_types::{Bool, Text};

use super::Url;
use crate::OpenError;
use crate::connection::{Backend, Db};

/// Named, because at a stricter level a job would not see what the lock's last holder wrote.
pub(crate) const BEGIN_WRITE: &str = "BEGIN ISOLATION LEVEL READ COMMITTED";

/// A standby refuses the first statement, and a pooler may lead to one at any time.
const BEGIN_POOLED_READ: &str =
    "BEGIN ISOLATION LEVEL READ COMMITTED READ WRITE; SET TRANSACTION READ ONLY";

/// How long a migration or a copy waits for a lock.
pub(super) const MAINTENANCE_LOCK_SECONDS: u64 = 20;

#[derive(QueryableByName)]
struct Greeting {
    #[diesel(sql_type = Bool)]
    is_direct: bool,
}

/// A session that was started for this very connection has its random name as the default. A pooler
/// can only set that name afterwards.
const GREETING: &str = "
    SELECT reset_val = $1 AS is_direct, set_config(name, $2, false)
    FROM pg_settings WHERE name = 'application_name'";

pub(super) fn connect(url: &Url) -> Result<Db, OpenError> {
    let random_name = format!("keystile-{:x}", RandomState::new().hash_one(()));
    let named_url = url.with("application_name", &random_name);
    let mut conn = PgConnection::establish(named_url.as_str())?;

    conn.batch_execute("BEGIN; SET LOCAL statement_timeout = 0")?;
    let greeting = diesel::sql_query(GREETING)
        .bind::<Text, _>(random_name)
        .bind::<Text, _>(application_name(url));
    let Greeting { is_direct } = greeting.get_result(&mut conn)?;

    if is_direct {
        conn.batch_execute(&format!("{}; COMMIT", request_limits(Scope::Session)))?;
    } else {
        conn.batch_execute("COMMIT")?;
        conn.set_prepared_statement_cache_size(CacheSize::Disabled);
    }

    let mut db = Db::new(Backend::Postgres(conn));
    db.is_behind_pooler = !is_direct;
    Ok(db)
}

fn application_name(url: &Url) -> String {
    url.parameter("application_name")
        .or_else(|| std::env::var("PGAPPNAME").ok())
        .or_else(|| url.parameter("fallback_application_name"))
        .unwrap_or_else(|| "keystile".to_owned())
}

#[derive(PartialEq)]
enum Scope {
    Session,
    Transaction,
}

/// A commit must be on disk before its reply, whatever the server's default.
fn request_limits(scope: Scope) -> String {
    let is_local = scope == Scope::Transaction;

    format!(
        "SELECT set_config('lock_timeout', '3s', {is_local}),
            set_config('idle_in_transaction_session_timeout', '60s', {is_local}),
            CASE current_setting('synchronous_commit')
                WHEN 'off' THEN set_config('synchronous_commit', 'on', {is_local}) END"
    )
}

impl Db {
    pub(crate) fn begin_postgres_write(&mut self) -> QueryResult<()> {
        self.begin_with_limits(BEGIN_WRITE)
    }

    /// Runs reads, which need a transaction only behind a pooler.
    pub(crate) fn within_read_limits<T>(
        &mut self,
        read: impl FnOnce(&mut Db) -> T,
    ) -> QueryResult<T> {
        if !self.is_behind_pooler {
            return Ok(read(self));
        }

        let begin = if self.is_read_only() {
            "BEGIN READ ONLY"
        } else {
            BEGIN_POOLED_READ
        };
        self.begin_with_limits(begin)?;
        let value = read(self);
        self.execute("ROLLBACK")?;
        Ok(value)
    }

    /// Lets the running transaction take as long as a migration or a copy does.
    pub(crate) fn use_maintenance_limits(&mut self) -> QueryResult<()> {
        let limits = request_limits(Scope::Transaction);

        // Only PostgreSQL 17 and later have the last.
        self.execute(&format!(
            "SET LOCAL statement_timeout = 0;
             {limits};
             SET LOCAL lock_timeout = '{MAINTENANCE_LOCK_SECONDS}s';
             SET LOCAL idle_in_transaction_session_timeout = 0;
             SELECT set_config(name, '0', true) FROM pg_settings WHERE name = 'transaction_timeout'"
        ))
    }

    fn begin_with_limits(&mut self, begin: &str) -> QueryResult<()> {
        if !self.is_behind_pooler {
            return self.execute(begin);
        }

        let begun = self.execute(&format!("{begin}; {}", request_limits(Scope::Transaction)));
        if begun.is_err() {
            let _ = self.execute("ROLLBACK");
        }
        begun
    }
}
