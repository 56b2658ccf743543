//! Notices as Paddle sends them.

use super::stripe::SECRET;
use super::{TimedShop, Value, hex_hmac, json};

impl TimedShop {
    /// Turns Paddle on, and sends the notice of a new customer.
    pub(crate) fn add_paddle_customer(&self, customer: Value) {
        let secret = json!({"paddle_webhook_secret": SECRET});
        self.admin
            .patch(&format!("/projects/{}", self.project), secret)
            .expect(200);

        self.send_paddle_event("customer.created", customer);
    }

    pub(crate) fn send_paddle_event(&self, kind: &str, data: Value) {
        let notice = json!({
            "event_type": kind, "occurred_at": "2040-01-01T00:00:00Z", "data": data,
        });
        let now = self.server.context().now().timestamp();
        let signature = hex_hmac(SECRET, &format!("{now}:{notice}"));

        self.public
            .with_header("Paddle-Signature", &format!("ts={now};h1={signature}"))
            .post(&format!("/shops/paddle/{}", self.project), notice)
            .expect(200);
    }
}
