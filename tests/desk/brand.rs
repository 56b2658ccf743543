//! Buyers' pages carry their seller's name.

use crate::support::stripe::{checkout, checkout_id};
use crate::support::*;

on_both_databases!(
    a_projects_brand_is_set_and_cleared,
    a_bad_member_of_a_brand_is_refused,
    every_page_of_a_buyer_is_their_sellers,
    the_bare_portal_is_a_sellers_only_while_there_is_one_project,
    a_logo_is_served_as_the_picture_that_it_is,
    a_logo_that_is_no_small_picture_is_refused,
    a_logo_is_removed,
    a_claim_link_without_its_checkout_names_the_seller,
);

/// The first bytes of each kind of picture.
const PNG: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
const JPEG: &[u8] = b"\xff\xd8\xff\xe0\0\x10JFIF";
const WEBP: &[u8] = b"RIFF\x24\0\0\0WEBPVP8 ";

pub(super) fn brand() -> Value {
    json!({
        "seller_name": "Moog & <Sons>", "support_email": "help@moog.example",
        "website_url": "https://moog.example/", "accent_color": "#ffcc00", "mail_text": "Happy <patching>!",
    })
}

fn edit(shop: &TimedShop, members: Value) -> Reply {
    shop.admin
        .patch(&format!("/projects/{}", shop.project), members)
}

fn put_logo(shop: &TimedShop, bytes: &[u8]) -> Reply {
    shop.admin
        .send("PUT", &format!("/projects/{}/logo", shop.project), bytes)
}

fn a_projects_brand_is_set_and_cleared(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let project = edit(&shop, brand()).expect(200);
    assert_eq!(project, merged(project.clone(), brand()));

    let cleared = edit(&shop, json!({"mail_text": null})).expect(200);

    assert_eq!(cleared, merged(project, json!({"mail_text": null})));
    assert_eq!(shop.admin.all("/projects"), [cleared]);
}

fn a_bad_member_of_a_brand_is_refused(db: &Database) {
    let (shop, _) = Shop::timed(db);

    for (member, value) in [
        ("seller_name", "Moog\r\nBcc: eve@example.com"),
        ("support_email", "help"),
        ("website_url", "javascript:alert(1)"),
        ("website_url", "moog.example"),
        ("accent_color", "red;}"),
        ("accent_color", "#ffcc0"),
    ] {
        edit(&shop, json!({member: value})).expect_error(422, member);
    }
}

fn every_page_of_a_buyer_is_their_sellers(db: &Database) {
    let (shop, _) = Shop::timed(db);
    edit(&shop, brand()).expect(200);
    let logo = text(&put_logo(&shop, PNG).expect(200)["logo_url"]);
    shop.add_project(json!({"seller_name": "Another"}));
    shop.send_stripe_event(&checkout("a", "no such item", json!({})));

    for page in [
        shop.root.get(&format!("/portal?project={}", shop.project)),
        shop.root.submit("/portal", &[("key", &shop.key().text)]),
        shop.root
            .submit("/portal", &[("key", "WRONG"), ("project", &shop.project)]),
        shop.root.get(&format!(
            "/claim/{}?checkout={}",
            shop.project,
            checkout_id("a")
        )),
    ] {
        for part in [
            "Moog &amp; &lt;Sons&gt;",
            "mailto:help@moog.example",
            "https://moog.example/",
            &logo,
            "ffcc00",
        ] {
            assert_has(&page.text, part);
        }
        assert!(!page.text.contains("Keystile"), "{}", page.text);
    }
}

fn the_bare_portal_is_a_sellers_only_while_there_is_one_project(db: &Database) {
    let (shop, _) = Shop::timed(db);
    edit(&shop, brand()).expect(200);
    assert_has(&shop.root.get("/portal").text, "Moog");

    shop.add_project(json!({}));

    assert!(!shop.root.get("/portal").text.contains("Moog"));
    assert_eq!(shop.root.get("/portal?project=none").status, 200);
}

fn a_logo_is_served_as_the_picture_that_it_is(db: &Database) {
    let (shop, _) = Shop::timed(db);

    for (bytes, media_type) in [
        (PNG, "image/png"),
        (JPEG, "image/jpeg"),
        (WEBP, "image/webp"),
    ] {
        let url = text(&put_logo(&shop, bytes).expect(200)["logo_url"]);

        let logo = shop.root.get(&url);
        assert_eq!(logo.header("content-type"), Some(media_type));
        assert_eq!(logo.header("x-content-type-options"), Some("nosniff"));
        assert_eq!(
            logo.header("content-length"),
            Some(&*bytes.len().to_string())
        );
    }
}

fn a_logo_that_is_no_small_picture_is_refused(db: &Database) {
    let (shop, _) = Shop::timed(db);

    put_logo(&shop, b"<svg onload='alert(1)'/>").expect_error(422, "PNG, JPEG or WebP");
    put_logo(&shop, &[PNG, &[0; 256 << 10]].concat()).expect_error(422, "256 KiB");
}

fn a_logo_is_removed(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let url = text(&put_logo(&shop, PNG).expect(200)["logo_url"]);

    assert_eq!(
        shop.admin
            .delete(&format!("/projects/{}/logo", shop.project))
            .status,
        204
    );

    assert_eq!(shop.root.get(&url).status, 404);
    assert_eq!(shop.admin.all("/projects")[0]["logo_url"], Value::Null);
}

fn a_claim_link_without_its_checkout_names_the_seller(db: &Database) {
    let (shop, _) = Shop::timed(db);
    edit(&shop, brand()).expect(200);

    let page = shop.root.get(&format!("/claim/{}", shop.project));

    assert_has(&page.text, "mailto:help@moog.example");
}
