//! Stripe, from API version 2025-03-31 on.

use super::{Deal, Status, Vendor, day};
use crate::support::{Value, hex_hmac, json, merged};

pub(crate) struct Stripe;

pub(crate) fn event(deal: &Deal, kind: &str, object: Value) -> Value {
    json!({
        "id": "evt_1", "object": "event", "type": kind, "livemode": true,
        "created": deal.now().timestamp(), "data": {"object": object},
    })
}

pub(crate) fn checkout_id(deal: &Deal) -> String {
    format!("cs_live_a1b2c3d4e5f6g7h8_{}", deal.number)
}

pub(crate) fn checkout(deal: &Deal, members: Value) -> Value {
    let session = json!({
        "id": checkout_id(deal), "mode": "payment", "payment_status": "paid", "metadata": {},
        "amount_total": 2000, "currency": "eur", "payment_intent": format!("pi_{}", deal.bill()),
        "payment_link": format!("plink_{}", deal.plan),
        "customer_details": {"email": Stripe.buyer(deal), "name": "Ada"},
    });
    event(deal, "checkout.session.completed", merged(session, members))
}

pub(crate) fn plan_line(deal: &Deal) -> Value {
    json!({
        "amount": 2000,
        "parent": {"type": "subscription_item_details", "subscription_item_details": {"proration": false}},
        "pricing": {"price_details": {"price": format!("price_{}", deal.plan)}},
        "period": {"start": day(deal.period_start).timestamp(), "end": day(deal.period_end).timestamp()},
    })
}

pub(crate) fn invoice(deal: &Deal, lines: Value) -> Value {
    let invoice = json!({
        "id": format!("in_{}", deal.bill()), "created": day(deal.period_start).timestamp(),
        "parent": {"subscription_details": {"subscription": format!("sub_{}", deal.number)}},
        "lines": lines,
    });
    event(deal, "invoice.paid", invoice)
}

/// `kind` is what follows `charge.dispute.` in the event's type.
pub(crate) fn dispute(deal: &Deal, kind: &str, status: &str) -> Value {
    let bill = deal.bill();
    let dispute = json!({
        "id": format!("dp_{bill}"), "status": status,
        "charge": format!("ch_{bill}"), "payment_intent": format!("pi_{bill}"),
    });
    event(deal, &format!("charge.dispute.{kind}"), dispute)
}

pub(crate) fn failed_refund(deal: &Deal) -> Value {
    let bill = deal.bill();
    let refund = json!({
        "id": "re_1", "status": "failed",
        "charge": format!("ch_{bill}"), "payment_intent": format!("pi_{bill}"),
    });
    event(deal, "refund.failed", refund)
}

impl Vendor for Stripe {
    fn name(&self) -> &'static str {
        "stripe"
    }

    fn shop_ids(&self, plan: u64) -> Vec<String> {
        vec![
            format!("stripe:plink_{plan}"),
            format!("stripe:price_{plan}"),
        ]
    }

    fn sign(&self, body: &str, secret: &str, now: i64) -> Vec<(&'static str, String)> {
        let signature = hex_hmac(secret, &format!("{now}.{body}"));
        vec![("Stripe-Signature", format!("t={now},v1={signature}"))]
    }

    fn unknown(&self) -> Value {
        json!({"type": "payout.paid", "data": {"object": {}}})
    }

    fn one_off_sale(&self, deal: &Deal) -> Vec<Value> {
        vec![checkout(deal, json!({}))]
    }

    fn subscription_sale(&self, deal: &Deal) -> Vec<Value> {
        let members = json!({
            "mode": "subscription", "payment_intent": null, "payment_link": null,
            "subscription": format!("sub_{}", deal.number),
        });

        let mut notices = vec![checkout(deal, members), self.subscription(deal)];
        if deal.status != Status::Trial {
            notices.extend(self.period_paid(deal));
        }
        notices
    }

    fn subscription(&self, deal: &Deal) -> Value {
        let (kind, status) = match deal.status {
            Status::Trial => ("updated", "trialing"),
            Status::Active | Status::Cancelled => ("updated", "active"),
            Status::PastDue => ("updated", "past_due"),
            Status::Paused => ("paused", "paused"),
            Status::Ended => ("deleted", "canceled"),
        };

        let subscription = json!({
            "id": format!("sub_{}", deal.number), "status": status,
            "cancel_at_period_end": deal.status == Status::Cancelled,
            "ended_at": (deal.status == Status::Ended).then(|| day(deal.today).timestamp()),
            "items": {"data": [{
                "price": {"id": format!("price_{}", deal.plan)}, "quantity": deal.quantity,
                "current_period_start": day(deal.period_start).timestamp(),
                "current_period_end": day(deal.period_end).timestamp(),
            }]},
        });
        event(deal, &format!("customer.subscription.{kind}"), subscription)
    }

    fn period_paid(&self, deal: &Deal) -> Vec<Value> {
        let payment = json!({
            "invoice": format!("in_{}", deal.bill()),
            "payment": {"type": "payment_intent", "payment_intent": format!("pi_{}", deal.bill())},
        });

        vec![
            invoice(deal, json!({"data": [plan_line(deal)], "has_more": false})),
            event(deal, "invoice_payment.paid", payment),
        ]
    }

    fn refund(&self, deal: &Deal, is_full: bool) -> Value {
        let bill = deal.bill();
        let charge = json!({
            "id": format!("ch_{bill}"), "payment_intent": format!("pi_{bill}"), "refunded": is_full,
        });
        event(deal, "charge.refunded", charge)
    }

    fn imported_ids(&self, deal: &Deal) -> (String, String) {
        (
            format!("sub_{}", deal.number),
            format!("pi_{}", deal.bill()),
        )
    }
}
