//! Access ends when it is removed, even for a request that has begun.

use crate::support::*;

on_both_databases!(
    a_deleted_token_cannot_finish_making_another,
    a_deleted_token_cannot_finish_an_import,
    a_removed_user_cannot_finish_a_form,
    a_login_that_has_ended_cannot_finish_a_form,
    a_removed_user_is_shown_no_key_by_a_refused_form,
    removing_a_user_lists_and_ends_their_tokens,
    removing_a_user_ends_the_tokens_that_their_tokens_made,
    a_removed_users_tokens_can_be_kept,
    no_token_outlives_a_removal_that_it_raced,
);

const ADA: (&str, &str) = ("email", "ada@example.com");

/// A new admin token: a client that has it, and its path.
fn new_token(shop: &TimedShop) -> (Api, String) {
    let token = shop
        .admin
        .post("/tokens", json!({"name": "doomed"}))
        .expect(201);
    (
        shop.admin.with_token(&text(&token["token"])),
        format!("/tokens/{}", text(&token["id"])),
    )
}

fn owner_and_ada(shop: &TimedShop) -> (Api, Api) {
    (shop.owner(), shop.user(ADA.1, "admin", None))
}

fn a_deleted_token_cannot_finish_making_another(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (doomed, path) = new_token(&shop);

    let request = doomed.begin("POST", "/tokens", r#"{"name": "back door"}"#);
    shop.admin.delete(&path).expect(204);

    assert_eq!(request.finish().0, 401);
    assert_eq!(db.count("api_tokens"), 1);
}

fn a_deleted_token_cannot_finish_an_import(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (doomed, path) = new_token(&shop);

    let request = doomed.begin(
        "POST",
        &format!("/items/{}/import", shop.item),
        "BACK-DOOR-KEY\n",
    );
    shop.admin.delete(&path).expect(204);

    assert_eq!(request.finish().0, 401);
    assert_eq!(db.count("licenses"), 0);
}

fn a_removed_user_cannot_finish_a_form(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);

    let request = ada.begin(
        "POST",
        "/admin/team/tokens/new",
        "name=back+door&role=admin",
    );
    owner.submit("/admin/team/user/remove", &[ADA]);

    let (status, rest) = request.finish();
    assert_eq!(status, 303);
    assert!(rest.contains("location: /admin/sign-in"), "{rest}");
    assert_eq!(db.count("api_tokens"), 1);
}

fn a_login_that_has_ended_cannot_finish_a_form(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);

    let request = ada.begin(
        "POST",
        "/admin/team/tokens/new",
        "name=back+door&role=admin",
    );
    owner.submit("/admin/team/user", &[ADA, ("password", "another password")]);

    assert_eq!(request.finish().0, 303);
    assert_eq!(db.count("api_tokens"), 1);
}

fn a_removed_user_is_shown_no_key_by_a_refused_form(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let key = shop.key();

    let request = ada.begin(
        "POST",
        &format!("/admin{}", key.path("/renew")),
        "days=many",
    );
    owner.submit("/admin/team/user/remove", &[ADA]);

    assert!(!request.finish().1.contains(&key.text));
}

fn removing_a_user_lists_and_ends_their_tokens(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let adas_token = shop.admin.with_token(&ada.make_token("Ada's script"));
    let owners_token = shop.admin.with_token(&owner.make_token("Owner's script"));

    let page = owner.get("/admin/team/user?email=ada@example.com").text;
    assert!(page.contains("Ada's script"));
    assert!(!page.contains("Owner's script"));

    owner.submit("/admin/team/user/remove", &[ADA]);
    assert_eq!(adas_token.get("/keys").status, 401);
    assert_eq!(owners_token.get("/keys").status, 200);
    assert_eq!(shop.admin.all("/events?type=token.deleted").len(), 1);
}

fn removing_a_user_ends_the_tokens_that_their_tokens_made(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let first = shop.admin.with_token(&ada.make_token("first"));
    let second = first.post("/tokens", json!({"name": "second"})).expect(201);

    owner.submit("/admin/team/user/remove", &[ADA]);

    assert_eq!(
        shop.admin
            .with_token(&text(&second["token"]))
            .get("/keys")
            .status,
        401
    );
}

fn a_removed_users_tokens_can_be_kept(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let token = shop.admin.with_token(&ada.make_token("shop"));

    owner.submit("/admin/team/user/remove", &[ADA, ("keep_tokens", "on")]);

    assert!(!ada.is_signed_in());
    assert_eq!(token.get("/keys").status, 200);
}

fn no_token_outlives_a_removal_that_it_raced(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let owner = shop.owner();

    for _ in 0..10 {
        let ada = shop.user(ADA.1, "admin", None);
        at_once(7, |racer| match racer {
            0 => owner.submit("/admin/team/user/remove", &[ADA]),
            _ => ada.submit(
                "/admin/team/tokens/new",
                &[("name", "racer"), ("role", "admin")],
            ),
        });
    }

    assert_eq!(db.count("api_tokens WHERE name = 'racer'"), 0);
}

#[test]
fn an_export_ends_with_its_token() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    let cx = shop.server.context();
    shop.issue(json!({"count": 1001}));
    let token = shop
        .admin
        .post("/tokens", json!({"name": "doomed"}))
        .expect(201);
    let actor = domain::access::authenticate(cx, &text(&token["token"]))
        .wait()
        .unwrap()
        .unwrap();
    let export = domain::transfer::export(cx, actor, shop.item.parse().unwrap());
    let (_, rest) = export.wait().unwrap().unwrap().next_piece().wait().unwrap();

    shop.admin
        .delete(&format!("/tokens/{}", text(&token["id"])))
        .expect(204);

    assert!(rest.unwrap().next_piece().wait().is_err());
}

mod upgrade {
    use super::*;

    on_both_empty_databases!(a_token_from_before_the_upgrade_ends_with_its_maker);

    fn a_token_from_before_the_upgrade_ends_with_its_maker(db: &Database) {
        db.load_release("0.1.0");
        db.execute(
            "UPDATE events SET actor = 'user:owner@example.com' WHERE kind = 'token.created'",
        );
        let (shop, _) = Shop::timed(db);
        let ada = shop.user(ADA.1, "admin", None);
        assert_eq!(db.count("api_tokens"), 2);

        ada.submit("/admin/team/user/remove", &[("email", "owner@example.com")]);

        assert_eq!(db.count("api_tokens"), 1);
        assert_eq!(shop.admin.get("/keys").status, 200);
    }
}
