//! Use cases against mocked ports, above all for what real adapters seldom do: fail.

mod access;
mod activation;
mod checks;
mod folding;
mod selling;
mod times;

use std::sync::{Arc, Mutex};

use uuid::Uuid;

use crate::access::{MockTokenRepository, TokenRepository};
use crate::activation::{ActivationRepository, MockActivationRepository, Sighting};
use crate::catalog::{
    ItemRepository, MockItemRepository, MockProjectRepository, ProjectRepository,
};
use crate::event::{EventRepository, MockEventRepository};
use crate::license::{License, LicenseKey, LicenseRepository, MockLicenseRepository};
use crate::signing::{MockSigner, MockSigningKeyRepository, SigningKeyRepository};
use crate::storage::{Errand, Job, Mode, Repositories, Storage, Verdict};
use crate::time::{Clock, Time};
use crate::{Context, Entropy, Fault};

fn noon() -> Time {
    "2040-06-26T12:00:00Z".parse().unwrap()
}

fn outage() -> Fault {
    Fault::unavailable("the disk is gone")
}

pub(crate) fn license() -> License {
    let id = Uuid::from_u128;
    let key = LicenseKey::new("7Q2M-9XKD-4TBW-H6RA").unwrap();
    let mut license = License::new(id(1).into(), key, id(2).into(), id(3).into(), noon());
    license.settings.terms.max_activations = Some(1);
    license
}

#[derive(Default)]
struct Mocks {
    projects: MockProjectRepository,
    items: MockItemRepository,
    signing_keys: MockSigningKeyRepository,
    licenses: MockLicenseRepository,
    activations: MockActivationRepository,
    events: MockEventRepository,
    tokens: MockTokenRepository,
    signer: MockSigner,
    commit_fails: bool,
    /// What became of each write.
    verdicts: Vec<Verdict>,
    sightings: Vec<Sighting>,
}

macro_rules! mock_repositories {
    ($($name:ident: $port:ident),+) => {
        impl Repositories for Mocks {
            $(fn $name(&mut self) -> Result<&mut dyn $port, Fault> {
                Ok(&mut self.$name)
            })+
        }
    };
}

mock_repositories!(
    projects: ProjectRepository, items: ItemRepository, signing_keys: SigningKeyRepository,
    licenses: LicenseRepository, activations: ActivationRepository, events: EventRepository,
    tokens: TokenRepository
);

impl Mocks {
    fn into_context(mut self) -> (Context, Arc<Mutex<Self>>) {
        let signer = Arc::new(std::mem::take(&mut self.signer));
        let storage = Arc::new(Mutex::new(self));
        let cx = Context::new(storage.clone(), Arc::new(Fixed), Arc::new(Fixed), signer);

        (cx, storage)
    }
}

impl Storage for Mutex<Mocks> {
    fn submit(&self, mode: Mode, mut job: Box<dyn Job>) -> Option<Errand> {
        // `note_seen` is called from within a job, so the mocks are taken out of their lock.
        let mut mocks = std::mem::take(&mut *self.lock().unwrap());
        let verdict = job.run(&mut mocks);
        if mode == Mode::Write {
            mocks.verdicts.push(verdict);
        }

        if mocks.commit_fails && mode == Mode::Write {
            job.finish(Err(outage()));
        } else {
            job.finish(Ok(()));
        }

        let mut shared = self.lock().unwrap();
        mocks.sightings.append(&mut shared.sightings);
        *shared = mocks;
        None
    }

    fn note_seen(&self, sighting: Sighting) {
        self.lock().unwrap().sightings.push(sighting);
    }
}

struct Fixed;

impl Clock for Fixed {
    fn now(&self) -> Time {
        noon()
    }
}

impl Entropy for Fixed {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), Fault> {
        for (index, byte) in bytes.iter_mut().enumerate() {
            *byte = (240 + index) as u8;
        }
        Ok(())
    }

    fn id(&self) -> Uuid {
        Uuid::from_u128(9)
    }
}
