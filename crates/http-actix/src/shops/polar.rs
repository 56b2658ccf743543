//! Polar.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use domain::Secret;
use domain::purchase::{
    Headers, Line, News, Notice, Order, PaidPeriod, PaymentCase, PaymentChange, PaymentState, Shop,
    ShopFact, ShopProfile, ShopSale, SubscriptionLine, SubscriptionState, SubscriptionStatus,
};
use domain::time::Time;

use super::json::{self, Member};
use super::signature::{ensure_recent, hmac_of, is_same};

const ID: &str = "webhook-id";
const TIME: &str = "webhook-timestamp";
const SIGNATURE: &str = "webhook-signature";

pub(super) struct Polar;

impl Shop for Polar {
    fn profile(&self) -> ShopProfile {
        let mut profile = ShopProfile::new("polar", "Polar");
        profile.events = &[
            "order.paid",
            "order.refunded",
            "refund.created",
            "refund.updated",
            "subscription.created",
            "subscription.revoked",
            "subscription.updated",
        ];
        profile.secret_hint = "Polar shows it with the endpoint, whose format must be Raw.";
        profile
    }

    fn check_headers(&self, headers: &Headers, now: Time) -> Result<(), String> {
        for name in [ID, TIME, SIGNATURE] {
            if headers.get(name).is_none() {
                return Err(format!("the {name} header is missing"));
            }
        }
        ensure_recent(headers.get(TIME).unwrap_or_default(), now)
    }

    /// As Standard Webhooks, but that Polar has long keyed it with the secret's own text.
    fn is_signed(&self, headers: &Headers, body: &[u8], secret: &Secret) -> bool {
        let header = |name| headers.get(name).unwrap_or_default();
        let signed = [
            header(ID).as_bytes(),
            b".",
            header(TIME).as_bytes(),
            b".",
            body,
        ];

        let mut keys = vec![secret.expose().as_bytes().to_vec()];
        if let Some(encoded) = secret.expose().strip_prefix("whsec_") {
            keys.extend(
                BASE64_STANDARD
                    .decode(encoded)
                    .ok()
                    .filter(|key| !key.is_empty()),
            );
        }

        keys.iter().any(|key| {
            let expected = format!("v1,{}", BASE64_STANDARD.encode(hmac_of(key, &signed)));
            header(SIGNATURE)
                .split(' ')
                .any(|given| is_same(given, &expected))
        })
    }

    fn translate(&self, body: &[u8]) -> Result<Notice, String> {
        let json = json::parse(body)?;
        let event = Member::root(&json);
        let kind = event.at("type").required_word()?;

        let data = event.at("data");
        let time = event
            .at("timestamp")
            .or(data.at("modified_at"))
            .or(data.at("created_at"));

        let news = match kind.split_once('.') {
            Some(("order", "paid")) => paid_order(&data, time.time()?)?,
            Some(("order", "refunded")) if data.at("status").is("refunded") => {
                vec![refund(&data.at("id"), PaymentState::Reversed, &time)?]
            }
            Some(("refund", _)) => match data.at("status").word() {
                "failed" | "canceled" => {
                    vec![refund(&data.at("order_id"), PaymentState::Restored, &time)?]
                }
                "succeeded" if data.at("revoke_benefits").is(true) => {
                    vec![refund(&data.at("order_id"), PaymentState::Reversed, &time)?]
                }
                _ => Vec::new(),
            },
            Some(("subscription", change)) => {
                Vec::from_iter(subscription(change, &data, time.required_time()?)?.map(News::from))
            }
            _ => Vec::new(),
        };
        Ok(Notice::new(kind, news))
    }
}

fn refund(order: &Member, state: PaymentState, time: &Member) -> Result<News, String> {
    Ok(PaymentChange::new(
        order.required_id()?,
        PaymentCase::Refund,
        state,
        time.time()?,
    )
    .into())
}

fn paid_order(data: &Member, as_of: Option<Time>) -> Result<Vec<News>, String> {
    let id = data.at("id").required_id()?;
    let reason = data.at("billing_reason").required_word()?;
    let subscription = data.at("subscription_id").or(data.at("subscription")).id();
    let mut news = Vec::new();

    let pays_period = matches!(
        reason,
        "subscription_create" | "subscription_cycle" | "subscription_update"
    );
    if pays_period && let Some(subscription) = subscription.clone() {
        let mut period = PaidPeriod::new(subscription, id.clone());
        period.as_of = as_of;
        period.sold_ids.extend(product_of(data));
        period.start = data
            .at("subscription.current_period_start")
            .time()?
            .or(as_of);
        if reason == "subscription_update" {
            period.start = as_of;
        }
        period.end = data.at("subscription.current_period_end").time()?;

        let payment = ShopFact::invoice_payment(id.clone(), id.clone());
        news.extend([period.into(), payment.into()]);
    }

    if reason == "subscription_create" || !reason.starts_with("subscription_") {
        let mut line = Line::new(product_of(data));
        line.quantity = quantity_of(data)?
            .or(quantity_of(&data.at("subscription"))?)
            .unwrap_or(1)
            .max(1);
        line.is_one_off = subscription.is_none();

        let mut order = Order::new(id.clone());
        order.email = data.at("customer.email").text();
        order.name = data.at("customer.name").text();
        order.amount_cents = data.at("total_amount").amount();
        order.currency = data.at("currency").text();
        order.payment_id = Some(id);
        order.subscription_id = subscription;
        news.push(ShopSale::new(order, vec![line]).into());
    }
    Ok(news)
}

fn product_of(data: &Member) -> Option<String> {
    data.at("product_id").or(data.at("product")).id()
}

fn quantity_of(data: &Member) -> Result<Option<u32>, String> {
    data.at("seats").or(data.at("units")).quantity()
}

/// Gives `None` while the first payment is still being made.
fn subscription(
    change: &str,
    data: &Member,
    as_of: Time,
) -> Result<Option<SubscriptionState>, String> {
    let has_ended = change == "revoked" || data.at("ended_at").is_set();
    let will_end = data.at("cancel_at_period_end").is(true) || data.at("ends_at").is_set();

    let status = match data.at("status").required_word()? {
        _ if has_ended => SubscriptionStatus::Ended,
        "incomplete" => return Ok(None),
        "trialing" | "active" if will_end => SubscriptionStatus::Cancelled,
        "trialing" => SubscriptionStatus::Trial,
        "active" => SubscriptionStatus::Active,
        "past_due" | "unpaid" => SubscriptionStatus::Overdue,
        "paused" => SubscriptionStatus::Paused,
        "canceled" | "incomplete_expired" => SubscriptionStatus::Ended,
        _ => return Err(data.at("status").unknown()),
    };

    let mut state = SubscriptionState::new(data.at("id").required_id()?, as_of, status);
    state.period_start = data.at("current_period_start").time()?;
    state.period_end = data.at("current_period_end").time()?;
    state.ends_at = data
        .at(if has_ended { "ended_at" } else { "ends_at" })
        .time()?;

    if let Some(product) = product_of(data) {
        let quantity = quantity_of(data)?.unwrap_or(1);
        state
            .lines
            .push(SubscriptionLine::new(product, Some(quantity)));
    }
    Ok(Some(state))
}
