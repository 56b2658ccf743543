//! A database with a row in every table, and a way to compare two databases whole.

use std::collections::BTreeMap;

use super::{Database, Key, Receiver, TimedShop, json, stripe};
use domain::storage::{self, Mode, Repositories};

/// What such a database's secrets are encrypted with.
pub(crate) const SECRET_KEY: &str = "S2V5c3RpbGUncyB0ZXN0cyB1c2UgdGhpcyBrZXkuLi4=";

impl TimedShop {
    /// Uses every feature once, on 1 January 2040. Returns a key with the machine `a` on it.
    pub(crate) fn with_everything(db: &Database) -> (Self, Key) {
        let flags = &format!(
            "--webhook-allow 127.0.0.1 --rate-limit-per-second 1000 --secret-key {SECRET_KEY} --files-dir {}",
            db.file("files").display()
        );
        let (shop, _) = Self::timed_with(db, flags);
        let webhook = shop.add_webhook(&Receiver::start(|_| 200), json!(["key.rotated"]));

        let terms =
            json!({"grace_days": 2, "entitlements": ["pro"], "max_uses": 9, "offline_days": 30});
        let issue = super::merged(
            terms,
            json!({"item_id": shop.item, "name": "Renée", "metadata": {"a": 1}, "expires_at": "2099-01-01"}),
        );
        let issued = shop
            .admin
            .with_header("Idempotency-Key", "once")
            .post("/keys", issue)
            .expect(201);
        let key = Key::of(&shop.act(&Key::of(&issued["data"][0]), "rotate"));

        shop.public.post(
            "/keys/validate",
            json!({"key": key.text, "machine_id": "a", "label": "Desk"}),
        );
        shop.offline_token(&key, "vault").expect(200);
        shop.public.post(
            "/keys/usage",
            json!({"key": key.text, "amount": 2, "request_id": "job"}),
        );

        shop.admin
            .send(
                "PUT",
                &format!("/projects/{}/logo", shop.project),
                "RIFF0000WEBP",
            )
            .expect(200);

        for algorithm in ["ES256", "HS256"] {
            shop.add_project(json!({"token_algorithm": algorithm}));
        }

        let trial_item = shop.add_item(json!({"trial_days": 7, "license_text": "Terms"}));
        shop.public.post(
            &format!("/items/{trial_item}/trial"),
            json!({"machine_id": "a"}),
        );

        shop.admin
            .with_header("Idempotency-Key", "once")
            .post(&shop.key().path("/move"), json!({"item_id": trial_item}))
            .expect(200);

        let resume_all = json!({"filter": {"item_id": shop.item}, "action": "resume"});
        shop.admin.post("/keys/bulk", resume_all).expect(200);

        let passed_on = shop.issue(json!({"max_transfers": 1}));
        shop.validate(&passed_on, "a");
        shop.deactivate(&passed_on, "a");

        shop.issue(json!({"expires_at": "2040-01-02"}));
        domain::housekeeping::tidy(shop.server.context()).unwrap();

        shop.publish(
            json!({"version": "1.0.0", "notes": "Néw"}),
            &["a.AppImage?signature=c2ln"],
        );

        // As a server that was killed in an upload leaves it.
        let (id, remove_at) = (
            uuid::Uuid::max().into(),
            "2099-01-01T00:00:00Z".parse().unwrap(),
        );
        let save = move |db: &mut dyn Repositories| db.loose_files()?.save(id, remove_at);
        storage::run(shop.server.context(), Mode::Write, save)
            .wait()
            .unwrap();

        shop.sell("1", json!({}));
        shop.admin
            .post(
                "/purchases/refund",
                json!({"item_id": shop.item, "order_id": "1"}),
            )
            .expect(200);
        shop.send_stripe_event(&stripe::subscription_checkout("a", &shop.item));
        shop.send_stripe_event(&stripe::invoice("a", 1, false)[0]);

        shop.send_stripe_event(&stripe::checkout("b", "no such item", json!({})));
        shop.add_paddle_customer(json!({"id": "ctm_1", "email": "ada@example.com"}));

        // A release's dump must hold a hash that the release itself made.
        shop.add_admin_with_slow_hash("owner@example.com");
        shop.user("careful@example.com", "viewer", None)
            .enrol(shop.server.context().now());
        shop.root
            .try_sign_in("careful@example.com", super::PASSWORD);

        // A user closes every link, so no use case leaves both.
        db.execute("INSERT INTO setup_links SELECT id, created_at FROM users");
        db.execute("INSERT INTO reset_links SELECT id, id, created_at FROM users");

        // This server has no mail, so that the outbox holds only the webhook's delivery.
        db.execute(
            "INSERT INTO key_mails SELECT id, id, project_id, 'resend', email, 'succeeded', NULL, created_at
             FROM licenses WHERE email IS NOT NULL",
        );

        super::eventually("the webhook is delivered", || {
            db.count("deliveries WHERE state = 'succeeded'") == 1
        });
        let webhook = format!("/webhooks/{}", super::text(&webhook["id"]));
        shop.admin
            .patch(&webhook, json!({"enabled": false}))
            .expect(200);
        shop.admin
            .post(&format!("{webhook}/rotate"), json!({}))
            .expect(200);

        (shop, key)
    }
}

impl Database {
    pub(crate) fn tables(&self) -> Vec<String> {
        let mut tables = self.values(if self.is_sqlite() {
            "SELECT name AS value FROM sqlite_schema WHERE type = 'table'"
        } else {
            "SELECT tablename::text AS value FROM pg_tables WHERE schemaname = 'public'"
        });
        tables.retain(|table| !table.starts_with("__"));
        tables
    }

    /// Every row of every table of a SQLite database, as SQL values.
    pub(crate) fn contents(&self) -> BTreeMap<String, Vec<String>> {
        let rows = |table: String| {
            let columns = self.values(&format!(
                "SELECT 'quote(\"' || name || '\")' AS value FROM pragma_table_info('{table}')"
            ));
            let rows = self.values(&format!(
                "SELECT {} AS value FROM {table} ORDER BY 1",
                columns.join(" || ',' || ")
            ));
            (table, rows)
        };

        self.tables().into_iter().map(rows).collect()
    }
}
