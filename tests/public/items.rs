//! An item's agreement.

use chrono::Datelike;

use crate::support::*;

on_both_databases!(agreements_are_served_as_text);

fn agreements_are_served_as_text(db: &Database) {
    let shop = Shop::open(db);
    let agreement = |members| {
        shop.public
            .get(&format!("/items/{}/license.txt", shop.add_item(members)))
    };

    let own = "  <b>Ünser</b> <year>\r\n\n";
    let reply = agreement(json!({"license_text": own}));
    assert_eq!(
        (reply.text.as_str(), reply.header("content-type")),
        (own, Some("text/plain; charset=utf-8"))
    );

    for id in ["MIT", "ISC", "BSD-2-Clause", "BSD-3-Clause"] {
        let text = agreement(json!({"license_spdx": id, "license_holder": "Ada Ltd"})).text;
        assert!(
            text.contains(&format!("{} Ada Ltd", chrono::Utc::now().year())) && !text.contains('<'),
            "{text}"
        );
    }
    let gpl = agreement(json!({"license_spdx": "GPL-3.0-only", "license_holder": "Ada Ltd"})).text;
    assert!(gpl.contains("<year>") && !gpl.contains("Ada Ltd"));

    agreement(json!({})).expect_error(404, "license text");
    for file in ["license.txt", "jwks.json", "public-key.pem"] {
        shop.root
            .get(&format!("/api/items/{}/{file}", uuid::Uuid::nil()))
            .expect_error(404, "item");
        shop.public
            .get(&format!("/items/nonsense/{file}"))
            .expect_error(404, "UUID");
    }
}
