//! Releases on the buyer's page and in the dashboard.

use super::{open, versions};
use crate::support::*;

on_both_databases!(
    a_buyer_downloads_by_a_link_that_holds_no_key,
    a_link_is_for_one_file_and_ends_with_time_or_with_its_key,
    a_buyer_is_told_when_a_newer_version_needs_a_renewal,
    a_buyer_whose_key_has_expired_is_told_why_there_are_no_downloads,
    a_form_without_script_uploads_several_files_and_names_one_that_is_refused,
);

fn portal(shop: &TimedShop, key: &Key) -> String {
    shop.root.submit("/portal", &[("key", &key.text)]).text
}

fn links_in(page: &str) -> Vec<String> {
    let starts = page
        .split("href=\"")
        .filter(|it| it.starts_with("/portal/downloads/"));
    starts
        .map(|it| it.split('"').next().unwrap().to_owned())
        .collect()
}

fn a_buyer_downloads_by_a_link_that_holds_no_key(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(
        json!({"version": "1.0.0", "notes": "<b>New"}),
        &[
            "<i>.exe",
            "<i>.exe.blockmap",
            "builder-effective-config.yaml",
        ],
    );
    let key = shop.key();

    let page = portal(&shop, &key);

    let [link] = &links_in(&page)[..] else {
        panic!("{page}")
    };
    assert!(!link.contains(&key.text));
    assert!(!page.contains("<b>New") && !page.contains("<i>"));
    assert_eq!(shop.root.get(link).text, "1.0.0");
    assert_eq!(
        shop.root.with_header("Range", "bytes=2-").get(link).text,
        "0.0"
    );
}

fn a_link_is_for_one_file_and_ends_with_time_or_with_its_key(db: &Database) {
    let (shop, clock) = open(db);
    shop.publish(json!({"version": "1.0.0"}), &["a.exe", "b.exe"]);
    let link_after = |action| {
        let key = shop.key();
        let link = links_in(&portal(&shop, &key)).remove(0);
        shop.act(&key, action);
        link
    };
    let is_refused = |link: &str| shop.root.get(link).status == 403;

    for action in ["revoke", "suspend", "rotate"] {
        assert!(is_refused(&link_after(action)), "{action}");
    }

    let link = link_after("resume");
    assert!(!is_refused(&link));
    assert!(is_refused(&link.replace("a.exe", "b.exe")));
    assert!(is_refused(&link.replace(".220", ".221")));

    clock.pass_seconds(6 * 3600 + 1);
    assert_has(&shop.root.get(&link).text, "This link has ended");
}

fn a_buyer_is_told_when_a_newer_version_needs_a_renewal(db: &Database) {
    let (shop, _) = open(db);
    shop.publish(
        json!({"version": "1.0.0", "build_date": "2039-01-01"}),
        &["a.exe"],
    );
    shop.publish(json!({"version": "2.0.0"}), &["a.exe"]);

    let page = portal(&shop, &shop.issue(json!({"updates_until": "2039-06-30"})));

    assert_has(&page, "Version 2.0.0 is out, and needs a renewal");
    assert_eq!(links_in(&page).len(), 1);
    assert!(!portal(&shop, &shop.key()).contains("needs a renewal"));
}

fn a_buyer_whose_key_has_expired_is_told_why_there_are_no_downloads(db: &Database) {
    let (shop, _) = open(db);
    let key = shop.issue(json!({"expires_at": "2039-01-01"}));
    assert!(!portal(&shop, &key).contains("Downloads"));

    shop.publish(json!({"version": "1.0.0"}), &["a.exe"]);

    let page = portal(&shop, &key);
    assert_has(&page, "it has no downloads");
    assert_eq!(links_in(&page), [""; 0]);
}

fn a_form_without_script_uploads_several_files_and_names_one_that_is_refused(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.publish(json!({"version": "1.0.0"}), &["c.zip"]);
    let seller = shop.user("ada@example.com", "admin", None);
    let part = |name: &str, text: &str| {
        format!("--B\r\nContent-Disposition: form-data; name={name}\r\n\r\n{text}\r\n")
    };
    let file = |name: &str| part(&format!("\"file\"; filename=\"{name}\""), "content");
    let body = [
        part("\"os\"", "linux"),
        file("a.zip"),
        file("c.zip"),
        file("b.zip"),
        "--B--\r\n".into(),
    ]
    .concat();

    let reply = seller
        .with_header("Content-Type", "multipart/form-data; boundary=B")
        .send("POST", &format!("/admin/releases/{release}/files"), body);

    assert_has(
        &reply.text,
        "The file c.zip was not stored: a file of this name has been published",
    );
    let files = &shop.admin.get(&format!("/releases/{release}")).json["files"];
    assert_eq!(
        [&files[0]["os"], &files[1]["os"], &files[2]["os"]],
        [&json!("linux"), &json!("linux"), &Value::Null]
    );
}

