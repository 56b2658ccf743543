//! Keys whose machines are web sites.

use crate::support::*;

on_both_databases!(
    a_site_keeps_its_seat_however_it_is_spelt,
    an_imported_site_is_known_by_any_spelling,
    a_site_for_development_takes_no_seat,
    a_site_for_development_still_needs_a_good_key,
    staging_is_free_only_while_its_site_has_a_seat,
    a_site_that_goes_live_gets_the_seat_of_its_staging_copy,
    earlier_seats_that_are_not_needed_make_room,
    a_site_frees_its_seats_by_any_spelling,
    the_list_knows_a_site_by_any_spelling,
    a_site_has_one_trial,
    racing_spellings_take_one_seat,
    other_keys_tell_spellings_apart_and_seat_localhost,
    strangers_on_localhost_share_no_trial,
    a_trial_from_before_the_term_is_known_by_any_spelling,
    an_air_gapped_site_always_takes_a_seat,
    a_buyer_can_tell_sites_without_labels_apart,
);

const FULL: &str = "activation_limit_reached";

fn for_sites(db: &Database) -> (Shop, Key) {
    let mut shop = Shop::open(db);
    shop.item = shop.add_item(json!({"sites": true, "max_activations": 1, "trial_days": 3}));
    let key = shop.key();
    (shop, key)
}

/// A key on which these took seats before it was for sites.
fn with_earlier_seats(shop: &Shop, machines: &[&str]) -> Key {
    let key = shop.issue(json!({"sites": false, "max_activations": machines.len()}));
    for machine in machines {
        shop.validate(&key, machine);
    }

    shop.admin
        .patch(&key.path(""), json!({"sites": true}))
        .expect(200);
    key
}

fn a_site_keeps_its_seat_however_it_is_spelt(db: &Database) {
    let (shop, key) = for_sites(db);

    for site in [
        "shop.example/",
        "https://shop.example",
        "HTTP://WWW.Shop.Example:8080/",
    ] {
        assert_eq!(shop.validate(&key, site).decision(), "ok", "{site}");
        assert_eq!(shop.claims(&shop.verify(&key, site))["machine"], site);
    }

    assert_eq!(shop.validate(&key, "other.example").decision(), FULL);
    assert_eq!(shop.validate(&key, "shop.example/blog").decision(), FULL);
}

fn an_imported_site_is_known_by_any_spelling(db: &Database) {
    let (shop, _) = for_sites(db);
    let file = "key,activated_urls\nIMPORTED-KEY-0001,shop.example/\n";
    shop.admin
        .send("POST", &format!("/items/{}/import", shop.item), file)
        .expect(200);
    let key = Key::of(&shop.admin.all("/keys")[0]);

    let reply = shop.ask(
        "validate",
        &key,
        "https://shop.example",
        json!({"renew_only": true}),
    );

    assert_eq!(reply.decision(), "ok");
    assert_eq!(shop.machines(&key), ["shop.example/"]);
}

fn a_site_for_development_takes_no_seat(db: &Database) {
    let (shop, key) = for_sites(db);
    shop.validate(&key, "shop.example");

    for site in [
        "http://localhost:3000",
        "192.168.1.20",
        "shop.test",
        "https://staging.shop.example/",
    ] {
        let reply = shop.ask("validate", &key, site, json!({"renew_only": true}));

        assert_eq!(reply.json["license"]["activation_count"], 1, "{site}");
        assert_eq!(shop.verify(&key, site).decision(), "ok");
    }
    assert_eq!(shop.machines(&key), ["shop.example"]);
}

fn a_site_for_development_still_needs_a_good_key(db: &Database) {
    let (shop, key) = for_sites(db);
    shop.act(&key, "suspend");

    assert_eq!(shop.verify(&key, "localhost").decision(), "key_suspended");
}

fn staging_is_free_only_while_its_site_has_a_seat(db: &Database) {
    let (shop, key) = for_sites(db);
    shop.validate(&key, "shop.example");

    assert_eq!(shop.validate(&key, "dev.other.example").decision(), FULL);

    shop.deactivate(&key, "shop.example");
    shop.validate(&key, "dev.shop.example");
    assert_eq!(shop.machines(&key), ["dev.shop.example"]);
}

fn a_site_that_goes_live_gets_the_seat_of_its_staging_copy(db: &Database) {
    let (shop, key) = for_sites(db);
    shop.admin
        .patch(&key.path(""), json!({"max_transfers": 0}))
        .expect(200);
    shop.validate(&key, "staging.shop.example");

    assert_eq!(shop.validate(&key, "https://shop.example").decision(), "ok");

    assert_eq!(shop.machines(&key), ["https://shop.example"]);
    assert_eq!(shop.validate(&key, "staging.shop.example").decision(), "ok");
}

