//! The adapter under test, and the samples that cases share.

use std::any::Any;
use std::slice::from_ref;
use std::sync::Arc;

use chrono::TimeDelta;
use domain::access::{Grant, Role, User};
use domain::activation::{Activation, ActivationView, MachineId};
use domain::catalog::{Item, Project};
use domain::license::{License, LicenseKey, TermKind, TermSet};
use domain::signing::Algorithm;
use domain::storage::{self, Mode, Repositories, Storage};
use domain::time::{self, Time};
use domain::{Context, Fault, PageRequest, Secret};
use serde_json::json;
use uuid::Uuid;

pub(super) type Case = fn(&Subject);

/// An empty storage for one case of the suite.
pub struct Subject {
    pub(super) cx: Context,
    pub(super) storage: Arc<dyn Storage>,
    /// What licenses belong to. It is stored if the adapter has projects and items.
    pub(super) item: Item,
    /// Last, so that it outlives the storage.
    kept: Option<Box<dyn Any + Send + Sync>>,
}

impl Subject {
    /// Takes a storage that holds nothing yet.
    pub fn new(storage: Arc<dyn Storage>) -> Self {
        let cx = app::Keystile::new().context(storage.clone());
        let item = Item::new(new_id(), new_id(), noon());
        let mut subject = Self {
            cx,
            storage,
            item,
            kept: None,
        };

        if subject.read(|db| Ok(db.projects().is_ok() && db.items().is_ok())) {
            subject.item = subject.add_other_item();
        }
        subject
    }

    /// Keeps something, such as a [`TestDatabase`](crate::TestDatabase), until the case has ended.
    #[must_use]
    pub fn keeping(mut self, thing: impl Any + Send + Sync) -> Self {
        self.kept = Some(Box::new(thing));
        self
    }

    #[track_caller]
    pub(super) fn read<T: Send + 'static>(
        &self,
        work: impl FnMut(&mut dyn Repositories) -> Result<T, Fault> + Send + 'static,
    ) -> T {
        storage::run(&self.cx, Mode::Lookup, work).wait().unwrap()
    }

    #[track_caller]
    pub(super) fn write<T: Send + 'static>(
        &self,
        work: impl FnMut(&mut dyn Repositories) -> Result<T, Fault> + Send + 'static,
    ) -> T {
        storage::run(&self.cx, Mode::Write, work).wait().unwrap()
    }

    /// As `write`, on a copy of `value`.
    #[track_caller]
    pub(super) fn write_with<V: Clone + Send + 'static, T: Send + 'static>(
        &self,
        value: &V,
        work: impl Fn(&mut dyn Repositories, &V) -> Result<T, Fault> + Send + 'static,
    ) -> T {
        let value = value.clone();
        self.write(move |db| work(db, &value))
    }

    pub(super) fn add_project(&self) -> Project {
        let project = Project::new(new_id(), Algorithm::Es256, "default".into(), noon());

        self.write_with(&project, |db, project| db.projects()?.insert(project));
        project
    }

    /// Adds an item in a project of its own.
    pub(super) fn add_other_item(&self) -> Item {
        let item = Item::new(new_id(), self.add_project().id, noon());

        self.write_with(&item, |db, item| db.items()?.insert(item));
        item
    }

    pub(super) fn draft(&self, key: &str) -> License {
        License::new(
            new_id(),
            LicenseKey::new(key).unwrap(),
            self.item.project_id,
            self.item.id,
            noon(),
        )
    }

    pub(super) fn add(&self, license: License) -> License {
        self.write_with(&license, |db, license| {
            db.licenses()?.insert(from_ref(license))
        })
        .unwrap();
        license
    }

    pub(super) fn add_license(&self, key: &str) -> License {
        self.add(self.draft(key))
    }

    pub(super) fn find(&self, license: &License) -> Option<License> {
        let id = license.id;
        self.read(move |db| db.licenses()?.find(id, noon()))
    }

    pub(super) fn add_seat(&self, seat: Activation) -> Activation {
        self.write_with(&seat, |db, seat| db.activations()?.insert(seat));
        seat
    }

    pub(super) fn seats(&self, license: &License) -> Vec<ActivationView> {
        let id = license.id;
        let list = move |db: &mut dyn Repositories| {
            db.activations()?.list(id, PageRequest::default(), noon())
        };
        storage::run(&self.cx, Mode::Read, list).wait().unwrap()
    }

    /// Adds an admin of all projects.
    pub(super) fn add_user(&self, email: &str) -> User {
        let user = User::new(
            new_id(),
            email.into(),
            Grant::new(Role::Admin, None),
            noon(),
        );

        self.write_with(&user, |db, user| db.users()?.insert(user, &secret("hash")));
        user
    }
}

pub(super) fn noon() -> Time {
    "2040-06-26T12:00:00Z".parse().unwrap()
}

/// So many hours after [`noon`].
pub(super) fn hours(count: i64) -> Time {
    noon() + TimeDelta::hours(count)
}

pub(super) fn new_id<Id: From<Uuid>>() -> Id {
    Uuid::now_v7().into()
}

pub(super) fn secret(text: &str) -> Secret {
    text.to_owned().into()
}

pub(super) fn machine(id: &str) -> MachineId {
    MachineId::new("machine_id", id.into()).unwrap()
}

pub(super) fn seat(license: &License, machine: &str) -> Activation {
    Activation::new(new_id(), license.id, machine.into(), noon())
}

/// A repository returns one more than `limit`.
pub(super) fn page_after(limit: u32, cursor: Option<Uuid>) -> PageRequest {
    PageRequest::new(Some(limit), cursor).unwrap()
}

/// Gives each term a value that no other has.
pub(super) fn set_every_term(terms: &mut impl TermSet) {
    for (index, mut term) in (0..).zip(terms.terms_mut()) {
        let value = match term.kind() {
            TermKind::End => json!(time::format(hours(index))),
            TermKind::Names => json!(["a, \"b\"", index.to_string()]),
            TermKind::Flag => json!(true),
            TermKind::Word => json!(format!("WORD{index}")),
            TermKind::Amount | TermKind::Tally => json!((1 << 40) + index),
            _ => json!(30_000 + index),
        };
        term.set(value).unwrap();
    }
}
