//! What a seller does with a license that exists.

use super::{License, LicenseId, LicenseSettings, LicenseView};
use crate::access::Actor;
use crate::error::Error;
use crate::event::{EventType, NewEvent};
use crate::unit_of_work::UnitOfWork;
use crate::{Context, Fault, Invalid, Outcome, check};

/// Finds a license.
pub fn get(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<LicenseView> {
    cx.read_as(actor, move |unit, actor| {
        let view = unit.license(actor, id)?.view(actor, unit.now);
        Ok(unit.masked_for(actor, view)?)
    })
}

/// Changes a license's buyer, metadata or terms. A lower seat limit evicts nobody.
pub fn update(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    edit: impl FnOnce(&mut LicenseSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<LicenseView> {
    change(cx, actor, id, |unit, actor, license| {
        unit.remove_lapsed(license)?;
        let before = license.settings.clone();
        edit(&mut license.settings)?;
        license.settings.check()?;
        if before.terms.lease_seconds.is_some() != license.terms().lease_seconds.is_some() {
            unit.reset_leases(license)?;
        }
        let changed = license.settings.changed_since(&before);
        if !changed.is_empty() {
            unit.save(
                actor.name(),
                license,
                license.event(EventType::KeyUpdated).with("changed", changed),
            )?;
        }
        Ok(())
    })
}

/// Ends a license for good. Repeating it changes nothing.
pub fn revoke(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    reason: Option<String>,
) -> Outcome<LicenseView> {
    change(cx, actor, id, move |unit, actor, license| {
        check::optional_text("reason", &reason, 1024)?;
        let reason = unit.without_secrets(actor, reason)?;
        Ok(unit.revoke(actor.name(), license, reason.as_deref())?)
    })
}

/// Runs `apply` on a locked license that the actor may manage.
pub(super) fn change(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    apply: impl FnOnce(&mut UnitOfWork, &Actor, &mut License) -> Result<(), Error> + Send + 'static,
) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| {
        let mut license = unit.license_to_change(actor, id)?;
        apply(unit, actor, &mut license)?;
        Ok(license.view(actor, unit.now))
    })
}

impl UnitOfWork<'_> {
    pub(crate) fn save(
        &mut self,
        actor: &str,
        license: &License,
        event: NewEvent,
    ) -> Result<(), Fault> {
        self.licenses()?.update(license)?;
        self.record(actor, event)
    }

    pub(crate) fn revoke(
        &mut self,
        actor: &str,
        license: &mut License,
        reason: Option<&str>,
    ) -> Result<(), Fault> {
        if license.revoked_at.is_some() {
            return Ok(());
        }
        license.revoked_at = Some(self.now);
        let reason = reason.map(|reason| license.key.mask_within(reason));
        self.save(actor, license, license.event(EventType::KeyRevoked).with("reason", reason))
    }
}
