//! Giving a shop's sale its purchases and keys.

use chrono::TimeDelta;

use super::affected::{AffectedIds, SaleIds, licenses_with};
use super::billing::{billing_of, save_billing, stores_billing};
use super::ids::{at_stripe, is_payment_link, spellings};
use super::sale::{complete_sale, issue_keys, licenses_of, lock_order, mail_keys};
use super::settle::{save_changes, settle};
use super::unmatched::{list_sale, unlist_order};
use super::{Billing, Lack, Line, Order, Purchase, STRIPE, ShopSale, StripeLink};
use crate::catalog::Item;
use crate::license::{License, LicenseId, MOST_AT_ONCE};
use crate::outbox::{Occasion, post_key_mail};
use crate::{Error, Fault, Rejection, UnitOfWork};

/// An order for several that may yet turn out to be a subscription waits this long for its mail.
const UNTIL_SUBSCRIPTION_IS_KNOWN: TimeDelta = TimeDelta::seconds(5);

/// How many keys a sale's lines would get. A subscription's line gets one.
pub(super) fn count_keys(sale: &ShopSale, matched: &[(Line, Item)]) -> u64 {
    let count = |line: &Line| match sale.order.subscription_id {
        Some(_) if !line.is_one_off => 1,
        _ => u64::from(line.quantity),
    };

    let with_keys = matched
        .iter()
        .filter(|(_, item)| item.settings.keys_enabled);
    with_keys.map(|(line, _)| count(line)).sum()
}

/// Records a purchase for each line and item, and mails all of their keys at once.
pub(super) fn fulfil(
    unit: &mut UnitOfWork,
    actor: &str,
    shop: &str,
    sale: &ShopSale,
    matched: Vec<(Line, Item)>,
) -> Result<Vec<Purchase>, Error> {
    let Some(project) = matched.first().map(|(_, item)| item.project_id) else {
        return Ok(Vec::new());
    };

    if count_keys(sale, &matched) > u64::from(MOST_AT_ONCE) {
        let reason = format!(
            "this sale is for over {MOST_AT_ONCE} keys; issue them with its payment_id, and dismiss it"
        );
        return Err(Rejection::conflict(reason).into());
    }

    let mut ids = SaleIds {
        subscription: sale.order.subscription_id.clone(),
        payments: Vec::from_iter(sale.order.payment_id.clone()),
    };
    ids.find_subscription(unit, project)?;

    let mut purchases = Vec::new();
    let mut unmailed = Unmailed::default();
    for (line, item) in matched {
        let order = Order {
            quantity: line.quantity,
            amount_cents: line.amount_cents,
            subscription_id: if line.is_one_off {
                None
            } else {
                ids.subscription.clone()
            },
            ..sale.order.clone()
        };
        unmailed.may_shrink |=
            order.quantity > 1 && order.subscription_id.is_none() && !line.is_one_off;

        let sold = SoldLine {
            shop,
            customer_id: sale.customer_id.as_deref(),
            order,
            line,
            item,
        };
        purchases.push(sold.record(unit, actor, &mut unmailed)?);
    }

    let mut affected = AffectedIds::default();
    affected.add_ids(&ids);
    settle(unit, actor, project, affected)?;

    if sale.order.email.is_none() && unmailed.lacks_address && stores_billing(unit)? {
        let whole_order = ShopSale {
            lines: sale.lines.iter().take(1).cloned().collect(),
            ..sale.clone()
        };
        list_sale(unit, shop, project, &whole_order, Lack::Address)?;
    }

    unmailed.post(unit)?;
    Ok(purchases)
}

#[derive(Default)]
struct Unmailed {
    purchases: Vec<Purchase>,
    licenses: Vec<LicenseId>,
    may_shrink: bool,
    lacks_address: bool,
}

impl Unmailed {
    fn post(self, unit: &mut UnitOfWork) -> Result<(), Fault> {
        if !stores_billing(unit)? {
            for purchase in &self.purchases {
                mail_keys(unit, purchase)?;
            }
            return Ok(());
        }

        let mut due_at = unit.now;
        if self.may_shrink {
            due_at += UNTIL_SUBSCRIPTION_IS_KNOWN;
        }
        post_key_mail(unit, Occasion::Purchase, self.licenses, due_at)
    }
}

