//! Why a database could not be opened, and what a failed query means.

use std::path::PathBuf;

use diesel::result::{ConnectionError, DatabaseErrorKind, Error};
use domain::Fault;

/// Why a database could not be opened, copied or restored, or its secret key changed. No message
/// holds a password.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// The text names neither kind of database.
    #[error("must be a SQLite path, sqlite://PATH, postgres://… or postgresql://…, not {0}")]
    UnsupportedLocation(String),
    /// Connecting or a query failed, in the database's own words.
    #[error("{0}")]
    Unreachable(String),
    /// The URL asks for TLS, and the `postgres-tls` feature is off.
    #[error(
        "this build cannot reach PostgreSQL over TLS; use a release package, or build with \
         `--features postgres-tls`"
    )]
    TlsNotBuilt,
    /// It has this migration, which is unknown here.
    #[error(
        "it was written by a newer version of Keystile (schema {0}) and was left untouched; \
         upgrade Keystile to open it"
    )]
    Newer(String),
    /// It has this migration of a team's own, which is unknown here.
    #[error(
        "it was written by a newer version of this program (migration {0}) and was left untouched"
    )]
    NewerExtension(String),
    /// It has this table, and none of Keystile's.
    #[error("it holds another program's tables, such as `{0}`, and was left untouched")]
    Foreign(String),
    /// It needs a migration, which only [`Migrate`](crate::OpenMode::Migrate) allows.
    #[error(
        "it was written by an older version of Keystile; run `keystile serve` once to upgrade it"
    )]
    Older,
    /// It was to be there [already](crate::OpenMode::Existing).
    #[error("it does not exist or is empty; name the server's database with --database-url")]
    Missing,
    /// There is nothing to copy.
    #[error("the source holds no Keystile data")]
    NoData,
    /// The target of a copy has rows.
    #[error("the target is not empty, and was left untouched")]
    NotEmpty,
    /// The target of a copy lacks these tables or columns, which have commas between them.
    #[error(
        "the target has no place for {0}, and nothing was copied; use the program whose \
        migrations make them, or go without them with `--leave-out {0}`"
    )]
    NoPlace(String),
    /// This column has a number with more digits than SQLite's type for it keeps.
    #[error(
        "SQLite would round a number in {0}, so nothing was copied; make that column TEXT there"
    )]
    WouldRound(String),
    /// A migration failed, and was undone.
    #[error("migrating it failed, and nothing was changed: {0}")]
    Migration(String),
    /// A file could not be made or read.
    #[error(transparent)]
    File(#[from] std::io::Error),
    /// The text is no [`SecretKey`](crate::SecretKey).
    #[error("must be 32 bytes in base 64, as `keystile secrets generate` prints")]
    BadSecretKey,
    /// Its secrets are encrypted, and no key was given.
    #[error("its secrets are encrypted, and KEYSTILE_SECRET_KEY is not set; nothing was changed")]
    NoSecretKey,
    /// Its secrets are encrypted with another key.
    #[error(
        "its secrets are encrypted with another key than KEYSTILE_SECRET_KEY; nothing was changed"
    )]
    WrongSecretKey,
    /// The key was changed, but SQLite's files could not be rewritten, for this cause.
    #[error("its secrets are under the new key, but its file may still hold their old form: {0}")]
    NotScrubbed(String),
    /// Another session held the lock for migrations. It has this process id, if that is known.
    #[error("another session holds the migration lock, and nothing was changed; {}", remedy_for_lock(.0))]
    MigrationLocked(Option<String>),
    /// It was to be served or changed, and no host takes writes.
    #[error("it is a standby or read-only, and the URL names no other host that takes writes")]
    ReadOnly,
    /// Keystile's tables are in this schema, which is not the first on the search path.
    #[error(
        "Keystile's tables are in the schema `{0}`, but the search path now starts with another, \
         and nothing was changed; if they are this install's, run `ALTER ROLE CURRENT_USER SET \
         search_path = {0}`; for a second install, use a role of its own whose search path lacks \
         that schema"
    )]
    InOtherSchema(String),
    /// It is empty and has this encoding, which lacks characters.
    #[error(
        "its encoding is {0}, which cannot store every name and label; create it with \
         `ENCODING 'UTF8' TEMPLATE template0`"
    )]
    NarrowEncoding(String),
    /// This file or folder of a SQLite database is read-only.
    #[error("this user cannot write to {}; check its owner, its mode and how it is mounted", .0.display())]
    NotWritable(PathBuf),
    /// This write-ahead log does not fit the SQLite file beside it.
    #[error(
        "its write-ahead log {} is of another file, or one of the two is damaged; both were left \
         untouched. If you put a backup in the database's place, move the backup out again and \
         run `keystile restore FILE`",
        .0.display()
    )]
    StaleLog(PathBuf),
    /// This write-ahead log has commits, and its SQLite file is missing or empty.
    #[error(
        "its file is missing or empty, but its write-ahead log {} holds the latest changes; put \
         the file back, or run `keystile restore FILE`, or remove the log to start with nothing",
        .0.display()
    )]
    LogWithoutFile(PathBuf),
    /// A backup has this damage.
    #[error("the backup is damaged: {0}")]
    Damaged(String),
    /// The process with this id has the database open. It is 0 for one in another container.
    #[error("process {0} has it open, and nothing was changed; stop the server first")]
    InUse(i32),
    /// Only a SQLite file can be replaced by a backup.
    #[error(
        "only a SQLite database can be replaced; for PostgreSQL, create an empty database and \
         run `keystile copy --database-url FILE --to URL`"
    )]
    NotSqlite,
}

