//! A buyer collects a key with the id of their checkout.

use chrono::TimeDelta;

use super::fact::facts_about;
use super::ids::at_stripe;
use super::sale::{item_of, licenses_of};
use super::{Fact, Purchase, ShopFact};
use crate::catalog::ProjectId;
use crate::license::LicenseKey;
use crate::{Context, Error, Fault, Outcome, Rejection, UnitOfWork, check};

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
    /// It is paid, and has keys for several items.
    Bundle(Vec<ClaimedItem>),
    /// Its delayed payment has failed.
    Failed,
    /// Its payment takes days, and has yet to clear.
    Clearing,
}

/// One item of a bundle.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimedItem {
    /// The item's name.
    pub item: String,
    /// Those that are neither revoked nor replaced.
    pub keys: Vec<LicenseKey>,
}

/// Looks up a Stripe checkout. Other shops' order ids are guessable, and open nothing.
pub fn claim(cx: &Context, project: ProjectId, checkout: String) -> Outcome<Claim> {
    cx.look_up(move |unit| {
        check::filled("checkout", &checkout, 255)?;
        unit.projects()?
            .find(project)?
            .ok_or(Rejection::NotFound("project"))?;

        let mut purchases = unit.purchases()?.with_order(project, &checkout)?;

        // An order id that Keystile made up from a subscription's is no secret.
        purchases.retain(|it| it.stripe.is_some() && at_stripe(&checkout).is_none());
        purchases.sort_by_key(|it| it.id);

        match purchases.first() {
            None => Ok(claim_without_purchase(unit, project, &checkout)?),
            Some(first) if unit.now >= first.created_at + CLAIMABLE_FOR => Ok(Claim::Closed),
            Some(_) => claim_keys(unit, &purchases),
        }
    })
}

fn claim_without_purchase(
    unit: &mut UnitOfWork,
    project: ProjectId,
    checkout: &str,
) -> Result<Claim, Fault> {
    let facts = unit.ledger()?.about(project, checkout)?;
    if facts.iter().any(|it| matches!(it, Fact::Unmatched { .. })) {
        return Ok(Claim::Unmatched);
    }

    let facts = facts_about(unit, project, &[checkout.to_owned()])?;
    if facts
        .iter()
        .any(|it| matches!(it, ShopFact::SaleFailed { .. }))
    {
        return Ok(Claim::Failed);
    }
    if facts
        .iter()
        .any(|it| matches!(it, ShopFact::SaleClearing { .. }))
    {
        return Ok(Claim::Clearing);
    }
    Ok(Claim::Unknown)
}

fn claim_keys(unit: &mut UnitOfWork, purchases: &[Purchase]) -> Result<Claim, Error> {
    let mut names = Vec::new();
    let mut claimed = Vec::new();
    let mut had_keys = false;

    for purchase in purchases {
        let item = item_of(unit, purchase.item_id)?.settings.name;
        names.push(item.clone());

        let mut licenses = licenses_of(unit, purchase)?;
        had_keys |= !licenses.is_empty();
        licenses.retain(|it| it.revoked_at.is_none() && it.rotated_at.is_none());

        if !licenses.is_empty() {
            let keys = licenses.into_iter().map(|license| license.key).collect();
            claimed.push(ClaimedItem { item, keys });
        }
    }

    if claimed.len() > 1 {
        return Ok(Claim::Bundle(claimed));
    }
    Ok(match claimed.pop() {
        Some(ClaimedItem { item, keys }) => Claim::Keys { item, keys },
        None if had_keys => Claim::Closed,
        None => Claim::NoKey {
            item: names.join(", "),
        },
    })
}