/// One line of a sale, as one item. `order` is that line's share.
struct SoldLine<'a> {
    shop: &'a str,
    customer_id: Option<&'a str>,
    order: Order,
    line: Line,
    item: Item,
}

impl SoldLine<'_> {
    fn record(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        unmailed: &mut Unmailed,
    ) -> Result<Purchase, Error> {
        let earlier = lock_order(unit, &self.item, &self.order.order_id)?;
        let is_by_hand = earlier.as_ref().is_some_and(|it| it.shop_name().is_none());

        let mut purchase = match &earlier {
            Some(earlier) => earlier.clone(),
            None => Purchase::new(
                unit.new_id(),
                self.item.project_id,
                self.item.id,
                self.order.clone(),
                unit.now,
            ),
        };

        let mut licenses = self.adopt_keys(unit, actor, &purchase, is_by_hand)?;
        if !is_by_hand {
            licenses.extend(self.issue_keys(unit, actor, licenses.len())?);
        }

        if purchase.shop_name().is_some() {
            self.add_to(&mut purchase);
        } else {
            self.link(&mut purchase, licenses.first());
        }

        if earlier.is_some() {
            unit.purchases()?.update(&purchase)?;
        } else {
            complete_sale(unit, actor, &self.item, &mut purchase)?;
        }

        // A purchase that the seller recorded has had its mail.
        if !is_by_hand {
            unmailed.lacks_address |= licenses.iter().any(|it| it.settings.email.is_none());
            unmailed.licenses.extend(licenses.iter().map(|it| it.id));
            unmailed.purchases.push(purchase.clone());
        }
        Ok(purchase)
    }

    /// For a second line of one order that sells the same item.
    fn add_to(&self, purchase: &mut Purchase) {
        let order = &mut purchase.order;
        order.quantity = order.quantity.saturating_add(self.order.quantity);
        if let Some(amount) = self.order.amount_cents {
            order.amount_cents = Some(order.amount_cents.unwrap_or(0) + amount);
        }

        purchase.line_id = None;
    }

    fn link(&self, purchase: &mut Purchase, first_key: Option<&License>) {
        let order = &mut purchase.order;
        order.payment_id = None;
        order.subscription_id = None;
        order.paid_through = None;

        if self.shop != STRIPE {
            order.payment_id.clone_from(&self.order.payment_id);
            order
                .subscription_id
                .clone_from(&self.order.subscription_id);
            purchase.shop = Some(self.shop.to_owned());
            purchase.customer_id = self.customer_id.map(str::to_owned);
            purchase.line_id.clone_from(&self.line.id);
            return;
        }

        let bare = |id: &Option<String>| id.as_deref().and_then(at_stripe).map(str::to_owned);
        let mut link = StripeLink {
            payment_id: bare(&self.order.payment_id),
            subscription_id: bare(&self.order.subscription_id),
            ..StripeLink::default()
        };
        if link.subscription_id.is_some() {
            link.paid_through = first_key.and_then(|key| key.terms().expires_at);
        }
        purchase.stripe = Some(link);
    }

    fn mark_sold(&self, billing: &mut Billing) {
        billing.is_sold = true;
        billing.is_one_off = self.line.is_one_off;
        billing.line_id.clone_from(&self.line.id);
        billing.sold_id = self.line.sold_id.clone().filter(|id| !is_payment_link(id));

        if let Some(subscription) = &self.order.subscription_id {
            billing.join(subscription);
        }
    }

    /// The keys that are still missing beside those that it has adopted.
    fn issue_keys(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        adopted: usize,
    ) -> Result<Vec<License>, Error> {
        let offer = &self.item.settings.offer;
        let mut terms = offer.terms(unit.now);
        let mut order = self.order.clone();

        let mut billing = Billing {
            seats_each: offer.max_activations,
            ..Billing::default()
        };
        self.mark_sold(&mut billing);

        if order.subscription_id.is_some() {
            billing.await_first_notice(&mut terms, unit.now);
            billing.follow_quantity(&mut terms, order.quantity, offer);
            order.quantity = 1;
        }

        order.quantity = order
            .quantity
            .saturating_sub(adopted.try_into().unwrap_or(u32::MAX));
        if order.quantity == 0 {
            return Ok(Vec::new());
        }
        if !stores_billing(unit)? {
            order.payment_id = None;
            order.subscription_id = None;
        }

        let licenses = issue_keys(unit, actor, &self.item, &order, terms)?;
        for license in &licenses {
            save_billing(unit, license, &billing)?;
        }
        Ok(licenses)
    }

    /// Takes as the sale's own the keys that were imported or issued for it beforehand.
    fn adopt_keys(
        &self,
        unit: &mut UnitOfWork,
        actor: &str,
        purchase: &Purchase,
        is_by_hand: bool,
    ) -> Result<Vec<License>, Fault> {
        let now = unit.now;
        let mut adopted = Vec::new();

        for id in self.earlier_keys(unit, purchase)? {
            let Some(mut license) = unit.licenses()?.lock(id, now)? else {
                continue;
            };
            let mut billing = billing_of(unit, &license)?;

            // The seller may have given a subscription its key before its sale came.
            let is_other_orders = license.order_id.as_ref() != Some(&self.order.order_id);
            if billing.is_sold && !(is_other_orders && self.order.subscription_id.is_some()) {
                continue;
            }

            let before = license.settings.clone();
            let followed = billing.sold_id.take();
            self.mark_sold(&mut billing);
            billing.sold_id = followed.or(billing.sold_id);

            let terms = &mut license.settings.terms;
            let has_no_period =
                billing.covered_through.is_none() && (is_by_hand || terms.expires_at.is_none());
            if self.order.subscription_id.is_some() && has_no_period {
                billing.await_first_notice(terms, now);
            }

            if stores_billing(unit)? {
                self.fill_in(&mut license);
                unit.licenses()?.update(&license)?;
            }
            if before.email.is_none() && license.settings.email.is_some() {
                let order_id = license.order_id.as_deref().unwrap_or_default();
                unlist_order(unit, license.project_id, order_id, Lack::Address)?;
            }

            save_changes(unit, actor, &license, &before)?;
            save_billing(unit, &license, &billing)?;
            adopted.push(license);
        }
        Ok(adopted)
    }

    fn fill_in(&self, license: &mut License) {
        let order = self.order.clone();
        license.order_id.get_or_insert(order.order_id);

        let settings = &mut license.settings;
        settings.email = settings.email.take().or(order.email);
        settings.name = settings.name.take().or(order.name);
        settings.payment_id = settings.payment_id.take().or(order.payment_id);
        settings.subscription_id = order.subscription_id.or(settings.subscription_id.take());
    }

    /// The item's keys that have the sale's order, payment or subscription, oldest first.
    fn earlier_keys(
        &self,
        unit: &mut UnitOfWork,
        purchase: &Purchase,
    ) -> Result<Vec<LicenseId>, Fault> {
        let mut found: Vec<_> = licenses_of(unit, purchase)?
            .iter()
            .map(|it| it.id)
            .collect();

        let order = &self.order;
        for id in order.payment_id.iter().chain(&order.subscription_id) {
            for license in licenses_with(unit, purchase.project_id, id)?.into_values() {
                let own = SaleIds::of_key(unit.cx, &license);
                let is_among = |ids: &[String], wanted: &Option<String>| {
                    let mut wanted = wanted.iter().flat_map(|id| spellings(unit.cx, id));
                    wanted.any(|id| ids.contains(&id))
                };

                let is_theirs = is_among(&own.payments, &order.payment_id)
                    || is_among(own.subscription.as_slice(), &order.subscription_id);
                let items = [Some(license.item_id), billing_of(unit, &license)?.sold_as];
                if is_theirs && items.contains(&Some(self.item.id)) {
                    found.push(license.id);
                }
            }
        }

        found.sort();
        found.dedup();
        Ok(found)
    }
}