impl OpenError {
    /// Whether SQLite gave up on a page that made no sense.
    pub(crate) fn is_damage(&self) -> bool {
        matches!(self, Self::Unreachable(text) if text.contains("malformed"))
    }
}

fn remedy_for_lock(holder: &Option<String>) -> String {
    match holder {
        Some(pid) => format!(
            "if another node is migrating, try again when it is done, or else end that session \
             with `SELECT pg_terminate_backend({pid})`"
        ),
        None => "try again".to_owned(),
    }
}

impl From<Error> for OpenError {
    fn from(error: Error) -> Self {
        Self::Unreachable(error.to_string())
    }
}

impl From<ConnectionError> for OpenError {
    fn from(error: ConnectionError) -> Self {
        let text = error.to_string();
        if text.contains("SSL support is not compiled in") {
            return Self::TlsNotBuilt;
        }

        Self::Unreachable(text.trim().to_owned())
    }
}

impl From<Fault> for OpenError {
    fn from(fault: Fault) -> Self {
        Self::Unreachable(fault.to_string())
    }
}

/// diesel passes on no error code of SQLite's, whose words are never translated.
const TEMPORARY_ON_SQLITE: [&str; 4] = [
    "database is locked",
    "database or disk is full",
    "disk I/O error",
    "unable to open database file",
];

/// The starts of PostgreSQL's error codes. Its words depend on the server's language.
const TEMPORARY_ON_POSTGRES: [&str; 6] = [
    "08",    // A lost connection, or a pooler's refusal.
    "40",    // A deadlock.
    "53",    // No disk, memory or connections left.
    "55P03", // A lock that was not had in time.
    "57",    // A cancelled statement, or a server that is stopping.
    "58",    // An I/O error.
];

pub(crate) fn fault(error: Error) -> Fault {
    if is_temporary(&error) {
        Fault::unavailable(error)
    } else {
        Fault::internal(error)
    }
}

fn is_temporary(error: &Error) -> bool {
    use DatabaseErrorKind::{ClosedConnection, ReadOnlyTransaction, UnableToSendCommand};

    let Error::DatabaseError(kind, info) = error else {
        return false;
    };
    if matches!(
        kind,
        ClosedConnection | UnableToSendCommand | ReadOnlyTransaction
    ) {
        return true;
    }

    match info.sqlstate() {
        Some(code) => TEMPORARY_ON_POSTGRES
            .iter()
            .any(|start| code.as_str().starts_with(start)),
        None => TEMPORARY_ON_SQLITE
            .iter()
            .any(|text| info.message().contains(text)),
    }
}
