//! Seating a machine: the one path that validate, verify, trials and air-gapped tokens share.

use super::floating::remove_lapsed;
use super::free::{delete_seat, free_seat};
use super::history::record_repeatable;
use super::seating::Seating;
use super::transfers::note_arrival;
use super::{APP, Activation, ActivationRequest, Attempt, Decision, Refusal, Sighting, Standing};
use crate::error::split_fault;
use crate::event::EventType;
use crate::license::{License, PresentedKey, start_license};
use crate::signing::{self, SigningKey};
use crate::storage::Subject;
use crate::time::Time;
use crate::{Context, Error, Fault, UnitOfWork};

/// A request for a seat, and what is wanted with it.
#[derive(Clone)]
pub(super) struct SeatRequest {
    pub(super) request: ActivationRequest,
    pub(super) wants_token: bool,
    /// The signing key that the app trusts.
    pub(super) kid: Option<String>,
    /// When the air-gapped token that is wanted will expire.
    pub(super) lock_until: Option<Time>,
}

pub(super) struct Admission {
    pub(super) standing: Standing,
    /// Present if a token was wanted.
    pub(super) signing_key: Option<SigningKey>,
}

/// What one read without a lock can tell.
pub(super) enum FirstLook {
    /// The machine holds its seat or needs none, and nothing has to be stored.
    Seated(Admission),
    /// A write must decide. Holds what it will probably say.
    NeedsWrite(Option<Admission>),
}

impl SeatRequest {
    pub(super) fn for_seat(request: ActivationRequest) -> Self {
        Self {
            request,
            wants_token: false,
            kid: None,
            lock_until: None,
        }
    }

    /// Most requests come from a machine that is seated already, or are refused. One read without
    /// a lock settles those; only the rest queue for a write, which decides again under the lock.
    pub(super) fn first_look(&self, cx: &Context) -> Decision<FirstLook> {
        let seat_request = self.clone();
        cx.look_up_about(self.subject(), move |unit| {
            seat_request.look_without_lock(unit)
        })
    }

    pub(super) fn write(self, cx: &Context) -> Decision<Admission> {
        cx.write_about(self.subject(), move |unit| {
            let license = lock_license_by_key(unit, self.request.key)?;
            self.admit_under_lock(unit, APP, license)
        })
    }

    fn subject(&self) -> Subject {
        Subject {
            machine: Some(self.request.machine.clone()),
            ..Subject::of_key(self.request.key)
        }
    }

    fn look_without_lock(&self, unit: &mut UnitOfWork) -> Result<FirstLook, Error<Refusal>> {
        let now = unit.now;
        let key = self.request.key.digest();
        let machine = &self.request.machine;

        let found = unit.activations()?.find_with_license(key, machine, now)?;
        let (license, seat) = found.ok_or(Refusal::InvalidKey)?;

        // A lease decides who holds a seat, so its renewal is never written behind.
        if license.terms().lease_seconds.is_some() {
            if !self.wants_token {
                return Ok(FirstLook::NeedsWrite(None));
            }

            let likely = split_fault(self.predict(unit, license, seat))?;
            return Ok(FirstLook::NeedsWrite(likely.ok()));
        }

        let seating = Seating::read(unit, &license, self, seat)?;
        let changes_nothing = self.changes_nothing(&license, &seating);
        let admission = self.decide(unit, license, &seating)?;
        if !changes_nothing {
            return Ok(FirstLook::NeedsWrite(Some(admission)));
        }

        if let Some(seat) = &seating.held {
            unit.cx.storage().note_seen(Sighting::new(seat.id, now));
        }
        Ok(FirstLook::Seated(admission))
    }

    fn changes_nothing(&self, license: &License, seating: &Seating) -> bool {
        if seating.replaced.is_some() {
            return false;
        }

        match &seating.held {
            Some(seat) => !self.relabels(seat) && !license.terms().awaits_first_use(),
            None => seating.needs_no_seat,
        }
    }

    /// What [`Self::admit_under_lock`] would say, with nothing stored.
    pub(super) fn predict(
        &self,
        unit: &mut UnitOfWork,
        license: License,
        seat: Option<Activation>,
    ) -> Result<Admission, Error<Refusal>> {
        let seating = Seating::read(unit, &license, self, seat)?;
        self.decide(unit, license, &seating)
    }

