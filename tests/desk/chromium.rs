//! A seller's everyday jobs, in a browser.

use crate::support::*;

struct Desk {
    browser: Browser,
    shop: TimedShop,
    mailbox: Mailbox,
    /// Sold to Ada, under a mistyped address.
    key: Key,
    db: Database,
}

impl Desk {
    /// Starts on the key's page.
    fn open() -> Self {
        let db = Database::sqlite();
        let mailbox = Mailbox::start(0);
        let (shop, _) = Shop::timed_with(&db, &mailbox.flags());

        let order = json!({
            "email": "nobody@exmaple.com", "name": "Ada Lovelace", "amount_cents": 4900, "currency": "usd",
            "paid_through": "2041-01-01T00:00:00Z",
        });
        let key = Key::of(&shop.sell("1001", order).json["keys"][0]);
        eventually("the mail has failed", || {
            db.count("key_mails WHERE state = 'failed'") == 1
        });

        let browser = Browser::as_owner_of(&shop, &format!("/admin{}", key.path("")));
        Self {
            browser,
            shop,
            mailbox,
            key,
            db,
        }
    }

    fn go_to(&self, path: &str) {
        self.browser.open(&format!("{}{path}", self.shop.root.base));
    }

    #[track_caller]
    fn assert_shows(&self, parts: &[&str]) {
        let text = self.browser.text();
        for part in parts {
            assert_has(&text, part);
        }
        assert_eq!(self.browser.errors(), [""; 0]);
    }
}

#[test]
fn a_keys_page_answers_a_support_request() {
    let desk = Desk::open();
    let other = desk.shop.issue(json!({"email": "nobody@exmaple.com"}));

    desk.go_to("/admin/team");
    desk.browser.fill("Search keys", "ada l");
    desk.browser.press("Search");
    desk.browser
        .click(&format!("//a[@href='/admin{}']", desk.key.path("")));

    eventually("the page is there", || {
        desk.browser.text().contains("Key for")
    });
    desk.assert_shows(&[
        "Ada Lovelace",
        "49.00 USD",
        "1001",
        "no such user",
        &other.text,
    ]);
}

#[test]
fn an_address_is_mended_everywhere_and_its_keys_are_sent() {
    let desk = Desk::open();
    let other = desk.shop.issue(json!({"email": "nobody@exmaple.com"}));

    desk.browser.unfold("Change the address");
    desk.browser.fill("New address", "ada@example.com");
    desk.browser.press("Change it");

    let letter = desk.mailbox.wait_for(1).remove(0);
    assert_eq!(letter.recipients, ["ada@example.com"]);
    assert_has(&letter.text(), &other.text);
    assert_eq!(
        desk.shop.admin.all("/purchases")[0]["email"],
        "ada@example.com"
    );
}

#[test]
fn a_key_is_sent_again_and_its_replacement_too() {
    let desk = Desk::open();
    desk.shop
        .admin
        .patch(&desk.key.path(""), json!({"email": "ada@example.com"}))
        .expect(200);

    desk.browser.press("Send the key");
    desk.assert_shows(&["on its way"]);
    desk.mailbox.wait_for(1);

    desk.browser.unfold("Replace");
    desk.browser.press("Replace the key");
    assert_has(
        &desk.mailbox.wait_for(2)[1].text(),
        &text(&desk.shop.read(&desk.key)["key"]),
    );
}

#[test]
fn a_refund_is_recorded() {
    let desk = Desk::open();

    desk.browser.unfold("Refund");
    desk.browser.press("Record the refund");

    assert_eq!(desk.shop.read(&desk.key)["status"], "revoked");
    desk.browser.press("Sales");
    desk.assert_shows(&["Ada Lovelace", "49.00 USD", "refunded"]);
}

#[test]
fn a_buyer_is_erased() {
    let desk = Desk::open();

    desk.browser.unfold("Erase the buyer");
    desk.browser.press("Erase for good");

    desk.assert_shows(&["1 key and 1 sale"]);
    desk.browser.press("Audit log");
    assert!(!desk.browser.text().contains("Lovelace"));
}

