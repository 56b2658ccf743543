//! Changing all the keys that pass a filter.

use domain::access::Actor;
use domain::license::{self, BulkAction, BulkRequest, LicenseFilter};

use crate::support::*;

on_both_databases!(
    renewing_leaves_out_keys_that_are_perpetual_revoked_or_elsewhere,
    a_dry_run_only_counts,
    keys_are_suspended_and_resumed,
    revoking_needs_the_right_count,
    a_request_that_could_mean_anything_is_refused,
    a_confined_token_reaches_only_its_project,
    a_run_that_stopped_goes_on_and_changes_no_key_twice,
    a_run_outlives_a_kill,
    repeats_at_once_share_the_work,
    the_dashboard_counts_only_keys_that_would_change,
    a_run_goes_on_when_its_page_is_left,
);

const EXPIRY: &str = "2041-01-01T00:00:00Z";

fn with_keys(db: &Database, count: u32) -> TimedShop {
    let (shop, _) = Shop::timed(db);
    shop.issue(json!({"count": count, "expires_at": EXPIRY}));
    shop
}

fn bulk(shop: &TimedShop, members: Value) -> Reply {
    shop.admin.post(
        "/keys/bulk",
        merged(json!({"filter": {"item_id": shop.item}}), members),
    )
}

fn count(shop: &TimedShop, query: &str) -> usize {
    shop.admin.all(&format!("/keys?{query}")).len()
}

fn expiries(shop: &TimedShop) -> Vec<String> {
    let mut expiries: Vec<_> = shop
        .admin
        .all("/keys")
        .iter()
        .map(|key| text(&key["expires_at"]))
        .collect();
    expiries.dedup();
    expiries
}

fn renewing_leaves_out_keys_that_are_perpetual_revoked_or_elsewhere(db: &Database) {
    let shop = with_keys(db, 150);
    shop.key();
    shop.act(&shop.issue(json!({"expires_at": EXPIRY})), "revoke");
    shop.issue(json!({"item_id": shop.add_item(json!({})), "expires_at": EXPIRY}));

    let report = bulk(&shop, json!({"action": "renew", "days": 7})).expect(200);

    assert_eq!(report, json!({"matched": 152, "changed": 150}));
    assert_eq!(count(&shop, "expires_before=2041-01-08"), 2);
    assert_eq!(db.count("events WHERE kind = 'key.renewed'"), 150);
}

fn a_dry_run_only_counts(db: &Database) {
    let shop = with_keys(db, 3);

    let report = bulk(&shop, json!({"action": "revoke", "dry_run": true})).expect(200);

    assert_eq!(report, json!({"matched": 3, "changed": 0}));
    assert_eq!(count(&shop, "status=active"), 3);
}

fn keys_are_suspended_and_resumed(db: &Database) {
    let shop = with_keys(db, 3);

    bulk(&shop, json!({"action": "suspend"})).expect(200);
    assert_eq!(count(&shop, "status=suspended"), 3);

    bulk(
        &shop,
        json!({"action": "resume", "filter": {"status": "suspended"}}),
    )
    .expect(200);
    assert_eq!(count(&shop, "status=active"), 3);
}

fn revoking_needs_the_right_count(db: &Database) {
    let shop = with_keys(db, 3);
    bulk(&shop, json!({"action": "revoke"})).expect_error(409, "expected");
    bulk(&shop, json!({"action": "revoke", "expected": 2})).expect_error(409, "3 keys match");
    assert_eq!(count(&shop, "status=revoked"), 0);

    bulk(&shop, json!({"action": "revoke", "expected": 3})).expect(200);

    assert_eq!(count(&shop, "status=revoked"), 3);
}

fn a_request_that_could_mean_anything_is_refused(db: &Database) {
    let shop = with_keys(db, 1);

    for (members, cause) in [
        (json!({"action": "suspend", "filter": {}}), "filter"),
        (
            json!({"action": "suspend", "filter": {"batch": null}}),
            "filter",
        ),
        (
            json!({"action": "suspend", "filter": {"item": "a"}}),
            "item",
        ),
        (
            json!({"action": "suspend", "filter": {"item_id": shop.item, "batch": null}}),
            "batch",
        ),
        (json!({"action": "suspend", "filter": {"q": " "}}), "q"),
        (json!({"action": "suspend", "days": 1}), "days"),
        (json!({"action": "renew"}), "days"),
        (json!({"action": "renew", "days": 0}), "days"),
        (json!({"action": "delete"}), "action"),
    ] {
        bulk(&shop, members).expect_error(422, cause);
    }
}

