//! Trials: one for each machine and item, for ever.

use chrono::TimeDelta;

use super::admission::SeatRequest;
use super::site::{counted_as, identity};
use super::{APP, ActivationRequest, Decision, Label, MachineId, Refusal, Standing};
use crate::catalog::{Item, ItemId};
use crate::license::{License, LicenseId, LicenseSettings, add_licenses, draft_license};
use crate::throttle::Throttle;
use crate::{Context, Digest, Error, Fault, UnitOfWork};

const NEW_TRIALS: Throttle = Throttle {
    name: "trial",
    most: 100,
    window: TimeDelta::days(1),
};

/// A machine asks to try an item.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TrialRequest {
    /// The item to try.
    pub item_id: ItemId,
    /// The machine that asks.
    pub machine: MachineId,
    /// A name by which people recognise the machine.
    pub label: Option<Label>,
    /// The client's address, if the number of its new trials is to be limited.
    pub origin: Option<String>,
}

impl TrialRequest {
    /// A request with nothing optional set.
    pub fn new(item_id: ItemId, machine: MachineId) -> Self {
        Self {
            item_id,
            machine,
            label: None,
            origin: None,
        }
    }
}

/// Finds the licenses that began as trials.
pub trait TrialIndex {
    /// The license of this item whose `trial_machine` is this machine.
    fn find(&mut self, item: ItemId, machine: &MachineId) -> Result<Option<LicenseId>, Fault>;
}

/// Starts the machine's trial, or returns the one that it has. The license holds the key.
pub fn start_trial(cx: &Context, request: TrialRequest) -> Decision<Standing> {
    cx.write(move |unit| {
        let now = unit.now;
        let item = unit.items()?.find(request.item_id)?;
        let item = item.ok_or(Refusal::UnknownItem)?;

        let machine = trial_machine(unit, &item, &request.machine);
        let lock = Digest::of(&["trial", &item.id.to_string(), machine.as_str()]);
        unit.locks()?.lock(lock)?;

        // A trial that is older than the item's `sites` is stored as its machine spelt itself.
        let mut earlier = unit.trials()?.find(item.id, &machine)?;
        if earlier.is_none() && machine.as_str() != request.machine.as_str() {
            earlier = unit.trials()?.find(item.id, &request.machine)?;
        }

        let mut license = match earlier {
            // A machine id is no secret, so it must not fetch a key that was since made a full one.
            Some(id) => match unit.licenses()?.lock(id, now)? {
                Some(license) if license.terms().trial => license,
                _ => return Err(Refusal::KeyExpired.into()),
            },
            None => issue_trial(unit, &item, &request, &machine)?,
        };
        if item.settings.offer.sites && !license.terms().sites {
            license.settings.terms.sites = true;
            unit.licenses()?.update(&license)?;
        }

        let seat = ActivationRequest {
            label: request.label,
            ..ActivationRequest::new((&license.key).into(), request.machine)
        };
        let admission = SeatRequest::for_seat(seat).admit_under_lock(unit, APP, license)?;
        Ok(admission.standing)
    })
}

/// Everyone has a `localhost`, so such a site gets a name, and with it a trial, that nobody else can ask for.
fn trial_machine(unit: &UnitOfWork, item: &Item, machine: &MachineId) -> MachineId {
    let terms = item.settings.offer.terms(unit.now);

    MachineId::stored(match counted_as(&terms, machine.as_str()) {
        Some(_) => identity(&terms, machine.as_str()),
        None => format!("localhost/{}", unit.new_id::<LicenseId>()),
    })
}

fn issue_trial(
    unit: &mut UnitOfWork,
    item: &Item,
    request: &TrialRequest,
    machine: &MachineId,
) -> Result<License, Error<Refusal>> {
    let Some(terms) = item.settings.offer.trial_terms(unit.now) else {
        return Err(Refusal::TrialNotAvailable.into());
    };
    if !item.settings.keys_enabled {
        return Err(Refusal::TrialNotAvailable.into());
    }

    if let Some(origin) = &request.origin {
        NEW_TRIALS
            .spend(unit, origin)?
            .map_err(|retry_after| Refusal::TooManyTrials { retry_after })?;
    }

    let settings = LicenseSettings {
        terms,
        ..Default::default()
    };
    let mut license = draft_license(unit, item, None, settings)?;
    license.trial_machine = Some(machine.as_str().to_owned());

    let added = add_licenses(unit, APP, std::slice::from_ref(&license))?;
    added.map_err(|_| Fault::internal("a random key was taken"))?;
    Ok(license)
}
