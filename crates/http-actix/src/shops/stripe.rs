//! Stripe, in the shapes from before and after API version 2025-03-31.

use chrono::TimeDelta;
use domain::Secret;
use domain::purchase::{
    Checkout, Headers, News, Notice, Order, PaidPeriod, PaymentCase, PaymentChange, PaymentState,
    STRIPE, Shop, ShopFact, ShopProfile, ShopSale, SubscriptionLine, SubscriptionState,
    SubscriptionStatus,
};
use domain::time::Time;

use super::json::{self, Member};
use super::signature::TimedHeader;

const SIGNATURE: TimedHeader = TimedHeader {
    name: "Stripe-Signature",
    separator: ',',
    before_time: "t=",
    before_signature: "v1=",
    between_time_and_body: b".",
};

pub(super) struct Stripe;

impl Shop for Stripe {
    fn profile(&self) -> ShopProfile {
        let mut profile = ShopProfile::new(STRIPE, "Stripe");
        profile.events = &[
            "charge.dispute.closed",
            "charge.dispute.created",
            "charge.dispute.funds_reinstated",
            "charge.dispute.updated",
            "charge.refunded",
            "checkout.session.async_payment_failed",
            "checkout.session.async_payment_succeeded",
            "checkout.session.completed",
            "customer.subscription.created",
            "customer.subscription.deleted",
            "customer.subscription.paused",
            "customer.subscription.resumed",
            "customer.subscription.updated",
            "invoice.paid",
            "invoice_payment.paid",
            "refund.failed",
        ];
        profile.secret_hint = "Stripe shows it with the endpoint. It starts with whsec_.";
        profile.id_prefixes = &["sub_", "pi_", "ch_", "py_"];
        profile.sold_id_prefixes = &["plink_", "price_", "plan_"];
        profile
    }

    fn check_headers(&self, headers: &Headers, now: Time) -> Result<(), String> {
        SIGNATURE.check(headers, now)
    }

    fn is_signed(&self, headers: &Headers, body: &[u8], secret: &Secret) -> bool {
        SIGNATURE.signs(headers, body, secret.expose())
    }

    fn translate(&self, body: &[u8]) -> Result<Notice, String> {
        let json = json::parse(body)?;
        let event = Member::root(&json);
        let kind = event.at("type").required_word()?;

        if event.at("object").is("v2.core.event") || kind.starts_with("v1.") {
            return Err(
                "it is a thin event, which holds no object; have the endpoint send snapshot events"
                    .into(),
            );
        }
        Ok(Notice::new(kind, news(kind, &event)?))
    }
}

fn news(kind: &str, event: &Member) -> Result<Vec<News>, String> {
    let object = event.at("data.object");
    let as_of = event.at("created").time()?;

    // A refund that is edited after it has failed must not undo a later one.
    let has_new_status = event.at("data.previous_attributes.status").is_set();
    let has_failed = matches!(object.at("status").word(), "failed" | "canceled");
    let refund = |state, charge| changes(&object, charge, &PaymentCase::Refund, state, as_of);

    Ok(match kind {
        "checkout.session.completed" if object.at("payment_status").is("unpaid") => {
            let order_id = object.at("id").required_id()?;
            let subscription_id = object.at("subscription").id();
            vec![ShopFact::sale_clearing(order_id, subscription_id).into()]
        }
        "checkout.session.completed" | "checkout.session.async_payment_succeeded" => {
            Vec::from_iter(sale(event, &object)?.map(News::from))
        }
        "checkout.session.async_payment_failed" => {
            let order_id = object.at("id").required_id()?;
            vec![ShopFact::sale_failed(order_id).into()]
        }
        "charge.refunded" if object.at("refunded").is(true) => {
            let mut news = refund(PaymentState::Reversed, "id");
            news.extend(invoice_payment(
                &object.at("invoice"),
                &object.at("payment_intent"),
            ));
            news
        }
        "refund.failed" => refund(PaymentState::Restored, "charge"),
        "refund.updated" | "charge.refund.updated" if has_failed && has_new_status => {
            refund(PaymentState::Restored, "charge")
        }
        "invoice.paid" => {
            let mut news = Vec::from_iter(paid_period(&object, as_of)?.map(News::from));
            news.extend(invoice_payment(
                &object.at("id"),
                &object.at("payment_intent"),
            ));
            news
        }
        "invoice_payment.paid" => Vec::from_iter(invoice_payment(
            &object.at("invoice"),
            &object.at("payment.payment_intent"),
        )),
        _ if kind.starts_with("charge.dispute.") => dispute(kind, &object, as_of)?,
        _ if kind.starts_with("customer.subscription.") => {
            Vec::from_iter(subscription(kind, event, &object)?.map(News::from))
        }
        _ => Vec::new(),
    })
}

