//! A key is one key however it is typed or pasted.

use crate::support::*;

on_both_databases!(
    every_spelling_opens_the_same_license,
    a_key_pasted_twice_is_invalid,
    a_key_from_elsewhere_is_any_text,
    a_key_of_only_ignored_characters_is_refused,
);

fn every_spelling_opens_the_same_license(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"key": "7Q2M-9XKD-4TBW-H6RA"}));
    let spellings = [
        " 7q2m 9xkd–4tbw-h6ra\r\n",
        "7Q2M-9X\u{200B}KD-4TBW-H6RA",
        "7Q2M9XKD4TBWH6RA",
        "“７Ｑ２Ｍ－９ＸＫＤ－４ＴＢＷ－Ｈ６ＲＡ”",
        "\u{FEFF}'7q2m−9xkd—4tbw\u{A0}h6ra'",
    ];
    let routes = ["validate", "status", "deactivate", "verify", "release"];

    for turn in 0..spellings.len() {
        for (index, route) in routes.iter().enumerate() {
            let spelling = spellings[(turn + index) % spellings.len()];
            assert_eq!(
                shop.public.use_key(route, spelling, "a").decision(),
                "ok",
                "{route} {spelling:?}"
            );
        }

        let search = format!("/keys?q={}", percent_encoded(spellings[turn]));
        assert_eq!(shop.admin.all(&search)[0]["id"], key.id);

        shop.admin
            .post(
                "/keys",
                json!({"item_id": shop.item, "key": spellings[turn]}),
            )
            .expect_error(409, "in use");
    }
}

fn a_key_pasted_twice_is_invalid(db: &Database) {
    let shop = Shop::open(db);
    let key = shop.issue(json!({"key": "7Q2M-9XKD-4TBW-H6RA"}));

    for route in Api::KEY_ROUTES {
        assert_eq!(
            shop.public
                .use_key(route, &key.text.repeat(2), "a")
                .decision(),
            "invalid_key"
        );
    }
}

fn a_key_from_elsewhere_is_any_text(db: &Database) {
    let shop = Shop::open(db);
    let longest: String = (0x4E00..0x4E00 + 2048).filter_map(char::from_u32).collect();

    for (issued, typed) in [
        ("a/b+c%2F?#=", "A/B+C%2f?#="),
        ("Ключ-Öl-10", "КЛЮЧ öi lo"),
        (&longest, &longest),
    ] {
        assert_eq!(shop.issue(json!({"key": issued})).text, issued);
        for route in ["status", "validate"] {
            assert_eq!(
                shop.public.use_key(route, typed, "a").decision(),
                "ok",
                "{route} {typed}"
            );
        }
    }
}

fn a_key_of_only_ignored_characters_is_refused(db: &Database) {
    let shop = Shop::open(db);

    shop.admin
        .post(
            "/keys",
            json!({"item_id": shop.item, "key": " \"-–\u{200B}\" "}),
        )
        .expect_error(422, "key");
}
