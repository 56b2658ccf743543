//! What a seller does with a license that exists.

use super::port::{find_license, license_to_change};
use super::{License, LicenseId, LicenseSettings, LicenseView};
use crate::access::Actor;
use crate::activation::{fit_seats, remove_lapsed};
use crate::event::{EventType, NewEvent, record_event};
use crate::masking::{masked_for, without_secrets};
use crate::purchase::{ensure_billing_is_stored, forbid_replacement, link_keys, lock_payments_of};
use crate::{Context, Error, Fault, Invalid, Outcome, UnitOfWork, check};

/// Finds a license.
pub fn get(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<LicenseView> {
    cx.read_as(actor, move |unit, actor| get_in(unit, actor, id))
}

/// As [`get`], within a unit of work.
pub fn get_in(unit: &mut UnitOfWork, actor: &Actor, id: LicenseId) -> Result<LicenseView, Error> {
    let view = find_license(unit, actor, id)?.view(actor, unit.now);
    Ok(masked_for(unit, actor, view)?)
}

/// Changes a license's buyer, metadata or terms. A lower seat limit evicts nobody.
pub fn update(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    edit: impl FnOnce(&mut LicenseSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| update_in(unit, actor, id, edit))
}

/// As [`update`], within a unit of work.
pub fn update_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    edit: impl FnOnce(&mut LicenseSettings) -> Result<(), Invalid>,
) -> Result<LicenseView, Error> {
    unit.ensure_writing()?;
    lock_payments_of(unit, actor, id)?;

    change(unit, actor, id, |unit, license| {
        remove_lapsed(unit, license)?;

        let before = license.settings.clone();
        edit(&mut license.settings)?;
        license.settings.terms.follow_edit(&before.terms, unit.now);
        license.settings.check()?;
        if license.settings.need_billing() {
            ensure_billing_is_stored(unit)?;
        }

        fit_seats(unit, &before.terms, license)?;

        let changed = license.settings.changed_since(&before);
        if changed.is_empty() {
            return Ok(());
        }

        let event = license
            .event(EventType::KeyUpdated)
            .with("changed", changed);
        save_license(unit, actor.name(), license, event)?;

        let settings = &license.settings;
        if settings.subscription_id != before.subscription_id
            || settings.payment_id != before.payment_id
        {
            link_keys(unit, actor.name(), std::slice::from_mut(license))?;
        }
        Ok(())
    })
}

/// Ends a license for good. Repeating it is harmless.
pub fn revoke(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    reason: Option<String>,
) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| revoke_in(unit, actor, id, reason))
}

/// As [`revoke`], within a unit of work.
pub fn revoke_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    reason: Option<String>,
) -> Result<LicenseView, Error> {
    unit.ensure_writing()?;
    lock_payments_of(unit, actor, id)?;

    change(unit, actor, id, |unit, license| {
        check::optional_text("reason", &reason, 1024)?;
        let reason = without_secrets(unit, actor, reason)?;

        if license.revoked_at.is_some() {
            forbid_replacement(unit, license)?;
        }
        revoke_license(unit, actor.name(), license, reason.as_deref())?;
        Ok(())
    })
}

/// Runs `apply` on a locked license that the actor may manage.
pub(super) fn change(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    apply: impl FnOnce(&mut UnitOfWork, &mut License) -> Result<(), Error>,
) -> Result<LicenseView, Error> {
    unit.ensure_writing()?;
    let mut license = license_to_change(unit, actor, id)?;
    apply(unit, &mut license)?;
    Ok(license.view(actor, unit.now))
}

pub(crate) fn save_license(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &License,
    event: NewEvent,
) -> Result<(), Fault> {
    unit.licenses()?.update(license)?;
    record_event(unit, actor, event)
}

pub(crate) fn revoke_license(
    unit: &mut UnitOfWork,
    actor: &str,
    license: &mut License,
    reason: Option<&str>,
) -> Result<(), Fault> {
    match license.revoke(reason, unit.now) {
        Some(event) => save_license(unit, actor, license, event),
        None => Ok(()),
    }
}
