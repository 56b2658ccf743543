//! A storage adapter with only the ports of 0.1.0, as a team may have written one.

use std::sync::Arc;

use domain::activation::Sighting;
use domain::storage::{Errand, Job, Mode, Repositories, Storage, Verdict};
use domain::{Fault, access, activation, catalog, event, license, outbox, purchase};
use storage_diesel::{DieselStorage, OpenMode};

use super::Database;

pub(crate) struct ReleasedAdapter(DieselStorage);

impl ReleasedAdapter {
    pub(crate) fn on(db: &Database) -> Arc<Self> {
        let location = db.url().parse().unwrap();
        Arc::new(Self(
            DieselStorage::open(&location, OpenMode::Migrate, 4).unwrap(),
        ))
    }
}

impl Storage for ReleasedAdapter {
    fn submit(&self, mode: Mode, job: Box<dyn Job>) -> Option<Errand> {
        self.0.submit(mode, Box::new(NarrowedJob(job)))
    }

    fn note_seen(&self, sighting: Sighting) {
        self.0.note_seen(sighting);
    }
}

struct NarrowedJob(Box<dyn Job>);

impl Job for NarrowedJob {
    fn run(&mut self, repositories: &mut dyn Repositories) -> Verdict {
        self.0.run(&mut ReleasedPorts(repositories))
    }

    fn finish(self: Box<Self>, stored: Result<(), Fault>) {
        self.0.finish(stored);
    }

    fn is_abandoned(&self) -> bool {
        self.0.is_abandoned()
    }
}

struct ReleasedPorts<'a>(&'a mut dyn Repositories);

macro_rules! pass_on {
    ($($name:ident: $port:path,)+) => {
        impl Repositories for ReleasedPorts<'_> {
            $(fn $name(&mut self) -> Result<&mut dyn $port, Fault> {
                self.0.$name()
            })+
        }
    };
}

pass_on! {
    locks: domain::storage::Locks,
    projects: catalog::ProjectRepository,
    items: catalog::ItemRepository,
    signing_keys: domain::signing::SigningKeyRepository,
    licenses: license::LicenseRepository,
    license_search: license::LicenseSearch,
    issue_log: license::IssueLog,
    bulk_licenses: domain::transfer::BulkLicenses,
    activations: activation::ActivationRepository,
    trials: activation::TrialIndex,
    usage_log: activation::UsageLog,
    tallies: domain::throttle::Tallies,
    events: event::EventRepository,
    tokens: access::TokenRepository,
    users: access::UserRepository,
    logins: access::LoginRepository,
    totals: domain::overview::TotalsRepository,
    purchases: purchase::PurchaseRepository,
    ledger: purchase::Ledger,
    webhooks: outbox::WebhookRepository,
    deliveries: outbox::DeliveryRepository,
}
