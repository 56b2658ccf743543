//! A seller makes releases, and gives them files.

use super::{open, stored_files, versions};
use crate::support::*;

on_both_databases!(
    a_release_starts_as_a_stable_draft_that_was_built_now,
    a_bad_member_is_named,
    of_many_racing_releases_of_one_version_one_is_made,
    an_upload_answers_with_its_size_hashes_and_platform,
    the_seller_may_name_another_platform,
    a_bad_upload_is_refused_and_leaves_nothing,
    a_drafts_file_is_replaced_and_removed,
    what_was_published_never_changes_even_if_it_is_taken_back,
    of_many_racing_uploads_to_a_published_name_one_is_kept,
    keys_see_a_release_only_while_it_is_published,
    files_go_with_their_release_or_their_item,
);

fn a_release_starts_as_a_stable_draft_that_was_built_now(db: &Database) {
    let (shop, _) = open(db);

    let id = shop.add_release(json!({"version": "v1.2.0", "build_number": 412}));

    let now = "2040-01-01T00:00:00Z";
    let expected = json!({
        "id": id, "item_id": shop.item, "version": "1.2.0", "channel": "stable", "notes": null, "build_date": now,
        "build_number": "412", "published": false, "published_at": null, "files": [], "created_at": now,
    });
    assert_eq!(
        shop.admin.all(&format!("/items/{}/releases", shop.item)),
        [expected]
    );
}

fn a_bad_member_is_named(db: &Database) {
    let (shop, _) = open(db);

    for (name, value) in [
        ("version", "1.2"),
        ("channel", "a/b"),
        ("build_date", "soon"),
        ("build_number", "<1>"),
        ("notes", "\0"),
        ("draft", ""),
    ] {
        let members = merged(json!({"version": "1.0.0"}), json!({name: value}));

        shop.admin
            .post(&format!("/items/{}/releases", shop.item), members)
            .expect_error(422, name);
    }
}

fn of_many_racing_releases_of_one_version_one_is_made(db: &Database) {
    let (shop, _) = open(db);
    let path = format!("/items/{}/releases", shop.item);

    let mut statuses = at_once(8, |n| {
        shop.admin
            .post(&path, json!({"version": format!("1.0.0+{n}")}))
            .status
    });

    statuses.sort();
    assert_eq!(statuses, [201, 409, 409, 409, 409, 409, 409, 409]);
}

fn an_upload_answers_with_its_size_hashes_and_platform(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.add_release(json!({"version": "1.0.0"}));

    let file = shop
        .upload(&release, "Synth-1.0.0-arm64.dmg?signature=ab+c/d==", "abc")
        .expect(201);

    assert_eq!(
        file,
        json!({
            "name": "Synth-1.0.0-arm64.dmg", "size": 3, "os": "macos", "arch": "aarch64", "signature": "ab+c/d==",
            "sha256": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            "sha512": "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a\
                       2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f",
        })
    );
}

fn the_seller_may_name_another_platform(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.add_release(json!({"version": "1.0.0"}));

    let file = shop
        .upload(&release, "a-win.zip?os=darwin&arch=x64", "a")
        .expect(201);

    assert_eq!([&file["os"], &file["arch"]], ["macos", "x86_64"]);
}

fn a_bad_upload_is_refused_and_leaves_nothing(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.add_release(json!({"version": "1.0.0"}));

    for (name, content, cause) in [
        ("../../keystile.db", "a", "name"),
        ("a\\b", "a", "name"),
        ("a\r\nb", "a", "name"),
        (".env", "a", "name"),
        ("a\u{202E}fdp.exe", "a", "name"),
        ("a?os=beos", "a", "os must be one of"),
        ("a?signature=-----BEGIN", "a", "signature"),
        ("a", "", "must not be empty"),
    ] {
        shop.upload(&release, name, content)
            .expect_error(422, cause);
    }

    assert_eq!(stored_files(db), [""; 0]);
    assert_eq!(db.count("loose_files"), 0);
}

fn a_drafts_file_is_replaced_and_removed(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.add_release(json!({"version": "1.0.0"}));
    shop.upload(&release, "a.zip", "old").expect(201);

    shop.upload(&release, "a.zip", "newer").expect(201);
    assert_eq!(
        shop.admin.get(&format!("/releases/{release}")).json["files"][0]["size"],
        5
    );
    assert_eq!(stored_files(db).len(), 1);

    shop.admin
        .delete(&format!("/releases/{release}/files/a.zip"))
        .expect(204);
    assert_eq!(stored_files(db), [""; 0]);
}

