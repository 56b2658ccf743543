//! Finding the purchases and keys that news is about.

use std::collections::{BTreeMap, BTreeSet};

use super::billing::{billing_of, saved_billing, stores_billing};
use super::fact::facts_about;
use super::ids::{at_stripe, has_prefix, is_any_shops, readings, spellings};
use super::sale::licenses_of;
use super::{Billing, Purchase, ShopFact};
use crate::catalog::ProjectId;
use crate::license::{License, LicenseId};
use crate::{Context, Fault, UnitOfWork};

/// The subscriptions and payments whose keys may have to change.
#[derive(Debug, Default)]
pub(super) struct AffectedIds {
    pub(super) subscriptions: BTreeSet<String>,
    pub(super) payments: BTreeSet<String>,
}

/// The ids by which a shop's facts concern a purchase or a key.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SaleIds {
    pub(super) subscription: Option<String>,
    pub(super) payments: Vec<String>,
}

/// A key that news is about. The license is not locked yet.
pub(super) struct AffectedKey {
    pub(super) license: License,
    pub(super) billing: Billing,
    pub(super) ids: SaleIds,
}

impl SaleIds {
    /// An imported key's order id may be a shop's id too.
    pub(super) fn of_key(cx: &Context, license: &License) -> Self {
        let order_id = license.order_id.clone().filter(|id| is_any_shops(cx, id));

        Self {
            subscription: license.settings.subscription_id.clone(),
            payments: license
                .settings
                .payment_id
                .iter()
                .cloned()
                .chain(order_id)
                .collect(),
        }
    }

    /// Finds the subscription of a sale that does not name it: one that names the sale's payment as
    /// its first, or whose id was imported as the order's.
    pub(super) fn find_subscription(
        &mut self,
        unit: &mut UnitOfWork,
        project: ProjectId,
    ) -> Result<(), Fault> {
        if self.subscription.is_some() {
            return Ok(());
        }

        let cx = unit.cx;
        let own: Vec<_> = self
            .payments
            .iter()
            .flat_map(|id| readings(cx, id))
            .collect();
        for fact in facts_about(unit, project, &own)? {
            let (subscription, first_payment) = match fact {
                ShopFact::Subscription(state) => (state.subscription_id, state.first_payment_id),
                ShopFact::PeriodPaid(period) => (period.subscription_id, None),
                _ => continue,
            };

            let is_named = own.contains(&subscription) && has_prefix(cx, &subscription);
            if is_named || first_payment.is_some_and(|id| own.contains(&id)) {
                self.subscription = Some(subscription);
            }
        }
        Ok(())
    }
}

impl AffectedIds {
    pub(super) fn add_ids(&mut self, ids: &SaleIds) {
        self.subscriptions.extend(ids.subscription.clone());
        self.payments.extend(ids.payments.iter().cloned());
    }

    /// Adds all that a key's ids may stand for.
    pub(super) fn add_readings(&mut self, cx: &Context, license: &License) {
        let ids = SaleIds::of_key(cx, license);
        self.subscriptions
            .extend(ids.subscription.iter().flat_map(|id| readings(cx, id)));
        self.payments
            .extend(ids.payments.iter().flat_map(|id| readings(cx, id)));
    }

    pub(super) fn add(
        &mut self,
        unit: &mut UnitOfWork,
        project: ProjectId,
        fact: &ShopFact,
    ) -> Result<(), Fault> {
        match fact {
            ShopFact::Subscription(state) => {
                self.subscriptions.insert(state.subscription_id.clone());
                self.payments.extend(state.first_payment_id.clone());
            }
            ShopFact::PeriodPaid(period) => {
                self.subscriptions.insert(period.subscription_id.clone());
            }
            ShopFact::InvoicePayment { invoice_id, .. } => {
                self.add_invoice(unit, project, invoice_id)?
            }
            ShopFact::Payment(change) => self.add_payment(unit, project, &change.payment_id)?,
            ShopFact::SaleClearing {
                subscription_id, ..
            } => self.subscriptions.extend(subscription_id.clone()),
            ShopFact::SaleFailed { .. } | ShopFact::Reported { .. } => {}
        }
        Ok(())
    }

