//! An app lists a key's machines, takes the place of one, and renews its own seat.

use crate::support::*;

on_both_databases!(
    a_key_lists_its_machines_without_their_ids,
    the_list_marks_the_machine_that_asks,
    only_an_unknown_or_revoked_key_has_no_list,
    a_list_of_over_a_thousand_machines_has_a_next_page,
    a_machine_takes_the_place_of_another_on_a_full_key,
    a_replacement_is_safe_to_repeat,
    a_seated_machine_frees_the_seat_that_it_names_unless_that_is_its_own,
    a_replacement_that_is_refused_frees_nothing,
    a_trial_cannot_be_replaced_onto_another_machine,
    one_of_many_racing_machines_replaces_a_seat,
    renewing_keeps_a_seat_and_takes_none,
    renewing_takes_a_floating_seat,
    a_floating_seat_that_has_lapsed_need_not_be_replaced,
);

fn list<S>(shop: &Shop<S>, key: &Key, members: Value) -> Reply {
    shop.public
        .post("/keys/machines", merged(json!({"key": key.text}), members))
}

fn seat_of<S>(shop: &Shop<S>, key: &Key, machine: &str) -> Value {
    let seats = shop.seats(key);
    let seat = seats.iter().find(|seat| seat["machine_id"] == machine);
    seat.unwrap()["id"].clone()
}

/// A key whose two seats are held by `a` and `b`.
fn full_key<S>(shop: &Shop<S>) -> Key {
    let key = shop.issue(json!({"max_activations": 2, "offline_days": 9}));
    shop.validate(&key, "a");
    shop.validate(&key, "b");
    key
}

fn lock<S>(shop: &Shop<S>, key: &Key, machine: &str) {
    let body = json!({"machine_fingerprint": machine});
    shop.admin
        .post(&key.path("/offline-token"), body)
        .expect(200);
}

fn a_key_lists_its_machines_without_their_ids(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.issue(json!({"offline_days": 9}));
    shop.ask("validate", &key, "secret-a", json!({"label": "Desk"}));
    lock(&shop, &key, "secret-b");

    let now = "2040-01-01T00:00:00Z";
    assert_eq!(
        list(&shop, &key, json!({})).expect(200),
        json!({"success": true, "machines": [
            {"id": seat_of(&shop, &key, "secret-b"), "label": null, "last_seen_at": now, "locked": true},
            {"id": seat_of(&shop, &key, "secret-a"), "label": "Desk", "last_seen_at": now, "locked": false},
        ]})
    );
}

fn the_list_marks_the_machine_that_asks(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);

    let machines = &list(&shop, &key, json!({"machine_id": " a\n"})).json["machines"];

    assert_eq!(
        [&machines[0]["this_machine"], &machines[1]["this_machine"]],
        [false, true]
    );
}

fn only_an_unknown_or_revoked_key_has_no_list(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);

    shop.act(&key, "suspend");
    assert_eq!(list(&shop, &key, json!({})).decision(), "ok");

    shop.act(&key, "revoke");
    assert_eq!(list(&shop, &key, json!({})).decision(), "key_revoked");
    assert_eq!(
        list(&shop, &key, json!({"key": "typo"})).decision(),
        "invalid_key"
    );
}

fn a_list_of_over_a_thousand_machines_has_a_next_page(db: &Database) {
    let shop = Shop::open(db);
    let sites: Vec<_> = (0..1001).map(|n| format!("site-{n}.example")).collect();
    let file = format!(
        "key,max_activations,activated_urls\nAGENCY-KEY-0001,,\"{}\"\n",
        sites.join(", ")
    );
    shop.admin
        .send("POST", &format!("/items/{}/import", shop.item), file)
        .expect(200);
    let key = Key::of(&shop.admin.all("/keys")[0]);

    let first = list(&shop, &key, json!({})).json;
    let second = list(&shop, &key, json!({"cursor": first["next_cursor"]})).json;

    let lengths = [&first, &second].map(|page| page["machines"].as_array().unwrap().len());
    assert_eq!(lengths, [1000, 1]);
}

fn a_machine_takes_the_place_of_another_on_a_full_key(db: &Database) {
    let shop = Shop::open(db);

    for route in ["validate", "verify"] {
        let key = full_key(&shop);

        let reply = shop.ask(
            route,
            &key,
            "c",
            json!({"replace": seat_of(&shop, &key, "a")}),
        );

        assert_eq!(reply.decision(), "ok");
        assert_eq!(shop.machines(&key), ["b", "c"]);
        assert_eq!(shop.read(&key)["activation_count"], 2);
        assert_eq!(
            shop.history(&key)[3..],
            ["activation.removed", "activation.created"]
        );
    }
}

