//! What the dashboard shows, and what its forms do.

use domain::access::Actor;

use crate::support::*;

on_both_databases!(
    the_overview_counts_what_there_is,
    the_overview_tells_of_an_unmatched_checkout_for_two_weeks,
    a_form_keeps_what_was_typed_and_changes_only_that
);

fn the_overview_counts_what_there_is(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let (floating, plain) = (
        shop.issue(json!({"lease_seconds": 60})),
        shop.issue(json!({"max_activations": null})),
    );
    shop.validate(&floating, "lapses");
    at_once(12, |n| shop.validate(&plain, &n.to_string()));
    clock.pass_days(1);
    shop.deactivate(&plain, "0");
    shop.sell("1", json!({"quantity": 2}));
    for _ in 0..2 {
        let overview = domain::overview::overview(shop.server.context(), Actor::operator("tests"))
            .wait()
            .unwrap()
            .unwrap();
        let last_days: Vec<_> = overview.days[28..]
            .iter()
            .map(|(_, day)| (day.activations, day.sales))
            .collect();
        assert_eq!(
            (overview.keys, overview.seats_in_use, last_days),
            (4, 11, vec![(13, 0), (0, 1)])
        );
        domain::housekeeping::tidy(shop.server.context()).unwrap();
    }
    let outsider = shop.user(
        "a@example.com",
        "viewer",
        Some(&shop.add_project(json!({}))),
    );
    assert_eq!(
        outsider
            .get("/admin")
            .text
            .matches("<strong>0</strong>")
            .count(),
        4
    );
}

fn the_overview_tells_of_an_unmatched_checkout_for_two_weeks(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let is_told = |email, project| {
        shop.user(email, "viewer", project)
            .get("/admin")
            .text
            .contains("got no key")
    };
    assert!(!is_told("before@example.com", None));
    shop.hear(&stripe::checkout("a", "no such item", json!({})));
    clock.pass_days(13);
    let other_project = shop.add_project(json!({}));
    assert!(is_told("during@example.com", None));
    assert!(!is_told("outsider@example.com", Some(&other_project)));
    clock.pass_days(1);
    assert!(!is_told("after@example.com", None));
}

fn a_form_keeps_what_was_typed_and_changes_only_that(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let admin = shop.user("a@example.com", "admin", None);
    let key = shop.issue(json!({"expires_at": "2040-06-26T12:00:00Z"}));
    let path = format!("/admin{}", key.path("/edit"));
    assert!(
        admin
            .get(&path)
            .text
            .contains(r#"name="was_expires_at" value="2040-06-26T12:00:00Z""#)
    );
    let form = |machines| {
        [
            ("was_expires_at", "2040-06-26T12:00:00Z"),
            ("expires_at", "2040-06-26T12:00:00Z"),
            ("name", "Ada \"L\""),
            ("max_activations", machines),
        ]
    };

    let refused = admin.submit(&path, &form("many"));
    assert_eq!(
        (
            refused.status,
            refused.text.matches(r#"aria-invalid="true""#).count()
        ),
        (422, 1)
    );
    assert!(
        refused.text.contains(r#"value="many""#)
            && refused.text.contains(r#"value="Ada &quot;L&quot;""#)
    );

    shop.admin
        .post(&key.path("/renew"), json!({"days": 1}))
        .expect(200);
    assert_eq!(admin.submit(&path, &form("5")).status, 303);
    let saved =
        json!({"expires_at": "2040-06-27T12:00:00Z", "max_activations": 5, "name": "Ada \"L\""});
    assert_eq!(shop.read(&key), merged(shop.read(&key), saved));

    let issue = || {
        admin
            .submit(
                "/admin/keys/new",
                &[("item_id", &shop.item), ("count", "60"), ("once", "form-1")],
            )
            .text
    };
    assert!(issue() == issue() && db.count("licenses") == 61);
    let first_page = admin.get("/admin/keys?status=active").text;
    let older = first_page
        .split("rel=\"next\" href=\"")
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap()
        .replace("&amp;", "&");
    assert!(
        !first_page.contains(&key.text)
            && admin
                .get(&format!("/admin/keys{older}"))
                .text
                .contains(&key.text)
    );

    let draft = [
        ("project_id", shop.project.as_str()),
        ("license_spdx", "MIT"),
        ("license_holder", "Ada"),
        ("preview", ""),
    ];
    assert!(
        admin
            .submit("/admin/items/new", &draft)
            .text
            .contains("Copyright (c) 2040 Ada")
            && db.count("items") == 1
    );
}
