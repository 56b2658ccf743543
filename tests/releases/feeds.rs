//! Each feed against its format.

use aws_lc_rs::signature::{ED25519, Ed25519KeyPair, KeyPair, UnparsedPublicKey};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use quick_xml::events::Event;

use super::open;
use crate::support::*;

fn with_files(db: &Database, names: &[&str]) -> (TimedShop, Api) {
    let (shop, _) = open(db);
    shop.publish(
        json!({"version": "1.2.0", "notes": "<b>New</b> & \u{1}more\nLine two"}),
        names,
    );

    let holder = shop.holder(&shop.key());
    (shop, holder)
}

fn electron_files(holder: &Api, feed: &str) -> Vec<String> {
    let yaml = holder.get(&format!("/electron/{feed}.yml?noCache=1")).text;

    yaml.lines()
        .filter_map(|line| line.strip_prefix("  - url: \"../downloads/1.2.0/"))
        .map(|url| url.trim_end_matches('"').to_owned())
        .collect()
}

#[test]
fn each_electron_feed_lists_the_files_of_its_platform() {
    let db = Database::sqlite();
    let (_shop, holder) = with_files(
        &db,
        &[
            "Synth-1.2.0.exe",
            "Synth-Setup-1.2.0-arm64.exe",
            "Synth-Setup-1.2.0.exe",
            "Synth-1.2.0-arm64-mac.zip",
            "Synth-1.2.0-mac.zip",
            "Synth-1.2.0.dmg",
            "Synth-1.2.0.AppImage",
            "Synth-1.2.0-arm64.AppImage",
            "synth_1.2.0_amd64.deb",
            "latest.yml",
        ],
    );

    for (feed, names) in [
        (
            "latest",
            &["Synth-Setup-1.2.0.exe", "Synth-Setup-1.2.0-arm64.exe"][..],
        ),
        (
            "latest-mac",
            &["Synth-1.2.0-mac.zip", "Synth-1.2.0-arm64-mac.zip"],
        ),
        (
            "latest-linux",
            &["Synth-1.2.0.AppImage", "synth_1.2.0_amd64.deb"],
        ),
        ("latest-linux-arm64", &["Synth-1.2.0-arm64.AppImage"]),
    ] {
        assert_eq!(electron_files(&holder, feed), names);
    }
    holder.get("/electron/latest-linux-arm.yml").expect(404);
}

#[test]
fn electron_is_not_offered_another_program_that_lies_beside_its_update() {
    let db = Database::sqlite();
    let (_shop, holder) = with_files(
        &db,
        &[
            "Driver-Setup.exe",
            "Synth-Setup.exe",
            "Synth-Setup.exe.blockmap",
            "Driver-Setup-arm64.exe",
            "Presets-mac.zip",
            "Plugins-arm64-mac.zip",
            "Synth-universal-mac.zip",
            "Synth-universal-mac.zip.blockmap",
        ],
    );

    assert_eq!(electron_files(&holder, "latest"), ["Synth-Setup.exe"]);
    assert_eq!(
        electron_files(&holder, "latest-mac"),
        ["Synth-universal-mac.zip"]
    );
}

#[test]
fn a_release_for_one_platform_hides_no_older_one_for_another() {
    let db = Database::sqlite();
    let (shop, holder) = with_files(&db, &["Synth-1.2.0.AppImage?signature=c2ln"]);

    shop.publish(json!({"version": "1.3.0"}), &["Synth.exe?signature=c2ln"]);

    assert_has(
        &holder.get("/electron/latest-linux.yml").text,
        "version: \"1.2.0\"",
    );
    assert_eq!(
        holder.get("/tauri/linux/x86_64/1.0.0").json["version"],
        "1.2.0"
    );
}

#[test]
fn windows_is_not_offered_a_release_that_has_only_its_arm_installer_so_far() {
    let db = Database::sqlite();
    let (shop, holder) = with_files(&db, &["Synth-Setup.exe"]);

    let release = shop.publish(json!({"version": "1.3.0"}), &["Synth-Setup-arm64.exe"]);
    assert_has(
        &holder.get("/electron/latest.yml").text,
        "version: \"1.2.0\"",
    );

    shop.upload(&release, "Synth-Setup.exe", "x64").expect(201);
    assert_has(
        &holder.get("/electron/latest.yml").text,
        "version: \"1.3.0\"",
    );
}