fn sale(event: &Member, session: &Member) -> Result<Option<ShopSale>, String> {
    let status = session.at("payment_status").required_word()?;
    if !matches!(status, "paid" | "no_payment_required") || session.at("mode").is("setup") {
        return Ok(None);
    }

    let mut order = Order::new(session.at("id").required_id()?);
    order.email = session
        .at("customer_details.email")
        .text()
        .or_else(|| session.at("customer_email").text());
    order.name = session.at("customer_details.name").text();
    order.amount_cents = session.at("amount_total").amount();
    order.currency = session.at("currency").text();
    order.is_test = event.at("livemode").is(false) || session.at("livemode").is(false);

    let mut checkout = Checkout::new(order);
    checkout.named_item = session.at("metadata.keystile_item").text();
    checkout.payment_link = session.at("payment_link").id();
    checkout.payment_id = session.at("payment_intent").id();
    checkout.subscription_id = session.at("subscription").id();
    Ok(Some(checkout.into()))
}

/// A key may have been imported with the id of the payment intent, or of its charge.
fn changes(
    object: &Member,
    charge: &str,
    case: &PaymentCase,
    state: PaymentState,
    as_of: Option<Time>,
) -> Vec<News> {
    let ids = [object.at("payment_intent").id(), object.at(charge).id()];
    let change = |id| PaymentChange::new(id, case.clone(), state, as_of).into();
    ids.into_iter().flatten().map(change).collect()
}

fn dispute(kind: &str, dispute: &Member, as_of: Option<Time>) -> Result<Vec<News>, String> {
    let status = dispute.at("status").word();

    let (state, as_of) = match status {
        "lost" => (PaymentState::Reversed, as_of),
        "won" | "warning_closed" | "prevented" => (PaymentState::Restored, as_of),
        _ if kind == "charge.dispute.closed" => (PaymentState::Restored, as_of),
        // An inquiry or an appeal moves no money until it ends.
        _ if status.starts_with("warning_") || status.starts_with("appeal_") => {
            return Ok(Vec::new());
        }
        // Stripe reopens no dispute, so this is older than any closing.
        _ => (PaymentState::Disputed, None),
    };

    let case = PaymentCase::Dispute(dispute.at("id").required_id()?);
    Ok(changes(dispute, "charge", &case, state, as_of))
}

fn invoice_payment(invoice: &Member, payment: &Member) -> Option<News> {
    let fact = ShopFact::invoice_payment(invoice.id()?, payment.id()?);
    Some(fact.into())
}

/// The invoice's own `period_end` is when the period before ended, so the lines are read.
fn paid_period(invoice: &Member, as_of: Option<Time>) -> Result<Option<PaidPeriod>, String> {
    let subscription = invoice
        .at("subscription")
        .or(invoice.at("parent.subscription_details.subscription"));
    let Some(subscription) = subscription.id() else {
        return Ok(None);
    };

    let mut period = PaidPeriod::new(subscription, invoice.at("id").required_id()?);
    period.as_of = as_of;

    let has_more = invoice.at("lines.has_more").is(true);
    let lines = paying_lines(invoice.at("lines.data").entries(), has_more);
    if lines.is_empty() {
        period.start = invoice.at("created").time()?.or(as_of);
        return Ok(has_more.then_some(period));
    }

    for line in lines {
        let end = line.at("period.end").time()?;
        if end > period.end {
            period.start = line.at("period.start").time()?;
            period.end = end;
        }
        period.sold_ids.extend(
            line.at("pricing.price_details.price")
                .or(line.at("price"))
                .id(),
        );
    }
    period.sold_ids.sort();
    period.sold_ids.dedup();
    Ok(Some(period))
}

