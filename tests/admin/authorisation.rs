//! Who may call each admin route. A route that is missing here fails the suite.

use std::collections::BTreeSet;

use crate::support::*;

on_both_databases!(each_route_admits_its_roles_and_no_other_project);

/// What a token that is confined to another project gets.
#[derive(Clone, Copy)]
enum Outsider {
    NotFound,
    Forbidden,
    /// A success that holds nothing of this project.
    OwnShare,
}

use Outsider::*;

/// The route, the least role for it, what an outsider gets, and a good body or query. `{name}`
/// is one of the [`Things`].
#[rustfmt::skip]
const CASES: &[(&str, &str, Outsider, &str)] = &[
    ("POST /projects", "admin", Forbidden, r#"{"name": "New"}"#),
    ("GET /projects", "viewer", OwnShare, ""),
    ("GET /projects/{id}", "viewer", NotFound, ""),
    ("PATCH /projects/{id}", "admin", NotFound, r#"{"name": "Renamed"}"#),
    ("GET /projects/{id}/signing-keys", "viewer", NotFound, ""),
    ("POST /projects/{id}/signing-keys", "admin", NotFound, ""),
    ("POST /projects/{id}/signing-keys/{kid}/activate", "admin", NotFound, ""),
    ("DELETE /projects/{id}/signing-keys/{kid}", "admin", NotFound, ""),
    ("POST /items", "admin", NotFound, r#"{"project_id": "{projects}", "name": "New"}"#),
    ("GET /items", "viewer", OwnShare, ""),
    ("GET /items", "viewer", NotFound, "?project_id={projects}"),
    ("GET /items/{id}", "viewer", NotFound, ""),
    ("PATCH /items/{id}", "admin", NotFound, r#"{"name": "Renamed"}"#),
    ("POST /items/{id}/import", "admin", NotFound, "IMPORTED-1"),
    ("GET /items/{id}/export.csv", "admin", NotFound, ""),
    ("POST /keys", "support", NotFound, r#"{"item_id": "{items}"}"#),
    ("GET /keys", "viewer", OwnShare, ""),
    ("GET /keys", "viewer", OwnShare, "?q={key_text}"),
    ("GET /keys", "viewer", NotFound, "?project_id={projects}"),
    ("GET /keys", "viewer", NotFound, "?item_id={items}"),
    ("GET /keys/{id}", "viewer", NotFound, ""),
    ("PATCH /keys/{id}", "support", NotFound, r#"{"name": "Ada"}"#),
    ("POST /keys/{id}/revoke", "support", NotFound, ""),
    ("POST /keys/{id}/suspend", "support", NotFound, ""),
    ("POST /keys/{id}/resume", "support", NotFound, ""),
    ("POST /keys/{id}/renew", "support", NotFound, r#"{"days": 1}"#),
    ("POST /keys/{id}/rotate", "support", NotFound, ""),
    ("POST /keys/{id}/move", "support", NotFound, r#"{"item_id": "{items}"}"#),
    ("POST /keys/{id}/offline-token", "support", NotFound, r#"{"machine_fingerprint": "a"}"#),
    ("GET /keys/{id}/activations", "viewer", NotFound, ""),
    ("DELETE /keys/{id}/activations/{activation_id}", "support", NotFound, ""),
    ("POST /tokens", "admin", NotFound, r#"{"name": "New", "project_id": "{projects}"}"#),
    ("POST /tokens", "admin", Forbidden, r#"{"name": "New"}"#),
    ("GET /tokens", "viewer", OwnShare, ""),
    ("DELETE /tokens/{id}", "admin", NotFound, ""),
    ("POST /purchases", "support", NotFound, r#"{"item_id": "{items}", "order_id": "1", "email": "a@example.com"}"#),
    ("GET /purchases", "viewer", OwnShare, ""),
    ("GET /purchases", "viewer", NotFound, "?project_id={projects}"),
    ("POST /purchases/refund", "support", NotFound, r#"{"item_id": "{items}", "order_id": "1"}"#),
    ("GET /purchases/unmatched", "viewer", OwnShare, ""),
    ("GET /purchases/unmatched", "viewer", NotFound, "?project_id={projects}"),
    ("POST /purchases/unmatched/{id}/settle", "support", NotFound, r#"{"item_id": "{items}"}"#),
    ("DELETE /purchases/unmatched/{id}", "support", NotFound, ""),
    ("POST /webhooks", "admin", NotFound, r#"{"project_id": "{projects}", "url": "{receiver}"}"#),
    ("GET /webhooks", "viewer", OwnShare, ""),
    ("GET /webhooks", "viewer", NotFound, "?project_id={projects}"),
    ("GET /webhooks/{id}", "viewer", NotFound, ""),
    ("GET /webhooks/{id}/deliveries", "viewer", NotFound, ""),
    ("POST /webhooks/{id}/deliveries/{delivery_id}/replay", "admin", NotFound, ""),
    ("PATCH /webhooks/{id}", "admin", NotFound, r#"{"events": null}"#),
    ("DELETE /webhooks/{id}", "admin", NotFound, ""),
    ("GET /events", "viewer", OwnShare, ""),
    ("GET /events", "viewer", OwnShare, "?type=key.issued"),
    ("GET /events", "viewer", NotFound, "?project_id={projects}"),
    ("GET /events", "viewer", NotFound, "?key_id={keys}"),
    ("POST /webhooks/{id}/rotate", "admin", NotFound, ""),
    ("PUT /projects/{id}/logo", "admin", NotFound, "RIFF0000WEBP"),
    ("DELETE /projects/{id}/logo", "admin", NotFound, ""),
    ("POST /keys/{id}/mail", "support", NotFound, ""),
    ("GET /keys/{id}/mails", "viewer", NotFound, ""),
    ("GET /keys/export.csv", "admin", NotFound, "?item_id={items}"),
    ("GET /keys", "viewer", OwnShare, "?search=things"),
    ("POST /keys/bulk", "support", NotFound, r#"{"filter": {"item_id": "{items}"}, "action": "resume"}"#),
    ("POST /buyers/erase", "admin", NotFound, r#"{"project_id": "{projects}", "email": "things@example.com"}"#),
    ("DELETE /items/{id}", "admin", NotFound, ""),
    ("DELETE /projects/{id}", "admin", NotFound, ""),
    ("POST /items/{id}/releases", "admin", NotFound, r#"{"version": "9.9.9"}"#),
    ("GET /items/{id}/releases", "viewer", NotFound, ""),
    ("GET /releases/{id}", "viewer", NotFound, ""),
    ("PATCH /releases/{id}", "admin", NotFound, r#"{"notes": "New"}"#),
    ("DELETE /releases/{id}", "admin", NotFound, ""),
    ("PUT /releases/{id}/files/{name}", "admin", NotFound, "content"),
    ("DELETE /releases/{id}/files/{name}", "admin", NotFound, ""),
    ("GET /metrics", "viewer", Forbidden, ""),
];

fn each_route_admits_its_roles_and_no_other_project(db: &Database) {
    let mailbox = Mailbox::start(0);
    let flags = format!(
        "--trusted-proxies 127.0.0.1 --webhook-allow 127.0.0.1 --files-dir {} {}",
        db.file("files").display(),
        mailbox.flags()
    );
    let shop = Shop::in_process(db, app::Keystile::new(), &flags);
    let receiver = Receiver::start(|_| 200);
    let roles = ["viewer", "support", "admin"].map(|role| (role, shop.admin_as(role, None)));
    let outsider = shop.admin_as("admin", Some(&shop.add_project(json!({}))));

    for (index, &(route, least_role, outsider_gets, payload)) in CASES.iter().enumerate() {
        let mut things = Things::new(&shop, &receiver);
        if matches!(route, "DELETE /items/{id}" | "DELETE /projects/{id}") {
            things.make_removable(&shop);
        }

        if route.contains("/releases/") {
            things.add_release(&shop);
        }

        let (method, pattern) = route.split_once(' ').unwrap();
        let path = things.path(pattern);
        let payload = things.fill(payload);
        let call = |api: &Api| {
            let mut api = api.with_header("X-Forwarded-For", &format!("192.0.2.{index}"));
            if path == "/metrics" {
                api.base = shop.root.base.clone();
            }
            match method {
                "GET" => api.get(&(path.clone() + &payload)),
                _ => api.send(method, &path, &payload),
            }
        };
        let events_before = db.count("events");

        assert_eq!(call(&Api::new(&shop.admin.base)).status, 401, "{route}");
        assert_eq!(
            call(&shop.admin.with_token("kst_wrong")).status,
            401,
            "{route}"
        );

        let reply = call(&outsider);
        let expected = match outsider_gets {
            NotFound => 404,
            Forbidden => 403,
            OwnShare => 200,
        };
        assert_eq!(reply.status, expected, "{route} {payload}");
        assert!(
            !things.appear_in(&reply.text),
            "{route} leaks {}",
            reply.text
        );

        let least = roles
            .iter()
            .position(|(role, _)| *role == least_role)
            .unwrap();
        for (role, api) in &roles[..least] {
            assert_eq!(call(api).status, 403, "{route} as {role}");
        }

        assert_eq!(
            db.count("events"),
            events_before,
            "{route} changed something while refusing"
        );

        let reply = call(&roles[least].1);
        assert!(
            (200..300).contains(&reply.status),
            "{route} as {least_role}: {reply:?}"
        );
        things.remove(&shop);
    }
}

#[test]
fn every_route_that_takes_a_token_has_a_case() {
    let document: Value = http_actix::openapi_document().parse().unwrap();
    let mut described = BTreeSet::new();

    for (path, item) in document["paths"].as_object().unwrap() {
        for (method, operation) in item.as_object().unwrap() {
            let takes_token = operation["security"][0].get("token").is_some();
            assert!(
                takes_token || !path.contains("/admin/"),
                "{path} has no guard"
            );

            let path = path.trim_start_matches("/api/v1/admin");
            if takes_token {
                described.insert(format!("{} {path}", method.to_uppercase()));
            }
        }
    }

    let tested: BTreeSet<_> = CASES.iter().map(|(route, ..)| route.to_string()).collect();
    assert_eq!(described, tested);
}
