//! The main flows, in a real browser over plain HTTP.

use std::process::Command;

use crate::support::*;

const HOSTILE: &str = "<img src=x onerror=\"document.title='run'\">";

#[test]
fn first_run_leads_to_a_curl_line_that_works_until_the_key_is_revoked() {
    let db = Database::sqlite();
    let mut server = Process::start(&db, &[]);
    let browser = Browser::start();
    let link = server.printed("/admin/setup");

    browser.open(&link);
    browser.fill("E-mail address", "owner@example.com");
    browser.fill("Password", "short");
    browser.press("Create account");

    assert_eq!(
        browser.run("return [email.value, password.ariaInvalid]"),
        json!(["owner@example.com", "true"])
    );

    browser.fill("Password", PASSWORD);
    browser.press("Create account");

    for (name, button) in [("Studio", "Create project"), ("Synth", "Create item")] {
        assert!(browser.text().contains("of 3"));

        browser.fill("Name", name);
        browser.press(button);
    }

    browser.press("Issue");

    let curl = browser
        .text()
        .lines()
        .find(|line| line.starts_with("curl"))
        .unwrap()
        .to_owned();
    let curl = curl.replacen("curl", "curl --noproxy '*' --connect-to ::127.0.0.1:", 1);
    let activate = || {
        xtask::programs::output(Command::new("sh").args(["-c", &curl]))
            .unwrap()
            .parse::<Value>()
            .unwrap()
    };

    assert_eq!(activate()["valid"], true);

    browser.click("//button[.='Copy']");
    eventually("the key is copied", || browser.text().contains("Copied"));

    browser.click("//summary[.='Revoke']");
    assert!(browser.text().contains("This is final"));

    browser.press("Revoke for good");
    assert!(browser.text().contains("my-machine"));
    assert!(browser.text().contains("key.revoked"));
    assert_eq!(activate()["error"], "key_revoked");

    browser.open(&link);
    assert!(browser.text().contains("has been used"));
    assert_eq!(browser.errors(), [""; 0]);
}

#[test]
fn a_buyer_frees_a_seat_and_strangers_text_stays_text() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    let browser = Browser::start();
    let item =
        shop.add_item(json!({"name": HOSTILE, "license_text": HOSTILE, "entitlements": [HOSTILE]}));
    let key = shop.issue(
        json!({"item_id": item, "max_activations": 1, "name": HOSTILE, "metadata": {"a": HOSTILE}}),
    );
    shop.public.post(
        "/keys/validate",
        json!({"key": key.text, "machine_id": "w".repeat(500), "label": HOSTILE}),
    );

    let assert_sound = |shows_hostile_text: bool| {
        let page = "return [document.querySelectorAll('img[src=x]').length, document.documentElement.scrollWidth <= 375, \
            [...document.querySelectorAll('input:not([type=hidden]), select, textarea')].every(field => field.labels.length)]";
        assert_eq!(
            browser.run(page),
            json!([0, true, true]),
            "{}",
            browser.run("return location.href")
        );

        if shows_hostile_text {
            assert!(browser.text().contains(HOSTILE));
        }
    };

    browser.narrow_to_a_phone();

    browser.sign_in_as_owner(&shop, "/admin");

    let item = format!("/items/{item}");
    let project = format!("/projects/{}", shop.project);
    let with_text = ["", "/keys", &key.path(""), "/items", &item, "/events"]
        .map(|path| (path.to_owned(), true));
    let without = [
        key.path("/edit"),
        item + "/edit",
        project,
        "/team".into(),
        "/keys/new".into(),
    ]
    .map(|path| (path, false));

    for (path, shows_hostile_text) in with_text.into_iter().chain(without) {
        browser.open(&format!("{}/admin{path}", shop.root.base));
        assert_sound(shows_hostile_text);
    }

    browser.open(&format!("{}/portal", shop.root.base));
    browser.fill("License key", &key.text.to_lowercase());
    browser.press("Show my license");

    assert_sound(true);
    assert_eq!(
        shop.validate(&key, "new").decision(),
        "activation_limit_reached"
    );

    browser.press("Free seat");
    assert_eq!(shop.validate(&key, "new").decision(), "ok");
    assert_eq!(
        browser.run("return location.pathname + location.search"),
        "/portal/free"
    );
    assert_eq!(browser.errors(), [""; 0]);
}

#[test]
fn the_api_reference_sends_requests_and_loads_nothing_from_outside() {
    let db = Database::sqlite();
    let server = Process::start(&db, &[]);
    let browser = Browser::start();

    browser.open(&format!("{}/docs", server.url));
    for part in [
        "//*[@data-path='/api/v1/keys/validate']",
        "//button[contains(., 'Try it out')]",
        "//button[.='Execute']",
    ] {
        browser.click(part);
    }

    eventually("the answer shows", || {
        browser.text().contains("invalid_key")
    });
    assert_eq!(browser.run("return performance.getEntriesByType('resource').every(it => it.name.startsWith(origin))"), true);
    assert_eq!(browser.errors(), [""; 0]);
}