/// The plan's own lines, or else its prorations. An invoice holds only its first ten lines, and the
/// plan comes last, so prorations count only where none is missing.
fn paying_lines(mut lines: Vec<Member>, has_more: bool) -> Vec<Member> {
    let is_proration = |line: &Member| {
        [
            "proration",
            "parent.subscription_item_details.proration",
            "parent.invoice_item_details.proration",
        ]
        .iter()
        .any(|path| line.at(path).is(true))
    };
    let is_one_off = |line: &Member| {
        line.at("type").is("invoiceitem") || line.at("parent.type").is("invoice_item_details")
    };

    // A negative line credits the unused time of a plan that was left, and pays for none of it.
    lines.retain(|line| line.at("amount").number().is_none_or(|amount| amount >= 0));
    lines.retain(|line| is_proration(line) || !is_one_off(line));

    if has_more || !lines.iter().all(is_proration) {
        lines.retain(|line| !is_proration(line));
    }
    lines
}

fn subscription(
    kind: &str,
    event: &Member,
    subscription: &Member,
) -> Result<Option<SubscriptionState>, String> {
    let Some(status) = status(kind, subscription)? else {
        return Ok(None);
    };

    // Times are whole seconds, and a subscription is often changed within its first.
    let mut as_of = event.at("created").required_time()?;
    if kind == "customer.subscription.created" {
        as_of = as_of
            .checked_sub_signed(TimeDelta::milliseconds(1))
            .unwrap_or(as_of);
    }

    let mut state = SubscriptionState::new(subscription.at("id").required_id()?, as_of, status);
    state.period_start = subscription.at("current_period_start").time()?;
    state.period_end = subscription.at("current_period_end").time()?;
    state.ends_at = match status {
        SubscriptionStatus::Ended => subscription.at("ended_at").time()?,
        _ => subscription.at("cancel_at").time()?,
    };

    for item in subscription.at("items.data").entries() {
        state.period_start = state
            .period_start
            .max(item.at("current_period_start").time()?);
        state.period_end = state.period_end.max(item.at("current_period_end").time()?);

        if let Some(price) = item.at("price").or(item.at("plan")).id() {
            state.lines.push(SubscriptionLine::new(
                price,
                item.at("quantity").quantity()?,
            ));
        }
    }
    Ok(Some(state))
}

/// Gives `None` while the first payment is still being made.
fn status(kind: &str, subscription: &Member) -> Result<Option<SubscriptionStatus>, String> {
    if kind == "customer.subscription.deleted" {
        return Ok(Some(SubscriptionStatus::Ended));
    }

    let will_end =
        subscription.at("cancel_at_period_end").is(true) || subscription.at("cancel_at").is_set();
    // With the other ways of pausing collection, the seller means the product to go on.
    let is_paused = subscription.at("pause_collection.behavior").is("void");

    let status = subscription.at("status");
    Ok(Some(match status.required_word()? {
        "incomplete" => return Ok(None),
        "active" if is_paused => SubscriptionStatus::Paused,
        "trialing" | "active" if will_end => SubscriptionStatus::Cancelled,
        "trialing" => SubscriptionStatus::Trial,
        "active" => SubscriptionStatus::Active,
        "past_due" | "unpaid" => SubscriptionStatus::Overdue,
        "paused" => SubscriptionStatus::Paused,
        "canceled" | "incomplete_expired" => SubscriptionStatus::Ended,
        _ => return Err(status.unknown()),
    }))
}