#[test]
fn a_product_for_windows_on_arm_alone_is_updated() {
    let db = Database::sqlite();
    let (_shop, holder) = with_files(&db, &["Synth-Setup-arm64.exe"]);

    assert_has(
        &holder.get("/electron/latest.yml").text,
        "version: \"1.2.0\"",
    );
}

#[test]
fn a_channel_gets_the_stable_release_for_a_platform_that_it_lacks() {
    let db = Database::sqlite();
    let (shop, holder) = with_files(&db, &["Synth-mac.zip", "Synth.app.tar.gz?signature=c2ln"]);

    shop.publish(
        json!({"version": "1.3.0-beta.1", "channel": "beta"}),
        &["Synth.exe"],
    );

    assert_has(
        &holder.get("/electron/beta-mac.yml").text,
        "version: \"1.2.0\"",
    );
    assert_eq!(
        holder.get("/tauri/darwin/aarch64/1.0.0?channel=beta").json["version"],
        "1.2.0"
    );
}

#[test]
fn tauri_gets_the_signed_file_for_its_platform_and_bundle() {
    let db = Database::sqlite();
    let (_shop, holder) = with_files(
        &db,
        &[
            "Synth_1.2.0_x64-setup.exe?signature=bnNpcw==",
            "Synth_1.2.0_x64_en-US.msi?signature=bXNp",
            "Synth.app.tar.gz?signature=bWFj",
            "Synth_1.2.0_amd64.AppImage",
            "Synth_1.2.0_amd64.deb?signature=ZGVi",
        ],
    );

    for (asked, signature) in [
        (
            "windows/x86_64/1.0.0?bundle_type=%7B%7Bbundle_type%7D%7D",
            json!("bnNpcw=="),
        ),
        (
            "windows/x86_64/1.2.0-beta.1%2B7?bundle_type=msi",
            json!("bXNp"),
        ),
        ("darwin/aarch64/1.0.0", json!("bWFj")),
        ("linux/x86_64/1.0.0?bundle_type=deb", json!("ZGVi")),
        ("linux/x86_64/1.0.0", Value::Null),
        ("windows/aarch64/1.0.0", Value::Null),
        ("windows/x86_64/1.2.0", Value::Null),
    ] {
        let reply = holder.get(&format!("/tauri/{asked}"));

        assert_eq!(
            reply.status,
            if signature.is_null() { 204 } else { 200 },
            "{asked}"
        );
        assert_eq!(reply.json["signature"], signature, "{asked}");
    }
}

#[test]
fn tauri_gets_the_text_of_a_signature_file() {
    let db = Database::sqlite();
    let (shop, holder) = with_files(&db, &[]);
    let release = shop.publish(
        json!({"version": "2.0.0", "notes": "New"}),
        &["Synth.app.tar.gz"],
    );

    shop.upload(&release, "Synth.app.tar.gz.sig", "dW50cnVzdGVk\n")
        .expect(201);

    let url = format!("{}/downloads/2.0.0/Synth.app.tar.gz", holder.base);
    assert_eq!(
        holder.get("/tauri/darwin/x86_64/1.0.0").json,
        json!({"version": "2.0.0", "url": url, "signature": "dW50cnVzdGVk", "notes": "New", "pub_date": "2040-01-01T00:00:00Z"})
    );
}

/// The attributes of each enclosure, from a document that must be well formed.
fn enclosures(xml: &str) -> Vec<Value> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut found = Vec::new();

    loop {
        match reader.read_event().unwrap() {
            Event::Eof => return found,
            Event::Start(tag) if tag.starts_with("enclosure") => {
                let pairs = tag.attributes().map(Result::unwrap);
                found.push(
                    pairs
                        .map(|it| (it.key.0.to_owned(), it.value.replace("&amp;", "&")))
                        .collect(),
                );
            }
            _ => {}
        }
    }
}

