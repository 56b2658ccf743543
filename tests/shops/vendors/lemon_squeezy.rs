//! Lemon Squeezy.

use super::{Deal, Status, Vendor, day, precise};
use crate::support::{Value, hex_hmac, json, merged};

pub(crate) struct LemonSqueezy;

fn event(deal: &Deal, name: &str, kind: &str, id: u64, attributes: Value) -> Value {
    let common = json!({
        "user_email": LemonSqueezy.buyer(deal), "user_name": "Ada", "test_mode": false,
        "created_at": precise(day(0)), "updated_at": precise(deal.now()),
    });

    json!({
        "meta": {"event_name": name},
        "data": {"type": kind, "id": id.to_string(), "attributes": merged(common, attributes)},
    })
}

pub(crate) fn order(deal: &Deal, name: &str, members: Value) -> Value {
    let order = json!({
        "status": "paid", "total": 2000, "refunded_amount": 0, "currency": "EUR",
        "first_order_item": {"variant_id": deal.plan, "quantity": deal.quantity},
    });
    event(deal, name, "orders", deal.number, merged(order, members))
}

fn invoice(deal: &Deal, name: &str, members: Value) -> Value {
    let invoice = json!({
        "subscription_id": deal.number, "status": "paid", "total": 2000, "refunded_amount": 0,
        "billing_reason": if deal.renewals == 0 { "initial" } else { "renewal" },
        "created_at": precise(day(deal.period_start)),
    });
    event(
        deal,
        name,
        "subscription-invoices",
        deal.bill(),
        merged(invoice, members),
    )
}

impl Vendor for LemonSqueezy {
    fn name(&self) -> &'static str {
        "lemonsqueezy"
    }

    fn shop_ids(&self, plan: u64) -> Vec<String> {
        vec![format!("lemonsqueezy:{plan}")]
    }

    fn sign(&self, body: &str, secret: &str, _: i64) -> Vec<(&'static str, String)> {
        vec![("X-Signature", hex_hmac(secret, body))]
    }

    fn unknown(&self) -> Value {
        json!({"meta": {"event_name": "affiliate_activated"}, "data": {}})
    }

    fn one_off_sale(&self, deal: &Deal) -> Vec<Value> {
        vec![order(deal, "order_created", json!({}))]
    }

    fn subscription_sale(&self, deal: &Deal) -> Vec<Value> {
        let started = vec![self.subscription(deal)];
        [self.one_off_sale(deal), started, self.period_paid(deal)].concat()
    }

    fn subscription(&self, deal: &Deal) -> Value {
        let (status, renews_at, ends_at) = match deal.status {
            Status::Trial => ("on_trial", deal.period_end, None),
            Status::Active => ("active", deal.period_end, None),
            // The day of the next attempt to charge.
            Status::PastDue => ("past_due", deal.today + 4, None),
            Status::Paused => ("paused", deal.period_end, None),
            Status::Cancelled => ("cancelled", deal.period_end, Some(deal.period_end)),
            Status::Ended => ("expired", deal.period_end, Some(deal.today)),
        };

        let subscription = json!({
            "order_id": deal.number, "variant_id": deal.plan, "status": status,
            "pause": (deal.status == Status::Paused).then(|| json!({"mode": "void"})),
            "renews_at": precise(day(renews_at)), "ends_at": ends_at.map(day).map(precise),
            "trial_ends_at": (deal.status == Status::Trial).then(|| precise(day(deal.period_end))),
            "first_subscription_item": {"quantity": deal.quantity},
        });
        event(
            deal,
            "subscription_updated",
            "subscriptions",
            deal.number,
            subscription,
        )
    }

    fn period_paid(&self, deal: &Deal) -> Vec<Value> {
        vec![invoice(deal, "subscription_payment_success", json!({}))]
    }

    fn refund(&self, deal: &Deal, is_full: bool) -> Value {
        let members = if is_full {
            json!({"status": "refunded", "refunded": true, "refunded_amount": 2000})
        } else {
            json!({"status": "partial_refund", "refunded": true, "refunded_amount": 500})
        };

        if deal.renewals == 0 {
            order(deal, "order_refunded", members)
        } else {
            invoice(deal, "subscription_payment_refunded", members)
        }
    }

    fn imported_ids(&self, deal: &Deal) -> (String, String) {
        let id = format!("lemonsqueezy:{}", deal.number);
        (id.clone(), id)
    }
}
