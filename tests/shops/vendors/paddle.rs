//! Paddle Billing.

use super::{Deal, Status, Vendor, day, precise};
use crate::support::{Value, hex_hmac, json, merged};

pub(crate) struct Paddle;

fn event(deal: &Deal, kind: &str, data: Value) -> Value {
    json!({"event_id": "evt_1", "event_type": kind, "occurred_at": precise(deal.now()), "data": data})
}

fn period(deal: &Deal) -> Value {
    json!({"starts_at": precise(day(deal.period_start)), "ends_at": precise(day(deal.period_end))})
}

pub(crate) fn customer(deal: &Deal, email: &str) -> Value {
    let customer = json!({"id": format!("ctm_{}", deal.number), "email": email, "name": "Ada"});
    event(deal, "customer.updated", customer)
}

/// Each line is a plan, a quantity and whether it recurs. Its id is `txnitm_` and the plan.
pub(crate) fn transaction(deal: &Deal, lines: &[(u64, u32, bool)], members: Value) -> Value {
    let mut items = Vec::new();
    let mut line_items = Vec::new();
    for (plan, quantity, recurs) in lines {
        let price = format!("pri_{plan}");
        let cycle = recurs.then(|| json!({"interval": "month", "frequency": 1}));

        items.push(json!({"price": {"id": price, "billing_cycle": cycle}, "quantity": quantity}));
        line_items.push(json!({
            "id": format!("txnitm_{plan}"), "price_id": price, "quantity": quantity,
            "totals": {"total": "2000"},
        }));
    }

    let recurs = lines.iter().any(|(_, _, recurs)| *recurs);
    let transaction = json!({
        "id": format!("txn_{}", deal.bill()), "status": "completed", "origin": "web",
        "customer_id": format!("ctm_{}", deal.number), "currency_code": "EUR",
        "subscription_id": recurs.then(|| format!("sub_{}", deal.number)),
        "billing_period": recurs.then(|| period(deal)),
        "items": items, "details": {"line_items": line_items},
    });
    event(deal, "transaction.completed", merged(transaction, members))
}

/// A full and approved refund, unless `members` say otherwise.
pub(crate) fn adjustment(deal: &Deal, members: Value) -> Value {
    let adjustment = json!({
        "id": format!("adj_{}", deal.minute), "transaction_id": format!("txn_{}", deal.bill()),
        "action": "refund", "type": "full", "status": "approved", "items": [],
    });
    event(deal, "adjustment.updated", merged(adjustment, members))
}

impl Vendor for Paddle {
    fn name(&self) -> &'static str {
        "paddle"
    }

    fn shop_ids(&self, plan: u64) -> Vec<String> {
        vec![format!("paddle:pri_{plan}")]
    }

    fn sign(&self, body: &str, secret: &str, now: i64) -> Vec<(&'static str, String)> {
        let signature = hex_hmac(secret, &format!("{now}:{body}"));
        vec![("Paddle-Signature", format!("ts={now};h1={signature}"))]
    }

    fn unknown(&self) -> Value {
        json!({"event_type": "payout.paid", "data": {}})
    }

    fn one_off_sale(&self, deal: &Deal) -> Vec<Value> {
        let sale = transaction(deal, &[(deal.plan, deal.quantity, false)], json!({}));
        vec![customer(deal, &self.buyer(deal)), sale]
    }

    fn subscription_sale(&self, deal: &Deal) -> Vec<Value> {
        let sale = transaction(deal, &[(deal.plan, deal.quantity, true)], json!({}));
        vec![
            customer(deal, &self.buyer(deal)),
            sale,
            self.subscription(deal),
        ]
    }

    fn subscription(&self, deal: &Deal) -> Value {
        let status = match deal.status {
            Status::Trial => "trialing",
            Status::Active | Status::Cancelled => "active",
            Status::PastDue => "past_due",
            Status::Paused => "paused",
            Status::Ended => "canceled",
        };
        let is_running = !matches!(deal.status, Status::Paused | Status::Ended);
        let cancellation =
            json!({"action": "cancel", "effective_at": precise(day(deal.period_end))});

        let subscription = json!({
            "id": format!("sub_{}", deal.number), "status": status,
            "current_billing_period": is_running.then(|| period(deal)),
            "scheduled_change": (deal.status == Status::Cancelled).then_some(cancellation),
            "canceled_at": (deal.status == Status::Ended).then(|| precise(day(deal.today))),
            "items": [{
                "recurring": true, "quantity": deal.quantity,
                "price": {"id": format!("pri_{}", deal.plan)},
            }],
        });
        event(deal, "subscription.updated", subscription)
    }

    fn period_paid(&self, deal: &Deal) -> Vec<Value> {
        let lines = [(deal.plan, deal.quantity, true)];
        vec![transaction(
            deal,
            &lines,
            json!({"origin": "subscription_recurring"}),
        )]
    }

    fn refund(&self, deal: &Deal, is_full: bool) -> Value {
        let kind = if is_full { "full" } else { "partial" };
        let line = json!({"item_id": format!("txnitm_{}", deal.plan), "type": kind});
        adjustment(deal, json!({"type": kind, "items": [line]}))
    }

    fn imported_ids(&self, deal: &Deal) -> (String, String) {
        (
            format!("paddle:sub_{}", deal.number),
            format!("txn_{}", deal.bill()),
        )
    }
}
