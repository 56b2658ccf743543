//! Running a team's own diesel queries in a use case's transaction.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use diesel::connection::AnsiTransactionManager;
use diesel::{PgConnection, QueryResult, SqliteConnection};
use domain::{Fault, UnitOfWork};

use crate::connection::{Backend, Db};

/// The statements before and after a team's queries.
type Brackets = (&'static str, &'static str);

/// Releasing it fails on PostgreSQL if a failed statement was ignored, which a commit would not.
const SAVEPOINT: Brackets = ("SAVEPOINT extension", "RELEASE SAVEPOINT extension");

/// A read has no transaction on a direct connection to PostgreSQL, so a write in it would be stored at once.
const READ_ONLY: Brackets = ("BEGIN READ ONLY", "ROLLBACK");

/// The connection that a unit of work runs on.
///
/// It is exhaustive, since a caller could do nothing with a database that it has no query for.
pub enum Connection<'a> {
    /// To a SQLite file.
    Sqlite(&'a mut SqliteConnection),
    /// To a PostgreSQL database.
    Postgres(&'a mut PgConnection),
}

/// Compiles diesel code for both databases, and runs it in a [`UnitOfWork`].
///
/// ```
/// use diesel::prelude::*;
///
/// diesel::table! { balances (name) { name -> Text, keys -> BigInt } }
///
/// fn balance(unit: &mut domain::UnitOfWork, name: &str) -> Result<i64, domain::Fault> {
///     let keys = balances::table.find(name).select(balances::keys);
///     storage_diesel::run_query!(unit, |conn| keys.first(conn))
/// }
/// ```
#[macro_export]
macro_rules! run_query {
    ($unit:expr, |$conn:ident| $query:expr) => {
        $crate::with_connection($unit, |connection| match connection {
            $crate::Connection::Sqlite($conn) => $query,
            $crate::Connection::Postgres($conn) => $query,
        })
    };
}

/// As [`run_query!`], for code that differs between the databases.
///
/// If `work` fails, none of the unit is stored. In a unit that reads, it cannot write.
pub fn with_connection<T>(
    unit: &mut UnitOfWork,
    work: impl FnOnce(Connection<'_>) -> QueryResult<T>,
) -> Result<T, Fault> {
    let db = unit
        .adapter()
        .and_then(|adapter| adapter.downcast_mut::<Db>());
    let db = db.ok_or(Fault::Unsupported("diesel connection"))?;
    db.ensure_no_taken_key()?;

    let result = match &mut db.backend {
        Backend::Sqlite(conn) => within(conn, SAVEPOINT, |conn| work(Connection::Sqlite(conn))),
        Backend::Postgres(conn) => {
            let is_in_transaction = db.is_writing || db.is_behind_pooler;
            let brackets = if is_in_transaction {
                SAVEPOINT
            } else {
                READ_ONLY
            };
            within(conn, brackets, |conn| work(Connection::Postgres(conn)))
        }
    };
    db.checked(result)
}

/// Tells diesel that a transaction is open. Its own `transaction` would otherwise commit the unit
/// halfway; now it makes a savepoint.
fn within<Conn, T>(
    conn: &mut Conn,
    (begin, end): Brackets,
    work: impl FnOnce(&mut Conn) -> QueryResult<T>,
) -> QueryResult<T>
where
    Conn: diesel::Connection<TransactionManager = AnsiTransactionManager>,
{
    AnsiTransactionManager::begin_transaction_sql(conn, begin)?;
    let result = catch_unwind(AssertUnwindSafe(|| work(conn)));

    *conn.transaction_state() = AnsiTransactionManager::default();
    let ended = conn.batch_execute(end);

    let value = result.unwrap_or_else(|panic| resume_unwind(panic))?;
    ended?;
    Ok(value)
}
