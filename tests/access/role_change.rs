//! Changing a user's role or scope.

use crate::support::*;

on_both_databases!(
    a_new_role_holds_from_the_next_request,
    a_new_role_holds_for_a_form_that_has_begun,
    the_last_admin_of_all_projects_stays_one,
    a_confined_admin_cannot_widen_their_own_scope,
    only_tokens_that_exceed_the_new_role_end,
    tokens_that_exceed_the_new_role_can_be_kept,
);

const ADA: &str = "ada@example.com";

fn change(admin: &Api, role: &str, more: &[(&str, &str)]) -> u16 {
    let fields = [&[("email", ADA), ("role", role)], more].concat();
    admin.submit("/admin/team/user/role", &fields).status
}

fn owner_and_ada(shop: &TimedShop) -> (Api, Api) {
    (shop.owner(), shop.user(ADA, "admin", None))
}

fn a_new_role_holds_from_the_next_request(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let key = shop.key();

    assert_eq!(change(&owner, "viewer", &[]), 303);

    let page = ada.get("/admin/keys");
    assert_eq!(page.status, 200);
    assert!(!page.text.contains(&key.text));
    assert_eq!(
        shop.admin.all("/events?type=user.updated")[0]["data"]["changed"],
        json!(["role"])
    );
}

fn a_new_role_holds_for_a_form_that_has_begun(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);

    let request = ada.begin(
        "POST",
        "/admin/team/tokens/new",
        "name=back+door&role=admin",
    );
    change(&owner, "support", &[]);

    assert_eq!(request.finish().0, 403);
}

fn the_last_admin_of_all_projects_stays_one(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", None);

    assert_eq!(change(&ada, "support", &[]), 409);
    assert_eq!(change(&ada, "admin", &[("project_id", &shop.project)]), 409);
    assert_eq!(change(&ada, "admin", &[]), 303);
}

fn a_confined_admin_cannot_widen_their_own_scope(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let ada = shop.user(ADA, "admin", Some(&shop.project));

    assert_eq!(change(&ada, "admin", &[]), 403);
    assert_eq!(
        change(
            &ada,
            "admin",
            &[("project_id", &shop.add_project(json!({})))]
        ),
        404
    );
}

fn only_tokens_that_exceed_the_new_role_end(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let project = shop.project.as_str();
    for (name, role, scope) in [
        ("stronger", "admin", project),
        ("wider", "viewer", ""),
        ("equal", "support", project),
        ("weaker", "viewer", project),
    ] {
        let fields = [("name", name), ("role", role), ("project_id", scope)];
        ada.submit("/admin/team/tokens/new", &fields);
    }

    change(&owner, "support", &[("project_id", project)]);

    let names = db.values("SELECT name AS value FROM api_tokens ORDER BY name");
    assert_eq!(names, ["equal", "tests", "weaker"]);
}

fn tokens_that_exceed_the_new_role_can_be_kept(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let (owner, ada) = owner_and_ada(&shop);
    let token = shop.admin.with_token(&ada.make_token("shop"));

    change(&owner, "viewer", &[("keep_stronger_tokens", "on")]);

    assert_eq!(token.get("/keys").status, 200);
}
