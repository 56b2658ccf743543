//! How a file is sent.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, RwLock};
use std::thread;

use domain::release::{FileId, FileReader, FileStore};

use super::{open, stored_files};
use crate::support::*;

fn with_digits(db: &Database) -> (TimedShop, Api) {
    let (shop, _) = open(db);
    let release = shop.publish(json!({"version": "1.0.0"}), &[]);
    shop.upload(&release, "a.zip", "0123456789").expect(201);

    let mut file = shop.holder(&shop.key());
    file.base += "/downloads/1.0.0/a.zip";
    (shop, file)
}

#[test]
fn a_range_gets_its_bytes() {
    let db = Database::sqlite();
    let (_shop, file) = with_digits(&db);

    for (range, status, bytes, described) in [
        ("bytes=2-4", 206, "234", Some("bytes 2-4/10")),
        ("bytes=7-", 206, "789", Some("bytes 7-9/10")),
        ("bytes=-2", 206, "89", Some("bytes 8-9/10")),
        ("bytes=8-99, 50-60", 206, "89", Some("bytes 8-9/10")),
        ("bytes=0-9, 0-9", 200, "0123456789", None),
        ("pages=1-2", 200, "0123456789", None),
    ] {
        let reply = file.with_header("Range", range).get("");

        assert_eq!(
            (reply.status, &*reply.text, reply.header("content-range")),
            (status, bytes, described),
            "{range}"
        );
    }
}

#[test]
fn a_range_beyond_the_end_is_told_the_size() {
    let db = Database::sqlite();
    let (_shop, file) = with_digits(&db);

    let reply = file.with_header("Range", "bytes=10-").get("");

    assert_eq!(
        (reply.status, reply.header("content-range")),
        (416, Some("bytes */10"))
    );
}

#[test]
fn several_ranges_come_in_the_order_asked_for() {
    let db = Database::sqlite();
    let (_shop, file) = with_digits(&db);

    let reply = file.with_header("Range", "bytes=8-9, 0-0").get("");

    let boundary = reply
        .header("content-type")
        .unwrap()
        .strip_prefix("multipart/byteranges; boundary=")
        .unwrap();
    let part = |range, bytes| {
        format!(
            "--{boundary}\r\nContent-Type: application/octet-stream\r\nContent-Range: bytes {range}/10\r\n\r\n{bytes}\r\n"
        )
    };
    assert_eq!(
        reply.text,
        format!(
            "{}{}--{boundary}--\r\n",
            part("8-9", "89"),
            part("0-0", "0")
        )
    );
}

#[test]
fn a_download_resumes_only_the_file_that_it_began() {
    let db = Database::sqlite();
    let (_shop, file) = with_digits(&db);
    let head = file.send("HEAD", "", "");
    let resume = |tag: &str| {
        file.with_header("Range", "bytes=8-")
            .with_header("If-Range", tag)
            .get("")
            .text
    };

    assert_eq!(head.header("content-length"), Some("10"));
    assert_eq!(resume(head.header("etag").unwrap()), "89");
    assert_eq!(resume("\"another\""), "0123456789");
}

#[test]
fn a_file_is_an_attachment_whatever_its_name() {
    let db = Database::sqlite();
    let (shop, _) = open(&db);
    let name = "é\"; <b>&%2F.html";
    shop.publish(json!({"version": "1.0.0"}), &[name]);

    let reply = shop
        .holder(&shop.key())
        .get(&format!("/downloads/{}", percent_encoded(name)));

    assert_eq!(
        reply.header("content-type"),
        Some("application/octet-stream")
    );
    assert_eq!(reply.header("x-content-type-options"), Some("nosniff"));
    assert_eq!(
        reply.header("content-disposition").unwrap(),
        "attachment; filename=\"___ _b___2F.html\"; filename*=UTF-8''%C3%A9%22%3B%20%3Cb%3E%26%252F.html"
    );
}

