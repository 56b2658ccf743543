//! How long verify's token lasts.

use crate::support::*;

on_both_databases!(
    a_token_lasts_the_keys_token_days,
    a_token_lasts_from_a_day_to_a_year,
);

const DAY: i64 = 86_400;

fn a_token_lasts_the_keys_token_days(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let item = shop.add_item(json!({"token_days": 45}));

    for (terms, days) in [
        (json!({"item_id": item}), 45),
        (json!({"item_id": item, "token_days": null}), 7),
        (json!({"token_days": 1}), 1),
        (
            json!({"token_days": 365, "expires_at": "2040-01-21T00:00:00Z"}),
            20,
        ),
    ] {
        let reply = shop.verify(&shop.issue(terms.clone()), "a");

        assert_eq!(reply.json["expires_in"], days * DAY, "{terms}");
    }
}

fn a_token_lasts_from_a_day_to_a_year(db: &Database) {
    let shop = Shop::open(db);

    for days in [0, 366] {
        let changes = json!({"token_days": days});

        for path in [format!("/items/{}", shop.item), shop.key().path("")] {
            shop.admin
                .patch(&path, changes.clone())
                .expect_error(422, "token_days must be from 1 to 365");
        }
    }
}
