//! An admin of one project learns little of the others.

use crate::support::*;

on_both_databases!(
    a_short_password_tells_nothing_of_other_users,
    trying_addresses_as_new_users_is_throttled,
    a_dry_run_tells_nothing_of_other_projects_keys,
    a_flawed_file_tells_nothing_of_other_projects_keys,
    an_import_names_no_row_of_another_projects_key,
    an_admin_of_all_projects_is_told_the_row,
    imports_that_meet_other_projects_keys_are_throttled,
);

const FOREIGN: &str = "FOREIGN-KEY-0002";

/// A shop with [`FOREIGN`] in another project, and an admin who is confined to the first.
fn confined_admin(db: &Database) -> (TimedShop, Api) {
    let (shop, _) = Shop::timed(db);
    let foreign_item = shop.add_item(json!({"project_id": shop.add_project(json!({}))}));
    shop.issue(json!({"item_id": foreign_item, "key": FOREIGN}));
    let admin = shop.admin_as("admin", Some(&shop.project));
    (shop, admin)
}

fn import(shop: &TimedShop, admin: &Api, query: &str, file: &str) -> (u16, String) {
    let reply = admin.send("POST", &format!("/items/{}/import{query}", shop.item), file);
    (reply.status, reply.text)
}

fn a_short_password_tells_nothing_of_other_users(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user("taken@example.com", "admin", None);
    let confined = shop.user("confined@example.com", "admin", Some(&shop.project));
    let add = |email: &str| {
        let project = ("project_id", shop.project.as_str());
        let fields = [
            ("email", email),
            ("password", "short"),
            ("role", "viewer"),
            project,
        ];
        let page = confined.submit("/admin/team/users/new", &fields);
        page.text
            .replace(email, "")
            .replace(&page.hidden("once"), "")
    };

    assert_eq!(add("taken@example.com"), add("unused@example.com"));
}

fn trying_addresses_as_new_users_is_throttled(db: &Database) {
    let (shop, _) = Shop::timed(db);
    shop.user("taken@example.com", "admin", None);
    let confined = shop.user("confined@example.com", "admin", Some(&shop.project));
    let add = |email: &str| {
        let project = ("project_id", shop.project.as_str());
        let fields = [
            ("email", email),
            ("password", PASSWORD),
            ("role", "viewer"),
            project,
        ];
        confined.submit("/admin/team/users/new", &fields).status
    };

    for number in 0..50 {
        assert_eq!(add(&format!("{number}@example.com")), 303);
    }

    assert_eq!(
        [add("taken@example.com"), add("unused@example.com")],
        [409, 409]
    );
}

fn a_dry_run_tells_nothing_of_other_projects_keys(db: &Database) {
    let (shop, admin) = confined_admin(db);
    let try_guess = |guess| import(&shop, &admin, "?dry_run=true", &format!("key\n{guess}\n"));

    assert_eq!(try_guess(FOREIGN), try_guess("FOREIGN-KEY-0003"));
}

fn a_flawed_file_tells_nothing_of_other_projects_keys(db: &Database) {
    let (shop, admin) = confined_admin(db);
    let filler: String = (0..2000)
        .map(|number| format!("FILLER-KEY-{number:04},1\n"))
        .collect();
    let try_guess = |guess| {
        let file = format!("key,max_activations\n{guess},1\n{filler}LAST-KEY-0001,many\n");
        import(&shop, &admin, "", &file)
    };

    assert_eq!(try_guess(FOREIGN), try_guess("FOREIGN-KEY-0003"));
}

fn an_import_names_no_row_of_another_projects_key(db: &Database) {
    let (shop, admin) = confined_admin(db);

    let first = import(
        &shop,
        &admin,
        "",
        &format!("key\n{FOREIGN}\nFOREIGN-KEY-0003\n"),
    );
    let second = import(
        &shop,
        &admin,
        "",
        &format!("key\nFOREIGN-KEY-0003\n{FOREIGN}\n"),
    );

    assert_eq!(first.0, 422);
    assert_eq!(first, second);
    assert_eq!(db.count("licenses"), 1);
}

fn an_admin_of_all_projects_is_told_the_row(db: &Database) {
    let (shop, _) = confined_admin(db);

    let (status, reply) = import(
        &shop,
        &shop.admin,
        "?dry_run=true",
        &format!("key\n{FOREIGN}\n"),
    );

    assert_eq!(status, 422);
    assert!(reply.contains("row 2"), "{reply}");
}

fn imports_that_meet_other_projects_keys_are_throttled(db: &Database) {
    let (shop, admin) = confined_admin(db);
    for _ in 0..5 {
        import(&shop, &admin, "", &format!("key\n{FOREIGN}\n"));
    }

    let hit = import(&shop, &admin, "", &format!("key\n{FOREIGN}\n"));
    let miss = import(&shop, &admin, "", "key\nFOREIGN-KEY-0003\n");

    assert_eq!(hit.0, 409);
    assert_eq!(hit, miss);
}
