//! Who may see each page and send each form. One that is missing here fails the suite.

use std::collections::BTreeSet;

use crate::support::*;

on_both_databases!(each_page_admits_its_roles_and_no_other_project);

/// The route, the least role for it, the status for an admin of another project, and a good form.
#[rustfmt::skip]
const CASES: &[(&str, &str, u16, &str)] = &[
    ("GET /admin", "viewer", 200, ""),
    ("GET /admin/events", "viewer", 200, ""),
    ("GET /admin/events", "viewer", 404, "key_id={keys}"),
    ("GET /admin/projects", "viewer", 200, ""),
    ("GET /admin/projects/new", "admin", 403, ""),
    ("POST /admin/projects/new", "admin", 403, "name=New"),
    ("GET /admin/projects/{id}", "viewer", 404, ""),
    ("POST /admin/projects/{id}", "admin", 404, "name=New&verification_enabled=on"),
    ("POST /admin/projects/{id}/stripe", "admin", 404, "stripe_webhook_secret=whsec_new"),
    ("POST /admin/projects/{id}/shops/{shop}", "admin", 404, "paddle_webhook_secret=new"),
    ("POST /admin/projects/{id}/shops/{shop}/off", "admin", 404, ""),
    ("POST /admin/projects/{id}/signing-keys", "admin", 404, ""),
    ("POST /admin/projects/{id}/signing-keys/{kid}/activate", "admin", 404, ""),
    ("POST /admin/projects/{id}/signing-keys/{kid}/withdraw", "admin", 404, ""),
    ("GET /admin/projects/{id}/webhooks", "admin", 404, ""),
    ("POST /admin/projects/{id}/webhooks", "admin", 404, "url={receiver}&key.rotated=on"),
    ("GET /admin/webhooks/{id}", "viewer", 404, ""),
    ("POST /admin/webhooks/{id}", "admin", 404, ""),
    ("POST /admin/webhooks/{id}/delete", "admin", 404, ""),
    ("POST /admin/webhooks/{id}/deliveries/{delivery_id}/replay", "admin", 404, ""),
    ("GET /admin/items", "viewer", 200, ""),
    ("GET /admin/items/new", "admin", 200, ""),
    ("POST /admin/items/new", "admin", 404, "project_id={projects}&name=New"),
    ("GET /admin/items/{id}", "viewer", 404, ""),
    ("GET /admin/items/{id}/edit", "admin", 404, ""),
    ("POST /admin/items/{id}/edit", "admin", 404, "name=New&keys_enabled=on"),
    ("GET /admin/items/{id}/import", "admin", 404, ""),
    ("POST /admin/items/{id}/import", "admin", 404, UPLOAD),
    ("GET /admin/items/{id}/export.csv", "admin", 404, ""),
    ("GET /admin/keys", "viewer", 200, ""),
    ("GET /admin/keys", "viewer", 404, "item_id={items}"),
    ("GET /admin/keys/new", "support", 200, ""),
    ("POST /admin/keys/new", "support", 404, "item_id={items}"),
    ("GET /admin/keys/{id}", "viewer", 404, ""),
    ("GET /admin/keys/{id}/edit", "support", 404, ""),
    ("POST /admin/keys/{id}/edit", "support", 404, "name=Ada"),
    ("POST /admin/keys/{id}/revoke", "support", 404, ""),
    ("POST /admin/keys/{id}/suspend", "support", 404, ""),
    ("POST /admin/keys/{id}/resume", "support", 404, ""),
    ("POST /admin/keys/{id}/renew", "support", 404, "days=1"),
    ("POST /admin/keys/{id}/rotate", "support", 404, ""),
    ("POST /admin/keys/{id}/move", "support", 404, "item_id={items}"),
    ("POST /admin/keys/{id}/offline-token", "support", 404, "machine_fingerprint=a"),
    ("POST /admin/keys/{id}/activations/{activation_id}/free", "support", 404, ""),
    ("GET /admin/unmatched", "viewer", 200, ""),
    ("GET /admin/unmatched/{id}", "viewer", 404, ""),
    ("POST /admin/unmatched/{id}", "support", 404, "item_id={items}"),
    ("POST /admin/unmatched/{id}/dismiss", "support", 404, ""),
    ("POST /admin/webhooks/{id}/rotate", "admin", 404, ""),
    ("GET /admin/projects/{id}/brand", "admin", 404, ""),
    ("POST /admin/projects/{id}/brand", "admin", 404, "seller_name=Studio"),
    ("POST /admin/projects/{id}/logo", "admin", 404, UPLOAD),
    ("POST /admin/projects/{id}/logo/remove", "admin", 404, ""),
    ("GET /admin/projects/{id}/mail/preview", "admin", 404, ""),
    ("POST /admin/projects/{id}/mail/test", "admin", 404, "to=ada@example.com"),
    ("GET /admin/keys/export.csv", "admin", 404, "item_id={items}"),
    ("GET /admin/keys/bulk", "support", 200, ""),
    ("POST /admin/keys/bulk", "support", 404, "item_id={items}&action=resume&run=a"),
    ("POST /admin/keys/{id}/mail", "support", 404, ""),
    ("POST /admin/keys/{id}/address", "support", 404, "email=ada@example.com"),
    ("POST /admin/keys/{id}/refund", "support", 404, ""),
    ("GET /admin/sales", "viewer", 200, ""),
    ("GET /admin/buyers/erase", "admin", 200, ""),
    ("POST /admin/buyers/erase", "admin", 404, "project_id={projects}&email=ada@example.com"),
    ("POST /admin/items/{id}/archive", "admin", 404, ""),
    ("POST /admin/items/{id}/delete", "admin", 404, ""),
    ("POST /admin/projects/{id}/delete", "admin", 404, ""),
    ("GET /admin/items/{id}/releases", "viewer", 404, ""),
    ("POST /admin/items/{id}/releases", "admin", 404, "version=9.9.9"),
    ("GET /admin/releases/{id}", "viewer", 404, ""),
    ("POST /admin/releases/{id}", "admin", 404, "version=9.9.8"),
    ("POST /admin/releases/{id}/publish", "admin", 404, "published=on"),
    ("POST /admin/releases/{id}/delete", "admin", 404, ""),
    ("POST /admin/releases/{id}/files", "admin", 404, UPLOAD),
    ("POST /admin/releases/{id}/files/remove", "admin", 404, "name={name}"),
    ("GET /admin/team", "viewer", 200, ""),
    ("GET /admin/team/password", "viewer", 200, ""),
    ("GET /admin/team/second-factor", "viewer", 200, ""),
    ("GET /admin/team/users/new", "admin", 200, ""),
    ("POST /admin/team/users/new", "admin", 403, "email=new@example.com&password=long+enough&role=viewer"),
    ("GET /admin/team/user", "admin", 404, "email=new@example.com"),
    ("POST /admin/team/user", "admin", 404, "email=new@example.com&password=long+enough"),
    ("POST /admin/team/user/role", "admin", 404, "email=new@example.com&role=support"),
    ("POST /admin/team/user/second-factor/off", "admin", 404, "email=new@example.com"),
    ("POST /admin/team/user/remove", "admin", 404, "email=new@example.com"),
    ("GET /admin/team/tokens/new", "admin", 200, ""),
    ("POST /admin/team/tokens/new", "admin", 404, "name=New&role=viewer&project_id={projects}"),
    ("POST /admin/team/tokens/{id}/delete", "admin", 404, ""),
];

