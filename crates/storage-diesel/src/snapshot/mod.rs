//! Consistent copies of a whole database, taken while it is in use. Nothing is ever overwritten.

mod plan;
mod restore;
mod rows;
mod triggers;

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use self::plan::Table;
pub use self::restore::{check_backup, restore};
use self::triggers::PausedTriggers;
use crate::connection::Db;
use crate::private_file::create_private_file;
use crate::sqlite::with_suffix;
use crate::{Location, Migrations, OpenError, OpenMode, OpenOptions, migrate};

/// What a copy does about tables that are not Keystile's.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CopyOptions {
    /// Make a team's own tables in the target.
    pub migrations: Vec<Migrations>,
    /// The tables, and columns as `TABLE.COLUMN`, that may be lost if the target lacks them.
    pub left_out: Vec<String>,
    /// This process is serving the source, and so has checked its write-ahead log already.
    pub source_is_served: bool,
}

/// Writes everything in `source` to a new SQLite file that only its owner can read.
pub fn back_up(source: &Location, file: &Path) -> Result<(), OpenError> {
    back_up_with(source, file, &CopyOptions::default()).map(drop)
}

/// As [`back_up`], and returns what was left out.
pub fn back_up_with(
    source: &Location,
    file: &Path,
    options: &CopyOptions,
) -> Result<Vec<String>, OpenError> {
    let mut db = open_source(source, options)?;
    if file.symlink_metadata().is_ok() {
        let cause = "the file exists, and is never overwritten";
        return Err(io::Error::new(ErrorKind::AlreadyExists, cause).into());
    }

    let partial = partial_name(file)?;
    let written = write_backup(&mut db, &partial, file, options);

    let _ = std::fs::remove_file(&partial);
    written
}

/// Copies everything in `source` into `target`, which must be empty, in one transaction.
pub fn copy(source: &Location, target: &Location) -> Result<(), OpenError> {
    copy_with(source, target, &CopyOptions::default()).map(drop)
}

/// As [`copy`], and returns what was left out.
pub fn copy_with(
    source: &Location,
    target: &Location,
    options: &CopyOptions,
) -> Result<Vec<String>, OpenError> {
    copy_into(&mut open_source(source, options)?, target, options)
}

/// Where a file is written until it is whole, so that an interrupted one cannot pass for it. The
/// process's id would not do, as it is the same at every start of a container.
fn partial_name(file: &Path) -> io::Result<PathBuf> {
    let now = chrono::Utc::now().timestamp_micros();
    std::path::absolute(with_suffix(file, &format!(".{now}.partial")))
}

fn write_backup(
    db: &mut Db,
    partial: &Path,
    file: &Path,
    options: &CopyOptions,
) -> Result<Vec<String>, OpenError> {
    let mut left_out = Vec::new();
    if db.is_sqlite() {
        db.vacuum_into(partial)?;
    } else {
        let target = Location::sqlite(partial)?;
        left_out = copy_into(db, &target, options)?;

        // As `VACUUM INTO` leaves it: a file that needs no log beside it to be read.
        Db::connect(&target)?.execute("PRAGMA journal_mode = DELETE")?;
    }

    publish(partial, file)?;
    Ok(left_out)
}

fn publish(partial: &Path, file: &Path) -> io::Result<()> {
    // Claims the name first, because renaming would replace a file that has appeared meanwhile.
    create_private_file(file)?;
    std::fs::rename(partial, file)?;

    if let Some(folder) = partial.parent() {
        std::fs::File::open(folder)?.sync_all()?;
    }
    Ok(())
}

/// On PostgreSQL, this begins the read that the copy is made in.
fn open_source(location: &Location, options: &CopyOptions) -> Result<Db, OpenError> {
    let open = || {
        // A second check would read all of the database, and could mistake a checkpoint for damage.
        let mut db = if options.source_is_served {
            Db::connect(location)?
        } else {
            Db::connect_to_existing(location)?
        };
        let _warning = db.warn_if_slow();
        db.warn_if_read_only();

        if !db.is_sqlite() {
            db.execute(
                "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO",
            )?;
            db.use_maintenance_limits()?;
        }

        db.schema()?.ensure_current()?;
        Ok(db)
    };

    match open() {
        Err(OpenError::Missing) => Err(OpenError::NoData),
        opened => opened,
    }
}

fn copy_into(
    source: &mut Db,
    target: &Location,
    options: &CopyOptions,
) -> Result<Vec<String>, OpenError> {
    migrate::prepare(target, &OpenOptions::new(OpenMode::Create))?;
    let target = &mut Db::connect(target)?;
    begin_on_both(source, target)?;

    for table in &plan::between(source, target)?.tables {
        if target.has_rows(&table.target_name)? {
            return Err(OpenError::NotEmpty);
        }
    }
    add_extension_tables(source, target, &options.migrations)?;

    let plan = plan::between(source, target)?;
    let mut unexpected = plan.without_place.clone();
    unexpected.retain(|name| !options.left_out.contains(name));
    if !unexpected.is_empty() {
        return Err(OpenError::NoPlace(unexpected.join(",")));
    }

    if !source.is_sqlite() && target.is_sqlite() {
        for table in &plan.tables {
            rows::ensure_no_number_is_rounded(source, table)?;
        }
    }

    replace_rows(source, target, &plan.tables)?;
    let mut left_out = plan.without_place;
    left_out.extend(plan::other_schemas(source)?);

    if !target.is_sqlite() {
        for table in &plan.tables {
            target.execute(&format!("ANALYZE {}", table.target_name))?;
        }
    }
    target.execute("COMMIT")?;
    Ok(left_out)
}

fn replace_rows(source: &mut Db, target: &mut Db, tables: &[Table]) -> Result<(), OpenError> {
    let triggers = PausedTriggers::pause(target)?;
    if !target.is_sqlite() {
        target.execute("SET CONSTRAINTS ALL DEFERRED")?;
    }

    // A team's migration may have added rows, which the source has too.
    for table in tables.iter().rev() {
        target.execute(&format!("DELETE FROM {}", table.target_name))?;
    }
    for table in tables {
        rows::copy_rows(source, target, table)?;
    }

    Ok(triggers.resume(target)?)
}

fn begin_on_both(source: &mut Db, target: &mut Db) -> Result<(), OpenError> {
    if source.is_sqlite() {
        source.execute("BEGIN")?;
    }

    if target.is_sqlite() {
        target.execute(
            "PRAGMA cache_size = -65536; BEGIN IMMEDIATE; PRAGMA defer_foreign_keys = ON",
        )?;
    } else {
        target.begin_postgres_write()?;
        target.use_maintenance_limits()?;
        let _warning = target.warn_if_slow();
        target.execute("LOCK TABLE events")?;
    }
    Ok(())
}

/// Gives the target those of a team's tables that the source has.
fn add_extension_tables(
    source: &mut Db,
    target: &mut Db,
    all: &[Migrations],
) -> Result<(), OpenError> {
    for migrations in all {
        let progress = source.progress_with(migrations)?;
        if progress.applied.is_empty() {
            continue;
        }

        if !progress.is_complete {
            return Err(OpenError::Older);
        }

        target.apply(migrations)?;
    }
    Ok(())
}

impl Db {
    /// Copies this SQLite database to a new, private and synced file.
    pub(crate) fn vacuum_into(&mut self, file: &Path) -> Result<(), OpenError> {
        create_private_file(file)?;

        let name = plan::literal(&file.to_string_lossy());
        self.execute(&format!("VACUUM INTO {name}"))?;

        std::fs::File::open(file)?.sync_all()?;
        Ok(())
    }
}