fn earlier_seats_that_are_not_needed_make_room(db: &Database) {
    let (shop, _) = for_sites(db);
    let key = with_earlier_seats(&shop, &["a.example", "https://a.example", "localhost"]);

    let decisions = ["b.example", "c.example", "d.example"]
        .map(|site| shop.validate(&key, site).decision().to_owned());

    assert_eq!(decisions, ["ok", "ok", FULL]);
    assert_eq!(shop.read(&key)["activation_count"], 3);
}

fn a_site_frees_its_seats_by_any_spelling(db: &Database) {
    let (shop, _) = for_sites(db);
    let key = with_earlier_seats(&shop, &["a.example", "https://a.example", "b.example"]);

    assert_eq!(shop.deactivate(&key, "www.a.example").decision(), "ok");

    assert_eq!(shop.machines(&key), ["b.example"]);
}

fn the_list_knows_a_site_by_any_spelling(db: &Database) {
    let (shop, key) = for_sites(db);
    shop.validate(&key, "shop.example/");

    let body = json!({"key": key.text, "machine_id": "https://shop.example"});

    assert_eq!(
        shop.public.post("/keys/machines", body).json["machines"][0]["this_machine"],
        true
    );
}

fn a_site_has_one_trial(db: &Database) {
    let (shop, _) = for_sites(db);
    let path = format!("/items/{}/trial", shop.item);

    let keys = ["https://shop.example/", "www.shop.example"]
        .map(|site| text(&shop.public.post(&path, json!({"machine_id": site})).json["key"]));

    assert_eq!(keys[0], keys[1]);
    assert_eq!(
        shop.public
            .use_key("validate", &keys[0], "http://shop.example")
            .decision(),
        "ok"
    );
}

fn racing_spellings_take_one_seat(db: &Database) {
    let (shop, _) = for_sites(db);
    let key = shop.issue(json!({"max_activations": 50}));

    at_once(30, |port| {
        shop.validate(&key, &format!("https://shop.example:{port}"))
    });

    assert_eq!(shop.read(&key)["activation_count"], 1);
}

fn other_keys_tell_spellings_apart_and_seat_localhost(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();

    for machine in ["a.example", "a.example/", "localhost"] {
        shop.validate(&key, machine);
    }

    assert_eq!(shop.read(&key)["activation_count"], 3);
}

fn strangers_on_localhost_share_no_trial(db: &Database) {
    let (shop, _) = for_sites(db);
    let path = format!("/items/{}/trial", shop.item);

    let keys = [(); 2].map(|()| {
        text(
            &shop
                .public
                .post(&path, json!({"machine_id": "http://localhost:8888"}))
                .json["key"],
        )
    });

    assert_ne!(keys[0], keys[1]);
    assert_eq!(
        shop.public
            .use_key("validate", &keys[0], "localhost")
            .decision(),
        "ok"
    );
    assert_eq!(
        shop.public
            .use_key("validate", &keys[0], "shop.example")
            .decision(),
        FULL
    );
}

fn a_trial_from_before_the_term_is_known_by_any_spelling(db: &Database) {
    let shop = Shop::open(db);
    let item = shop.add_item(json!({"trial_days": 3}));
    let start = |site| {
        shop.public
            .post(&format!("/items/{item}/trial"), json!({"machine_id": site}))
    };
    let first = start("shop.example");

    shop.admin
        .patch(&format!("/items/{item}"), json!({"sites": true}))
        .expect(200);

    assert_eq!(start("https://shop.example").json["key"], first.json["key"]);
}

fn an_air_gapped_site_always_takes_a_seat(db: &Database) {
    let (shop, _) = for_sites(db);
    let key = shop.issue(json!({"offline_days": 365}));

    let decisions = ["a.local", "b.local"].map(|site| {
        let reply = shop.admin.post(
            &key.path("/offline-token"),
            json!({"machine_fingerprint": site}),
        );
        reply.decision().to_owned()
    });

    assert_eq!(decisions, ["ok", FULL]);
}

fn a_buyer_can_tell_sites_without_labels_apart(db: &Database) {
    let (shop, key) = for_sites(db);
    shop.validate(&key, "https://www.my-bakery.example/");

    let listed = shop
        .public
        .post("/keys/machines", json!({"key": key.text}))
        .json;

    assert_eq!(listed["machines"][0]["label"], "my-bak….example");
    assert_has(
        &shop.root.submit("/portal", &[("key", &key.text)]).text,
        "my-bak….example",
    );
}
