//! The activation use cases on a storage of your own: `cargo run --example in_memory`.

mod seats;
mod storage;

use std::sync::Arc;

use domain::activation::{self, ActivationRequest, MachineId};
use domain::license::{License, LicenseKey, PresentedKey};
use domain::storage::Mode;
use uuid::Uuid;

fn main() -> anyhow::Result<()> {
    let cx = app::Keystile::new().context(Arc::new(storage::InMemory::default()));

    let id = Uuid::now_v7().into();
    let project = Uuid::now_v7().into();
    let item = Uuid::now_v7().into();
    let mut license = License::new(id, LicenseKey::new("DEMO-0001")?, project, item, cx.now());
    license.settings.terms.max_activations = Some(1);

    let stored = domain::storage::run(&cx, Mode::Write, move |db| {
        db.licenses()?.insert(std::slice::from_ref(&license))
    });
    anyhow::ensure!(stored.wait()?.is_ok(), "the key is taken");

    let key = PresentedKey::new("demo 0001")?;
    let machine = |id: &str| MachineId::new("machine_id", id.into());
    let validate = |id: &str| {
        let request = ActivationRequest::new(key, machine(id)?);
        match activation::validate(&cx, request).wait()? {
            Ok(_) => println!("{id}: seated"),
            Err(refusal) => println!("{id}: {}", refusal.code()),
        }
        anyhow::Ok(())
    };

    validate("desk")?;
    validate("laptop")?;
    activation::deactivate(&cx, key, machine("desk")?).wait()??;
    validate("laptop")
}
