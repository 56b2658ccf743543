//! Reads Stripe's events, in the shapes from before and after API version 2025-03-31.

use chrono::DateTime;
use domain::purchase::{Checkout, Fact, Order, PaymentNews};
use serde_json::Value;

/// What an event tells us, or `None` if it is of no concern.
pub(super) fn read(body: &[u8]) -> Result<Option<PaymentNews>, String> {
    let event: Value = serde_json::from_slice(body).map_err(|error| error.to_string())?;
    let object = &event["data"]["object"];
    let event_type = event["type"].as_str().ok_or("it has no type")?;

    let facts = match event_type {
        "checkout.session.completed" | "checkout.session.async_payment_succeeded" => {
            return Ok(checkout(object)?.map(PaymentNews::Checkout));
        }
        "charge.refunded" if object["refunded"] == true => {
            let refunded = id(&object["payment_intent"]).map(|payment| Fact::Refunded { payment });
            vec![
                invoice_payment(&object["invoice"], &object["payment_intent"]),
                refunded,
            ]
        }
        "charge.dispute.created" | "charge.dispute.closed" => {
            let is_closed = event_type == "charge.dispute.closed";
            vec![dispute(object, is_closed)?]
        }
        "invoice.paid" => {
            vec![
                invoice_payment(&object["id"], &object["payment_intent"]),
                period_paid(object)?,
            ]
        }
        "invoice_payment.paid" => {
            let payment = &object["payment"]["payment_intent"];
            vec![invoice_payment(&object["invoice"], payment)]
        }
        _ => Vec::new(),
    };

    let facts: Vec<_> = facts.into_iter().flatten().collect();
    if facts.is_empty() {
        return Ok(None);
    }

    Ok(Some(PaymentNews::Facts(facts)))
}

fn text(value: &Value) -> Option<String> {
    value
        .as_str()
        .filter(|text| !text.is_empty())
        .map(str::to_owned)
}

/// A reference is an id, or the whole object if it was expanded.
fn id(reference: &Value) -> Option<String> {
    text(reference).or_else(|| text(&reference["id"]))
}

fn own_id(object: &Value) -> Result<String, String> {
    text(&object["id"]).ok_or_else(|| "its object has no id".to_owned())
}

fn checkout(session: &Value) -> Result<Option<Checkout>, String> {
    let is_paid = matches!(
        session["payment_status"].as_str(),
        Some("paid" | "no_payment_required")
    );
    if !is_paid || session["mode"] == "setup" {
        return Ok(None);
    }

    let mut order = Order::new(own_id(session)?);
    order.email =
        text(&session["customer_details"]["email"]).or_else(|| text(&session["customer_email"]));
    order.name = text(&session["customer_details"]["name"]);
    order.amount_cents = session["amount_total"].as_u64();
    order.currency = text(&session["currency"]);

    let mut checkout = Checkout::new(order);
    checkout.named_item = text(&session["metadata"]["keystile_item"]);
    checkout.payment_link = id(&session["payment_link"]);
    checkout.payment_id = id(&session["payment_intent"]);
    checkout.subscription_id = id(&session["subscription"]);
    Ok(Some(checkout))
}

fn dispute(object: &Value, is_closed: bool) -> Result<Option<Fact>, String> {
    let Some(payment) = id(&object["payment_intent"]) else {
        return Ok(None);
    };
    let dispute = own_id(object)?;

    let fact = if !is_closed {
        Fact::DisputeOpened { payment, dispute }
    } else if object["status"] == "lost" {
        Fact::DisputeLost { payment, dispute }
    } else {
        Fact::DisputeWon { payment, dispute }
    };
    Ok(Some(fact))
}

fn invoice_payment(invoice: &Value, payment: &Value) -> Option<Fact> {
    Some(Fact::InvoicePayment {
        invoice: id(invoice)?,
        payment: id(payment)?,
    })
}

/// The invoice's own `period_end` is when the period before ended, so the lines are read.
fn period_paid(invoice: &Value) -> Result<Option<Fact>, String> {
    let newer_shape = &invoice["parent"]["subscription_details"]["subscription"];
    let Some(subscription) = id(&invoice["subscription"]).or_else(|| id(newer_shape)) else {
        return Ok(None);
    };

    let lines = invoice["lines"]["data"].as_array().into_iter().flatten();
    // A negative line credits the unused time of a plan that was left, and pays for none of it.
    let charged = lines.filter(|line| line["amount"].as_i64().is_none_or(|amount| amount >= 0));
    let end = charged
        .filter_map(|line| DateTime::from_timestamp(line["period"]["end"].as_i64()?, 0))
        .max();

    let invoice = own_id(invoice)?;
    Ok(end.map(|through| Fact::PeriodPaid {
        subscription,
        invoice,
        through,
    }))
}