#[test]
fn a_seller_publishes_in_chromium_and_sees_the_uploads_progress() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let browser = Browser::as_owner_of(&shop, &format!("/admin/items/{}", shop.item));
    std::fs::write(db.file("Synth Setup 1.2.0.exe"), vec![b'.'; 3 << 20]).unwrap();

    browser.press("Add a release");
    browser.fill("Version", "1.2.0");
    browser.press("Create, and add files");
    browser.choose_file(&db.file("Synth Setup 1.2.0.exe"));
    browser.run(
        "const bar = document.querySelector('progress');
         new MutationObserver(() => bar.hidden || (sessionStorage.shown = bar.value)).observe(bar, {attributes: true})",
    );
    browser.press("Upload");

    assert_eq!(browser.run("return sessionStorage.shown"), "1");
    assert_has(&browser.text(), "3.1 MB");

    browser.press("Publish");
    assert_eq!(versions(&shop.holder(&shop.key()), ""), ["1.2.0"]);
}

#[test]
fn an_upload_that_fails_in_part_shows_in_chromium_what_was_stored() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let release = shop.add_release(json!({"version": "1.0.0"}));
    let browser = Browser::as_owner_of(&shop, &format!("/admin/releases/{release}?saved"));
    for (name, content) in [("empty.txt", ""), ("extra.zip", "zip")] {
        std::fs::write(db.file(name), content).unwrap();
        browser.choose_file(&db.file(name));
    }

    browser.click("//button[.='Upload']");

    eventually("it is refused", || {
        browser.text().contains("empty.txt was not stored")
    });
    assert_has(&browser.text(), "3 bytes");
    assert!(!browser.text().contains("Saved"));
}

#[test]
fn an_upload_after_the_login_has_ended_says_in_chromium_that_nothing_was_stored() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let release = shop.add_release(json!({"version": "1.0.0"}));
    let browser = Browser::as_owner_of(&shop, &format!("/admin/releases/{release}?saved"));
    std::fs::write(db.file("a.zip"), "zip").unwrap();
    browser.choose_file(&db.file("a.zip"));
    db.execute("DELETE FROM logins");

    browser.click("//button[.='Upload']");

    eventually("it says so", || {
        browser.text().contains("nothing was uploaded")
    });
    assert!(!browser.text().contains("Saved"));
}

#[test]
fn signing_in_after_a_lost_form_leads_to_no_page_that_says_saved() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let page = format!(
        "/admin/releases/{}",
        shop.add_release(json!({"version": "1.0.0"}))
    );

    let signed_out = shop
        .root
        .with_header("Referer", &format!("{}{page}?saved", shop.root.base));
    let reply = signed_out.send("POST", &format!("{page}/files"), "a file");

    let next = format!("/admin/sign-in?next={}", page.replace('/', "%2F"));
    assert_eq!(reply.header("Location"), Some(&*next));
}

#[test]
fn a_second_click_on_publish_takes_nothing_back_in_chromium() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let release = shop.add_release(json!({"version": "1.0.0"}));
    let browser = Browser::as_owner_of(&shop, &format!("/admin/releases/{release}"));
    let holder = shop.holder(&shop.key());

    browser.press("Publish");
    let buttons = "return [...document.querySelectorAll('[action$=publish] button')].filter(it => it.checkVisibility()).length";
    assert_eq!(browser.run(buttons), 0);
    assert_eq!(versions(&holder, ""), ["1.0.0"]);

    browser.unfold("Take it back");
    browser.press("Take this release back");
    assert_eq!(versions(&holder, ""), [""; 0]);
}

#[test]
fn a_pre_release_on_the_stable_channel_draws_a_warning() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let seller = shop.user("ada@example.com", "admin", None);
    let warns = |members| {
        let page = seller.get(&format!("/admin/releases/{}", shop.add_release(members)));
        page.text.contains("is a pre-release")
    };

    assert!(warns(json!({"version": "2.0.0-beta.1"})));
    assert!(!warns(
        json!({"version": "2.0.0-beta.2", "channel": "beta"})
    ));
    assert!(!warns(json!({"version": "2.0.0"})));
}

#[test]
fn a_signature_file_that_no_updater_can_read_is_marked() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let release = shop.add_release(json!({"version": "1.0.0"}));
    let owner = shop.owner();
    let is_marked = || {
        owner
            .get(&format!("/admin/releases/{release}"))
            .text
            .contains("no updater reads it")
    };

    shop.upload(&release, "a.exe.sig", "c2ln").expect(201);
    assert!(!is_marked());

    shop.upload(&release, "a.exe.sig", "untrusted comment: a\nc2ln")
        .expect(201);
    assert!(is_marked());
}
