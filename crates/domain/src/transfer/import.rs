//! Importing a file: all of it is checked first, and then it is stored in small commits.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, RandomState};

use super::{FileFlaw, FileNotes, KeyFile, KeyOwner, KeyRecord, ReadOptions, Row, Source};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId};
use crate::context::Unit;
use crate::error::{Step, Stop, apart};
use crate::event::EventType;
use crate::license::{Status, Terms};
use crate::overview::Totals;
use crate::storage::{self, Mode};
use crate::time::Time;
use crate::{Context, Digest, Fault, Rejection};

/// Small enough that an activation waits only briefly behind one commit.
const BATCH: usize = 1000;
const SAMPLE: usize = 10;

/// What an import did, or in a dry run would do.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportReport {
    pub imported: u64,
    /// Keys that the item had already. They are left untouched.
    pub existing: u64,
    /// How many rows were left out, by reason.
    pub skipped: BTreeMap<&'static str, u64>,
    pub notes: FileNotes,
    /// The first few keys, as they were understood.
    pub sample: Vec<KeyRecord>,
}

/// Why nothing was imported.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Rejected(#[from] Rejection),
    #[error(transparent)]
    Flawed(#[from] FileFlaw),
}

impl From<FileFlaw> for Stop<ImportError> {
    fn from(flaw: FileFlaw) -> Self {
        Self::Refused(flaw.into())
    }
}

impl From<Rejection> for Stop<ImportError> {
    fn from(rejection: Rejection) -> Self {
        Self::Refused(rejection.into())
    }
}

/// How far an import has come, in rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Checked(u64),
    Stored { row: u64, of: u64 },
}

/// Imports a file's keys into an item. It blocks. Running it again finishes an interrupted import.
pub fn import(
    cx: &Context,
    actor: Actor,
    item: ItemId,
    (source, options): (Box<dyn Source>, &ReadOptions),
    is_dry_run: bool,
    progress: &mut dyn FnMut(Progress),
) -> Result<Result<ImportReport, ImportError>, Fault> {
    let run = || -> Step<_, ImportError> {
        let item = importable(cx, actor.clone(), item).wait()??;
        let (file, now) = (cx.key_files()?.open(source, options)?, cx.now());
        let defaults = item.settings.offer.terms(now);
        let mut import = Import {
            cx,
            item,
            file,
            defaults,
            now,
            firsts: HashMap::new(),
            report: ImportReport::default(),
        };
        let rows = import.check(progress)?;
        if !is_dry_run {
            import.store(actor.name(), &mut |row| progress(Progress::Stored { row, of: rows }))?;
        }
        Ok(import.report)
    };
    apart(run())
}

/// The item, if the actor may import into it. Ask before accepting a large upload.
pub fn importable(cx: &Context, actor: Actor, item: ItemId) -> crate::Outcome<Item> {
    cx.look_up(move |unit| {
        let item = unit.item(&actor, item)?;
        actor.require(Permission::Administer)?;
        Ok(item)
    })
}

/// The row in which a key first appears. A million of these stay in memory.
struct First {
    row: u32,
    is_new: bool,
    contents: u32,
    status: Status,
}

struct Import<'a> {
    cx: &'a Context,
    item: Item,
    file: Box<dyn KeyFile>,
    defaults: Terms,
    now: Time,
    firsts: HashMap<Digest, First>,
    report: ImportReport,
}

