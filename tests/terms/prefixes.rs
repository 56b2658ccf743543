//! An item's prefix before its keys.

use crate::support::*;

on_both_databases!(
    every_generated_key_has_the_prefix_and_all_its_random_bits,
    a_chosen_key_stays_as_it_is,
    a_prefix_is_letters_and_digits_with_dashes_between,
    a_viewer_sees_no_prefixed_key_in_a_note,
);

fn with_prefix(db: &Database) -> Shop {
    let mut shop = Shop::open(db);
    shop.item = shop.add_item(json!({"key_prefix": "Synth-2", "trial_days": 3}));
    shop
}

fn every_generated_key_has_the_prefix_and_all_its_random_bits(db: &Database) {
    let shop = with_prefix(db);
    let trial = shop.public.post(
        &format!("/items/{}/trial", shop.item),
        json!({"machine_id": "a"}),
    );

    for key in [
        shop.key().text,
        text(&shop.sell("1", json!({})).json["keys"][0]["key"]),
        text(&shop.act(&shop.key(), "rotate")["key"]),
        text(&trial.json["key"]),
    ] {
        let random = key.strip_prefix("Synth-2-").expect(&key);
        let groups: Vec<_> = random.split('-').map(str::len).collect();

        assert_eq!(groups, [4, 4, 4, 4]);
        assert_eq!(
            shop.public
                .use_key("validate", &key.to_uppercase(), "a")
                .decision(),
            "ok"
        );
    }
}

fn a_chosen_key_stays_as_it_is(db: &Database) {
    let shop = with_prefix(db);

    assert_eq!(
        shop.issue(json!({"key": "MY-OWN-KEY-1234"})).text,
        "MY-OWN-KEY-1234"
    );
}

fn a_prefix_is_letters_and_digits_with_dashes_between(db: &Database) {
    let shop = Shop::open(db);

    for prefix in ["", "ACME-", "-A", "A B", "=A1", "É", &"A".repeat(33)] {
        shop.admin
            .patch(
                &format!("/items/{}", shop.item),
                json!({"key_prefix": prefix}),
            )
            .expect_error(422, "key_prefix must be");
    }
}

fn a_viewer_sees_no_prefixed_key_in_a_note(db: &Database) {
    let shop = with_prefix(db);
    let leaked = shop.key();
    let (whole, random) = (&leaked.text, &leaked.text[8..]);

    for note in [
        format!("See {whole}."),
        format!("key{whole}ok"),
        format!("It ends in {random}"),
    ] {
        let other = shop.issue(json!({"metadata": {"was": note}}));

        let seen = shop.admin_as("viewer", None).get(&other.path("")).text;

        assert!(!seen.contains(&random[..9]), "{seen}");
    }
}
