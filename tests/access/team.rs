//! What follows from removing or demoting one of a team.

use crate::support::*;

on_both_databases!(
    the_only_owner_can_remove_a_confined_admin,
    an_event_says_who_removed_whom,
    a_user_who_becomes_a_viewer_keeps_only_viewer_tokens,
);

const ADA: &str = "ada@example.com";

fn the_only_owner_can_remove_a_confined_admin(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", Some(&shop.project));

    let reply = shop
        .owner()
        .submit("/admin/team/user/remove", &[("email", ADA)]);

    assert_eq!(reply.status, 303);
    assert!(!ada.is_signed_in());
}

fn an_event_says_who_removed_whom(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user(ADA, "viewer", None);

    shop.owner()
        .submit("/admin/team/user/remove", &[("email", ADA)]);

    let events = shop.admin.all("/events?type=user.deleted");
    assert_eq!(events.len(), 1);
    assert_eq!(events[0]["actor"], "user:owner@example.com");
    assert_eq!(events[0]["data"]["email"], ADA);
}

fn a_user_who_becomes_a_viewer_keeps_only_viewer_tokens(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None);
    for role in ["admin", "support", "viewer"] {
        ada.submit("/admin/team/tokens/new", &[("name", role), ("role", role)]);
    }

    shop.owner().submit(
        "/admin/team/user/role",
        &[("email", ADA), ("role", "viewer")],
    );

    let names: Vec<_> = shop
        .admin
        .all("/tokens")
        .iter()
        .map(|it| text(&it["name"]))
        .collect();
    assert_eq!(names, ["viewer", "tests"]);
}
