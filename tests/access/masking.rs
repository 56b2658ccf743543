//! A lesser role reads no secret, wherever someone has pasted it.

use crate::support::*;

on_both_databases!(
    no_reply_to_a_lesser_role_holds_a_planted_secret,
    nothing_that_a_viewer_reads_fetches_a_trial,
    a_viewer_still_reads_text_that_holds_no_secret,
    a_reason_is_stored_without_its_secrets,
    a_viewers_search_does_not_match_what_is_masked,
    a_viewer_reads_no_secret_in_an_event_that_was_stored_with_it,
);

const WEBHOOK_PATH: &str = "T0KEN9hookPath";
const TRIAL_MACHINE: &str = "trial-machine-4f9c1a77";

/// Text as it is compared: without what a reader could put back to use a key.
fn squeezed(text: &str) -> String {
    text.chars()
        .filter(char::is_ascii_alphanumeric)
        .collect::<String>()
        .to_lowercase()
}

/// The path of every `GET` that takes a token or a login.
fn read_routes() -> Vec<String> {
    let mut paths = Vec::new();
    for line in include_str!("../../crates/http-actix/src/routes.rs").lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        if let ["Admin" | "Login", "GET", path, ..] = words[..] {
            paths.push(path.trim_matches('"').to_owned());
        }
    }
    paths
}

/// Every reply that a role can get, by path.
fn replies_to(shop: &TimedShop, role: &str, project: Option<&str>) -> Vec<(String, String)> {
    let token = json!({"name": role, "role": role, "project_id": project});
    let token = text(&shop.admin.post("/tokens", token).expect(201)["token"]);
    let email = format!("{role}-{}@example.com", project.is_some());
    let reader = shop.user(&email, role, project).with_token(&token);

    let mut replies = Vec::new();
    for route in read_routes() {
        let paths = match route.split_once("/{id}") {
            None if route.ends_with("/admin/events") && route.starts_with("/api") => {
                vec![format!("{route}?limit=1000")]
            }
            None => vec![route],
            Some((start, _)) => {
                let things = match &start[start.rfind('/').unwrap()..] {
                    "/unmatched" => shop.admin.all("/purchases/unmatched"),
                    "/releases" => shop.admin.all(&format!("/items/{}/releases", shop.item)),
                    collection => shop.admin.all(collection),
                };
                things
                    .iter()
                    .map(|thing| route.replace("{id}", &text(&thing["id"])))
                    .collect()
            }
        };
        replies.extend(
            paths
                .into_iter()
                .map(|path| (path.clone(), reader.get(&path).text)),
        );
    }
    replies
}

#[track_caller]
fn assert_hidden(replies: &[(String, String)], secrets: &[&str]) {
    for (path, reply) in replies {
        let squeezed_reply = squeezed(reply);
        for secret in secrets {
            assert!(
                !squeezed_reply.contains(&squeezed(secret)),
                "{path} shows {secret}: {reply}"
            );
        }
    }
}

/// Writes `pasted` into every free-text field that is not public. `key` is the text of a new key.
fn plant(shop: &TimedShop, key: &str, pasted: &str) {
    let note = format!("see {pasted}, thanks");
    let item = shop.add_item(json!({"name": note, "entitlements": [note]}));
    shop.admin
        .patch(
            &format!("/projects/{}", shop.project),
            json!({"name": note}),
        )
        .expect(200);

    let named_token = json!({"name": note, "project_id": shop.project});
    let named_token = shop.admin.post("/tokens", named_token).expect(201);
    let admin = shop.admin.with_token(&text(&named_token["token"]));
    let email = format!("{}@example.com", pasted.replace(char::is_whitespace, ""));
    let metadata = json!({"note": format!("line\n{pasted}"), pasted: {"deep": [pasted]}});
    let members = json!({"item_id": item, "key": key, "name": note, "email": email, "metadata": metadata, "subscription_id": note});
    let key = Key::of(&admin.post("/keys", members).expect(201)["data"][0]);

    let seat = json!({"key": key.text, "machine_id": pasted, "label": note});
    assert_eq!(shop.public.post("/keys/validate", seat).decision(), "ok");
    shop.sell(
        &note,
        json!({"item_id": item, "name": note, "email": email}),
    )
    .expect(201);
    shop.send_stripe_event(&stripe::checkout(
        &key.id,
        &note,
        json!({"payment_link": note, "customer_details": {"name": note}, "payment_intent": note}),
    ));
    shop.send_stripe_event(&stripe::event(&note, json!({})));

    let releases = shop.admin.all(&format!("/items/{}/releases", shop.item));
    shop.add_release(json!({"version": format!("1.{}.0", releases.len()), "notes": note}));

    let revoked = shop.key();
    shop.admin
        .post(&revoked.path("/revoke"), json!({"reason": note}))
        .expect(200);
    let early_refund = json!({"item_id": shop.item, "order_id": note});
    shop.admin
        .post("/purchases/refund", early_refund)
        .expect(200);
}

