//! An import's first reading of its file, which finds every flaw and stores nothing.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, RandomState};

use super::import::{BATCH, FirstRow, Import};
use super::{FileFlaw, ImportError, KeyOwner, KeyRecord, Progress, Row};
use crate::catalog::ProjectId;
use crate::license::Status;
use crate::purchase::{ensure_billing_is_stored, is_any_shops};
use crate::secret::SHORTEST_UNGUESSABLE;
use crate::storage::{self, Mode, Repositories};
use crate::{Digest, Error, Fault};

const SAMPLE: usize = 10;

/// What one row could not show by itself.
#[derive(Default)]
struct Findings {
    hasher: RandomState,
    /// New keys that the storage has yet to be asked about, each with its order.
    unchecked: Vec<(Digest, Option<String>)>,
    guessable: u64,
    needs_billing: bool,
    /// Keys with a subscription or payment id that names no shop.
    of_no_shop: u64,
    /// The first rows of keys whose later rows give another state.
    disagreeing: Vec<u32>,
}

impl Import<'_> {
    /// Only a key that shows no sign of use is left to wait for its first.
    pub(super) fn next_row(&mut self) -> Result<Option<(u64, Row)>, FileFlaw> {
        let mut next = self.file.next_row(&self.defaults, self.now)?;

        if let Some((_, Row::Key { record, .. })) = &mut next {
            let terms = &mut record.settings.terms;
            self.item.settings.offer.defer_dates(terms, self.now);

            if !record.seats.is_empty() || terms.uses > 0 {
                terms.start(self.now);
            }
        }
        Ok(next)
    }

    /// Returns the number of the file's last row.
    pub(super) fn check_file(
        &mut self,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<u64, Error<ImportError>> {
        let mut findings = Findings::default();
        let mut last_row = 0;

        while let Some((row, contents)) = self.next_row()? {
            last_row = row;
            match contents {
                Row::Key { record, may_repeat } => {
                    self.check_key(row, *record, may_repeat, &mut findings)?;
                }
                Row::Skipped(reason) => self.skip(reason),
            }

            if findings.unchecked.len() == BATCH {
                self.ask_storage(std::mem::take(&mut findings.unchecked))?;
                progress(Progress::Checked(row));
            }
        }

        if findings.needs_billing {
            self.cx.look_up(ensure_billing_is_stored).wait()??;
        }

        self.report.notes = self.file.notes();
        self.report.notes.warnings.extend(findings.warnings());

        self.ask_storage(findings.unchecked)?;
        self.count_states();
        Ok(last_row)
    }

    fn count_states(&mut self) {
        for first in self.first_rows.values().filter(|first| first.is_new) {
            self.report.states.add(first.state_on_arrival());
        }

        for record in &mut self.report.sample {
            if let Some(first) = self.first_rows.get(&record.key.digest()) {
                record.status = first.state_on_arrival();
            }
        }
    }

    fn ask_storage(
        &mut self,
        keys: Vec<(Digest, Option<String>)>,
    ) -> Result<(), Error<ImportError>> {
        self.check_owners(keys.iter().map(|(key, _)| *key).collect())?;

        if self.is_dry_run {
            self.note_refunds(keys)?;
        }
        Ok(())
    }

    /// A real import finds these as it stores them.
    fn note_refunds(&mut self, keys: Vec<(Digest, Option<String>)>) -> Result<(), Fault> {
        let item = self.item.id;
        let orders: Vec<_> = keys.iter().filter_map(|(_, order)| order.clone()).collect();
        if orders.is_empty() {
            return Ok(());
        }

        let refunded = storage::run(self.cx, Mode::Read, move |db| {
            let orders: Vec<_> = orders.iter().map(String::as_str).collect();
            db.purchases()?.refunded(item, &orders)
        });
        let refunded = refunded.wait()?;

        for (key, order) in keys {
            if let Some(first) = self.first_rows.get_mut(&key) {
                first.is_refunded = order.is_some_and(|order| refunded.contains(&order));
            }
        }
        Ok(())
    }

    fn check_key(
        &mut self,
        row: u64,
        record: KeyRecord,
        may_repeat: bool,
        findings: &mut Findings,
    ) -> Result<(), FileFlaw> {
        record
            .check()
            .map_err(|invalid| self.flaw(row, invalid.field, invalid.problem))?;

        findings.needs_billing |= record.settings.need_billing();

        let settings = &record.settings;
        let mut ids = settings.subscription_id.iter().chain(&settings.payment_id);
        if ids.any(|id| !is_any_shops(self.cx, id)) {
            findings.of_no_shop += 1;
        }

        let machines: Vec<_> = record.seats.iter().map(|seat| &seat.machine_id).collect();
        let details = (&record.settings, record.status, &record.order_id, machines);
        let details_hash = findings.hasher.hash_one(details) as u32;

        match self.first_rows.entry(record.key.digest()) {
            Entry::Vacant(entry) => {
                findings
                    .unchecked
                    .push((*entry.key(), record.order_id.clone()));
                if record.key.is_guessable() {
                    findings.guessable += 1;
                }

                entry.insert(FirstRow {
                    row: row as u32,
                    is_new: true,
                    details_hash,
                    status: record.status,
                    is_past_expiry: record.settings.terms.has_expired(self.now),
                    is_refunded: false,
                });

                if self.report.sample.len() < SAMPLE {
                    self.report.sample.push(record);
                }
            }
            Entry::Occupied(entry) if !may_repeat && entry.get().details_hash != details_hash => {
                let first = entry.get().row;
                let cause = format!(
                    "matches the key in row {first}, with other details; remove one of the two"
                );
                return Err(self.flaw(row, "key", cause));
            }
            Entry::Occupied(entry) => {
                // One refunded renewal does not show that the license is void, and revoking is final.
                let first = entry.into_mut();
                if first.status != record.status && first.status != Status::Suspended {
                    first.status = Status::Suspended;
                    findings.disagreeing.push(first.row);
                }
                self.skip("repeats an earlier key");
            }
        }
        Ok(())
    }

    fn check_owners(&mut self, keys: Vec<Digest>) -> Result<(), Error<ImportError>> {
        self.report.imported += keys.len() as u64;

        let scope = self.scope;
        let owners = storage::run(self.cx, Mode::Read, move |db| owners_of(db, &keys, scope));

        for (key, owner) in owners.wait()? {
            let Some(owner) = owner else {
                self.has_foreign_key = true;
                continue;
            };
            let Some(first) = self.first_rows.get_mut(&key) else {
                continue;
            };

            first.is_new = false;
            let row = first.row;
            self.report.imported -= 1;

            match owner {
                KeyOwner::Item(item) if item == self.item.id => self.report.existing += 1,
                KeyOwner::Item(_) => {
                    let cause = "belongs to another item on this server";
                    return Err(self.flaw(row.into(), "key", cause.into()).into());
                }
                KeyOwner::Retired => self.skip("has a key that was replaced"),
            }
        }
        Ok(())
    }

    fn skip(&mut self, reason: &'static str) {
        *self.report.skipped.entry(reason).or_default() += 1;
    }

    fn flaw(&self, row: u64, field: &str, cause: String) -> FileFlaw {
        FileFlaw {
            row: Some(row),
            column: Some(self.file.heading(field)),
            cause,
        }
    }
}

