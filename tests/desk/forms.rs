//! Forms that are sent twice, or after their login has ended.

use crate::support::*;

on_both_databases!(
    a_double_click_renews_once,
    reloading_a_new_token_makes_no_other,
    going_back_and_issuing_to_another_buyer_works,
    a_form_that_is_sent_again_much_later_says_that_it_did_nothing,
    signing_in_leads_to_the_page_that_was_asked_for,
    signing_in_leads_to_no_other_site,
    an_edit_outlives_its_login,
    a_password_does_not_outlive_its_login,
    a_link_cannot_bring_a_form_to_send,
    a_mistyped_page_leads_to_a_page,
    freeing_a_seat_twice_says_that_it_is_free,
    an_item_without_keys_is_not_offered_for_issuing,
    a_flaw_is_named_by_its_fields_label,
    the_oldest_of_over_a_thousand_items_can_be_chosen,
    a_link_cannot_fill_in_a_new_address,
    reloading_issued_keys_shows_them_again_with_their_download,
);

fn open(db: &Database) -> (TimedShop, Api, std::sync::Arc<TestClock>) {
    let (shop, clock) = Shop::timed(db);
    let owner = shop.owner();
    (shop, owner, clock)
}

/// Opens a page, and gives what sends its form.
fn form_on<'a>(
    api: &'a Api,
    page: &str,
    action: &'a str,
) -> impl Fn(&[(&str, &str)]) -> Reply + use<'a> {
    let once = api.get(page).hidden("once");
    move |fields| api.submit(action, &[fields, &[("once", &once)]].concat())
}

fn a_double_click_renews_once(db: &Database) {
    let (shop, owner, _) = open(db);
    let key = shop.issue(json!({"expires_at": "2041-01-01T00:00:00Z"}));
    let action = format!("/admin{}", key.path("/renew"));
    let send = form_on(&owner, &format!("/admin{}", key.path("")), &action);

    let [first, second] = [send(&[("days", "1")]), send(&[("days", "1")])];

    assert_eq!(second.header("location"), first.header("location"));
    assert_eq!(shop.read(&key)["expires_at"], "2041-01-02T00:00:00Z");
}

fn reloading_a_new_token_makes_no_other(db: &Database) {
    let (_shop, owner, _) = open(db);
    let path = "/admin/team/tokens/new";
    let send = form_on(&owner, path, path);
    send(&[("name", "CI"), ("role", "admin")]);

    let reloaded = send(&[("name", "CI"), ("role", "admin")]);

    assert_has(&reloaded.text, "Done already");
    assert_eq!(db.count("api_tokens WHERE name = 'CI'"), 1);
}

fn going_back_and_issuing_to_another_buyer_works(db: &Database) {
    let (shop, owner, _) = open(db);
    let send = form_on(&owner, "/admin/keys/new", "/admin/keys/new");
    send(&[("item_id", &shop.item), ("email", "ada@example.com")]);

    send(&[("item_id", &shop.item), ("email", "bob@example.com")]);

    assert_eq!(db.count("licenses"), 2);
}

fn a_form_that_is_sent_again_much_later_says_that_it_did_nothing(db: &Database) {
    let (shop, owner, clock) = open(db);
    let send = form_on(&owner, "/admin/items/new", "/admin/items/new");
    let item = [("project_id", shop.project.as_str()), ("name", "Once")];
    send(&item);

    clock.pass_seconds(600);

    assert_has(&send(&item).text, "Done already");
}

fn signing_in_leads_to_the_page_that_was_asked_for(db: &Database) {
    let (shop, _, _) = open(db);
    let asked = "/admin/keys?status=revoked";
    let form = shop
        .root
        .get(shop.root.get(asked).header("location").unwrap());

    let reply = sign_in(&shop, &[("next", &form.hidden("next"))]);

    assert_eq!(reply.header("location"), Some(asked));
}

fn sign_in(shop: &TimedShop, more: &[(&str, &str)]) -> Reply {
    let fields = [("email", "owner@example.com"), ("password", PASSWORD)];
    shop.root
        .submit("/admin/sign-in", &[&fields, more].concat())
}

fn signing_in_leads_to_no_other_site(db: &Database) {
    let (shop, _, _) = open(db);

    for next in [
        "//evil.example",
        "https://evil.example/admin",
        "/admin@evil.example",
        "/admin/\r\nA: b",
    ] {
        assert_eq!(
            sign_in(&shop, &[("next", next)]).header("location"),
            Some("/admin")
        );
    }
}

