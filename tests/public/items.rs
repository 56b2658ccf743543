//! An item's agreement.

use chrono::Datelike;

use crate::support::*;

on_both_databases!(
    a_sellers_own_agreement_is_served_unchanged_as_text,
    year_and_holder_are_filled_into_short_agreements_but_not_the_gpl,
    a_missing_agreement_or_item_is_a_404,
);

fn agreement_of_new_item(shop: &Shop, members: Value) -> Reply {
    let item = shop.add_item(members);
    shop.public.get(&format!("/items/{item}/license.txt"))
}

fn a_sellers_own_agreement_is_served_unchanged_as_text(db: &Database) {
    let shop = Shop::open(db);
    let own = "  <b>Ünser</b> <year>\r\n\n";

    let reply = agreement_of_new_item(&shop, json!({"license_text": own}));

    assert_eq!(reply.text, own);
    assert_eq!(
        reply.header("content-type"),
        Some("text/plain; charset=utf-8")
    );
}

fn year_and_holder_are_filled_into_short_agreements_but_not_the_gpl(db: &Database) {
    let shop = Shop::open(db);
    let agreement = |id| {
        let members = json!({"license_spdx": id, "license_holder": "Ada Ltd"});
        agreement_of_new_item(&shop, members).text
    };

    for id in ["MIT", "ISC", "BSD-2-Clause", "BSD-3-Clause"] {
        let text = agreement(id);
        let notice = format!("{} Ada Ltd", chrono::Utc::now().year());
        assert!(text.contains(&notice), "{text}");
        assert!(!text.contains('<'), "{text}");
    }

    let gpl = agreement("GPL-3.0-only");
    assert!(gpl.contains("<year>"));
    assert!(!gpl.contains("Ada Ltd"));
}

fn a_missing_agreement_or_item_is_a_404(db: &Database) {
    let shop = Shop::open(db);

    agreement_of_new_item(&shop, json!({})).expect_error(404, "license text");

    for file in ["license.txt", "jwks.json", "public-key.pem"] {
        shop.root
            .get(&format!("/api/items/{}/{file}", uuid::Uuid::nil()))
            .expect_error(404, "item");
        shop.public
            .get(&format!("/items/nonsense/{file}"))
            .expect_error(404, "UUID");
    }
}