/// It passes for a file of keys, and for a logo.
const UPLOAD: &str = "--B\r\nContent-Disposition: form-data; name=\"file\"; filename=\"upload\"\r\n\r\nRIFF0000WEBP-1\r\n--B--\r\n";

/// Anyone may do these to their own login. They are tested in `logins` and `second_factor`.
const OWN_LOGIN: [&str; 5] = [
    "POST /admin/sign-out",
    "POST /admin/team/password",
    "POST /admin/team/second-factor",
    "POST /admin/team/second-factor/codes",
    "POST /admin/team/second-factor/off",
];

fn asks_to_sign_in(reply: &Reply) -> bool {
    let target = reply.header("location").unwrap_or_default();
    target.split('?').next() == Some("/admin/sign-in")
}

fn each_page_admits_its_roles_and_no_other_project(db: &Database) {
    let mailbox = Mailbox::start(0);
    let flags = format!(
        "--webhook-allow 127.0.0.1 --files-dir {} {}",
        db.file("files").display(),
        mailbox.flags()
    );
    let shop = Shop::in_process(db, app::Keystile::new(), &flags);
    let receiver = Receiver::start(|_| 200);
    let roles = ["viewer", "support", "admin"]
        .map(|role| (role, shop.user(&format!("{role}@example.com"), role, None)));
    let other_project = shop.add_project(json!({}));
    shop.add_item(json!({"project_id": other_project}));
    let outsider = shop.user("outsider@example.com", "admin", Some(&other_project));

    for &(route, least_role, for_outsider, form) in CASES {
        let mut things = Things::new(&shop, &receiver);
        if matches!(
            route,
            "POST /admin/items/{id}/delete" | "POST /admin/projects/{id}/delete"
        ) {
            things.make_removable(&shop);
        }

        if route.contains("/releases/") {
            things.add_release(&shop);
        }

        let (method, pattern) = route.split_once(' ').unwrap();
        let path = things.path(pattern);
        let form = things.fill(form);

        let content_type = if form == UPLOAD {
            "multipart/form-data; boundary=B"
        } else {
            "application/x-www-form-urlencoded"
        };

        let call = |api: &Api| {
            if method == "GET" {
                api.get(&format!("{path}?{form}"))
            } else {
                api.with_header("Content-Type", content_type)
                    .send(method, &path, &form)
            }
        };

        let events_before = db.count("events");

        let for_stranger = call(&shop.root.with_token(&shop.token));
        assert!(asks_to_sign_in(&for_stranger), "{route}");

        let reply = call(&outsider);
        assert_eq!(reply.status, for_outsider, "{route}");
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

        let allowed = &roles[least].1;
        if method == "POST" {
            for (name, value) in [
                ("Origin", "http://evil.example"),
                ("Origin", "null"),
                ("Sec-Fetch-Site", "same-site"),
            ] {
                assert_eq!(
                    call(&allowed.with_header(name, value)).status,
                    403,
                    "{route} with {name}"
                );
            }
        }

        assert_eq!(
            db.count("events"),
            events_before,
            "{route} changed something while refusing"
        );

        let reply = call(allowed);
        assert!(
            reply.status == 200 || (reply.status == 303 && !asks_to_sign_in(&reply)),
            "{route}: {reply:?}"
        );
        let policy = reply.header("content-security-policy").unwrap();
        let confinement = if route.ends_with("/preview") {
            "sandbox; default-src 'none';"
        } else {
            "script-src 'self';"
        };
        assert_has(policy, confinement);

        if least_role == "viewer" {
            assert!(!reply.text.contains(&things.fill("{key_text}")));
            assert!(!reply.text.contains("whsec_tests"));
        }

        things.remove(&shop);
    }
}

#[test]
fn every_page_behind_a_login_has_a_case() {
    let rows = include_str!("../../crates/http-actix/src/routes.rs")
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>());
    let routed: BTreeSet<_> = rows
        .filter(|row| row.first() == Some(&"Login"))
        .map(|row| format!("{} {}", row[1], row[2].trim_matches('"')))
        .collect();

    assert_eq!(
        routed,
        CASES
            .iter()
            .map(|case| case.0)
            .chain(OWN_LOGIN)
            .map(str::to_owned)
            .collect()
    );
}