#[test]
fn a_large_file_streams_in_both_directions() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let release = shop.publish(json!({"version": "1.0.0"}), &["small.zip"]);
    let holder = shop.holder(&shop.key());
    holder.get("/downloads/small.zip").expect(200);
    let content = "0123456789abcdefghijklm".repeat(1 << 20);
    let before = shop.server.private_kib();

    shop.upload(&release, "large.zip", &content).expect(201);
    let same = at_once(3, |_| holder.get("/downloads/large.zip").text == content);

    assert_eq!(same, [true; 3]);
    assert!(shop.server.private_kib() < before + 15_000);
}

/// As a team's adapter for a bucket would be.
#[derive(Default)]
struct InMemory(Mutex<HashMap<FileId, Vec<u8>>>);

impl FileStore for InMemory {
    fn write(&self, id: FileId, content: &mut dyn Read) -> io::Result<()> {
        let mut bytes = Vec::new();
        content.read_to_end(&mut bytes)?;
        self.0.lock().unwrap().insert(id, bytes);
        Ok(())
    }

    fn read(&self, id: FileId, bytes: Range<u64>) -> io::Result<Box<dyn FileReader>> {
        let part = self.0.lock().unwrap()[&id][bytes.start as usize..bytes.end as usize].to_vec();
        Ok(Box::new(Cursor::new(part)))
    }

    fn delete(&self, id: FileId) -> io::Result<()> {
        self.0.lock().unwrap().remove(&id);
        Ok(())
    }
}

#[test]
fn a_team_keeps_the_files_in_a_store_of_its_own() {
    let db = Database::sqlite();
    let shop = Shop::in_process(
        &db,
        app::Keystile::new().with_file_store(InMemory::default()),
        "",
    );
    let content = "0123456789".repeat(50_000);

    shop.upload(
        &shop.publish(json!({"version": "1.0.0"}), &[]),
        "a.zip",
        &content,
    )
    .expect(201);

    assert!(shop.holder(&shop.key()).get("/downloads/a.zip").text == content);
    assert_eq!(stored_files(&db), [""; 0]);
}

/// Its files give no byte while `pause` is held.
#[derive(Clone, Default)]
struct Stalling {
    pause: Arc<RwLock<()>>,
    opened: Arc<AtomicUsize>,
}

impl FileStore for Stalling {
    fn write(&self, _: FileId, content: &mut dyn Read) -> io::Result<()> {
        io::copy(content, &mut io::sink()).map(drop)
    }

    fn read(&self, _: FileId, bytes: Range<u64>) -> io::Result<Box<dyn FileReader>> {
        self.opened.fetch_add(1, Relaxed);
        drop(self.pause.read());
        Ok(Box::new(Cursor::new(vec![b'.'; bytes.count()])))
    }

    fn delete(&self, _: FileId) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn one_address_cannot_take_every_download() {
    let db = Database::sqlite();
    let store = Stalling::default();
    let parts = app::Keystile::new().with_file_store(store.clone());
    let flags = "--rate-limit-per-second 1000 --trusted-proxies 127.0.0.1";
    let shop = Shop::in_process(&db, parts, flags);
    shop.publish(json!({"version": "1.0.0"}), &["a.zip"]);
    let holder = shop.holder(&shop.key());
    let download_from = |address| {
        holder
            .with_header("X-Forwarded-For", address)
            .get("/downloads/a.zip")
            .status
    };

    thread::scope(|scope| {
        let pause = store.pause.write().unwrap();
        scope.spawn(|| at_once(100, |_| download_from("192.0.2.1")));
        eventually("a hundred are under way", || {
            store.opened.load(Relaxed) == 100
        });

        assert_eq!(download_from("192.0.2.1"), 429);

        let neighbour = scope.spawn(|| download_from("192.0.2.2"));
        eventually("another address is served", || {
            store.opened.load(Relaxed) == 101
        });
        drop(pause);
        assert_eq!(neighbour.join().unwrap(), 200);
    });

    eventually("the address is served again", || {
        download_from("192.0.2.1") == 200
    });
}
