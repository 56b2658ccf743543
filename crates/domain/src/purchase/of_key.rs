//! From a key back to its sale and its subscription.

use super::billing::billing_of;
use super::history::History;
use super::{Purchase, SubscriptionState};
use crate::license::License;
use crate::{Fault, UnitOfWork};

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
