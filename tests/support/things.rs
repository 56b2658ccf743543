//! One of each kind of thing in a shop's project, for tests that go through every route.

use super::{Key, Receiver, Shop, json, stripe, text};

/// Each has the name of its collection, or of the path parameter that names it.
pub(crate) struct Things(Vec<(&'static str, String)>);

impl Things {
    pub(crate) fn new<S>(shop: &Shop<S>, receiver: &Receiver) -> Self {
        let webhook = text(&shop.add_webhook(receiver, json!(["key.issued"]))["id"]);
        let order = uuid::Uuid::now_v7().to_string();
        let key = Key::of(
            &shop
                .sell(&order, json!({"email": "things@example.com"}))
                .json["keys"][0],
        );
        shop.admin
            .patch(&key.path(""), json!({"offline_days": 1}))
            .expect(200);
        shop.validate(&key, "a");

        let signing_key = shop
            .admin
            .post(
                &format!("/projects/{}/signing-keys", shop.project),
                json!({}),
            )
            .expect(201);
        let token = shop
            .admin
            .post(
                "/tokens",
                json!({"name": "old", "project_id": shop.project}),
            )
            .expect(201);

        Self(vec![
            ("unmatched", add_unmatched_sale(shop)),
            ("projects", shop.project.clone()),
            ("items", shop.item.clone()),
            ("activation_id", text(&shop.seats(&key)[0]["id"])),
            (
                "delivery_id",
                text(
                    &shop
                        .admin
                        .get(&format!("/webhooks/{webhook}/deliveries"))
                        .json["data"][0]["id"],
                ),
            ),
            ("webhooks", webhook),
            ("receiver", receiver.url.clone()),
            ("kid", text(&signing_key["kid"])),
            ("keys", key.id),
            ("key_text", key.text),
            ("tokens", text(&token["id"])),
        ])
    }

    /// Replaces each `{name}` with that thing.
    pub(crate) fn fill(&self, text: &str) -> String {
        self.0.iter().fold(text.to_owned(), |text, (name, id)| {
            text.replace(&format!("{{{name}}}"), id)
        })
    }

    /// As `fill`, where `{id}` is a thing of the collection before it.
    pub(crate) fn path(&self, pattern: &str) -> String {
        let collection = pattern
            .split("/{id}")
            .next()
            .unwrap()
            .rsplit('/')
            .next()
            .unwrap();
        let pattern = pattern.replace("{shop}", "paddle");
        self.fill(&pattern.replace("{id}", &format!("{{{collection}}}")))
    }

    /// Puts an empty project and item in the place of the shop's own, which have keys and so stay.
    pub(crate) fn make_removable<S>(&mut self, shop: &Shop<S>) {
        let project = shop.add_project(json!({}));
        let item = shop.add_item(json!({"project_id": project}));
        self.0.splice(..0, [("projects", project), ("items", item)]);
    }

    /// A draft with one file. The server needs a folder for it.
    pub(crate) fn add_release<S>(&mut self, shop: &Shop<S>) {
        let release =
            shop.add_release(json!({"version": format!("1.0.0-{}x", uuid::Uuid::now_v7())}));
        shop.upload(&release, "things.zip", "content").expect(201);
        self.0
            .extend([("releases", release), ("name", "things.zip".to_owned())]);
    }

    pub(crate) fn appear_in(&self, text: &str) -> bool {
        self.0.iter().any(|(_, id)| text.contains(id))
    }

    /// A project can have only so many webhooks.
    pub(crate) fn remove<S>(self, shop: &Shop<S>) {
        shop.admin.delete(&self.fill("/webhooks/{webhooks}"));
    }
}

fn add_unmatched_sale<S>(shop: &Shop<S>) -> String {
    let project = format!("/projects/{}", shop.project);
    shop.admin
        .patch(&project, json!({"stripe_webhook_secret": stripe::SECRET}))
        .expect(200);

    let checkout = stripe::checkout(
        &uuid::Uuid::now_v7().simple().to_string(),
        "none",
        json!({}),
    );
    let now = chrono::Utc::now().timestamp();
    stripe::send(&shop.public, &shop.project, &checkout, stripe::SECRET, now).expect(200);

    text(&shop.admin.get("/purchases/unmatched").json["data"][0]["id"])
}
