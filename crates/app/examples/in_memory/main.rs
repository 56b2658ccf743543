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
    let [id, project, item] = [(); 3].map(|()| Uuid::now_v7());
    let mut license = License::new(
        id.into(),
        LicenseKey::new("DEMO-0001")?,
        project.into(),
        item.into(),
        cx.now(),
    );
    license.settings.terms.max_activations = Some(1);
    let stored = domain::storage::run(&cx, Mode::Write, move |db| {
        db.licenses()?.insert(std::slice::from_ref(&license))
    });
    anyhow::ensure!(stored.wait()?.is_ok(), "the key is taken");

    let key = PresentedKey::new("demo 0001")?;
    let machine = |id: &str| MachineId::new("machine_id", id.into());
    let validate = |id: &str| {
        let decision =
            activation::validate(&cx, ActivationRequest::new(key, machine(id)?)).wait()?;
        println!(
            "{id}: {}",
            decision.map_or_else(|refusal| refusal.code(), |_| "seated")
        );
        anyhow::Ok(())
    };
    validate("desk")?;
    validate("laptop")?;
    activation::deactivate(&cx, key, machine("desk")?).wait()??;
    validate("laptop")
}
