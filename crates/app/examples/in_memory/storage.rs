//! A unit of work in memory, with licenses and events. Their seats are in `seats`.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};

use domain::activation::{Activation, ActivationId, ActivationRepository, Sighting};
use domain::event::{Event, EventFilter, EventId, EventRepository};
use domain::license::{KeyTaken, License, LicenseId, LicenseRepository};
use domain::storage::{Errand, Job, Mode, Repositories, Storage, Verdict};
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};
use uuid::Uuid;

/// Runs one job at a time on a copy of the tables, which makes every lock and every undo trivial.
#[derive(Default)]
pub(crate) struct InMemory {
    tables: Mutex<Tables>,
    /// Kept apart, because they are noted from within a job.
    sightings: Mutex<Vec<Sighting>>,
}

#[derive(Clone, Default)]
pub(super) struct Tables {
    licenses: BTreeMap<LicenseId, License>,
    retired_keys: BTreeSet<Digest>,
    pub(super) seats: BTreeMap<(LicenseId, String), Activation>,
    pub(super) last_seen: BTreeMap<ActivationId, Time>,
    events: BTreeMap<EventId, Event>,
    /// Set on a draft that must not be kept.
    has_met_taken_key: bool,
}

impl InMemory {
    fn take_sightings(&self) -> Vec<Sighting> {
        let mut sightings = self
            .sightings
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        std::mem::take(&mut *sightings)
    }
}

impl Storage for InMemory {
    fn submit(&self, _: Mode, mut job: Box<dyn Job>) -> Option<Errand> {
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let stored = tables.mark_seen(&self.take_sightings());

        let mut draft = tables.clone();
        let verdict = catch_unwind(AssertUnwindSafe(|| job.run(&mut draft)));
        if let Ok(Verdict::Keep) = verdict
            && !draft.has_met_taken_key
        {
            *tables = draft;
        }

        job.finish(stored);
        None
    }

    fn note_seen(&self, sighting: Sighting) {
        self.sightings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(sighting);
    }
}

impl Repositories for Tables {
    fn licenses(&mut self) -> Result<&mut dyn LicenseRepository, Fault> {
        Ok(self.usable()?)
    }

    fn activations(&mut self) -> Result<&mut dyn ActivationRepository, Fault> {
        Ok(self.usable()?)
    }

    fn events(&mut self) -> Result<&mut dyn EventRepository, Fault> {
        Ok(self.usable()?)
    }
}

impl Tables {
    fn usable(&mut self) -> Result<&mut Self, Fault> {
        if self.has_met_taken_key {
            return Err(Fault::internal("a job went on after KeyTaken"));
        }
        Ok(self)
    }

    fn license(&self, is_wanted: impl Fn(&&License) -> bool, now: Time) -> Option<License> {
        let mut license = self.licenses.values().find(is_wanted)?.clone();
        license.activation_count = self
            .seats_on(license.id)
            .filter(|seat| !seat.has_lapsed(now))
            .count() as u32;
        Some(license)
    }

    fn ensure_free(&mut self, key: Digest) -> Result<(), KeyTaken> {
        let is_taken = self.retired_keys.contains(&key)
            || self.licenses.values().any(|it| it.key.digest() == key);
        self.has_met_taken_key |= is_taken;
        if is_taken { Err(KeyTaken) } else { Ok(()) }
    }
}

impl LicenseRepository for Tables {
    fn insert(&mut self, licenses: &[License]) -> Result<Result<(), KeyTaken>, Fault> {
        for license in licenses {
            if let Err(taken) = self.ensure_free(license.key.digest()) {
                return Ok(Err(taken));
            }
            self.licenses.insert(license.id, license.clone());
        }
        Ok(Ok(()))
    }

    fn find(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault> {
        Ok(self.license(|license| license.id == id, now))
    }

    fn find_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault> {
        Ok(self.license(|license| license.key.digest() == key, now))
    }

    fn lock(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault> {
        LicenseRepository::find(self, id, now)
    }

    fn lock_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault> {
        self.find_by_key(key, now)
    }

    fn update(&mut self, license: &License) -> Result<(), Fault> {
        self.licenses.insert(license.id, license.clone());
        Ok(())
    }

    fn replace_key(
        &mut self,
        license: &License,
        old: Digest,
    ) -> Result<Result<(), KeyTaken>, Fault> {
        self.retired_keys.insert(old);
        LicenseRepository::insert(self, std::slice::from_ref(license))
    }
}

impl EventRepository for Tables {
    fn append(&mut self, events: &[Event]) -> Result<(), Fault> {
        self.events
            .extend(events.iter().map(|event| (event.id, event.clone())));
        Ok(())
    }

    fn find(&mut self, id: EventId) -> Result<Option<Event>, Fault> {
        Ok(self.events.get(&id).cloned())
    }

    fn list(&mut self, filter: EventFilter, page: PageRequest) -> Result<Vec<Event>, Fault> {
        let passes = |event: &&Event| {
            filter
                .type_name()
                .is_none_or(|name| name == event.type_name())
                && (filter.project_id.is_none() || filter.project_id == event.project_id)
                && (filter.license_id.is_none() || filter.license_id == event.license_id)
        };

        let events = self.events.values().filter(passes);
        Ok(newest_first(events, |event| event.id.into(), page))
    }
}

pub(super) fn newest_first<'a, T: Clone + 'a>(
    entries: impl Iterator<Item = &'a T>,
    id: fn(&T) -> Uuid,
    page: PageRequest,
) -> Vec<T> {
    let mut entries: Vec<_> = entries
        .filter(|entry| id(entry) < page.before())
        .cloned()
        .collect();
    entries.sort_by_key(|entry| std::cmp::Reverse(id(entry)));
    entries.truncate(page.fetch() as usize);
    entries
}
