//! Which keys get which releases.

use super::{open, versions};
use crate::support::*;

on_both_databases!(
    a_good_key_gets_everything_and_takes_no_seat,
    no_other_key_gets_anything_on_any_route,
    a_trial_downloads_if_its_item_says_so,
    the_key_may_be_a_password_or_a_parameter,
    a_key_past_its_update_window_gets_the_last_build_that_it_covers,
    a_build_that_is_not_covered_is_refused_by_name_too,
    a_channel_must_be_asked_for_and_gets_newer_stable_releases_too,
    a_download_starts_a_key_that_waits_and_a_look_does_not,
);

const ROUTES: [&str; 8] = [
    "/releases",
    "/downloads/1.0.0/Synth Setup.exe",
    "/downloads/Synth Setup.exe",
    "/electron/latest.yml",
    "/electron/Synth Setup.exe",
    "/tauri/windows/x86_64/0.1.0",
    "/appcast.xml",
    "/simple/synth/",
];

const FILES: [&str; 2] = [
    "Synth Setup.exe?signature=c2ln",
    "synth-1.0.0-py3-none-any.whl",
];

/// The status on each route, with any refusal's code.
fn answers(api: &Api) -> Vec<String> {
    let answer = |route: &str| {
        let reply = api.get(&route.replace(' ', "%20"));
        let code = reply.json["error"].as_str().filter(|_| reply.status == 403);
        format!("{} {}", reply.status, code.unwrap_or_default())
    };
    ROUTES.map(answer).into()
}

fn start_trial(shop: &TimedShop) -> Key {
    shop.admin
        .patch(&format!("/items/{}", shop.item), json!({"trial_days": 3}))
        .expect(200);
    shop.public.post(
        &format!("/items/{}/trial", shop.item),
        json!({"machine_id": "a"}),
    );
    Key::of(&shop.admin.all("/keys")[0])
}

fn a_good_key_gets_everything_and_takes_no_seat(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &FILES);
    let key = shop.issue(json!({"max_activations": 0}));

    assert_eq!(answers(&shop.holder(&key)), ["200 "; 8]);
    assert_eq!(shop.history(&key), ["key.issued"]);
}

fn no_other_key_gets_anything_on_any_route(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &FILES);
    let after = |action| Key::of(&shop.act(&shop.key(), action));
    let unknown = Key {
        id: String::new(),
        text: "AAAA-BBBB-CCCC-DDDD".into(),
    };

    for (key, code) in [
        (unknown, "invalid_key"),
        (after("revoke"), "key_revoked"),
        (after("suspend"), "key_suspended"),
        (
            shop.issue(json!({"expires_at": "2039-01-01"})),
            "key_expired",
        ),
        (start_trial(&shop), "trial_not_available"),
        (
            shop.issue(json!({"item_id": shop.add_item(json!({}))})),
            "item_mismatch",
        ),
    ] {
        assert_eq!(answers(&shop.holder(&key)), vec![format!("403 {code}"); 8]);
    }
    assert_eq!(answers(&shop.item_routes()), ["401 "; 8]);
}

fn a_trial_downloads_if_its_item_says_so(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &FILES);
    let key = start_trial(&shop);

    shop.admin
        .patch(
            &format!("/items/{}", shop.item),
            json!({"trial_downloads": true}),
        )
        .expect(200);

    assert_eq!(answers(&shop.holder(&key)), ["200 "; 8]);
}

fn the_key_may_be_a_password_or_a_parameter(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &["a.zip"]);
    shop.issue(json!({"key": "MY KEY:1&2"}));

    let with_password = shop
        .item_routes()
        .with_header("Authorization", "Basic bGljZW5zZTpNWSBLRVk6MSYy");
    let by_header = with_password.get("/releases").json;
    let by_query = shop.item_routes().get("/releases?key=MY+KEY:1%262").json;

    let [plain, keyed] =
        [by_header, by_query].map(|list| text(&list["data"][0]["files"][0]["url"]));
    assert_eq!(Api::new(plain).get("").status, 401);
    assert_eq!(Api::new(keyed).get("").text, "1.0.0");
}