impl Import<'_> {
    /// Reads the whole file without storing anything, and returns the number of its last row.
    fn check(&mut self, progress: &mut dyn FnMut(Progress)) -> Step<u64, ImportError> {
        let (mut unchecked, mut last, mut guessable, mut disagreeing) =
            (Vec::new(), 0, 0, Vec::new());
        let hasher = RandomState::new();
        while let Some((row, contents)) = self.file.next_row(&self.defaults, self.now)? {
            last = row;
            let (record, may_repeat) = match contents {
                Row::Key { record, may_repeat } => (*record, may_repeat),
                Row::Skipped(reason) => {
                    self.skip(reason);
                    continue;
                }
            };
            record.check().map_err(|invalid| self.flaw(row, invalid.field, invalid.problem))?;
            let machines: Vec<_> = record.seats.iter().map(|seat| &seat.machine_id).collect();
            let contents =
                hasher.hash_one((&record.settings, record.status, &record.order_id, machines))
                    as u32;
            match self.firsts.entry(record.key.digest()) {
                Entry::Vacant(entry) => {
                    unchecked.push(*entry.key());
                    entry.insert(First {
                        row: row as u32,
                        is_new: true,
                        contents,
                        status: record.status,
                    });
                    guessable += u64::from(record.key.is_guessable());
                    self.report
                        .sample
                        .extend((self.report.sample.len() < SAMPLE).then_some(record));
                }
                Entry::Occupied(entry) if !may_repeat && entry.get().contents != contents => {
                    let cause = format!(
                        "matches the key in row {}, with other details; remove one of the two",
                        entry.get().row
                    );
                    return Err(self.flaw(row, "key", cause).into());
                }
                Entry::Occupied(mut entry) => {
                    // One refunded renewal does not show that the whole license is void, and revoking is final.
                    if entry.get().status != record.status
                        && entry.get().status != Status::Suspended
                    {
                        entry.get_mut().status = Status::Suspended;
                        disagreeing.push(entry.get().row);
                    }
                    self.skip("repeats an earlier key");
                }
            }
            if unchecked.len() == BATCH {
                self.check_owners(std::mem::take(&mut unchecked))?;
                progress(Progress::Checked(row));
            }
        }
        self.check_owners(unchecked)?;
        self.report.notes = self.file.notes();
        let warnings = &mut self.report.notes.warnings;
        warnings.extend((guessable > 0).then(|| {
            format!("keys under 12 characters can be guessed, and this file has {guessable}")
        }));
        warnings.extend(disagreeing.first().map(|row| {
            format!("keys whose rows disagree on their state arrive suspended: {}, the first in row {row}", disagreeing.len())
        }));
        Ok(last)
    }

    fn check_owners(&mut self, keys: Vec<Digest>) -> Step<(), ImportError> {
        self.report.imported += keys.len() as u64;
        for (key, owner) in
            storage::run(self.cx, Mode::Read, move |db| db.bulk_licenses()?.owners(&keys)).wait()?
        {
            let Some(first) = self.firsts.get_mut(&key) else { continue };
            first.is_new = false;
            let row = first.row;
            self.report.imported -= 1;
            match owner {
                KeyOwner::Item(item) if item == self.item.id => self.report.existing += 1,
                KeyOwner::Item(_) => {
                    return Err(self
                        .flaw(row.into(), "key", "belongs to another item on this server".into())
                        .into());
                }
                KeyOwner::Retired => self.skip("has a key that was replaced"),
            }
        }
        Ok(())
    }

    fn store(&mut self, actor: &str, progress: &mut dyn FnMut(u64)) -> Step<(), ImportError> {
        self.file.rewind()?;
        let (expected, mut batch) = (std::mem::take(&mut self.report.imported), Vec::new());
        while let Some((row, contents)) = self.file.next_row(&self.defaults, self.now)? {
            if let Row::Key { record, .. } = contents
                && let Some(first) = self
                    .firsts
                    .get(&record.key.digest())
                    .filter(|first| first.is_new && u64::from(first.row) == row)
            {
                batch.push(KeyRecord { status: first.status, ..*record });
            }
            if batch.len() == BATCH {
                self.store_batch(actor, std::mem::take(&mut batch))?;
                progress(row);
            }
        }
        self.store_batch(actor, batch)?;
        self.report.existing += expected.saturating_sub(self.report.imported);
        Ok(())
    }

    fn store_batch(&mut self, actor: &str, records: Vec<KeyRecord>) -> Step<(), ImportError> {
        let (actor, item) = (actor.to_owned(), self.item.clone());
        self.report.imported +=
            self.cx.write(move |unit| store(unit, &actor, &item, records)).wait()??;
        Ok(())
    }

    fn skip(&mut self, reason: &'static str) {
        *self.report.skipped.entry(reason).or_default() += 1;
    }

    fn flaw(&self, row: u64, field: &str, cause: String) -> FileFlaw {
        FileFlaw { row: Some(row), column: Some(self.file.heading(field)), cause }
    }
}

/// Stores those of `records` whose keys are still free, and counts them.
fn store(unit: &mut Unit, actor: &str, item: &Item, mut records: Vec<KeyRecord>) -> Step<u64> {
    unit.locks()?.lock(Digest::of(&["import", &item.id.to_string()]))?;
    let keys: Vec<_> = records.iter().map(|record| record.key.digest()).collect();
    let taken: HashMap<_, _> = unit.bulk_licenses()?.owners(&keys)?.into_iter().collect();
    records.retain(|record| taken.is_empty() || !taken.contains_key(&record.key.digest()));
    if records.is_empty() {
        return Ok(0);
    }
    let orders: Vec<_> = records.iter().filter_map(|record| record.order_id.as_deref()).collect();
    let refunded = unit.purchases()?.refunded(item.id, &orders)?;
    for record in records
        .iter_mut()
        .filter(|it| it.order_id.as_ref().is_some_and(|order| refunded.contains(order)))
    {
        record.status = Status::Revoked;
    }
    let licenses: Vec<_> =
        records.into_iter().map(|record| record.into_license(unit, item)).collect();
    unit.bulk_licenses()?.insert(&licenses)?.map_err(Rejection::from)?;
    let (keys, seats) =
        (licenses.len() as u64, licenses.iter().map(|(_, seats)| seats.len() as i64).sum());
    unit.add_totals(item.project_id, Totals { keys, seats, ..Totals::default() })?;
    unit.record(actor, item.event(EventType::KeyImported).with("count", keys))?;
    Ok(keys)
}
