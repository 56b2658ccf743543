//! Databases hold these texts, and a fact's is hashed too. No release may read or write them otherwise.

use super::{Billing, ShopFact};

const FACTS: [&str; 10] = [
    r#"{"kind":"subscription","subscription_id":"s","as_of":"2040-01-01T00:00:00.250Z","status":"cancelled","period_start":"2040-01-01T00:00:00Z","period_end":"2040-02-01T00:00:00Z","is_period_paid":true,"ends_at":"2040-02-01T00:00:00Z","lines":[{"sold_id":"p","quantity":2}],"first_payment_id":"f"}"#,
    r#"{"kind":"period_paid","subscription_id":"s","invoice_id":"i","as_of":"2040-01-01T00:00:00Z","start":"2040-01-01T00:00:00Z","end":null,"sold_ids":["p"],"line_ids":["l"]}"#,
    r#"{"kind":"invoice_payment","invoice_id":"i","payment_id":"p"}"#,
    r#"{"kind":"payment","payment_id":"p","line_id":"l","case":"refund","state":"reversed","as_of":"2040-01-01T00:00:00Z"}"#,
    r#"{"kind":"payment","payment_id":"p","line_id":null,"case":{"dispute":"d"},"state":"disputed","as_of":null}"#,
    r#"{"kind":"payment","payment_id":"p","line_id":null,"case":{"dispute":"d"},"state":"restored","as_of":null}"#,
    r#"{"kind":"sale_clearing","order_id":"o","subscription_id":"s"}"#,
    r#"{"kind":"sale_clearing","order_id":"o","subscription_id":null}"#,
    r#"{"kind":"sale_failed","order_id":"o"}"#,
    r#"{"kind":"reported","order_id":"o"}"#,
];

fn read_and_written(text: &str) -> String {
    let fact: ShopFact = serde_json::from_str(text).unwrap();
    serde_json::to_string(&fact).unwrap()
}

#[test]
fn each_kind_of_fact_keeps_its_text() {
    for text in FACTS {
        assert_eq!(read_and_written(text), text);
    }
}

#[test]
fn each_status_of_a_subscription_keeps_its_name() {
    for status in ["trial", "active", "cancelled", "overdue", "paused", "ended"] {
        let text = FACTS[0].replace("cancelled", status);

        assert_eq!(read_and_written(&text), text);
    }
}

/// A member that was renamed would be read as absent, with no error.
#[test]
fn a_billing_keeps_every_member() {
    let stored = serde_json::json!({
        "sold_as": "00000000-0000-0000-0000-000000000001",
        "is_sold": true,
        "line_id": "l",
        "is_one_off": true,
        "is_disputed": true,
        "is_revoked_by_shop": true,
        "is_revoked_by_refund": true,
        "subscription_id": "s",
        "covered_through": "2040-01-01T00:00:00Z",
        "base_expiry": "2040-01-02T00:00:00Z",
        "paid_through": "2040-01-03T00:00:00Z",
        "base_updates_until": "2040-01-04T00:00:00Z",
        "withheld_grace_days": 3,
        "sold_id": "p",
        "unmatched_ids": ["u"],
        "quantity": 2,
        "seats_each": 5,
    });

    let billing: Billing = serde_json::from_value(stored.clone()).unwrap();
    let written = serde_json::to_value(billing).unwrap();

    for (name, value) in stored.as_object().unwrap() {
        assert_eq!(written[name], *value, "{name}");
    }
}