fn a_key_past_its_update_window_gets_the_last_build_that_it_covers(db: &Database) {
    let (shop, _) = open(db);
    for (version, built) in [
        ("1.10.0", "2039-06-30T23:59:59Z"),
        ("1.9.0", "2039-01-01"),
        ("2.0.0", "2039-07-01"),
    ] {
        shop.publish(
            json!({"version": version, "build_date": built}),
            &[FILES[0], &format!("synth-{version}-py3-none-any.whl")],
        );
    }

    let holder = shop.holder(&shop.issue(json!({"updates_until": "2039-06-30"})));

    assert_eq!(versions(&holder, ""), ["1.10.0", "1.9.0"]);
    for route in ROUTES.iter().filter(|route| !route.contains("/1.0.0/")) {
        let answer = holder.get(&route.replace(' ', "%20")).text;

        assert_has(&answer, "1.10.0");
        assert!(!answer.contains("2.0.0"), "{route}");
    }
}

fn a_build_that_is_not_covered_is_refused_by_name_too(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &FILES);

    let holder = shop.holder(&shop.issue(json!({"updates_until": "2039-06-30"})));

    let refused = "403 updates_expired";
    assert_eq!(
        answers(&holder),
        [
            "200 ", refused, refused, refused, refused, "204 ", "200 ", refused
        ]
    );
}

fn a_channel_must_be_asked_for_and_gets_newer_stable_releases_too(db: &Database) {
    let (shop, _) = open(db);
    let holder = shop.holder(&shop.key());
    shop.publish(json!({"version": "1.0.0"}), &["a.exe"]);
    shop.publish(
        json!({"version": "2.0.0-beta.1", "channel": "beta"}),
        &["a.exe"],
    );

    assert_eq!(versions(&holder, ""), ["1.0.0"]);
    assert_eq!(versions(&holder, "?channel=beta"), ["2.0.0-beta.1"]);
    assert_eq!(
        holder.get("/downloads/a.exe?channel=beta").text,
        "2.0.0-beta.1"
    );
    assert_has(&holder.get("/electron/beta.yml").text, "2.0.0-beta.1");

    shop.publish(json!({"version": "2.0.0"}), &["a.exe"]);
    assert_eq!(
        versions(&holder, "?channel=beta"),
        ["2.0.0", "2.0.0-beta.1"]
    );
}

fn a_download_starts_a_key_that_waits_and_a_look_does_not(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &["a.exe"]);
    let key = shop.issue(json!({"pending_valid_days": 10}));
    let holder = shop.holder(&key);

    holder.get("/electron/latest.yml").expect(200);
    holder.send("HEAD", "/downloads/a.exe", "").expect(200);
    assert_eq!(shop.read(&key)["expires_at"], Value::Null);

    holder.get("/downloads/a.exe").expect(200);
    assert_eq!(shop.read(&key)["expires_at"], "2040-01-11T00:00:00Z");
}

fn limited(db: &Database) -> (Shop, Key) {
    let limit = [
        ("KEYSTILE_RATE_LIMIT_PER_SECOND", "1"),
        ("KEYSTILE_RATE_LIMIT_BURST", "5"),
    ];
    let shop = Shop::with_settings(db, &limit);
    shop.publish(json!({"version": "1.0.0"}), &["a.zip"]);
    let key = shop.key();
    (shop, key)
}

#[test]
fn many_ranges_leave_the_allowance_for_validating() {
    let db = Database::sqlite();
    let (shop, key) = limited(&db);

    for _ in 0..50 {
        shop.holder(&key)
            .with_header("Range", "bytes=0-1")
            .get("/downloads/a.zip")
            .expect(206);
    }

    assert_eq!(
        shop.validate(&key, "a").header("x-ratelimit-remaining"),
        Some("4")
    );
}

#[test]
fn an_address_that_guesses_keys_is_refused_even_the_right_one() {
    let db = Database::sqlite();
    let (shop, key) = limited(&db);
    let guess = || {
        shop.item_routes()
            .with_token("GUESS")
            .get("/releases")
            .status
    };

    // The allowance refills meanwhile, so one try may come too late.
    eventually("the right key is refused", || {
        guess() == 429 && shop.holder(&key).get("/releases").status == 429
    });
}

#[test]
fn no_key_reaches_the_log_even_when_a_file_is_missing() {
    let db = Database::sqlite();
    let shop = Shop::with_settings(&db, &[("KEYSTILE_LOG_LEVEL", "trace")]);
    shop.publish(json!({"version": "1.0.0"}), &["a.zip"]);
    let key = shop.key();
    std::fs::remove_dir_all(db.file("keystile-files")).unwrap();

    shop.item_routes()
        .get(&format!("/downloads/a.zip?key={}", key.text))
        .expect(500);

    assert_has(&shop.server.log(), "(a.zip) cannot be read");
    assert!(!shop.server.log().contains(&key.text));
}