    pub(super) fn add_payment(
        &mut self,
        unit: &mut UnitOfWork,
        project: ProjectId,
        payment: &str,
    ) -> Result<(), Fault> {
        self.payments.insert(payment.to_owned());

        for fact in facts_about(unit, project, &[payment.to_owned()])? {
            if let ShopFact::InvoicePayment {
                invoice_id,
                payment_id,
            } = fact
                && payment_id == payment
            {
                self.add_invoice(unit, project, &invoice_id)?;
            }
        }
        Ok(())
    }

    fn add_invoice(
        &mut self,
        unit: &mut UnitOfWork,
        project: ProjectId,
        invoice: &str,
    ) -> Result<(), Fault> {
        for fact in facts_about(unit, project, &[invoice.to_owned()])? {
            if let ShopFact::PeriodPaid(period) = fact
                && period.invoice_id == invoice
            {
                self.subscriptions.insert(period.subscription_id);
            }
        }
        Ok(())
    }

    fn ids(&self) -> BTreeSet<&String> {
        self.subscriptions.union(&self.payments).collect()
    }

    /// The shops' purchases that may be concerned, oldest first.
    pub(super) fn purchases(
        &self,
        unit: &mut UnitOfWork,
        project: ProjectId,
    ) -> Result<Vec<Purchase>, Fault> {
        let mut found = BTreeMap::new();
        for id in self.ids() {
            let purchases = match at_stripe(id) {
                Some(id) => unit.purchases()?.with_stripe_id(project, id)?,
                None if stores_billing(unit)? => unit.purchases()?.with_shop_id(project, id)?,
                None => Vec::new(),
            };
            found.extend(purchases.into_iter().map(|it| (it.id, it)));
        }
        Ok(found.into_values().collect())
    }

    /// The keys that may be concerned, with every other key of their subscriptions. Oldest first.
    pub(super) fn keys(
        &self,
        unit: &mut UnitOfWork,
        project: ProjectId,
        purchases: &[Purchase],
    ) -> Result<Vec<AffectedKey>, Fault> {
        let mut licenses = BTreeMap::new();
        for id in self.ids() {
            licenses.extend(licenses_with(unit, project, id)?);
        }

        let subscriptions = licenses
            .values()
            .filter_map(|it| it.settings.subscription_id.clone());
        for id in subscriptions
            .collect::<BTreeSet<_>>()
            .difference(&self.subscriptions)
        {
            licenses.extend(licenses_with(unit, project, id)?);
        }

        let mut keys = BTreeMap::new();
        for purchase in purchases.iter().filter(|it| it.stripe.is_some()) {
            for license in licenses_of(unit, purchase)? {
                if has_only_its_order(unit, &license)? {
                    keys.insert(license.id, (license, purchase.sale_ids()));
                }
            }
        }
        for (id, license) in licenses {
            let ids = SaleIds::of_key(unit.cx, &license);
            keys.entry(id).or_insert((license, ids));
        }

        let mut affected_keys = Vec::new();
        for (license, ids) in keys.into_values() {
            let billing = billing_of(unit, &license)?;
            affected_keys.push(AffectedKey {
                license,
                billing,
                ids,
            });
        }
        Ok(affected_keys)
    }
}

/// The licenses that hold an id in any place and any spelling.
pub(super) fn licenses_with(
    unit: &mut UnitOfWork,
    project: ProjectId,
    id: &str,
) -> Result<BTreeMap<LicenseId, License>, Fault> {
    let mut found = BTreeMap::new();
    if !stores_billing(unit)? {
        return Ok(found);
    }

    let now = unit.now;
    for spelling in spellings(unit.cx, id) {
        let licenses = unit
            .license_search()?
            .with_sale_id(project, &spelling, now)?;
        found.extend(licenses.into_iter().map(|it| (it.id, it)));
    }
    Ok(found)
}

/// Such a key has the ids of its Stripe purchase: it was imported later, or its storage has no place
/// for them.
fn has_only_its_order(unit: &mut UnitOfWork, license: &License) -> Result<bool, Fault> {
    let settings = &license.settings;
    if settings.subscription_id.is_some() || settings.payment_id.is_some() {
        return Ok(!stores_billing(unit)?);
    }

    Ok(saved_billing(unit, license)?.is_none())
}
