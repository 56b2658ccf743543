//! Consistent copies of a whole database, taken while it is in use. Nothing is ever overwritten.

use std::io::{self, ErrorKind};
use std::path::Path;

use diesel::connection::DefaultLoadingMode;
use diesel::pg::PgRowByRowLoadingMode;
use diesel::prelude::*;

use crate::connection::{Backend, Db, insert_rows};
use crate::migrate;
use crate::private_file::create_private_file;
use crate::repositories::rows::*;
use crate::secrets::KeyRow;
use crate::{Location, OpenError, OpenMode, OpenOptions, schema};

const ROWS_AT_ONCE: usize = 1000;

/// Writes everything in `source` to a new SQLite file that only its owner can read.
pub fn back_up(source: &Location, file: &Path) -> Result<(), OpenError> {
    let mut db = open_source(source)?;
    if file.symlink_metadata().is_ok() {
        return Err(io::Error::new(
            ErrorKind::AlreadyExists,
            "the file exists, and is never overwritten",
        )
        .into());
    }
    // Under another name until it is whole, so that an interrupted backup cannot pass for one.
    let partial =
        std::path::absolute(format!("{}.{}.partial", file.display(), std::process::id()))?;
    let written = if db.is_sqlite() {
        db.vacuum_into(&partial)
    } else {
        copy_into(&mut db, &Location::sqlite(&partial)?)
    };
    let published = written.and_then(|()| Ok(publish(&partial, file)?));
    let _ = std::fs::remove_file(&partial);
    published
}

/// Copies everything in `source` into `target`, which must be empty, in one transaction.
pub fn copy(source: &Location, target: &Location) -> Result<(), OpenError> {
    copy_into(&mut open_source(source)?, target)
}

fn publish(partial: &Path, file: &Path) -> io::Result<()> {
    // Claims the name first, because renaming would replace a file that has appeared meanwhile.
    create_private_file(file)?;
    std::fs::rename(partial, file)?;
    partial.parent().map_or(Ok(()), |folder| std::fs::File::open(folder)?.sync_all())
}

fn open_source(location: &Location) -> Result<Db, OpenError> {
    let open = || {
        let mut db = Db::connect_to_existing(location)?;
        db.schema()?.ensure_current()?;
        Ok(db)
    };

    match open() {
        Err(OpenError::Missing) => Err(OpenError::NoData),
        opened => opened,
    }
}

fn copy_into(source: &mut Db, target: &Location) -> Result<(), OpenError> {
    migrate::prepare(target, &OpenOptions::new(OpenMode::Create))?;
    let mut target = Db::connect(target)?;
    // Each side waits while the other works, which may take longer than a server's jobs ever do.
    let patient = "SET idle_in_transaction_session_timeout = 0";
    let snapshot = format!("{patient}; BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    source.execute(if source.is_sqlite() { "BEGIN" } else { &snapshot })?;
    let exclusive = format!("{patient}; BEGIN; LOCK TABLE events");
    target.execute(if target.is_sqlite() {
        "PRAGMA cache_size = -65536; BEGIN IMMEDIATE"
    } else {
        &exclusive
    })?;
    copy_tables(source, &mut target)?;
    target.execute("COMMIT")?;
    Ok(if target.is_sqlite() { Ok(()) } else { target.execute("ANALYZE") }?)
}

fn copy_rows<Row>(
    rows: impl Iterator<Item = QueryResult<Row>>,
    mut insert: impl FnMut(&[Row]) -> Result<(), domain::Fault>,
) -> Result<(), OpenError> {
    let mut rows = rows.peekable();
    while rows.peek().is_some() {
        let batch = rows.by_ref().take(ROWS_AT_ONCE).collect::<QueryResult<Vec<_>>>()?;
        insert(&batch)?;
    }
    Ok(())
}

/// Lists every table, each after those that it refers to.
macro_rules! tables {
    ($($table:ident: $row:ty,)+) => {
        fn copy_tables(source: &mut Db, target: &mut Db) -> Result<(), OpenError> {
            $(if target.has_rows(stringify!($table))? {
                return Err(OpenError::NotEmpty);
            })+
            $(
                let insert = |rows: &[$row]| insert_rows!(target, schema::$table::table, rows);
                match &mut source.backend {
                    Backend::Sqlite(conn) => {
                        let all = all!($table, $row);
                        copy_rows(all.load_iter::<$row, DefaultLoadingMode>(conn)?, insert)?;
                    }
                    Backend::Postgres(conn) => {
                        let all = all!($table, $row);
                        copy_rows(all.load_iter::<$row, PgRowByRowLoadingMode>(conn)?, insert)?;
                    }
                }
            )+
            Ok(())
        }
    };
}

macro_rules! all {
    (licenses, $row:ty) => {
        schema::licenses::table.select(<$row>::as_select())
    };
    ($table:ident, $row:ty) => {
        schema::$table::table
    };
}

tables! {
    projects: ProjectRow,
    signing_keys: SigningKeyRow,
    items: ItemRow,
    licenses: WholeLicenseRow,
    retired_keys: RetiredKeyRow,
    usage_log: UsageRow,
    issue_log: IssueRow,
    activations: ActivationRow,
    last_seen: LastSeenRow,
    events: EventRow,
    api_tokens: TokenRow,
    tallies: TallyRow,
    purchases: PurchaseRow,
    refunds: RefundRow,
    payment_facts: FactRow,
    webhooks: WebhookRow,
    deliveries: DeliveryRow,
    users: UserRow,
    logins: LoginRow,
    setup_links: SetupLinkRow,
    challenges: ChallengeRow,
    second_factors: SecondFactorRow,
    recovery_codes: RecoveryCodeRow,
    reset_links: ResetLinkRow,
    daily_totals: TotalsRow,
    secret_key: KeyRow,
}

impl Db {
    fn has_rows(&mut self, table: &str) -> QueryResult<bool> {
        Ok(!self.names(&format!("SELECT 'row' AS name FROM {table} LIMIT 1"))?.is_empty())
    }

    /// Copies this SQLite database to a new, private and synced file.
    pub(crate) fn vacuum_into(&mut self, file: &Path) -> Result<(), OpenError> {
        create_private_file(file)?;
        self.execute(&format!("VACUUM INTO '{}'", file.to_string_lossy().replace('\'', "''")))?;
        Ok(std::fs::File::open(file)?.sync_all()?)
    }
}
