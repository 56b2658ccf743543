//! Expiry, grace, renewal and update windows.

use crate::support::*;

on_both_databases!(
    a_date_is_good_through_its_last_second,
    an_expiry_with_an_offset_is_stored_in_utc,
    no_token_outlives_the_grace,
    renewing_adds_to_the_later_of_now_and_the_old_expiry,
    a_renewal_reaches_the_year_9999_and_no_further,
    a_renewal_takes_either_some_days_or_a_date,
    renewing_gives_a_perpetual_key_no_expiry,
    a_covered_build_works_for_ever,
);

fn a_date_is_good_through_its_last_second(db: &Database) {
    let (shop, clock) = Shop::timed(db);

    for zone in ["<+14>-14", "<-12>12"] {
        let elsewhere = Process::start(db, &[("TZ", zone)]);
        let admin = Api::new(format!("{}/api/v1/admin", elsewhere.url)).with_token(&shop.token);

        let issued = admin
            .post(
                "/keys",
                json!({"item_id": shop.item, "expires_at": "2040-06-26"}),
            )
            .expect(201);
        assert_eq!(issued["data"][0]["expires_at"], "2040-06-26T23:59:59Z");

        let key = Key::of(&issued["data"][0]);
        clock.set("2040-06-26T23:59:59.999Z");
        assert_eq!(shop.validate(&key, "a").decision(), "ok");

        clock.set("2040-06-27T00:00:00Z");
        assert_eq!(shop.validate(&key, "a").decision(), "key_expired");
        assert_eq!(shop.deactivate(&key, "a").decision(), "ok");
    }
}

fn an_expiry_with_an_offset_is_stored_in_utc(db: &Database) {
    let (shop, _) = Shop::timed(db);

    let with_offset = shop.issue(json!({"expires_at": "2040-06-26T12:00:00.5+02:00"}));

    assert_eq!(
        shop.read(&with_offset)["expires_at"],
        "2040-06-26T10:00:00Z"
    );
}

fn no_token_outlives_the_grace(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-01-10T00:00:00Z", "grace_days": 2}));

    for (now, in_grace, expires_in) in [
        ("2040-01-01T00:00:00Z", Value::Null, 604_800),
        ("2040-01-10T00:00:00Z", Value::Null, 172_800),
        ("2040-01-10T00:00:01Z", json!(true), 172_799),
        ("2040-01-11T23:59:00Z", json!(true), 60),
    ] {
        clock.set(now);
        assert_eq!(shop.status(&key).json["license"]["in_grace"], in_grace);

        let reply = shop.verify(&key, "a");
        let claims = shop.claims(&reply);
        assert_eq!(reply.json["expires_in"], expires_in);
        assert_eq!(
            claims["exp"].as_i64().unwrap() - claims["iat"].as_i64().unwrap(),
            expires_in
        );
    }

    clock.set("2040-01-12T00:00:01Z");
    assert_eq!(shop.verify(&key, "a").decision(), "key_expired");
}

fn renew(shop: &TimedShop, key: &Key, body: Value) -> Reply {
    shop.admin.post(&key.path("/renew"), body)
}

fn renewing_adds_to_the_later_of_now_and_the_old_expiry(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-01-10"}));

    let early = renew(&shop, &key, json!({"days": 5})).json;
    assert_eq!(early["expires_at"], "2040-01-15T23:59:59Z");

    clock.set("2040-03-01T08:00:00Z");
    let late = renew(&shop, &key, json!({"days": 5})).json;
    assert_eq!(late["expires_at"], "2040-03-06T08:00:00Z");
    assert_eq!(late["status"], "active");

    assert_eq!(
        shop.history(&key),
        ["key.issued", "key.renewed", "key.renewed"]
    );
}

fn a_renewal_reaches_the_year_9999_and_no_further(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-01-10"}));

    let last_day = renew(&shop, &key, json!({"expires_at": "9999-12-31"}));
    let beyond = renew(&shop, &key, json!({"days": 1}));

    assert_eq!(last_day.json["expires_at"], "9999-12-31T23:59:59Z");
    beyond.expect_error(422, "9999");
    assert_eq!(shop.history(&key), ["key.issued", "key.renewed"]);
}

fn a_renewal_takes_either_some_days_or_a_date(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"expires_at": "2040-01-10"}));

    for bad in [
        json!({}),
        json!({"days": 0}),
        json!({"days": 1, "expires_at": "2041-01-01"}),
    ] {
        renew(&shop, &key, bad).expect_error(422, "days");
    }

    assert_eq!(shop.history(&key), ["key.issued"]);
}

fn renewing_gives_a_perpetual_key_no_expiry(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();

    let renewed = renew(&shop, &key, json!({"days": 5})).expect(200);

    assert_eq!(renewed["expires_at"], Value::Null);
}

fn a_covered_build_works_for_ever(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"updates_until": "2040-06-26"}));
    let launch = |built| {
        shop.public.post(
            "/keys/validate",
            json!({"key": key.text, "machine_id": "a", "build_date": built}),
        )
    };

    clock.set("2055-01-01T00:00:00Z");
    for built in [
        json!("2040-06-26"),
        json!("2040-06-26T23:59:59Z"),
        json!(null),
    ] {
        assert_eq!(launch(built).decision(), "ok");
    }

    let refused = json!({"valid": false, "error": "updates_expired", "updates_until": "2040-06-26T23:59:59Z"});
    assert_eq!(launch(json!("2040-06-27")).expect(200), refused);
    assert_eq!(shop.seats(&key).len(), 1);

    launch(json!("June")).expect_error(400, "build_date");
}
