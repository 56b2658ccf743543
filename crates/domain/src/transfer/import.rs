//! Importing a file: all of it is checked first, and then it is stored in small commits.

use std::collections::{BTreeMap, HashMap};

use super::{FileFlaw, FileNotes, KeyFile, KeyRecord, ReadOptions, Source, foreign_keys};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, ProjectId, find_item};
use crate::error::split_fault;
use crate::license::{Status, Terms};
use crate::time::Time;
use crate::{Context, Digest, Error, Fault, Rejection, UnitOfWork};

/// Small enough that an activation waits only briefly behind one commit.
pub(super) const BATCH: usize = 1000;

/// Where a file's keys go, and how it is read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ImportRequest {
    /// The item that gets the keys.
    pub item_id: ItemId,
    /// The seller's answers to what the file leaves open.
    pub options: ReadOptions,
    /// Whether to check and report, but store nothing.
    pub is_dry_run: bool,
}

impl ImportRequest {
    /// A request with nothing optional set.
    pub fn new(item_id: ItemId) -> Self {
        Self {
            item_id,
            options: ReadOptions::default(),
            is_dry_run: false,
        }
    }
}

/// What an import did, or in a dry run would do.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportReport {
    /// Keys that are new.
    pub imported: u64,
    /// How many of them arrive in each state.
    pub states: StateCounts,
    /// Keys that the item had already. They are left untouched.
    pub existing: u64,
    /// How many rows were left out, by reason.
    pub skipped: BTreeMap<&'static str, u64>,
    /// How the file was understood.
    pub notes: FileNotes,
    /// The first few keys, as they were understood.
    pub sample: Vec<KeyRecord>,
}

/// A number of keys for each state.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct StateCounts(HashMap<Status, u64>);

impl StateCounts {
    /// Every state with its count, even if that is 0.
    pub fn iter(&self) -> impl Iterator<Item = (Status, u64)> {
        Status::ALL
            .iter()
            .map(|status| (*status, self.0.get(status).copied().unwrap_or(0)))
    }

    pub(super) fn add(&mut self, status: Status) {
        *self.0.entry(status).or_default() += 1;
    }
}

/// Why nothing was imported.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// The request, whatever its file holds.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The file.
    #[error(transparent)]
    Flawed(#[from] FileFlaw),
}

impl From<FileFlaw> for Error<ImportError> {
    fn from(flaw: FileFlaw) -> Self {
        Self::Refused(flaw.into())
    }
}

impl From<Rejection> for Error<ImportError> {
    fn from(rejection: Rejection) -> Self {
        Self::Refused(rejection.into())
    }
}

/// How far an import has come, in rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The rows up to this one have no flaw.
    Checked(u64),
    /// Keys are being stored.
    Stored {
        /// The row that was reached.
        row: u64,
        /// The last row.
        of: u64,
    },
}

/// Imports a file's keys into an item. It blocks. Running it again finishes an interrupted import.
pub fn import(
    cx: &Context,
    actor: Actor,
    request: &ImportRequest,
    source: Box<dyn Source>,
    progress: &mut dyn FnMut(Progress),
) -> Result<Result<ImportReport, ImportError>, Fault> {
    let run = || -> Result<_, Error<ImportError>> {
        let item = importable(cx, actor.clone(), request.item_id).wait()??;
        let file = cx.key_files()?.open(source, &request.options)?;

        let now = cx.now();
        let defaults = item.settings.offer.dated_terms(now);
        let mut import = Import {
            cx,
            item,
            file,
            defaults,
            now,
            first_rows: HashMap::new(),
            report: ImportReport::default(),
            scope: actor.grant().project_id,
            has_foreign_key: false,
            is_dry_run: request.is_dry_run,
        };

        let rows = import.check_file(progress)?;
        if !request.is_dry_run {
            foreign_keys::check(cx, &actor, import.has_foreign_key)?;
            import.store(&actor, &mut |row| {
                progress(Progress::Stored { row, of: rows })
            })?;
        }

        Ok(import.report)
    };

    split_fault(run())
}

/// The item, if the actor may import into it. Ask before accepting a large upload.
pub fn importable(cx: &Context, actor: Actor, item: ItemId) -> crate::Outcome<Item> {
    cx.look_up_as(actor, move |unit, actor| importable_item(unit, actor, item))
}

pub(super) fn importable_item(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ItemId,
) -> Result<Item, Error> {
    let item = find_item(unit, actor, id)?;
    actor.require(Permission::Administer)?;
    Ok(item)
}

/// The row in which a key first appears. A million of these stay in memory.
pub(super) struct FirstRow {
    pub(super) row: u32,
    pub(super) is_new: bool,
    pub(super) details_hash: u32,
    pub(super) status: Status,
    pub(super) is_past_expiry: bool,
    /// Whether its order was refunded here.
    pub(super) is_refunded: bool,
}

impl FirstRow {
    /// The state that the key will be in once it is stored.
    pub(super) fn state_on_arrival(&self) -> Status {
        match self.status {
            _ if self.is_refunded => Status::Revoked,
            Status::Active if self.is_past_expiry => Status::Expired,
            status => status,
        }
    }
}

pub(super) struct Import<'a> {
    pub(super) cx: &'a Context,
    pub(super) item: Item,
    pub(super) file: Box<dyn KeyFile>,
    pub(super) defaults: Terms,
    pub(super) now: Time,
    pub(super) first_rows: HashMap<Digest, FirstRow>,
    pub(super) report: ImportReport,
    /// The only project that the actor may learn of, if there is one.
    pub(super) scope: Option<ProjectId>,
    /// Whether the file holds a key from outside `scope`.
    pub(super) has_foreign_key: bool,
    pub(super) is_dry_run: bool,
}