fn what_was_published_never_changes_even_if_it_is_taken_back(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.publish(json!({"version": "1.0.0"}), &["a.zip"]);
    let path = format!("/releases/{release}");

    for published in [true, false] {
        shop.admin
            .patch(&path, json!({"published": published}))
            .expect(200);

        shop.upload(&release, "a.zip", "other")
            .expect_error(409, "never changes");
        shop.admin
            .delete(&format!("{path}/files/a.zip"))
            .expect(409);
        shop.admin
            .patch(&path, json!({"version": "1.0.1"}))
            .expect(409);
    }
}

fn of_many_racing_uploads_to_a_published_name_one_is_kept(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);

    let statuses = at_once(6, |n| shop.upload(&release, "a.zip", n.to_string()).status);

    let winner = statuses.iter().position(|status| *status == 201).unwrap();
    assert_eq!(statuses.iter().filter(|status| **status == 409).count(), 5);
    assert_eq!(
        shop.holder(&shop.key()).get("/downloads/a.zip").text,
        winner.to_string()
    );
    assert_eq!(stored_files(db).len(), 1);
}

fn keys_see_a_release_only_while_it_is_published(db: &Database) {
    let (shop, _) = open(db);
    let holder = shop.holder(&shop.key());
    let release = shop.add_release(json!({"version": "1.0.0"}));
    shop.upload(&release, "a.zip", "a").expect(201);

    for (published, count, status) in [(false, 0, 404), (true, 1, 200), (false, 0, 404)] {
        shop.admin
            .patch(
                &format!("/releases/{release}"),
                json!({"published": published}),
            )
            .expect(200);

        assert_eq!(versions(&holder, "").len(), count);
        assert_eq!(holder.get("/downloads/1.0.0/a.zip").status, status);
    }
    assert_eq!(shop.admin.all("/events?type=release.published").len(), 1);
}

fn files_go_with_their_release_or_their_item(db: &Database) {
    let (shop, _) = open(db);
    let first = shop.publish(json!({"version": "1.0.0"}), &["a.zip", "b.zip"]);
    shop.publish(json!({"version": "2.0.0"}), &["a.zip"]);

    shop.admin.delete(&format!("/releases/{first}")).expect(204);
    assert_eq!(stored_files(db).len(), 1);

    shop.admin
        .delete(&format!("/items/{}", shop.item))
        .expect(204);
    domain::housekeeping::tidy(shop.server.context()).unwrap();
    assert_eq!(stored_files(db), [""; 0]);
}

#[test]
fn beside_a_sqlite_file_the_folder_is_made_at_the_first_upload() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    assert!(!db.file("keystile-files").exists());

    shop.publish(json!({"version": "1.0.0"}), &["a.zip"]);

    assert_eq!(stored_files(&db).len(), 1);
}

#[test]
fn on_postgres_an_upload_needs_a_folder() {
    let db = Database::postgres();
    let shop = Shop::open(&db);

    let release = shop.add_release(json!({"version": "1.0.0"}));

    shop.upload(&release, "a.zip", "a")
        .expect_error(409, "KEYSTILE_FILES_DIR");
}

#[test]
fn a_backup_says_that_it_does_not_hold_the_files() {
    let db = Database::sqlite();
    let _shop = Shop::open(&db);

    let output = keystile(&db, "backup copy.db").output().unwrap();

    assert_has(
        &String::from_utf8_lossy(&output.stderr),
        "does not hold the files of releases",
    );
}

#[test]
fn the_rest_of_a_resumed_upload_is_not_taken_for_a_file() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);

    let resuming = shop.admin.with_header("Content-Range", "bytes 6-9/10");
    let reply = resuming.send("PUT", &format!("/releases/{release}/files/a.zip"), "6789");

    reply.expect_error(400, "cannot be resumed");
    assert_eq!(stored_files(&db), [""; 0]);
}

#[test]
fn an_upload_without_a_name_is_told_where_that_goes() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let release = shop.add_release(json!({"version": "1.0.0"}));

    shop.upload(&release, "?os=macos", "zip")
        .expect_error(404, "put the file's name");
}
