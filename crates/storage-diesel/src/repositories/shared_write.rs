//! A PostgreSQL transaction that several jobs share, and the rows that it holds back for them.
//!
//! The rows that an activation writes wait here, and go out with one statement for each table. Any
//! other statement sends them first, so a job reads what it would have read anyway. Only such a job
//! needs a savepoint: undoing the others is dropping their rows.

use std::collections::BTreeMap;
use std::mem::take;

use chrono::NaiveDate;
use domain::Fault;
use domain::activation::{Activation, ActivationRepository, Sighting};
use domain::catalog::ProjectId;
use domain::event::{Event, EventRepository};
use domain::license::LicenseId;
use domain::outbox::{Delivery, DeliveryRepository};
use domain::overview::{Totals, TotalsRepository};
use domain::storage::Verdict;

use super::totals::add_to;
use super::usage_log::UsageRow;
use crate::connection::Db;

#[derive(Default)]
pub(crate) struct SharedWrite {
    /// Of the jobs that have ended and are to be kept.
    kept: HeldBack,
    running: HeldBack,
    running_has_savepoint: bool,
    /// Why nothing may be committed. PostgreSQL would answer a `COMMIT` by rolling back, with no error.
    failure: Option<Fault>,
}

/// Among its uses and seats, no license comes twice.
#[derive(Default)]
pub(super) struct HeldBack {
    pub(super) uses: Vec<(LicenseId, u64)>,
    pub(super) usage_requests: Vec<UsageRow>,
    pub(super) new_seats: Vec<Activation>,
    pub(super) changed_seats: Vec<Activation>,
    pub(super) sightings: Vec<Sighting>,
    pub(super) events: Vec<Event>,
    pub(super) deliveries: Vec<Delivery>,
    totals: BTreeMap<(ProjectId, NaiveDate), Totals>,
}

impl HeldBack {
    pub(super) fn add_totals(&mut self, project: ProjectId, day: NaiveDate, totals: Totals) {
        add_to(self.totals.entry((project, day)).or_default(), totals);
    }

    fn append(&mut self, later: Self) {
        self.uses.extend(later.uses);
        self.usage_requests.extend(later.usage_requests);
        self.new_seats.extend(later.new_seats);
        self.changed_seats.extend(later.changed_seats);
        self.sightings.extend(later.sightings);
        self.events.extend(later.events);
        self.deliveries.extend(later.deliveries);

        for ((project, day), totals) in later.totals {
            self.add_totals(project, day, totals);
        }
    }

    fn store(self, db: &mut Db) -> Result<(), Fault> {
        db.update_uses_of_many(&self.uses)?;
        db.insert_usage_requests(&self.usage_requests)?;
        db.insert_seats(&self.new_seats)?;
        db.update_seats(&self.changed_seats)?;
        db.mark_seen(&self.sightings)?;
        EventRepository::append(db, &self.events)?;
        DeliveryRepository::insert(db, &self.deliveries)?;

        for ((project, day), totals) in self.totals {
            TotalsRepository::add(db, project, day, totals)?;
        }
        Ok(())
    }
}

impl Db {
    /// Where the running job's rows wait, if it shares its transaction.
    pub(super) fn held_back(&mut self) -> Option<&mut HeldBack> {
        self.shared_write.as_mut().map(|shared| &mut shared.running)
    }

    /// As `held_back`, for a change to what was read ahead. That is forgotten, so only the first may wait.
    pub(super) fn held_back_once(&mut self) -> Option<&mut HeldBack> {
        self.read_ahead.take()?;
        self.held_back()
    }

    /// Runs statements that need none of the waiting rows, and opens no savepoint for them. So if one
    /// fails, every job does.
    pub(super) fn for_all_jobs<T>(
        &mut self,
        run: impl FnOnce(&mut Db) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut shared = self.shared_write.take();
        let result = run(self);

        if let (Some(shared), Err(fault)) = (&mut shared, &result) {
            shared.failure.get_or_insert(fault.clone());
        }
        self.shared_write = shared;
        result
    }

    /// Must come before any statement of the running job's own.
    pub(crate) fn send_held_back(&mut self) -> Result<(), Fault> {
        let Some(shared) = &mut self.shared_write else {
            return Ok(());
        };
        let running = take(&mut shared.running);
        self.read_ahead = None;

        if !shared.running_has_savepoint {
            shared.running_has_savepoint = true;
            let kept = take(&mut shared.kept);
            self.for_all_jobs(|db| {
                kept.store(db)?;
                db.run("SAVEPOINT job")
            })?;
        }

        let shared = self.shared_write.take();
        let stored = running.store(self);
        self.shared_write = shared;
        stored
    }

    pub(crate) fn job_made_own_statement(&self) -> bool {
        self.shared_write
            .as_ref()
            .is_some_and(|shared| shared.running_has_savepoint)
    }

    pub(crate) fn end_shared_job(&mut self, verdict: Verdict) -> Result<(), Fault> {
        self.read_ahead = None;
        let shared = self.shared_write.as_mut().ok_or_else(lost)?;
        if let Some(fault) = &shared.failure {
            return Err(fault.clone());
        }

        let running = take(&mut shared.running);
        if verdict == Verdict::Keep {
            shared.kept.append(running);
        }

        if !take(&mut shared.running_has_savepoint) {
            return Ok(());
        }
        self.for_all_jobs(|db| match verdict {
            Verdict::Keep => db.run("RELEASE job"),
            Verdict::Undo => db.run("ROLLBACK TO job; RELEASE job"),
        })
    }

    /// Stores the rows that still wait. The transaction can then be committed.
    pub(crate) fn end_shared_write(&mut self) -> Result<(), Fault> {
        let shared = self.shared_write.take().ok_or_else(lost)?;
        shared.kept.store(self)
    }

    /// Unlike `query!`, it works after a job has met a taken key.
    fn run(&mut self, sql: &str) -> Result<(), Fault> {
        let result = self.execute(sql);
        self.checked(result)
    }
}

fn lost() -> Fault {
    Fault::internal("a job panicked while rows were being stored")
}
