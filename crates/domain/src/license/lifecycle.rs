//! Suspending, renewing and replacing a key. None of them applies to a revoked one.

use super::generator::replacement_key;
use super::manage::{change, save_license};
use super::{LicenseId, LicenseView};
use crate::access::Actor;
use crate::event::EventType;
use crate::outbox::{Occasion, mail_key_in};
use crate::time::{Time, parse_end};
use crate::{Context, Error, Invalid, Outcome, Rejection, UnitOfWork};

/// Stops a license from working until it is resumed. Its seats stay.
pub fn suspend(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| suspend_in(unit, actor, id))
}

/// As [`suspend`], within a unit of work.
pub fn suspend_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
) -> Result<LicenseView, Error> {
    change(unit, actor, id, |unit, license| {
        license.ensure_not_revoked()?;

        if let Some(event) = license.suspend(unit.now) {
            save_license(unit, actor.name(), license, event)?;
        }
        Ok(())
    })
}

/// Lifts a suspension, whether a seller or a dispute made it.
pub fn resume(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| resume_in(unit, actor, id))
}

/// As [`resume`], within a unit of work.
pub fn resume_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
) -> Result<LicenseView, Error> {
    change(unit, actor, id, |unit, license| {
        license.ensure_not_revoked()?;

        if let Some(event) = license.resume() {
            save_license(unit, actor.name(), license, event)?;
        }
        Ok(())
    })
}

/// How far to move a license's expiry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Renewal {
    /// Adds to the later of now and the old expiry. A license that never expires stays so.
    Days(u32),
    /// Sets the expiry.
    Until(Time),
}

impl Renewal {
    /// Reads a request that gives exactly one of the two.
    pub fn parse(days: Option<u32>, expires_at: Option<&str>) -> Result<Self, Invalid> {
        match (days, expires_at) {
            (Some(days), None) => Ok(Self::Days(days)),
            (None, Some(text)) => parse_end("expires_at", text).map(Self::Until),
            _ => Err(Invalid::new(
                "days",
                "or expires_at must be given, but not both",
            )),
        }
    }
}

/// Moves a license's expiry.
pub fn renew(cx: &Context, actor: Actor, id: LicenseId, renewal: Renewal) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| renew_in(unit, actor, id, renewal))
}

/// As [`renew`], within a unit of work.
pub fn renew_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    renewal: Renewal,
) -> Result<LicenseView, Error> {
    change(unit, actor, id, |unit, license| {
        license.ensure_not_revoked()?;

        if let Some(event) = license.renew(renewal, unit.now)? {
            save_license(unit, actor.name(), license, event)?;
        }
        Ok(())
    })
}

/// Replaces a leaked key with a new one. Seats and terms stay; the old text stays reserved.
pub fn rotate(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| rotate_in(unit, actor, id))
}

/// As [`rotate`], and mails the buyer the new key. It does both or neither.
pub fn rotate_and_mail(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<LicenseView> {
    cx.write_as(actor, move |unit, actor| {
        let view = rotate_in(unit, actor, id)?;
        mail_key_in(unit, actor, id, Occasion::Rotation)?;
        Ok(view)
    })
}

/// As [`rotate`], within a unit of work.
pub fn rotate_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
) -> Result<LicenseView, Error> {
    change(unit, actor, id, |unit, license| {
        license.ensure_not_revoked()?;

        let new = replacement_key(unit, license.item_id)?;
        let old = std::mem::replace(&mut license.key, new);
        license.rotated_at = Some(unit.now);

        if let Err(taken) = unit.licenses()?.replace_key(license, old.digest())? {
            unit.has_met_taken_key = true;
            return Err(Rejection::from(taken).into());
        }

        let event = license
            .event(EventType::KeyRotated)
            .with("key", license.key.masked());
        save_license(unit, actor.name(), license, event)?;
        Ok(())
    })
}
