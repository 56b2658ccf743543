//! Polar.

use super::{Deal, Status, Vendor, day, precise};
use crate::support::{Value, json, merged};

pub(crate) struct Polar;

pub(crate) fn uuid(number: u64) -> String {
    uuid::Uuid::from_u128(number.into()).to_string()
}

pub(crate) fn event(deal: &Deal, kind: &str, data: Value) -> Value {
    json!({"type": kind, "timestamp": precise(deal.now()), "data": data})
}

fn subscription(deal: &Deal) -> Value {
    let (status, ends_at) = match deal.status {
        Status::Trial => ("trialing", None),
        Status::Active => ("active", None),
        Status::PastDue => ("past_due", None),
        Status::Paused => ("paused", None),
        Status::Cancelled => ("active", Some(precise(day(deal.period_end)))),
        Status::Ended => ("canceled", Some(precise(day(deal.today)))),
    };

    json!({
        "id": uuid(deal.number), "status": status, "product_id": uuid(deal.plan),
        "seats": (deal.quantity != 1).then_some(deal.quantity),
        "current_period_start": precise(day(deal.period_start)),
        "current_period_end": precise(day(deal.period_end)),
        "cancel_at_period_end": deal.status == Status::Cancelled, "ends_at": ends_at,
        "ended_at": (deal.status == Status::Ended).then(|| precise(day(deal.today))),
    })
}

pub(crate) fn order(deal: &Deal, kind: &str, members: Value) -> Value {
    let order = json!({
        "id": uuid(deal.bill()), "status": "paid", "billing_reason": "purchase",
        "product_id": uuid(deal.plan), "total_amount": 2000, "currency": "eur",
        "seats": (deal.quantity != 1).then_some(deal.quantity),
        "customer": {"email": Polar.buyer(deal), "name": "Ada"},
        "subscription_id": null, "subscription": null,
    });
    event(deal, kind, merged(order, members))
}

impl Vendor for Polar {
    fn name(&self) -> &'static str {
        "polar"
    }

    fn shop_ids(&self, plan: u64) -> Vec<String> {
        vec![format!("polar:{}", uuid(plan))]
    }

    fn sign(&self, body: &str, secret: &str, now: i64) -> Vec<(&'static str, String)> {
        let signer = standardwebhooks::Webhook::from_bytes(secret.as_bytes().to_vec()).unwrap();
        let signature = signer.sign("msg_1", now, body.as_bytes()).unwrap();

        vec![
            ("webhook-id", "msg_1".to_owned()),
            ("webhook-timestamp", now.to_string()),
            ("webhook-signature", signature),
        ]
    }

    fn unknown(&self) -> Value {
        json!({"type": "organization.updated", "data": {}})
    }

    fn one_off_sale(&self, deal: &Deal) -> Vec<Value> {
        vec![order(deal, "order.paid", json!({}))]
    }

    fn subscription_sale(&self, deal: &Deal) -> Vec<Value> {
        [self.period_paid(deal), vec![self.subscription(deal)]].concat()
    }

    fn subscription(&self, deal: &Deal) -> Value {
        event(deal, "subscription.updated", subscription(deal))
    }

    fn period_paid(&self, deal: &Deal) -> Vec<Value> {
        let members = json!({
            "billing_reason": if deal.renewals == 0 { "subscription_create" } else { "subscription_cycle" },
            "subscription_id": uuid(deal.number), "subscription": subscription(deal),
        });
        vec![order(deal, "order.paid", members)]
    }

    fn refund(&self, deal: &Deal, is_full: bool) -> Value {
        let status = if is_full {
            "refunded"
        } else {
            "partially_refunded"
        };
        order(deal, "order.refunded", json!({"status": status}))
    }

    fn imported_ids(&self, deal: &Deal) -> (String, String) {
        (
            format!("polar:{}", uuid(deal.number)),
            format!("polar:{}", uuid(deal.bill())),
        )
    }
}
