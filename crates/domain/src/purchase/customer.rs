//! Buyers whose shop names them apart from their sales.

use super::billing::{ensure_billing_is_stored, stores_billing};
use super::ids::qualified;
use super::refund::lock_licenses_of;
use super::sale::{item_of, lock_order};
use super::settle::save_changes;
use super::unmatched::waiting_sales;
use super::{Lack, Order, Purchase};
use crate::catalog::ProjectId;
use crate::outbox::{Occasion, post_key_mail};
use crate::time::{self, Time};
use crate::{Error, Fault, UnitOfWork, check};

/// Who one of a shop's customers is.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Customer {
    /// The id that their sales give.
    pub id: String,
    /// Their address.
    pub email: String,
    /// Their name.
    pub name: Option<String>,
    /// When the shop said so.
    pub as_of: Time,
}

impl Customer {
    /// A customer who gave no name.
    pub fn new(id: String, email: String, as_of: Time) -> Self {
        Self {
            id,
            email,
            name: None,
            as_of,
        }
    }
}

/// Stores customers, with their times to the microsecond. Changes need the project's payment lock.
pub trait CustomerRepository {
    /// A project's customer with this id.
    fn find(&mut self, project: ProjectId, id: &str) -> Result<Option<Customer>, Fault>;
    /// Adds or replaces a customer.
    fn save(&mut self, project: ProjectId, customer: &Customer) -> Result<(), Fault>;
    /// Removes a customer.
    fn delete(&mut self, project: ProjectId, id: &str) -> Result<(), Fault>;
}

pub(super) fn find_customer(
    unit: &mut UnitOfWork,
    project: ProjectId,
    id: &str,
) -> Result<Option<Customer>, Fault> {
    if !stores_billing(unit)? {
        return Ok(None);
    }
    unit.customers()?.find(project, id)
}

/// The newest word on a customer decides. Their sales get the address, unless the seller has set another.
pub(super) fn record_customer(
    unit: &mut UnitOfWork,
    shop: &str,
    project: ProjectId,
    said: Customer,
) -> Result<(), Error> {
    ensure_billing_is_stored(unit)?;
    check::shop_id(&said.id)?;
    time::check("time", Some(said.as_of))?;

    let buyer = Order {
        email: Some(said.email),
        name: said.name,
        ..Order::new(String::new())
    };
    let Order {
        email: Some(email),
        name,
        ..
    } = buyer.sanitized()
    else {
        return Ok(());
    };
    let customer = Customer {
        id: qualified(shop, &said.id),
        email,
        name,
        as_of: said.as_of,
    };

    let before = unit.customers()?.find(project, &customer.id)?;
    if before
        .as_ref()
        .is_some_and(|it| (it.as_of, &it.email) >= (customer.as_of, &customer.email))
    {
        return Ok(());
    }
    unit.customers()?.save(project, &customer)?;

    for mut waiting in waiting_sales(unit, project, &customer.id)? {
        if waiting.lack == Lack::Address {
            unit.unmatched_sales()?.delete(waiting.id)?;
        } else {
            waiting.order.email = Some(customer.email.clone());
            waiting.order.name.clone_from(&customer.name);
            unit.unmatched_sales()?.save(&waiting)?;
        }
    }

    let mut purchases = unit.purchases()?.with_shop_id(project, &customer.id)?;
    purchases.retain(|it| it.customer_id.as_ref() == Some(&customer.id));

    let old = before.map(Buyer::from).unwrap_or_default();
    readdress(unit, shop, &purchases, &old, &customer.into())
}

#[derive(Default)]
pub(super) struct Buyer {
    pub(super) email: Option<String>,
    pub(super) name: Option<String>,
}

impl From<Customer> for Buyer {
    fn from(customer: Customer) -> Self {
        Self {
            email: Some(customer.email),
            name: customer.name,
        }
    }
}

/// Changes the buyer of those purchases and keys that have the `old` one, and mails the keys that
/// had no address.
pub(super) fn readdress(
    unit: &mut UnitOfWork,
    actor: &str,
    purchases: &[Purchase],
    old: &Buyer,
    new: &Buyer,
) -> Result<(), Error> {
    let change = |email: &mut Option<String>, name: &mut Option<String>| {
        if *email != old.email {
            return;
        }

        email.clone_from(&new.email);
        if *name == old.name {
            name.clone_from(&new.name);
        }
    };

    let mut unmailed = Vec::new();
    for purchase in purchases {
        let item = item_of(unit, purchase.item_id)?;
        let Some(mut purchase) = lock_order(unit, &item, &purchase.order.order_id)? else {
            continue;
        };

        change(&mut purchase.order.email, &mut purchase.order.name);
        unit.purchases()?.update(&purchase)?;

        for mut license in lock_licenses_of(unit, &item, &purchase.order.order_id)? {
            let before = license.settings.clone();
            change(&mut license.settings.email, &mut license.settings.name);
            save_changes(unit, actor, &license, &before)?;

            if before.email.is_none() {
                unmailed.push(license.id);
            }
        }
    }

    Ok(post_key_mail(unit, Occasion::Purchase, unmailed, unit.now)?)
}