#[test]
fn everyone_is_extended() {
    let desk = Desk::open();
    desk.shop
        .issue(json!({"count": 2100, "expires_at": "2041-01-01T00:00:00Z"}));

    desk.browser.press("Keys");
    desk.browser.press("Change all");
    desk.browser.fill("Days to add", "7");
    desk.browser.press("Count the keys");
    desk.browser.press("Renew 2,101 keys by 7 days");

    eventually("the run has ended", || {
        desk.db.count("bulk_runs WHERE is_done") == 1
    });
    assert_eq!(
        desk.shop.read(&desk.key)["expires_at"],
        "2041-01-08T00:00:00Z"
    );
    desk.go_to("/admin/events");
    desk.assert_shows(&["2,101 keys", "Ada Lovelace bought Synth"]);
}

#[test]
fn a_batch_is_issued_and_is_one_line_in_the_log() {
    let desk = Desk::open();

    desk.go_to("/admin/keys/new");
    desk.browser.fill("How many", "500");
    desk.browser.fill("Batch", "Humble & Co");
    desk.browser.press("Issue");

    let download =
        "return fetch(document.querySelector('a[href*=export]').href).then(reply => reply.text())";
    assert_eq!(text(&desk.browser.run(download)).lines().count(), 501);
    desk.browser.press("Overview");
    desk.assert_shows(&[
        "500 keys for Synth were issued as Humble & Co",
        "Ada Lovelace bought Synth",
    ]);
}

#[test]
fn a_floating_item_is_made_from_two_answers_and_removed_again() {
    let desk = Desk::open();
    desk.go_to("/admin/items/new");
    let shown = "return [...document.querySelectorAll('form[method=post] :is(input, select)')]\
        .filter(field => field.checkVisibility()).map(field => field.name)";
    assert_eq!(
        desk.browser.run(shown),
        json!(["name", "sold", "sold", "sold"])
    );

    desk.browser.fill("Name", "Trial run");
    desk.browser.click("//input[@value='floating']");
    desk.browser.press("Create item");
    desk.assert_shows(&["Seats float"]);

    desk.browser.unfold("Delete");
    desk.browser.press("Delete this item");
    assert_eq!(desk.shop.admin.all("/items").len(), 1);
}

#[test]
fn a_subscription_item_has_its_period() {
    let desk = Desk::open();
    desk.go_to("/admin/items/new");

    desk.browser.fill("Name", "Yearly");
    desk.browser.click("//input[@value='subscription']");
    desk.browser.click("//option[.='Year']");
    desk.browser.press("Create item");

    desk.assert_shows(&["Valid for 365 days, plus 3 days of grace"]);
}

#[test]
fn a_double_click_without_script_renews_once() {
    let desk = Desk::open();
    desk.browser.unfold("Renew");
    desk.browser.fill("By this many days", "1");

    let send_twice = "const form = days.form, body = new URLSearchParams(new FormData(form));
        const send = () => fetch(form.action, {method: 'POST', body}).then(reply => reply.status);
        return Promise.all([send(), send()])";
    assert_eq!(desk.browser.run(send_twice), json!([200, 200]));

    assert_eq!(
        desk.shop.read(&desk.key)["expires_at"],
        "2041-01-02T00:00:00Z"
    );
}

#[test]
fn an_edit_is_saved_after_signing_in_again() {
    let desk = Desk::open();
    desk.browser.press("Edit");
    desk.browser.fill("Buyer's name", "Ada King");
    desk.db.execute("DELETE FROM logins");

    desk.browser.press("Save");
    desk.browser.fill("E-mail address", "owner@example.com");
    desk.browser.fill("Password", PASSWORD);
    desk.browser.press("Sign in");
    desk.browser.press("Send it now");

    desk.assert_shows(&["Saved.", "Ada King"]);
}

#[test]
fn a_logo_and_a_colour_reach_the_buyers_page() {
    let desk = Desk::open();
    desk.go_to(&format!("/admin/projects/{}/brand", desk.shop.project));
    desk.browser.fill("Colour", "#ffcc00");
    desk.browser.press("Save");

    let logo = desk.db.file("logo.png");
    std::fs::write(&logo, include_bytes!("../../docs/dashboard.png")).unwrap();
    desk.browser.choose_file(&logo);
    desk.browser.press("Upload");
    desk.browser.press("See the buyers' page");

    let look = "const style = getComputedStyle(document.querySelector('button'));
        return [document.images[0].naturalWidth > 0, style.backgroundColor, style.color]";
    assert_eq!(
        desk.browser.run(look),
        json!([true, "rgb(255, 204, 0)", "rgb(0, 0, 0)"])
    );
}