fn a_replacement_is_safe_to_repeat(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);
    let replace = json!({"replace": seat_of(&shop, &key, "a")});

    for _ in 0..2 {
        let reply = shop.ask("validate", &key, "c", replace.clone());

        assert_eq!(reply.json["license"]["activation_count"], 2);
    }
    assert_eq!(shop.machines(&key), ["b", "c"]);
}

fn a_seated_machine_frees_the_seat_that_it_names_unless_that_is_its_own(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);
    let replace = json!({"replace": seat_of(&shop, &key, "a")});

    shop.ask("validate", &key, "a", replace.clone());
    assert_eq!(shop.machines(&key), ["a", "b"]);

    shop.ask("validate", &key, "b", replace);
    assert_eq!(shop.machines(&key), ["b"]);
}

fn a_replacement_that_is_refused_frees_nothing(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);
    let other_key = full_key(&shop);
    let (a, b) = (seat_of(&shop, &key, "a"), seat_of(&shop, &key, "b"));
    lock(&shop, &key, "b");
    let refusal = |members| shop.ask("verify", &key, "c", members).decision().to_owned();

    assert_eq!(refusal(json!({"replace": b})), "activation_locked");
    assert_eq!(
        refusal(json!({"replace": seat_of(&shop, &other_key, "a")})),
        "activation_not_found"
    );
    assert_eq!(
        refusal(json!({"replace": a, "kid": "wrong"})),
        "unknown_signing_key"
    );
    assert_eq!(
        refusal(json!({"replace": a, "renew_only": true})),
        "activation_not_found"
    );

    shop.admin
        .patch(&key.path(""), json!({"max_activations": 1}))
        .expect(200);
    assert_eq!(refusal(json!({"replace": a})), "activation_limit_reached");

    assert_eq!(shop.machines(&key), ["a", "b"]);
    assert_eq!(shop.machines(&other_key), ["a", "b"]);
}

fn a_trial_cannot_be_replaced_onto_another_machine(db: &Database) {
    let shop = Shop::open(db);
    let item = shop.add_item(json!({"trial_days": 3}));
    shop.public
        .post(&format!("/items/{item}/trial"), json!({"machine_id": "a"}));
    let key = Key::of(&shop.admin.all("/keys")[0]);

    let reply = shop.ask(
        "validate",
        &key,
        "b",
        json!({"replace": seat_of(&shop, &key, "a")}),
    );

    assert_eq!(reply.decision(), "activation_limit_reached");
}

fn one_of_many_racing_machines_replaces_a_seat(db: &Database) {
    let shop = Shop::open(db);
    let key = full_key(&shop);
    let replace = json!({"replace": seat_of(&shop, &key, "a")});

    let replies = at_once(30, |n| {
        shop.ask(
            ["validate", "verify"][n % 2],
            &key,
            &n.to_string(),
            replace.clone(),
        )
    });

    assert_eq!(replies.iter().filter(|it| it.decision() == "ok").count(), 1);
    assert_eq!(shop.seats(&key).len(), 2);
    assert_eq!(shop.read(&key)["activation_count"], 2);
}

fn renewing_keeps_a_seat_and_takes_none(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.key();
    shop.validate(&key, "a");

    for route in ["validate", "verify"] {
        let renew = |machine| shop.ask(route, &key, machine, json!({"renew_only": true}));

        assert_eq!(renew("a").decision(), "ok");
        assert_eq!(renew("b").decision(), "activation_not_found");
    }
    assert_eq!(shop.machines(&key), ["a"]);
}

fn renewing_takes_a_floating_seat(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"lease_seconds": 60}));

    shop.ask("verify", &key, "a", json!({"renew_only": true}));

    assert_eq!(shop.machines(&key), ["a"]);
}

fn a_floating_seat_that_has_lapsed_need_not_be_replaced(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = shop.issue(json!({"max_activations": 1, "lease_seconds": 60}));
    shop.validate(&key, "a");
    let replace = json!({"replace": seat_of(&shop, &key, "a")});

    clock.pass_seconds(60);

    assert_eq!(shop.ask("validate", &key, "b", replace).decision(), "ok");
}