fn an_edit_outlives_its_login(db: &Database) {
    let (shop, owner, clock) = open(db);
    let path = format!("/admin/items/{}/edit", shop.item);
    let send = form_on(&owner, &path, &path);
    let long_text = "words ".repeat(1000);
    clock.pass_seconds(60 * 86_400);

    let asked = send(&[("name", "Kept"), ("license_text", &long_text)]);
    let kept = asked.hidden("kept").replace("&amp;", "&");
    let offered = sign_in(&shop, &[("next", &asked.hidden("next")), ("kept", &kept)]);

    assert_has(&offered.text, &format!("action=\"{path}\""));
    assert_eq!(offered.hidden("license_text"), long_text);
    assert!(shop.root.with_login(&offered).is_signed_in());
}

fn a_password_does_not_outlive_its_login(db: &Database) {
    let (shop, _, _) = open(db);

    let asked = shop.root.submit(
        "/admin/team/users/new",
        &[("password", "hunter2hunter2"), ("once", "a")],
    );

    assert_has(&asked.text, "Sign in");
    assert!(!asked.text.contains("hunter2"));
}

fn a_link_cannot_bring_a_form_to_send(db: &Database) {
    let (shop, _, _) = open(db);

    let form = shop
        .root
        .get("/admin/sign-in?next=/admin/team/tokens/new&kept=name%3Devil");

    assert!(!form.text.contains("evil"));
}

fn a_mistyped_page_leads_to_a_page(db: &Database) {
    let (shop, owner, _) = open(db);
    let key = format!("/admin{}", shop.key().path(""));

    for (path, location) in [
        ("/portal/", "/portal"),
        ("/portal/free", "/portal"),
        ("/admin/keys/?q=a", "/admin/keys?q=a"),
        (&format!("{key}/renew"), &key),
    ] {
        assert_eq!(owner.get(path).header("location"), Some(location), "{path}");
    }
    for path in ["/admin/nothing", "/portal/nothing", "/claim/"] {
        assert_has(&owner.get(path).text, "<h1>");
    }
}

fn freeing_a_seat_twice_says_that_it_is_free(db: &Database) {
    let (shop, _, _) = open(db);
    let key = shop.key();
    shop.validate(&key, "a");
    let seat = text(&shop.seats(&key)[0]["id"]);
    let free = || {
        shop.root
            .submit("/portal/free", &[("key", &key.text), ("seat", &seat)])
    };
    free();

    assert_has(&free().text, "holds no seat of this key any more");
}

fn an_item_without_keys_is_not_offered_for_issuing(db: &Database) {
    let (shop, owner, _) = open(db);

    let keyless = shop.add_item(json!({"keys_enabled": false}));

    assert!(!owner.get("/admin/keys/new").text.contains(&keyless));
}

fn a_flaw_is_named_by_its_fields_label(db: &Database) {
    let (shop, owner, _) = open(db);

    let page = owner.submit(
        "/admin/keys/new",
        &[("item_id", &shop.item), ("count", "0")],
    );

    assert_has(&page.text, "How many: must be from 1");
}

fn the_oldest_of_over_a_thousand_items_can_be_chosen(db: &Database) {
    let (shop, owner, _) = open(db);
    let project = shop.project.parse().unwrap();
    let actor = domain::access::Actor::operator("tests");
    for _ in 0..1000 {
        let created =
            domain::catalog::create_item(shop.server.context(), actor.clone(), project, |item| {
                item.name = "Newer".into();
                Ok(())
            });
        created.wait().unwrap().unwrap();
    }

    assert_has(&owner.get("/admin/keys/new").text, &shop.item);
}

fn a_link_cannot_fill_in_a_new_address(db: &Database) {
    let (shop, owner, _) = open(db);

    let page = owner.get(&format!(
        "/admin{}?email=eve@example.com",
        shop.key().path("")
    ));

    assert!(!page.text.contains("eve@"));
}

fn reloading_issued_keys_shows_them_again_with_their_download(db: &Database) {
    let (shop, owner, _) = open(db);
    let send = form_on(&owner, "/admin/keys/new", "/admin/keys/new");
    send(&[("item_id", &shop.item), ("count", "2")]);

    let reloaded = send(&[("item_id", &shop.item), ("count", "2")]);

    let keys = shop.admin.all("/keys");
    assert_eq!(keys.len(), 2);
    assert_has(&reloaded.text, &text(&keys[0]["key"]));
    assert_has(&reloaded.text, "export.csv?batch=");
}
