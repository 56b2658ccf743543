//! An upload that does not finish leaves no half file, and no litter for long.

use std::io::{Read, Write};
use std::net::TcpStream;

use domain::housekeeping::tidy;
use rustix::process::Signal;

use super::{open, stored_files};
use crate::support::*;

on_both_databases!(
    an_upload_that_is_cut_off_leaves_nothing,
    a_slow_upload_is_not_taken_for_litter
);

/// Sends the head of an upload and its first byte, and waits until the server is storing it.
fn begin_upload<S>(db: &Database, shop: &Shop<S>, release: &str, length: usize) -> TcpStream {
    let mut connection = TcpStream::connect(shop.root.base.trim_start_matches("http://")).unwrap();
    let headers = format!(
        "Host: a\r\nAuthorization: Bearer {}\r\nContent-Length: {length}\r\nConnection: close",
        shop.token
    );
    write!(
        connection,
        "PUT /api/v1/admin/releases/{release}/files/a.zip HTTP/1.1\r\n{headers}\r\n\r\n."
    )
    .unwrap();

    eventually("the upload has begun", || stored_files(db).len() == 1);
    connection
}

fn is_seen<S>(shop: &Shop<S>) -> bool {
    shop.holder(&shop.key()).get("/downloads/a.zip").status != 404
}

fn an_upload_that_is_cut_off_leaves_nothing(db: &Database) {
    let (shop, _) = open(db);
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);
    let connection = begin_upload(db, &shop, &release, 1000);
    assert!(!is_seen(&shop));

    drop(connection);

    eventually("the half file is gone", || stored_files(db).is_empty());
    assert!(!is_seen(&shop));
    shop.upload(&release, "a.zip", "again").expect(201);
}

fn a_slow_upload_is_not_taken_for_litter(db: &Database) {
    let (shop, clock) = open(db);
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);
    let mut connection = begin_upload(db, &shop, &release, 5);
    let lease = || db.values("SELECT CAST(remove_at AS TEXT) AS value FROM loose_files");

    for _ in 0..3 {
        let before = lease();
        clock.pass_seconds(600);
        connection.write_all(b".").unwrap();
        eventually("the lease is renewed", || lease() != before);
        tidy(shop.server.context()).unwrap();
    }
    connection.write_all(b".").unwrap();
    connection.read_to_end(&mut Vec::new()).unwrap();

    assert_eq!(
        shop.holder(&shop.key()).get("/downloads/a.zip").text,
        "....."
    );
}

#[test]
fn what_a_killed_server_left_is_never_seen_and_goes_after_a_quarter_of_an_hour() {
    let db = Database::sqlite();
    let mut shop = Shop::open(&db);
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);
    let _connection = begin_upload(&db, &shop, &release, 1000);
    shop.server.signal(Signal::KILL);
    shop.server.wait();
    std::fs::write(db.file("keystile-files/not-ours"), "").unwrap();

    let clock = TestClock::new();
    clock.set(&domain::time::format(chrono::Utc::now()));
    let next = Shop::in_process(&db, app::Keystile::new().with_clock(clock.clone()), "");
    shop.point_at(&next.root.base);
    assert!(!is_seen(&shop));

    clock.pass_seconds(15 * 60 + 1);
    tidy(next.server.context()).unwrap();
    assert_eq!(stored_files(&db), ["not-ours"]);
}

#[test]
fn as_root_an_upload_leaves_room_on_the_disk_and_says_that_it_is_full() {
    let db = Database::sqlite();
    let disk = SmallDisk::mount(68);
    let shop = Shop::with_settings(
        &db,
        &[("KEYSTILE_FILES_DIR", disk.path().to_str().unwrap())],
    );
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);

    for mebibytes in [6, 8] {
        shop.upload(&release, "a.zip", vec![0; mebibytes << 20])
            .expect_error(507, "no room");
    }

    assert_eq!(names_in(disk.path()), [""; 0]);
    assert!(!is_seen(&shop));
    shop.upload(&release, "a.zip", "small").expect(201);
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let release = shop.add_release(json!({"version": "1.0.0"}));
    let mut connection = TcpStream::connect(shop.root.base.trim_start_matches("http://")).unwrap();

    let headers = format!(
        "Authorization: Bearer {}\r\nContent-Length: {}",
        shop.token,
        (8_u64 << 30) + 1
    );
    write!(
        connection,
        "PUT /api/v1/admin/releases/{release}/files/a HTTP/1.1\r\nHost: a\r\n{headers}\r\n\r\n"
    )
    .unwrap();

    let mut status_line = [0; 12];
    connection.read_exact(&mut status_line).unwrap();
    assert_eq!(&status_line, b"HTTP/1.1 413");
}