fn no_reply_to_a_lesser_role_holds_a_planted_secret(db: &Database) {
    let shop = Shop::in_process(db, app::Keystile::new(), "--webhook-allow 127.0.0.1");
    let receiver = Receiver::start(|_| 500);
    let url = format!("{}\\{WEBHOOK_PATH}", receiver.url);
    let webhook = json!({"project_id": shop.project, "url": url, "events": ["key.revoked"]});
    let webhook_secret = text(&shop.admin.post("/webhooks", webhook).expect(201)["secret"]);
    shop.send_stripe_event(&stripe::checkout("sold", &shop.item, json!({})));
    let checkout = stripe::checkout_id("sold");
    let generated = shop.key().text;
    let imported = shop.issue(json!({"key": "Zm9v+YmFy/QmF6.x7=="})).text;

    let own_key = "OWN-KEY-4TBW-H6RA";
    plant(&shop, own_key, own_key);
    plant(&shop, "SH0RTY7", "shorty7");
    let spellings = [
        generated.clone(),
        generated.replace('-', " ").to_lowercase(),
        format!("key{}x", generated.replace('-', "")),
        imported.clone(),
        format!("?checkout={checkout}"),
        shop.token.clone(),
        webhook_secret.clone(),
    ];
    for (number, pasted) in spellings.iter().enumerate() {
        plant(&shop, &format!("HOLDER-OF-A-SECRET-{number}"), pasted);
    }

    let keys = [
        own_key, "shorty7", "SH0RTY7", &generated, &imported, &checkout,
    ];
    let admins_secrets = [WEBHOOK_PATH, stripe::SECRET];
    for project in [None, Some(shop.project.as_str())] {
        let replies = replies_to(&shop, "viewer", project);
        assert_hidden(&replies, &keys);
        assert_hidden(&replies, &admins_secrets);
        assert_hidden(&replies, &[&shop.token, &webhook_secret]);
    }
    assert_hidden(&replies_to(&shop, "support", None), &admins_secrets);

    let replies = replies_to(&shop, "admin", Some(&shop.add_project(json!({}))));
    assert_hidden(&replies, &keys);
    assert_hidden(&replies, &admins_secrets);
}

fn nothing_that_a_viewer_reads_fetches_a_trial(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let item = shop.add_item(json!({"trial_days": 7}));
    let start = json!({"machine_id": TRIAL_MACHINE, "label": format!("PC {TRIAL_MACHINE}")});
    assert_eq!(
        shop.public
            .post(&format!("/items/{item}/trial"), start)
            .decision(),
        "ok"
    );
    let trial = Key::of(&shop.admin.all("/keys")[0]);
    shop.admin
        .patch(&trial.path(""), json!({"metadata": {"pc": TRIAL_MACHINE}}))
        .expect(200);
    shop.validate(&shop.key(), TRIAL_MACHINE);

    assert_hidden(&replies_to(&shop, "viewer", None), &[TRIAL_MACHINE]);
    assert!(
        shop.admin_as("support", None)
            .get("/events")
            .text
            .contains(TRIAL_MACHINE)
    );
}

fn a_viewer_still_reads_text_that_holds_no_secret(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let live = shop.key();
    let metadata = json!({"locale": "cs_CZ", "team": "docs_and_design", "seats": 12});
    let key = shop.issue(json!({"name": "Ada Lovelace", "metadata": metadata}));
    let reason = format!("replaced by {} on Monday", live.text);
    shop.admin
        .post(&key.path("/revoke"), json!({"reason": reason}))
        .expect(200);
    let viewer = shop.admin_as("viewer", None);

    let seen = viewer.get(&key.path("")).expect(200);
    assert_eq!(seen["name"], "Ada Lovelace");
    assert_eq!(seen["metadata"], metadata);

    let masked = format!("replaced by ****-****-****-{} on Monday", &live.text[15..]);
    assert_eq!(
        viewer.all("/events?type=key.revoked")[0]["data"]["reason"],
        masked
    );
}

fn a_reason_is_stored_without_its_secrets(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (live, revoked) = (shop.key(), shop.key());
    let checkout = stripe::checkout_id("a");

    let reason = format!("{} from {checkout}", live.text.to_lowercase());
    shop.admin
        .post(&revoked.path("/revoke"), json!({"reason": reason}))
        .expect(200);

    let stored = db.values("SELECT data AS value FROM events").concat();
    assert_hidden(&[("events".into(), stored)], &[&live.text, &checkout]);
}

fn a_viewer_reads_no_secret_in_an_event_that_was_stored_with_it(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let live = shop.key();
    shop.act(&shop.key(), "revoke");
    let data = json!({"reason": live.text, "host": format!("hooks.example\\{WEBHOOK_PATH}")});
    db.execute(&format!(
        "UPDATE events SET data = '{data}' WHERE kind = 'key.revoked'"
    ));

    assert_hidden(
        &replies_to(&shop, "viewer", None),
        &[&live.text, WEBHOOK_PATH],
    );
}

fn a_viewers_search_does_not_match_what_is_masked(db: &Database) {
    let shop = Shop::open(db);
    let secret = shop.key().text;
    shop.issue(json!({"email": format!("ada+{secret}@example.com")}));
    let viewer = shop.admin_as("viewer", None);

    assert_eq!(viewer.all("/keys?q=ada").len(), 1);
    assert_eq!(
        viewer.all(&format!("/keys?q=ada%2B{}", &secret[..2])).len(),
        0
    );
}
