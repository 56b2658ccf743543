//! The link that makes the first user.

use domain::access;

use crate::support::*;

on_both_empty_databases!(
    a_failed_sign_in_makes_no_link,
    another_credential_is_no_link,
    a_link_stays_closed_when_the_only_user_leaves,
    a_new_link_works_after_the_only_user_has_left,
);

fn invite(shop: &TimedShop) -> String {
    let link = access::invite_owner(shop.server.context()).wait().unwrap();
    link.expect("there is no user").expose().to_owned()
}

fn set_up(shop: &TimedShop, link: &str) -> u16 {
    let fields = [
        ("token", link),
        ("email", "eve@example.com"),
        ("password", PASSWORD),
    ];
    shop.root.submit("/admin/setup", &fields).status
}

fn add_and_remove_a_user(shop: &TimedShop) {
    let user = shop.user("confined@example.com", "admin", Some(&shop.project));
    let removed = user.submit(
        "/admin/team/user/remove",
        &[("email", "confined@example.com")],
    );
    assert_eq!(removed.status, 303);
}

fn on_released_adapter(db: &Database) -> TimedShop {
    Shop::in_process(
        db,
        app::Keystile::new().with_storage(ReleasedAdapter::on(db)),
        "",
    )
}

fn a_failed_sign_in_makes_no_link(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.root.try_sign_in("x@example.com", "a wrong guess");

    assert_eq!(set_up(&shop, "sign-in\0x@example.com"), 403);
    assert_eq!(set_up(&shop, "sign-in from\0x@example.com 127.0.0.1"), 403);
    assert_eq!(db.count("users"), 0);
}

fn another_credential_is_no_link(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let link = invite(&shop);

    assert_eq!(set_up(&shop, &shop.token), 403);
    assert_eq!(shop.admin.with_token(&link).get("/keys").status, 401);
    assert_eq!(db.count("tallies"), 0);
}

fn a_link_stays_closed_when_the_only_user_leaves(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let link = invite(&shop);

    add_and_remove_a_user(&shop);

    assert_eq!(set_up(&shop, &link), 403);
}

fn a_new_link_works_after_the_only_user_has_left(db: &Database) {
    let (shop, _) = Shop::timed(db);
    add_and_remove_a_user(&shop);

    assert_eq!(set_up(&shop, &invite(&shop)), 303);
}

#[test]
fn an_adapter_without_the_port_takes_only_a_real_link() {
    let db = Database::sqlite();
    let shop = on_released_adapter(&db);
    shop.root.try_sign_in("x@example.com", "a wrong guess");

    assert_eq!(set_up(&shop, "sign-in\0x@example.com"), 403);
    assert_eq!(set_up(&shop, &invite(&shop)), 303);
}

#[test]
fn an_adapter_without_the_port_keeps_a_link_closed() {
    let db = Database::sqlite();
    let shop = on_released_adapter(&db);
    let link = invite(&shop);

    add_and_remove_a_user(&shop);

    assert_eq!(set_up(&shop, &link), 403);
}