fn a_confined_token_reaches_only_its_project(db: &Database) {
    let shop = with_keys(db, 1);
    let outsider = shop.admin_as("admin", Some(&shop.add_project(json!({}))));

    let report = outsider.post(
        "/keys/bulk",
        json!({"action": "suspend", "filter": {"status": "active"}}),
    );

    assert_eq!(report.expect(200)["matched"], 0);
}

fn a_run_that_stopped_goes_on_and_changes_no_key_twice(db: &Database) {
    let shop = with_keys(db, 250);
    let mut filter = LicenseFilter::default();
    filter.item_id = Some(shop.item.parse().unwrap());
    let mut request = BulkRequest::new(filter, BulkAction::Renew(1));
    request.name = Some("outage".into());
    let run = |request| {
        license::change_many(shop.server.context(), Actor::operator("tests"), request)
            .wait()
            .unwrap()
            .unwrap()
    };

    let mut short = request.clone();
    short.pause_after = Some(100);
    assert!(!run(short).is_done);
    shop.issue(json!({"expires_at": "2041-01-02T00:00:00Z"}));

    assert_eq!(run(request).changed, 250);
    assert_eq!(expiries(&shop), ["2041-01-02T00:00:00Z"]);
}

fn a_run_outlives_a_kill(db: &Database) {
    let mut shop = Shop::open(db);
    shop.issue(json!({"count": 3000, "expires_at": EXPIRY}));
    let body = json!({"filter": {"item_id": shop.item}, "action": "renew", "days": 1});
    let named = |shop: &Shop| shop.admin.with_header("Idempotency-Key", "outage");

    let api = named(&shop);
    let text = body.to_string();
    let first = std::thread::spawn(move || api.try_send("POST", "/keys/bulk", text).is_ok());
    eventually("the run has begun", || {
        db.count("bulk_runs WHERE changed > 0") == 1
    });
    shop.server.signal(rustix::process::Signal::KILL);
    shop.server.wait();
    first.join().unwrap();
    assert_eq!(db.count("bulk_runs WHERE changed < 3000"), 1);
    shop.move_to(Process::start(db, &[]));

    let report = named(&shop).post("/keys/bulk", body).expect(200);

    assert_eq!(report, json!({"matched": 3000, "changed": 3000}));
    assert_eq!(db.count("events WHERE kind = 'key.renewed'"), 3000);
}

fn repeats_at_once_share_the_work(db: &Database) {
    let shop = with_keys(db, 500);
    let api = shop.admin.with_header("Idempotency-Key", "outage");
    let body = json!({"filter": {"item_id": shop.item}, "action": "renew", "days": 1});

    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                assert_eq!(
                    api.post("/keys/bulk", body.clone()).expect(200)["changed"],
                    500
                )
            });
        }
    });

    assert_eq!(expiries(&shop), ["2041-01-02T00:00:00Z"]);
    api.post("/keys/bulk", merged(body, json!({"days": 2})))
        .expect_error(409, "different request");
}

fn the_dashboard_counts_only_keys_that_would_change(db: &Database) {
    let shop = with_keys(db, 2);
    shop.key();
    let owner = shop.owner();

    let page = owner.submit(
        "/admin/keys/bulk",
        &[("item_id", &shop.item), ("action", "renew"), ("days", "7")],
    );

    assert_has(&page.text, "Renew 2 keys by 7 days");
}

fn a_run_goes_on_when_its_page_is_left(db: &Database) {
    let shop = with_keys(db, 2100);
    let owner = shop.owner();

    owner.submit(
        "/admin/keys/bulk",
        &[("item_id", &shop.item), ("action", "suspend"), ("run", "a")],
    );

    eventually("the run has ended", || {
        db.count("bulk_runs WHERE is_done AND changed = 2100") == 1
    });
}