#[test]
fn a_file_is_previewed_and_then_imported_without_being_chosen_again() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    let browser = Browser::start();
    browser.sign_in_as_owner(&shop, "/admin");
    std::fs::write(
        db.file("keys.csv"),
        format!("key;name;expires\nOLD-1;{HOSTILE};03/04/2040\n"),
    )
    .unwrap();

    browser.open(&format!(
        "{}/admin/items/{}/import",
        shop.root.base, shop.item
    ));
    browser.choose_file(&db.file("keys.csv"));

    for (clicks, shown, stored) in [
        (&["Preview"][..], "cannot be told apart", 0),
        (&["Day first", "Preview"], "3 Apr 2040", 0),
        (&["Import"], "1 key imported", 1),
    ] {
        for text in clicks {
            browser.click(&format!("//form//*[.='{text}']"));
        }

        eventually(shown, || browser.text().contains(shown));
        assert_eq!(db.count("licenses"), stored);
    }

    assert!(browser.text().contains(HOSTILE));
    assert!(browser.errors().is_empty());
}

#[test]
fn a_seller_says_in_the_preview_what_a_column_and_a_state_are() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    let browser = Browser::start();
    browser.sign_in_as_owner(&shop, "/admin");
    let file = format!("key;Zustand;Notes\nAAAA-1111;gesperrt;{HOSTILE}\nBBBB-2222;active;\n");
    std::fs::write(db.file("keys.csv"), file).unwrap();

    browser.open(&format!(
        "{}/admin/items/{}/import",
        shop.root.base, shop.item
    ));
    browser.choose_file(&db.file("keys.csv"));

    for (choice, button, shown) in [
        (None, "Import", "may be in “Zustand”"),
        (
            Some(("Read Zustand as", "Status")),
            "Preview again",
            "what “gesperrt” means",
        ),
        (
            Some(("Meaning of gesperrt", "suspended")),
            "Preview again",
            "1 active, 1 suspended, 0 expired, 0 revoked",
        ),
    ] {
        if let Some((label, option)) = choice {
            browser.click(&format!(
                "//select[@aria-label='{label}']/option[.='{option}']"
            ));
        }
        browser.click(&format!("//button[.='{button}']"));

        eventually(shown, || browser.text().contains(shown));
        assert!(browser.text().contains(HOSTILE));
        assert_eq!(db.count("licenses"), 0);
    }

    browser.click("//button[.='Import']");
    eventually("it is done", || browser.text().contains("2 keys imported"));
    assert_eq!(db.count("licenses WHERE suspended_at IS NOT NULL"), 1);
}

#[test]
fn a_user_enrols_a_second_factor_and_signs_in_with_it() {
    let db = Database::sqlite();
    let (shop, clock) = Shop::timed(&db);
    let browser = Browser::start();
    let now = || shop.server.context().now();
    browser.sign_in_as_owner(&shop, "/admin");

    browser.press("Team");
    browser.press("Your second factor");
    assert_eq!(
        browser.run("return document.querySelector('main img').naturalWidth >= 200"),
        true
    );

    let seed = text(&browser.run("return document.querySelector('main code').textContent"));
    let app = Authenticator { seed };
    browser.fill("Code", &app.code_at(now()));
    browser.fill("Your password", PASSWORD);
    browser.press("Turn on");

    assert!(browser.text().contains("Recovery codes"));

    browser.press("Sign out");
    clock.pass_seconds(30);
    browser.fill("E-mail address", "owner@example.com");
    browser.fill("Password", PASSWORD);
    browser.press("Sign in");
    browser.fill("Code", &app.code_at(now()));
    browser.press("Sign in");

    assert_eq!(browser.run("return location.pathname"), "/admin");
    assert_eq!(browser.errors(), [""; 0]);
}

#[test]
fn a_script_that_is_put_into_a_page_does_not_run_and_the_console_says_so() {
    let db = Database::sqlite();
    let server = Process::start(&db, &[]);
    let browser = Browser::start();
    browser.open(&format!("{}/admin/sign-in", server.url));

    let title = browser.run(
        "const script = document.createElement('script');
         script.textContent = 'document.title = \"run\"';
         document.body.append(script);
         return document.title",
    );

    assert_ne!(title, "run");
    eventually("the console complains", || {
        let errors = browser.errors().concat();
        errors.contains("Content Security Policy")
    });
}