#[test]
fn times_are_in_the_readers_zone() {
    let desk = Desk::open();

    desk.browser
        .emulate("setTimezoneOverride", json!({"timezoneId": "Asia/Tokyo"}));
    desk.go_to("/admin/events");

    desk.assert_shows(&["1 Jan 2040, 09:00"]);
}

#[test]
fn the_checklist_is_there_until_the_first_real_sale() {
    let db = Database::sqlite();
    let (shop, _) = Shop::timed(&db);
    shop.validate(&shop.key(), "a");
    let browser = Browser::as_owner_of(&shop, "/admin");
    assert_has(&browser.text(), "2 of 5");

    shop.sell("1", json!({}));
    browser.press("Overview");

    assert!(!browser.text().contains("of 5"));
}

/// What axe-core finds that is serious or worse, and whether the page scrolls sideways.
fn flaws(browser: &Browser, axe: &str) -> Value {
    browser.run(&format!(
        "{axe};
        for (const details of document.querySelectorAll('details')) details.open = true;
        const wide = document.documentElement.scrollWidth > innerWidth ? ['too wide'] : [];
        return axe.run({{iframes: false, resultTypes: ['violations']}}).then(found => found.violations
            .filter(it => ['serious', 'critical'].includes(it.impact))
            .map(it => it.id + ' ' + it.nodes[0].html + it.nodes[0].failureSummary).concat(wide))"
    ))
}

#[test]
fn axe_from_nodejs_finds_nothing_serious_on_any_page() {
    let axe = xtask::toolchains::examples().join("node_modules/axe-core/axe.min.js");
    let axe = std::fs::read_to_string(axe).unwrap();
    let desk = Desk::open();
    let shop = &desk.shop;
    shop.admin
        .patch(
            &format!("/projects/{}", shop.project),
            super::brand::brand(),
        )
        .expect(200);
    shop.validate(&desk.key, "a");
    shop.send_stripe_event(&stripe::checkout("a", &shop.item, json!({})));
    shop.send_stripe_event(&stripe::checkout("b", "no such item", json!({})));

    let release = shop.publish(
        json!({"version": "1.2.0", "notes": "New"}),
        &["Synth Setup 1.2.0.exe"],
    );

    let project = format!("/admin/projects/{}", shop.project);
    let item = format!("/admin/items/{}", shop.item);
    let key = format!("/admin{}", desk.key.path(""));
    let paths = [
        "/admin",
        "/admin/keys",
        "/admin/keys/new",
        "/admin/keys/bulk",
        &key,
        &format!("{key}/edit"),
        "/admin/sales",
        "/admin/unmatched",
        "/admin/buyers/erase",
        "/admin/items",
        "/admin/items/new",
        &item,
        &format!("{item}/import"),
        &format!("{item}/releases"),
        &format!("/admin/releases/{release}"),
        "/admin/projects",
        &project,
        &format!("{project}/brand"),
        &format!("{project}/webhooks"),
        "/admin/events",
        "/admin/team",
        "/admin/team/second-factor",
        "/admin/sign-in",
        "/portal",
        &format!(
            "/claim/{}?checkout={}",
            shop.project,
            stripe::checkout_id("a")
        ),
    ];

    let mut found = Vec::new();
    for (width, scheme) in [(1280, "light"), (375, "dark")] {
        desk.browser.set_width(width);
        desk.browser.emulate(
            "setEmulatedMedia",
            json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]}),
        );

        for path in paths {
            desk.go_to(path);
            found.push((path, scheme, flaws(&desk.browser, &axe)));
        }

        desk.go_to("/portal");
        desk.browser.fill("License key", &desk.key.text);
        desk.browser.press("Show my license");
        found.push(("a buyer's license", scheme, flaws(&desk.browser, &axe)));
    }

    found.retain(|(_, _, flaws)| *flaws != json!([]));
    assert!(found.is_empty(), "{found:#?}");
}
