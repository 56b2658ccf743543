//! The claim page.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(a_checkout_shows_its_key_for_a_day);

fn a_checkout_shows_its_key_for_a_day(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let claim =
        |project: &str, order: &str| shop.root.get(&format!("/claim/{project}?checkout={order}"));
    let page = |sale| claim(&shop.project, &checkout_id(sale));
    assert!(page("a").text.contains("Waiting") && page("a").header("refresh").is_some());

    let item = shop.add_item(json!({"name": "<b>Synth</b>"}));
    let [a, b] = ["a", "b"].map(|sale| {
        shop.hear(&checkout(sale, &item, json!({})));
        Key::of(&shop.keys_of(sale)[0])
    });
    let shown = page("a");
    assert!(shown.text.contains(&a.text) && shown.text.contains("&lt;b&gt;Synth"));
    assert_eq!(
        (shown.header("refresh"), shown.header("cache-control")),
        (None, Some("no-store"))
    );
    assert!(
        !claim(&shop.add_project(json!({})), &checkout_id("a"))
            .text
            .contains(&a.text)
    );
    let by_api = Key::of(&shop.sell("1001", json!({})).json["keys"][0]);
    assert!(!claim(&shop.project, "1001").text.contains(&by_api.text));

    shop.act(&b, "rotate");
    assert_eq!(page("b").status, 410);
    clock.pass_seconds(86_399);
    assert!(page("a").text.contains(&a.text));
    clock.pass_seconds(1);
    assert!(page("a").status == 410 && !page("a").text.contains(&a.text));
}

#[test]
fn the_page_is_rate_limited() {
    let db = Database::sqlite();
    let shop = Shop::in_process(
        &db,
        app::Keystile::new(),
        "--rate-limit-per-second 1 --rate-limit-burst 1",
    );
    let mut replies = (0..20).map(|_| {
        shop.root
            .get(&format!("/claim/{}?checkout=cs_1", shop.project))
    });
    assert!(replies.any(|reply| reply.status == 429 && reply.text.contains("<html")));
}