/// Those of `keys` that are taken, each with its owner if that is within `scope`.
fn owners_of(
    db: &mut dyn Repositories,
    keys: &[Digest],
    scope: Option<ProjectId>,
) -> Result<Vec<(Digest, Option<KeyOwner>)>, Fault> {
    let mut items_in_scope = HashMap::new();
    let mut owners = Vec::new();

    for (key, owner) in db.bulk_licenses()?.owners(keys)? {
        let is_in_scope = match (scope, owner) {
            (Some(project), KeyOwner::Item(id)) => match items_in_scope.entry(id) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(unknown) => {
                    let item = db.items()?.find(id)?;
                    *unknown.insert(item.is_some_and(|item| item.project_id == project))
                }
            },
            _ => true,
        };
        owners.push((key, is_in_scope.then_some(owner)));
    }

    Ok(owners)
}

impl Findings {
    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();

        if self.guessable > 0 {
            let count = self.guessable;
            warnings.push(format!(
                "keys under {SHORTEST_UNGUESSABLE} characters can be guessed, \
                and this file has {count}"
            ));
        }

        if self.of_no_shop > 0 {
            let count = self.of_no_shop;
            warnings.push(format!(
                "keys whose subscription_id or payment_id names no shop, so that no notice will \
                reach them: {count}; write such an id as in lemonsqueezy:41"
            ));
        }

        if let Some(row) = self.disagreeing.first() {
            let count = self.disagreeing.len();
            warnings.push(format!(
                "keys whose rows disagree on their state arrive suspended: {count}, \
                the first in row {row}"
            ));
        }

        warnings
    }
}
