//! Counting uses against a quota.

use super::admission::lock_license_by_key;
use super::history::record_repeatable;
use super::{APP, Attempt, Decision, Refusal};
use crate::event::{EventType, record_event};
use crate::license::{LicenseId, MOST_USES, PresentedKey, Terms, start_license};
use crate::storage::Subject;
use crate::time::Time;
use crate::{Context, Digest, Fault, Invalid, check};

/// An app reports that it has used some of its quota.
#[derive(Debug, Clone)]
pub struct UsageRequest {
    key: PresentedKey,
    amount: u64,
    request_id: Option<Digest>,
}

impl UsageRequest {
    /// A request with a `request_id` is counted once, however often it is sent.
    pub fn new(
        key: PresentedKey,
        amount: u64,
        request_id: Option<String>,
    ) -> Result<Self, Invalid> {
        check::within("amount", amount, 0..=MOST_USES)?;
        if let Some(id) = &request_id {
            check::filled("request_id", id, 512)?;
        }

        Ok(Self {
            key,
            amount,
            request_id: request_id.map(|id| Digest::of(&[&id])),
        })
    }
}

/// How much of a quota is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// How much has been used.
    pub uses: u64,
    /// The quota, if there is one.
    pub max_uses: Option<u64>,
}

/// Remembers which usage requests were counted. Changes need the license's lock.
pub trait UsageLog {
    /// Whether this request was counted on this license.
    fn contains(&mut self, license: LicenseId, request: Digest) -> Result<bool, Fault>;
    /// Notes that it was.
    fn insert(&mut self, license: LicenseId, request: Digest, at: Time) -> Result<(), Fault>;
}

/// Counts all of the amount, or none of it.
pub fn record_usage(cx: &Context, request: UsageRequest) -> Decision<Usage> {
    let subject = Subject {
        usage_request: request.request_id,
        ..Subject::of_key(request.key)
    };

    cx.write_about(subject, move |unit| {
        let mut license = lock_license_by_key(unit, request.key)?;
        let now = unit.now;
        Attempt::new(&license, now).check_all(unit.cx)?;

        let is_repeat = match request.request_id {
            Some(id) => unit.usage_log()?.contains(license.id, id)?,
            None => false,
        };

        if request.amount > 0 && !is_repeat {
            let uses = add_uses(license.terms(), request.amount)?;
            start_license(unit, APP, &mut license)?;
            license.settings.terms.uses = uses;
            if let Some(id) = request.request_id {
                unit.usage_log()?.insert(license.id, id, now)?;
            }

            let event = license
                .event(EventType::KeyUpdated)
                .with("changed", vec!["uses"])
                .with("uses", uses);
            unit.licenses()?.update_uses(&license)?;
            match license.terms().max_uses {
                Some(_) => record_event(unit, APP, event)?,
                None => record_repeatable(unit, APP, &license, event)?,
            }
        }

        Ok(Usage {
            uses: license.terms().uses,
            max_uses: license.terms().max_uses,
        })
    })
}

fn add_uses(terms: &Terms, amount: u64) -> Result<u64, Refusal> {
    let uses = terms.uses.saturating_add(amount);
    match terms.max_uses {
        Some(max_uses) if uses > max_uses => Err(Refusal::UsageLimitReached {
            uses: terms.uses,
            max_uses,
        }),
        _ if uses > MOST_USES => Err(Refusal::UsageOverflow),
        _ => Ok(uses),
    }
}
