//! From a key back to its sale and its subscription.

use super::affected::AffectedIds;
use super::billing::billing_of;
use super::history::History;
use super::ids::{is_any_shops, readings, spellings};
use super::{Purchase, SubscriptionState};
use crate::catalog::ProjectId;
use crate::license::License;
use crate::time::Time;
use crate::{Fault, PageRequest, UnitOfWork};

pub(crate) fn purchase_of(
    unit: &mut UnitOfWork,
    license: &License,
) -> Result<Option<Purchase>, Fault> {
    let Some(order_id) = &license.order_id else {
        return Ok(None);
    };

    let item = billing_of(unit, license)?
        .sold_as
        .unwrap_or(license.item_id);
    let purchases = unit.purchases()?.with_order(license.project_id, order_id)?;
    Ok(purchases.into_iter().find(|it| it.item_id == item))
}

pub(crate) fn subscription_of(
    unit: &mut UnitOfWork,
    license: &License,
) -> Result<Option<SubscriptionState>, Fault> {
    let subscription = license.settings.subscription_id.as_deref();
    Ok(History::load(unit, license.project_id, subscription, &[])?
        .states
        .pop())
}

/// One period that a subscription has paid for.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instalment {
    /// When it began, or was billed.
    pub start: Option<Time>,
    /// Its payments, as `SHOP:ID`.
    pub payment_ids: Vec<String>,
    /// Whether it was refunded, or lost in a dispute.
    pub is_reversed: bool,
}

/// Newest first.
pub(crate) fn instalments_of(
    unit: &mut UnitOfWork,
    license: &License,
) -> Result<Vec<Instalment>, Fault> {
    let subscription = license.settings.subscription_id.as_deref();
    let history = History::load(unit, license.project_id, subscription, &[])?;

    let mut instalments = Vec::new();
    for (invoice, period) in &history.periods {
        let mut payment_ids = history.payments_of(invoice);
        let is_reversed = history.money(&payment_ids, &period.line_ids).is_gone();

        payment_ids.retain(|id| is_any_shops(unit.cx, id));
        payment_ids.sort();
        payment_ids.dedup();
        instalments.push(Instalment {
            start: period.start.or(period.as_of),
            payment_ids,
            is_reversed,
        });
    }

    instalments.sort_by_key(|instalment| std::cmp::Reverse(instalment.start));
    Ok(instalments)
}

/// The subscriptions that a payment has paid a period of, in all of their spellings.
pub(crate) fn subscriptions_paid_by(
    unit: &mut UnitOfWork,
    project: Option<ProjectId>,
    payment: &str,
) -> Result<Vec<String>, Fault> {
    let cx = unit.cx;
    if !is_any_shops(cx, payment) {
        return Ok(Vec::new());
    }

    let mut affected = AffectedIds::default();
    for project in PageRequest::read_all(|page| unit.projects()?.list(project, page), |it| it.id)? {
        for id in readings(cx, payment) {
            affected.add_payment(unit, project.id, &id)?;
        }
    }
    Ok(affected
        .subscriptions
        .iter()
        .flat_map(|id| spellings(cx, id))
        .collect())
}
