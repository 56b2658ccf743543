//! Checking a key, and taking or keeping a seat on it.

use super::{APP, Activation, Attempt, Decision, Label, MachineId, Refusal, Sighting};
use crate::context::Unit;
use crate::error::Step;
use crate::event::EventType;
use crate::license::{License, PresentedKey};
use crate::signing::Signing;
use crate::time::Time;
use crate::{Context, Fault, Pending};

/// A machine asks for a seat.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ActivationRequest {
    pub key: PresentedKey,
    pub machine: MachineId,
    /// Replaces the seat's label. If absent, the old one stays.
    pub label: Option<Label>,
}

impl ActivationRequest {
    /// A request with nothing optional set.
    pub fn new(key: PresentedKey, machine: MachineId) -> Self {
        Self { key, machine, label: None }
    }

    fn relabels(&self, seat: &Activation) -> bool {
        self.label.as_ref().is_some_and(|label| seat.label.as_deref() != Some(label.as_str()))
    }
}

/// A license that passed every check at one moment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    pub license: License,
    pub at: Time,
}

/// Checks a key and changes nothing. A key with no free seat is still good.
pub fn status(cx: &Context, key: PresentedKey) -> Decision<Standing> {
    cx.look_up(move |unit| {
        let now = unit.now;
        let license =
            unit.licenses()?.find_by_key(key.digest(), now)?.ok_or(Refusal::InvalidKey)?;
        Attempt::new(&license, now).climb(unit.cx)?;
        Ok(Standing { license, at: now })
    })
}

/// Takes a seat for the machine, or confirms the one that it holds.
pub fn validate(cx: &Context, request: ActivationRequest) -> Decision<Standing> {
    admit(cx, Application { request, wants_token: false })
        .finish_with(|admission| Ok(admission.standing))
}

/// A request for a seat, with or without a token.
#[derive(Clone)]
pub(super) struct Application {
    pub(super) request: ActivationRequest,
    pub(super) wants_token: bool,
}

pub(super) struct Admission {
    pub(super) standing: Standing,
    pub(super) signing: Option<Signing>,
}

/// Most requests come from a machine that is seated already, or are refused. One read without a
/// lock settles those; only the rest queue for a write, which decides again under the lock.
pub(super) fn admit(cx: &Context, application: Application) -> Decision<Admission> {
    let (first_look, cx) = (application.clone(), cx.clone());
    cx.look_up(move |unit| first_look.admit_without_change(unit)).then(move |decided| match decided
        .transpose()
    {
        Some(decision) => Pending::ready(decision),
        None => cx.write(move |unit| {
            let license = unit.license_by_key_to_change(application.request.key)?;
            application.admit_under_lock(unit, APP, license)
        }),
    })
}

impl Application {
    fn admit_without_change(&self, unit: &mut Unit) -> Step<Option<Admission>, Refusal> {
        let (request, now) = (&self.request, unit.now);
        let found =
            unit.activations()?.find_with_license(request.key.digest(), &request.machine, now)?;
        let (license, seat) = found.ok_or(Refusal::InvalidKey)?;
        let signing = self.check(unit, &license, seat.as_ref())?;
        let Some(seat) = seat.filter(|seat| !request.relabels(seat)) else { return Ok(None) };
        if seat.last_seen_at < now {
            let sighting =
                Sighting { license_id: license.id, machine_id: seat.machine_id.clone(), at: now };
            unit.cx.storage().note_seen(sighting);
        }
        Ok(Some(Admission { standing: Standing { license, at: now }, signing }))
    }

    pub(super) fn admit_under_lock(
        &self,
        unit: &mut Unit,
        actor: &str,
        mut license: License,
    ) -> Step<Admission, Refusal> {
        let held = unit.activations()?.find(license.id, &self.request.machine)?;
        let signing = self.check(unit, &license, held.as_ref())?;
        match held {
            Some(seat) => self.keep_seat(unit, actor, &license, seat)?,
            None => self.take_seat(unit, actor, &mut license)?,
        };
        Ok(Admission { standing: Standing { license, at: unit.now }, signing })
    }

    fn check(
        &self,
        unit: &mut Unit,
        license: &License,
        seat: Option<&Activation>,
    ) -> Step<Option<Signing>, Refusal> {
        let signing = match self.wants_token {
            true => Some(unit.signing_keys()?.signing(license.project_id, None)?),
            false => None,
        };
        let machine = Some(&self.request.machine);
        Attempt { machine, seat, signing: signing.as_ref(), ..Attempt::new(license, unit.now) }
            .climb(unit.cx)?;
        Ok(signing)
    }

    fn take_seat(
        &self,
        unit: &mut Unit,
        actor: &str,
        license: &mut License,
    ) -> Result<Activation, Fault> {
        let machine_id = self.request.machine.as_str().to_owned();
        let mut seat = Activation::new(unit.cx.new_id(), license.id, machine_id, unit.now);
        self.refresh(&mut seat, unit.now);
        unit.activations()?.insert(&seat)?;
        license.activation_count += 1;
        unit.record(actor, seat.event(EventType::ActivationCreated, license))?;
        Ok(seat)
    }

    fn keep_seat(
        &self,
        unit: &mut Unit,
        actor: &str,
        license: &License,
        mut seat: Activation,
    ) -> Result<Activation, Fault> {
        let is_news = self.request.relabels(&seat);
        self.refresh(&mut seat, unit.now);
        unit.activations()?.update(&seat)?;
        if is_news {
            unit.record(actor, seat.event(EventType::ActivationUpdated, license))?;
        }
        Ok(seat)
    }

    fn refresh(&self, seat: &mut Activation, now: Time) {
        seat.last_seen_at = now;
        if let Some(label) = &self.request.label {
            seat.label = Some(label.as_str().to_owned());
        }
    }
}

impl Unit<'_> {
    pub(crate) fn license_by_key_to_change(&mut self, key: PresentedKey) -> Step<License, Refusal> {
        let now = self.now;
        Ok(self.licenses()?.lock_by_key(key.digest(), now)?.ok_or(Refusal::InvalidKey)?)
    }
}