    pub(super) fn admit_under_lock(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        mut license: License,
    ) -> Result<Admission, Error<Refusal>> {
        remove_lapsed(unit, &license)?;

        let seat = unit
            .activations()?
            .find(license.id, &self.request.machine)?;
        let seating = Seating::read(unit, &license, self, seat)?;
        let admission = self.decide(unit, license.clone(), &seating)?;

        if let Some(seat) = &seating.replaced {
            free_seat(unit, actor, &license, seat)?;
        }
        for seat in &seating.needless {
            delete_seat(unit, actor, &license, seat)?;
        }
        if seating.needs_no_seat {
            return Ok(admission);
        }

        start_license(unit, actor, &mut license)?;
        match seating.held {
            Some(seat) => self.keep_seat(unit, actor, &license, seat)?,
            None => self.take_seat(unit, actor, &license)?,
        }
        Ok(admission)
    }

    /// Makes every check, and gives the license as it will be once the request is stored.
    fn decide(
        &self,
        unit: &mut UnitOfWork,
        mut license: License,
        seating: &Seating,
    ) -> Result<Admission, Error<Refusal>> {
        if !seating.needs_no_seat {
            license.settings.terms.start(unit.now);
        }
        let signing_key = self.check(unit, &license, seating)?;

        let staying = license.activation_count.saturating_sub(seating.freed());
        license.activation_count = staying + u32::from(seating.takes_seat());

        Ok(Admission {
            standing: Standing {
                license,
                at: unit.now,
            },
            signing_key,
        })
    }

    /// Returns the key to sign with if a token is wanted.
    fn check(
        &self,
        unit: &mut UnitOfWork,
        license: &License,
        seating: &Seating,
    ) -> Result<Option<SigningKey>, Error<Refusal>> {
        let signing = if self.wants_token {
            let kid = self.kid.clone();
            Some(unit.signing_keys()?.signing(license.project_id, kid)?)
        } else {
            None
        };

        let attempt = Attempt {
            request: Some(&self.request),
            seat: seating.held.as_ref(),
            seating: Some(seating),
            signing: signing.as_ref(),
            ..Attempt::new(license, unit.now)
        };

        match attempt.check_all(unit.cx) {
            Err(Refusal::UnknownSigningKey) if self.kid.is_none() => {
                Err(signing::key_lost(license.project_id).into())
            }
            Err(refusal) => Err(refusal.into()),
            Ok(()) => Ok(signing.and_then(|signing| signing.key)),
        }
    }

    fn take_seat(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        license: &License,
    ) -> Result<(), Fault> {
        let machine_id = self.request.machine.as_str().to_owned();
        let mut seat = Activation::new(unit.new_id(), license.id, machine_id, unit.now);
        self.refresh(&mut seat, license, unit.now);

        unit.activations()?.insert(&seat)?;
        note_arrival(unit, license, &seat)?;

        let event = seat.event(EventType::ActivationCreated, license);
        record_repeatable(unit, actor, license, event)
    }

    fn keep_seat(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        license: &License,
        mut seat: Activation,
    ) -> Result<(), Fault> {
        let needs_event =
            (self.relabels(&seat) && !license.terms().trial) || self.lock_until.is_some();

        self.refresh(&mut seat, license, unit.now);
        unit.activations()?.update(&seat)?;

        let seen = Sighting::new(seat.id, unit.now);
        unit.activations()?.mark_seen(&[seen])?;

        if !needs_event {
            return Ok(());
        }

        let event = seat.event(EventType::ActivationUpdated, license);
        record_repeatable(unit, actor, license, event)
    }

    fn refresh(&self, seat: &mut Activation, license: &License, now: Time) {
        seat.locked_until = seat.locked_until.max(self.lock_until);
        seat.renew_lease(license.terms(), now);

        if let Some(label) = &self.request.label {
            seat.label = Some(label.as_str().to_owned());
        }
    }

    fn relabels(&self, seat: &Activation) -> bool {
        match &self.request.label {
            Some(label) => seat.label.as_deref() != Some(label.as_str()),
            None => false,
        }
    }
}

pub(crate) fn find_license_by_key(
    unit: &mut UnitOfWork,
    key: PresentedKey,
) -> Result<License, Error<Refusal>> {
    let now = unit.now;
    let license = unit.licenses()?.find_by_key(key.digest(), now)?;
    Ok(license.ok_or(Refusal::InvalidKey)?)
}

pub(crate) fn lock_license_by_key(
    unit: &mut UnitOfWork,
    key: PresentedKey,
) -> Result<License, Error<Refusal>> {
    let now = unit.now;
    let license = unit.licenses()?.lock_by_key(key.digest(), now)?;
    Ok(license.ok_or(Refusal::InvalidKey)?)
}
