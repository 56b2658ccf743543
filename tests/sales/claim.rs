//! The claim page.

use crate::support::stripe::*;
use crate::support::*;

on_both_databases!(
    the_page_waits_for_the_checkout_and_then_shows_its_key,
    another_project_shows_no_key,
    a_sale_by_the_api_shows_no_key,
    a_rotated_key_is_not_shown,
    a_checkout_shows_its_key_for_a_day,
);

fn claim(shop: &TimedShop, project: &str, order: &str) -> Reply {
    shop.root.get(&format!("/claim/{project}?checkout={order}"))
}

/// The claim page of the sale that [`buy`] makes.
fn page(shop: &TimedShop) -> Reply {
    claim(shop, &shop.project, &checkout_id("a"))
}

fn buy(shop: &TimedShop, item: &str) -> Key {
    shop.send_stripe_event(&checkout("a", item, json!({})));
    Key::of(&shop.keys_of("a")[0])
}

fn the_page_waits_for_the_checkout_and_then_shows_its_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let item = shop.add_item(json!({"name": "<b>Synth</b>"}));

    let waiting = page(&shop);
    assert!(waiting.text.contains("Waiting"));
    assert!(waiting.header("refresh").is_some());

    let key = buy(&shop, &item);
    let shown = page(&shop);
    assert!(shown.text.contains(&key.text));
    assert!(shown.text.contains("&lt;b&gt;Synth"));
    assert_eq!(shown.header("refresh"), None);
    assert_eq!(shown.header("cache-control"), Some("no-store"));
}

fn another_project_shows_no_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = buy(&shop, &shop.item);
    let other_project = shop.add_project(json!({}));

    let page = claim(&shop, &other_project, &checkout_id("a"));

    assert!(!page.text.contains(&key.text));
}

fn a_sale_by_the_api_shows_no_key(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = Key::of(&shop.sell("1001", json!({})).json["keys"][0]);

    let page = claim(&shop, &shop.project, "1001");

    assert!(!page.text.contains(&key.text));
}

fn a_rotated_key_is_not_shown(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = buy(&shop, &shop.item);

    shop.act(&key, "rotate");

    assert_eq!(page(&shop).status, 410);
}

fn a_checkout_shows_its_key_for_a_day(db: &Database) {
    let (shop, clock) = Shop::timed(db);
    let key = buy(&shop, &shop.item);

    clock.pass_seconds(86_399);
    assert!(page(&shop).text.contains(&key.text));

    clock.pass_seconds(1);
    let gone = page(&shop);
    assert_eq!(gone.status, 410);
    assert!(!gone.text.contains(&key.text));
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
