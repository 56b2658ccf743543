//! What the dashboard shows, and what its forms do.

use domain::access::Actor;

use crate::support::*;

on_both_databases!(
    the_overview_counts_what_there_is,
    the_overview_counts_nothing_of_another_project,
    the_overview_tells_of_an_unmatched_checkout_within_its_scope,
    a_refused_form_keeps_what_was_typed,
    a_form_changes_only_what_was_typed,
    a_form_that_is_sent_twice_issues_once,
    older_keys_are_on_the_next_page,
    a_preview_of_an_item_stores_nothing,
);

/// Four keys, 13 activations yesterday of which 11 still hold a seat, and one sale today.
fn shop_after_two_days(db: &Database) -> TimedShop {
    let (shop, clock) = Shop::timed(db);
    let floating = shop.issue(json!({"lease_seconds": 60}));
    let plain = shop.issue(json!({"max_activations": null}));

    shop.validate(&floating, "lapses");
    at_once(12, |n| shop.validate(&plain, &n.to_string()));

    clock.pass_days(1);
    shop.deactivate(&plain, "0");
    shop.sell("1", json!({"quantity": 2}));

    shop
}

fn the_overview_counts_what_there_is(db: &Database) {
    let shop = shop_after_two_days(db);

    for _ in 0..2 {
        let overview = domain::overview::overview(shop.server.context(), Actor::operator("tests"))
            .wait()
            .unwrap()
            .unwrap();
        let last_days: Vec<_> = overview.days[28..]
            .iter()
            .map(|(_, day)| (day.activations, day.sales))
            .collect();
        assert_eq!(overview.keys, 4);
        assert_eq!(overview.seats_in_use, 11);
        assert_eq!(last_days, vec![(13, 0), (0, 1)]);

        domain::housekeeping::tidy(shop.server.context()).unwrap();
    }
}

fn the_overview_counts_nothing_of_another_project(db: &Database) {
    let shop = shop_after_two_days(db);
    let outsider = shop.user(
        "a@example.com",
        "viewer",
        Some(&shop.add_project(json!({}))),
    );

    let page = outsider.get("/admin").text;

    assert_eq!(page.matches("<strong>0</strong>").count(), 4);
}

fn the_overview_tells_of_an_unmatched_checkout_within_its_scope(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let is_told = |email, project| {
        shop.user(email, "viewer", project)
            .get("/admin")
            .text
            .contains("got no key")
    };

    assert!(!is_told("before@example.com", None));

    shop.send_stripe_event(&stripe::checkout("a", "no such item", json!({})));
    let other_project = shop.add_project(json!({}));

    assert!(is_told("during@example.com", None));
    assert!(!is_told("outsider@example.com", Some(&other_project)));
}

const EXPIRY: &str = "2040-06-26T12:00:00Z";

fn shop_with_admin(db: &Database) -> (TimedShop, Api) {
    let (shop, _) = Shop::timed(db);
    let admin = shop.user("a@example.com", "admin", None);
    (shop, admin)
}

fn edit_page(key: &Key) -> String {
    format!("/admin{}", key.path("/edit"))
}

/// Sends a key's form with a new name and seat limit, and with [`EXPIRY`] left as it was.
fn edit(admin: &Api, key: &Key, machines: &str) -> Reply {
    let form = [
        ("was_expires_at", EXPIRY),
        ("expires_at", EXPIRY),
        ("name", "Ada \"L\""),
        ("max_activations", machines),
    ];
    admin.submit(&edit_page(key), &form)
}

fn a_refused_form_keeps_what_was_typed(db: &Database) {
    let (shop, admin) = shop_with_admin(db);
    let key = shop.issue(json!({"expires_at": EXPIRY}));

    let refused = edit(&admin, &key, "many");

    assert_eq!(refused.status, 422);
    assert_eq!(refused.text.matches(r#"aria-invalid="true""#).count(), 1);
    assert!(refused.text.contains(r#"value="many""#));
    assert!(refused.text.contains(r#"value="Ada &quot;L&quot;""#));
}

fn a_form_changes_only_what_was_typed(db: &Database) {
    let (shop, admin) = shop_with_admin(db);
    let key = shop.issue(json!({"expires_at": EXPIRY}));
    let page = admin.get(&edit_page(&key)).text;

    assert!(page.contains(r#"name="was_expires_at" value="2040-06-26T12:00:00Z""#));

    shop.admin
        .post(&key.path("/renew"), json!({"days": 1}))
        .expect(200);
    assert_eq!(edit(&admin, &key, "5").status, 303);

    let saved =
        json!({"expires_at": "2040-06-27T12:00:00Z", "max_activations": 5, "name": "Ada \"L\""});
    assert_eq!(shop.read(&key), merged(shop.read(&key), saved));
}

fn a_form_that_is_sent_twice_issues_once(db: &Database) {
    let (shop, admin) = shop_with_admin(db);
    let form = [
        ("item_id", shop.item.as_str()),
        ("count", "60"),
        ("once", "form-1"),
    ];

    let [first, second] = [(); 2].map(|()| {
        let page = admin.submit("/admin/keys/new", &form);
        page.text.replace(&page.hidden("once"), "")
    });

    assert_eq!(first, second);
    assert_eq!(db.count("licenses"), 60);
}

fn older_keys_are_on_the_next_page(db: &Database) {
    let (shop, admin) = shop_with_admin(db);
    let key = shop.key();
    shop.issue(json!({"count": 60}));

    let first_page = admin.get("/admin/keys?status=active").text;
    let older = first_page
        .split("rel=\"next\" href=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap()
        .replace("&amp;", "&");

    assert!(!first_page.contains(&key.text));
    assert!(
        admin
            .get(&format!("/admin/keys{older}"))
            .text
            .contains(&key.text)
    );
}

fn a_preview_of_an_item_stores_nothing(db: &Database) {
    let (shop, admin) = shop_with_admin(db);
    let draft = [
        ("project_id", shop.project.as_str()),
        ("license_spdx", "MIT"),
        ("license_holder", "Ada"),
        ("preview", ""),
    ];

    let preview = admin.submit("/admin/items/new", &draft);

    assert!(preview.text.contains("Copyright (c) 2040 Ada"));
    assert_eq!(db.count("items"), 1);
}
