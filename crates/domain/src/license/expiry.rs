//! Telling that a license is about to expire, and that it has.

use chrono::TimeDelta;

use super::{License, LicenseId};
use crate::error::if_supported;
use crate::event::{EventType, NewEvent, SYSTEM, record_events};
use crate::time::Time;
use crate::{Context, Fault, UnitOfWork};

const WARNING: TimeDelta = TimeDelta::days(14);

/// An older expiry is no news, even to a server that was stopped all that time.
const OLDEST_NEWS: TimeDelta = TimeDelta::days(30);

/// The rest wait for the next round, so that stopping the server does not.
const MOST_IN_A_ROUND: u32 = 10_000;

/// One thing that is said once about one expiry date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpiryNotice {
    /// The license.
    pub license_id: LicenseId,
    /// The date.
    pub expires_at: Time,
    /// Whether it says that the license has expired, or only that it will.
    pub has_expired: bool,
}

impl ExpiryNotice {
    /// A notice from its parts.
    pub fn new(license_id: LicenseId, expires_at: Time, has_expired: bool) -> Self {
        Self {
            license_id,
            expires_at,
            has_expired,
        }
    }

    fn due_for(license: &License, now: Time) -> Option<Self> {
        let terms = license.terms();
        let expires_at = terms.expires_at.filter(|it| *it <= now + WARNING)?;

        let is_news = terms.usable_until()? >= now - OLDEST_NEWS;
        is_news.then(|| Self::new(license.id, expires_at, terms.has_expired(now)))
    }
}

/// Remembers which notices have been given. Changes need the license's lock.
pub trait ExpiryNotices {
    /// Adds a notice, and says whether there was no equal one.
    fn add(&mut self, notice: ExpiryNotice) -> Result<bool, Fault>;

    /// Up to `limit` licenses that expire by `expires_by`, are [usable](super::Terms::usable_until) until
    /// `usable_since` or later, and lack the notice for their expiry and their state at `now`.
    fn lacking(
        &mut self,
        expires_by: Time,
        usable_since: Time,
        now: Time,
        limit: u32,
    ) -> Result<Vec<LicenseId>, Fault>;
}

/// Records the events that are due, and blocks meanwhile. Any number of nodes may run it.
pub(crate) fn announce_expiries(cx: &Context) -> Result<(), Fault> {
    let lacking = cx.read(|unit| {
        let now = unit.now;
        Ok(match if_supported(unit.expiry_notices())? {
            Some(notices) => {
                notices.lacking(now + WARNING, now - OLDEST_NEWS, now, MOST_IN_A_ROUND)?
            }
            None => Vec::new(),
        })
    });

    // One license to a write, so that no order of locks matters. The storage commits many together.
    for ids in lacking.infallible().wait()?.chunks(16) {
        let writes: Vec<_> = ids
            .iter()
            .map(|&id| cx.write(move |unit| Ok(announce(unit, id)?)).infallible())
            .collect();
        for write in writes {
            write.wait()?;
        }
    }
    Ok(())
}

fn announce(unit: &mut UnitOfWork, id: LicenseId) -> Result<(), Fault> {
    let now = unit.now;
    let Some(license) = unit.licenses()?.lock(id, now)? else {
        return Ok(());
    };
    let Some(notice) = ExpiryNotice::due_for(&license, now) else {
        return Ok(());
    };

    if unit.expiry_notices()?.add(notice)? {
        record_events(unit, SYSTEM, event_of(&license, notice, now))?;
    }
    Ok(())
}

fn event_of(license: &License, notice: ExpiryNotice, now: Time) -> Option<NewEvent> {
    if license.revoked_at.is_some() || license.terms().is_in_grace(now) {
        return None;
    }

    let kind = if notice.has_expired {
        EventType::KeyExpired
    } else {
        EventType::KeyExpiring
    };
    let event = license
        .event(kind)
        .with("expires_at", notice.expires_at)
        .with("subscription_id", license.settings.subscription_id.as_ref());
    Some(event)
}

/// A key that had expired before it was imported has been announced elsewhere, if at all.
pub(crate) fn mark_expired_as_announced<'a>(
    unit: &mut UnitOfWork,
    licenses: impl Iterator<Item = &'a License>,
) -> Result<(), Fault> {
    let now = unit.now;
    let Some(notices) = if_supported(unit.expiry_notices())? else {
        return Ok(());
    };

    for notice in licenses.filter_map(|license| ExpiryNotice::due_for(license, now)) {
        if notice.has_expired {
            notices.add(notice)?;
        }
    }
    Ok(())
}
