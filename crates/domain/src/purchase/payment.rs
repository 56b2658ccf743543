//! Applying what Stripe says to a project's purchases.

use super::ledger::Balance;
use super::sale::{complete_sale, lock_order, mail_keys};
use super::settle::{ACTOR, SUBSCRIPTION_GRACE_DAYS, linked_ids_and_facts, settle};
use super::{Fact, Order, Purchase, StripeLink, lock_payments};
use crate::catalog::{Item, ProjectId};
use crate::event::{EventType, NewEvent, record_event};
use crate::{Context, Error, Fault, Outcome, Rejection, Secret, UnitOfWork, check};

/// A checkout that is paid, or that needed no payment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checkout {
    /// Its order id is the checkout's id.
    pub order: Order,
    /// What the checkout's metadata gives as the item's id.
    pub named_item: Option<String>,
    /// The payment link that it came from, which names the item otherwise.
    pub payment_link: Option<String>,
    /// The payment of a one-off sale.
    pub payment_id: Option<String>,
    /// The subscription of a recurring sale.
    pub subscription_id: Option<String>,
}

impl Checkout {
    /// A checkout that names nothing.
    pub fn new(order: Order) -> Self {
        Self {
            order,
            named_item: None,
            payment_link: None,
            payment_id: None,
            subscription_id: None,
        }
    }
}

/// What one of Stripe's events tells us.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum PaymentNews {
    /// A sale.
    Checkout(Checkout),
    /// Something about payments, whose sale may be yet to arrive.
    Facts(Vec<Fact>),
}

/// The secret that a project's Stripe events are signed with.
pub fn stripe_secret(cx: &Context, project: ProjectId) -> Outcome<Secret> {
    cx.look_up(move |unit| {
        let found = unit.projects()?.find(project)?;
        let secret = found
            .and_then(|project| project.settings.stripe_webhook_secret)
            .ok_or(Rejection::NotFound("project with a Stripe webhook secret"))?;
        Ok(secret)
    })
}

/// Applies news whose signature has been checked. Repeats and order of arrival make no difference.
pub fn record_payment(cx: &Context, project: ProjectId, news: PaymentNews) -> Outcome<()> {
    cx.write(move |unit| {
        lock_payments(unit, project)?;

        match news {
            PaymentNews::Checkout(checkout) => record_checkout(unit, project, checkout),
            PaymentNews::Facts(facts) => {
                for fact in &facts {
                    record_fact(unit, project, fact)?;
                }
                Ok(())
            }
        }
    })
}

fn record_checkout(
    unit: &mut UnitOfWork,
    project: ProjectId,
    mut checkout: Checkout,
) -> Result<(), Error> {
    checkout.order = checkout.order.sanitized();
    checkout.order.check()?;
    for id in [
        &checkout.named_item,
        &checkout.payment_link,
        &checkout.payment_id,
        &checkout.subscription_id,
    ] {
        check::optional_text("id", id, 500)?;
    }

    let earlier = unit
        .purchases()?
        .with_order(project, &checkout.order.order_id)?;
    if earlier.iter().any(|purchase| purchase.stripe.is_some()) {
        return Ok(());
    }

    let Some(item) = item_of_checkout(unit, project, &checkout)? else {
        return report_unmatched(unit, project, &checkout);
    };

    let link = StripeLink {
        payment_id: checkout.payment_id,
        subscription_id: checkout.subscription_id,
        ..Default::default()
    };

    // The seller may have recorded an unmatched checkout by hand. Its later events then apply to that.
    if let Some(purchase) = lock_order(unit, &item, &checkout.order.order_id)? {
        let purchase = Purchase {
            stripe: Some(link),
            ..purchase
        };
        unit.purchases()?.update(&purchase)?;
        return settle(unit, &purchase);
    }

    let mut terms = item.settings.offer.terms(unit.now);
    let paid_through = Balance::of(&link, unit.now, &[]).paid_through;
    if paid_through.is_some() {
        terms.expires_at = paid_through;
        terms.grace_days.get_or_insert(SUBSCRIPTION_GRACE_DAYS);
    }

    let mut purchase = Purchase::new(unit.new_id(), project, item.id, checkout.order, unit.now);
    purchase.stripe = Some(StripeLink {
        paid_through,
        ..link
    });

    complete_sale(unit, ACTOR, &item, &mut purchase, terms)?;
    settle(unit, &purchase)?;
    mail_keys(unit, &purchase)?;
    Ok(())
}

fn item_of_checkout(
    unit: &mut UnitOfWork,
    project: ProjectId,
    checkout: &Checkout,
) -> Result<Option<Item>, Fault> {
    if let Some(text) = &checkout.named_item
        && let Ok(id) = text.trim().parse()
        && let Some(item) = unit.items()?.find(id)?
    {
        if item.project_id != project {
            return Ok(None);
        }
        return Ok(Some(item));
    }

    match &checkout.payment_link {
        Some(link) => unit.items()?.find_by_payment_link(project, link),
        None => Ok(None),
    }
}

fn report_unmatched(
    unit: &mut UnitOfWork,
    project: ProjectId,
    checkout: &Checkout,
) -> Result<(), Error> {
    let fact = Fact::Unmatched {
        checkout: checkout.order.order_id.clone(),
    };
    let is_new = unit.ledger()?.add(project, &fact)?;
    if !is_new {
        return Ok(());
    }

    let event = NewEvent::new(EventType::PurchaseUnmatched, project)
        .with("email", checkout.order.email.as_ref())
        .with("keystile_item", checkout.named_item.as_ref())
        .with("payment_link", checkout.payment_link.as_ref())
        .with("payment_intent", checkout.payment_id.as_ref());
    record_event(unit, ACTOR, checkout.order.describe(event))?;
    Ok(())
}

fn record_fact(unit: &mut UnitOfWork, project: ProjectId, fact: &Fact) -> Result<(), Error> {
    for id in fact.ids() {
        check::shop_id(id)?;
    }
    if let Fact::PeriodPaid { through, .. } = fact {
        crate::time::check("period", Some(*through))?;
    }

    let is_new = unit.ledger()?.add(project, fact)?;
    if !is_new {
        return Ok(());
    }

    let [first_id, _] = fact.ids();
    let (linked_ids, _) = linked_ids_and_facts(unit, project, &[first_id])?;
    for id in linked_ids {
        for purchase in unit.purchases()?.with_stripe_id(project, &id)? {
            settle(unit, &purchase)?;
        }
    }
    Ok(())
}
