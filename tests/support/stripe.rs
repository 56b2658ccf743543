//! Events as Stripe sends them. `sale` is in every id, so that each sale has its own.

use super::{Api, Reply, Shop, Value, hex_hmac, json, merged};

pub(crate) const SECRET: &str = "whsec_tests";

pub(crate) fn event(kind: &str, object: Value) -> Value {
    json!({"id": format!("evt_{}", uuid::Uuid::now_v7().simple()), "type": kind, "data": {"object": object}})
}

pub(crate) fn checkout_id(sale: &str) -> String {
    format!("cs_test_a1b2c3d4e5f6_{sale}_wxyz")
}

pub(crate) fn checkout(sale: &str, item: &str, members: Value) -> Value {
    let session = json!({
        "id": checkout_id(sale), "mode": "payment", "payment_status": "paid", "amount_total": 2000, "currency": "eur",
        "payment_intent": format!("pi_{sale}"), "subscription": null, "metadata": {"keystile_item": item},
        "customer_email": "prefill@example.com", "customer_details": {"email": "ada@example.com", "name": "Ada"},
    });
    event("checkout.session.completed", merged(session, members))
}

pub(crate) fn subscription_checkout(sale: &str, item: &str) -> Value {
    checkout(
        sale,
        item,
        json!({"mode": "subscription", "payment_intent": null, "subscription": format!("sub_{sale}")}),
    )
}

pub(crate) fn refund(payment: &str, is_full: bool) -> Value {
    event(
        "charge.refunded",
        json!({"id": "ch_1", "payment_intent": format!("pi_{payment}"), "refunded": is_full}),
    )
}

/// `status` is `needs_response` for a new dispute.
pub(crate) fn dispute(payment: &str, status: &str) -> Value {
    let kind = if status == "needs_response" {
        "charge.dispute.created"
    } else {
        "charge.dispute.closed"
    };
    event(
        kind,
        json!({"id": format!("dp_{payment}"), "payment_intent": format!("pi_{payment}"), "status": status}),
    )
}

/// The events of a subscription's invoice for month `month` of 2040, paid by `pi_{sale}{month}`.
pub(crate) fn invoice(sale: &str, month: u32, is_new_shape: bool) -> Vec<Value> {
    let end: domain::time::Time = format!("2040-{:02}-01T00:00:00Z", month + 1)
        .parse()
        .unwrap();
    let id = format!("in_{sale}{month}");
    let payment = format!("pi_{sale}{month}");
    let subscription = format!("sub_{sale}");

    let lines = json!({"data": [{"amount": 500, "period": {"end": 1}}, {"amount": 900, "period": {"end": end.timestamp()}}]});
    let invoice = |members| {
        event(
            "invoice.paid",
            merged(json!({"id": id, "period_end": 1, "lines": lines}), members),
        )
    };

    if !is_new_shape {
        vec![invoice(
            json!({"subscription": subscription, "payment_intent": payment}),
        )]
    } else {
        vec![
            invoice(json!({"parent": {"subscription_details": {"subscription": subscription}}})),
            event(
                "invoice_payment.paid",
                json!({"invoice": id, "payment": {"type": "payment_intent", "payment_intent": payment}}),
            ),
        ]
    }
}

pub(crate) fn send(api: &Api, project: &str, event: &Value, secret: &str, time: i64) -> Reply {
    let signature = hex_hmac(secret, &format!("{time}.{event}"));

    api.with_header("Stripe-Signature", &format!("t={time},v1={signature}"))
        .post(&format!("/stripe/{project}"), event.clone())
}

impl Shop<app::Server> {
    #[track_caller]
    pub(crate) fn send_stripe_event(&self, event: &Value) {
        send(
            &self.public,
            &self.project,
            event,
            SECRET,
            self.server.context().now().timestamp(),
        )
        .expect(200);
    }

    /// The keys of a Stripe sale.
    pub(crate) fn keys_of(&self, sale: &str) -> Vec<Value> {
        self.admin.all(&format!("/keys?q={}", checkout_id(sale)))
    }
}
