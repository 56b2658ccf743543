//! A buyer collects a key with the id of their checkout.

use chrono::TimeDelta;

use super::Fact;
use super::sale::licenses_of;
use crate::catalog::ProjectId;
use crate::license::LicenseKey;
use crate::{Context, Outcome, Rejection, check};

/// The checkout's id stays in the browser's history, so it soon stops being worth anything.
const CLAIMABLE_FOR: TimeDelta = TimeDelta::hours(24);

/// What a checkout's id entitles its holder to see.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// Stripe has not told us of this checkout, or not yet.
    Unknown,
    /// It is paid, but names no item.
    Unmatched,
    /// It is paid, and its item comes with no key.
    NoKey {
        /// The item's name.
        item: String,
    },
    /// It is paid, and has keys.
    Keys {
        /// The item's name.
        item: String,
        /// Those that are neither revoked nor replaced.
        keys: Vec<LicenseKey>,
    },
    /// It is too old, or its keys were revoked or replaced.
    Closed,
}

/// Looks up a Stripe checkout. Other shops' order ids are guessable, and open nothing.
pub fn claim(cx: &Context, project: ProjectId, checkout: String) -> Outcome<Claim> {
    cx.look_up(move |unit| {
        check::filled("checkout", &checkout, 255)?;
        unit.projects()?
            .find(project)?
            .ok_or(Rejection::NotFound("project"))?;

        let purchases = unit.purchases()?.with_order(project, &checkout)?;
        let Some(purchase) = purchases.into_iter().find(|it| it.stripe.is_some()) else {
            let facts = unit.ledger()?.about(project, &checkout)?;
            if facts.iter().any(|it| matches!(it, Fact::Unmatched { .. })) {
                return Ok(Claim::Unmatched);
            }
            return Ok(Claim::Unknown);
        };

        if unit.now >= purchase.created_at + CLAIMABLE_FOR {
            return Ok(Claim::Closed);
        }

        let item = unit
            .items()?
            .find(purchase.item_id)?
            .ok_or(Rejection::NotFound("item"))?;
        let item = item.settings.name;

        let licenses = licenses_of(unit, &purchase)?;
        if licenses.is_empty() {
            return Ok(Claim::NoKey { item });
        }

        let keys: Vec<_> = licenses
            .iter()
            .filter(|it| it.revoked_at.is_none() && it.rotated_at.is_none())
            .map(|license| license.key.clone())
            .collect();
        if keys.is_empty() {
            return Ok(Claim::Closed);
        }

        Ok(Claim::Keys { item, keys })
    })
}