#[test]
fn sparkle_can_fetch_an_enclosure_and_check_its_signature() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let seller = Ed25519KeyPair::generate().unwrap();
    let name = format!(
        "A&B \"<x>\".zip?signature={}",
        STANDARD.encode(seller.sign(b"1.2.0"))
    );
    shop.publish(
        json!({"version": "1.2.0", "build_number": 412}),
        &[&name, "Synth.dmg", "Synth-x64.exe", "source.zip"],
    );

    let xml = shop
        .item_routes()
        .get(&format!("/appcast.xml?key={}", shop.key().text))
        .text;

    let found = enclosures(&xml);
    assert_eq!(
        found
            .iter()
            .map(|it| text(&it["sparkle:os"]))
            .collect::<Vec<_>>(),
        ["windows-x64", "macos"]
    );
    assert_has(
        &xml,
        "<sparkle:version>412</sparkle:version><sparkle:shortVersionString>1.2.0<",
    );

    let archive = Api::new(text(&found[1]["url"])).get("").text;
    let signature = STANDARD
        .decode(text(&found[1]["sparkle:edSignature"]))
        .unwrap();
    UnparsedPublicKey::new(&ED25519, seller.public_key())
        .verify(archive.as_bytes(), &signature)
        .unwrap();
}

#[test]
fn sparkle_is_told_when_a_build_needs_apple_silicon() {
    let db = Database::sqlite();
    let (shop, holder) = with_files(&db, &["Synth.dmg", "Synth-arm64.exe"]);
    assert!(
        !holder
            .get("/appcast.xml")
            .text
            .contains("hardwareRequirements")
    );

    shop.publish(json!({"version": "1.3.0"}), &["Synth-arm64.dmg"]);

    assert_has(
        &holder.get("/appcast.xml").text,
        "<sparkle:hardwareRequirements>arm64<",
    );
}

#[test]
fn the_whole_line_that_sign_update_prints_is_taken_as_a_signature() {
    let db = Database::sqlite();
    let (shop, holder) = with_files(&db, &[]);
    let signature = STANDARD.encode([251; 64]);
    let line = format!("sparkle:edSignature=\"{signature}\" length=\"5\"\n");

    let in_query = format!("Synth.exe?signature={}", percent_encoded(&line));
    let release = shop.publish(json!({"version": "2.0.0"}), &["Synth.dmg", &in_query]);
    shop.upload(&release, "Synth.dmg.sig", &line).expect(201);

    let found = enclosures(&holder.get("/appcast.xml").text);
    assert_eq!(found[0]["sparkle:edSignature"], signature);
    assert_eq!(found[1]["sparkle:edSignature"], signature);
}

#[test]
fn notes_stay_text_where_they_are_shown_as_html() {
    let db = Database::sqlite();
    let (_shop, holder) = with_files(&db, &["Synth.exe"]);
    let html = "&lt;b&gt;New&lt;/b&gt; &amp; more<br>Line two";

    assert_has(
        &holder.get("/electron/latest.yml").text,
        &format!("releaseNotes: \"{html}\"\n"),
    );
    assert_has(
        &holder.get("/appcast.xml").text,
        &quick_xml::escape::escape(html),
    );
}

#[test]
fn the_index_lists_one_packages_files_by_any_spelling_of_its_name() {
    let db = Database::sqlite();
    let (_shop, holder) = with_files(
        &db,
        &[
            "paid_tool-1.2.0-py3-none-any.whl",
            "paid_tool-1.2.0.tar.gz",
            "paid_tool-1.2.0-<b>.whl",
            "paid-1.2.0-py3-none-any.whl",
        ],
    );

    let page = holder.get("/simple/Paid.Tool/");

    assert_eq!(
        page.text
            .matches("<a href=\"../../downloads/1.2.0/paid_tool-1.2.0")
            .count(),
        3
    );
    assert_eq!(page.text.matches("<a ").count(), 3);
    assert!(!page.text.contains("<b>"));
    assert_has(page.header("content-security-policy").unwrap(), "sandbox");
    holder.get("/simple/requests/").expect(404);
}
