//! Lemon Squeezy.
//!
//! It counts orders, subscriptions and invoices each from 1. An order is its own payment, so an
//! invoice's id gets a prefix.

use domain::Secret;
use domain::purchase::{
    Headers, Line, News, Notice, Order, PaidPeriod, PaymentCase, PaymentChange, PaymentState, Shop,
    ShopFact, ShopProfile, ShopSale, SubscriptionLine, SubscriptionState, SubscriptionStatus,
};
use domain::time::Time;

use super::json::{self, Member};
use super::signature::{hmac_of, is_same};
use crate::hex::hex;

const SIGNATURE: &str = "X-Signature";

pub(super) struct LemonSqueezy;

impl Shop for LemonSqueezy {
    fn profile(&self) -> ShopProfile {
        let mut profile = ShopProfile::new("lemonsqueezy", "Lemon Squeezy");
        profile.events = &[
            "order_created",
            "order_refunded",
            "subscription_created",
            "subscription_expired",
            "subscription_payment_refunded",
            "subscription_payment_success",
            "subscription_updated",
        ];
        profile.secret_hint = "The signing secret that you chose for the webhook.";
        profile
    }

    /// Its signature covers no time. A replay only repeats what is known.
    fn check_headers(&self, headers: &Headers, _: Time) -> Result<(), String> {
        match headers.get(SIGNATURE) {
            Some(_) => Ok(()),
            None => Err(format!("the {SIGNATURE} header is missing")),
        }
    }

    fn is_signed(&self, headers: &Headers, body: &[u8], secret: &Secret) -> bool {
        let expected = hex(hmac_of(secret.expose().as_bytes(), &[body]).as_ref());
        is_same(headers.get(SIGNATURE).unwrap_or_default(), &expected)
    }

    fn translate(&self, body: &[u8]) -> Result<Notice, String> {
        let json = json::parse(body)?;
        let event = Member::root(&json);
        let kind = event.at("meta.event_name").required_word()?;

        let id = || event.at("data.id").required_id();
        let attributes = event.at("data.attributes");

        let news = match kind {
            "order_created" => {
                let sale = sale(id()?, &attributes, event.at("meta.test_mode").is(true))?;
                sale.into_iter()
                    .chain(refund(id()?, &attributes)?)
                    .collect()
            }
            "order_refunded" => Vec::from_iter(refund(id()?, &attributes)?),
            "subscription_payment_success"
            | "subscription_payment_recovered"
            | "subscription_payment_refunded" => invoice(&id()?, &attributes)?,
            "subscription_created"
            | "subscription_updated"
            | "subscription_cancelled"
            | "subscription_resumed"
            | "subscription_expired"
            | "subscription_paused"
            | "subscription_unpaused"
            | "subscription_plan_changed" => subscription(id()?, &attributes)?,
            _ => Vec::new(),
        };
        Ok(Notice::new(kind, news))
    }
}

/// An order does not say whether it starts a subscription.
fn sale(id: String, attributes: &Member, is_test: bool) -> Result<Option<News>, String> {
    let status = attributes.at("status").required_word()?;
    if !matches!(status, "paid" | "partial_refund" | "refunded") {
        return Ok(None);
    }

    let mut order = Order::new(id.clone());
    order.email = attributes.at("user_email").text();
    order.name = attributes.at("user_name").text();
    order.amount_cents = attributes.at("total").amount();
    order.currency = attributes.at("currency").text();
    order.payment_id = Some(id);
    order.is_test = is_test || attributes.at("test_mode").is(true);

    let item = attributes.at("first_order_item");
    let mut line = Line::new(item.at("variant_id").id());
    line.quantity = item.at("quantity").quantity()?.unwrap_or(1).max(1);
    Ok(Some(ShopSale::new(order, vec![line]).into()))
}

/// `refunded` is true for a part refund too.
fn refund(payment: String, attributes: &Member) -> Result<Option<News>, String> {
    let is_full = match (
        attributes.at("refunded_amount").amount(),
        attributes.at("total").amount(),
    ) {
        (Some(refunded @ 1..), Some(total)) => refunded >= total,
        _ => attributes.at("status").is("refunded"),
    };
    if !is_full {
        return Ok(None);
    }

    let as_of = attributes.at("updated_at").time()?;
    Ok(Some(
        PaymentChange::new(payment, PaymentCase::Refund, PaymentState::Reversed, as_of).into(),
    ))
}

/// The first period is paid by the order, and has an invoice too. A refund of either is of both.
fn first_invoice_id(subscription: &str) -> String {
    format!("first-invoice-of-{subscription}")
}

/// An invoice gives no period, so the subscription's states must tell its end.
fn paid_period(
    subscription: String,
    invoice_id: String,
    payment_id: String,
    attributes: &Member,
) -> Result<Vec<News>, String> {
    let mut period = PaidPeriod::new(subscription, invoice_id.clone());
    period.start = attributes.at("created_at").time()?;

    let payment = ShopFact::invoice_payment(invoice_id, payment_id);
    Ok(vec![period.into(), payment.into()])
}

fn invoice(id: &str, attributes: &Member) -> Result<Vec<News>, String> {
    let subscription = attributes.at("subscription_id").required_id()?;
    let payment_id = format!("invoice-{id}");

    let invoice_id = if attributes.at("billing_reason").is("initial") {
        first_invoice_id(&subscription)
    } else {
        payment_id.clone()
    };

    let mut news = paid_period(subscription, invoice_id, payment_id.clone(), attributes)?;
    news.extend(refund(payment_id, attributes)?);
    Ok(news)
}

fn subscription(id: String, attributes: &Member) -> Result<Vec<News>, String> {
    use SubscriptionStatus::{Active, Cancelled, Ended, Overdue, Paused, Trial};

    let time = |name| attributes.at(name).time();
    let word = attributes.at("status").required_word()?;

    // While it is past due, `renews_at` is only the next attempt to charge.
    let (status, period_end) = match word {
        "on_trial" => (Trial, time("trial_ends_at")?.or(time("renews_at")?)),
        "active" => (Active, time("renews_at")?),
        "paused" if attributes.at("pause.mode").is("free") => {
            (Active, time("renews_at")?.max(time("pause.resumes_at")?))
        }
        "paused" | "pause" => (Paused, None),
        "past_due" | "unpaid" => (Overdue, None),
        "cancelled" => (Cancelled, time("ends_at")?),
        "expired" => (Ended, None),
        _ => return Err(attributes.at("status").unknown()),
    };

    let as_of = attributes.at("updated_at").required_time()?;
    let mut state = SubscriptionState::new(id.clone(), as_of, status);
    state.period_end = period_end;
    state.is_period_paid = word == "active";
    state.ends_at = time("ends_at")?;
    state.first_payment_id = attributes.at("order_id").id();

    if let Some(variant) = attributes.at("variant_id").id() {
        // One that is billed by usage has a quantity of 0.
        let quantity = attributes
            .at("first_subscription_item.quantity")
            .quantity()?;
        state
            .lines
            .push(SubscriptionLine::new(variant, quantity.map(|it| it.max(1))));
    }

    let mut news = match state.first_payment_id.clone() {
        Some(order) => paid_period(id.clone(), first_invoice_id(&id), order, attributes)?,
        None => Vec::new(),
    };
    news.push(state.into());
    Ok(news)
}
