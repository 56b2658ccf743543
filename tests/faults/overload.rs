//! More requests and connections than the server can serve.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use diesel::connection::SimpleConnection;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::support::*;

fn connect(shop: &Shop, sending: &str) -> TcpStream {
    let maximum = getrlimit(Resource::Nofile).maximum;
    setrlimit(
        Resource::Nofile,
        Rlimit {
            current: maximum,
            maximum,
        },
    )
    .unwrap();

    let mut connection = TcpStream::connect(shop.server.url.trim_start_matches("http://")).unwrap();
    connection
        .set_read_timeout(Some(Duration::from_secs(30)))
        .unwrap();
    connection.write_all(sending.as_bytes()).unwrap();
    connection
}

/// All that the server sends until it closes the connection.
fn rest(mut connection: TcpStream) -> String {
    let mut reply = String::new();
    connection
        .read_to_string(&mut reply)
        .expect("the server closes the connection");
    reply
}

#[test]
fn writes_beyond_the_queue_get_a_503_and_hold_up_no_read() {
    let db = Database::sqlite();
    let shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));

    let threads = || {
        std::fs::read_dir(format!("/proc/{}/task", shop.server.pid())).map_or(0, Iterator::count)
    };
    let threads_when_idle = threads();

    let mut other_writer = db.connect_sqlite();
    other_writer.batch_execute("BEGIN IMMEDIATE").unwrap();

    let send = |n| {
        let body = json!({"key": key.text, "machine_id": format!("m{n}")}).to_string();
        let head =
            "POST /api/keys/validate HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length:";
        connect(&shop, &format!("{head} {}\r\n\r\n{body}", body.len()))
    };

    let connections: Vec<_> = (0..1300).map(send).collect();
    eventually("the queue overflows", || {
        shop.server.log().contains("queue is full")
    });
    assert_eq!(shop.status(&key).decision(), "ok");
    assert_eq!(threads(), threads_when_idle);

    other_writer.batch_execute("ROLLBACK").unwrap();
    let replies: Vec<_> = connections.into_iter().map(rest).collect();
    let count = |status: &str| {
        replies
            .iter()
            .filter(|reply| reply.starts_with(&format!("HTTP/1.1 {status}")))
            .count()
    };

    assert!(count("503") > 0);
    assert_eq!(count("503") + count("200"), 1300);
    assert!(shop.seats(&key).len() >= count("200"));
}

#[test]
fn idle_and_half_sent_connections_starve_nobody_and_time_out() {
    let db = Database::sqlite();
    let shop = Shop::with_settings(&db, &[("KEYSTILE_KEEP_ALIVE_SECONDS", "5")]);
    let whole = "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n";
    let half_a_head = "POST /api/keys/validate HTTP/1.1\r\nHost";
    let half_a_body = "POST /api/keys/validate HTTP/1.1\r\nHost: a\r\nContent-Length: 50\r\n\r\n{";
    let unread_body =
        "POST /api/v1/admin/keys HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n5\r\n{";

    let starts = ["", half_a_head, half_a_body, unread_body, whole];
    let mut connections: Vec<_> = (0..1000)
        .map(|n| connect(&shop, starts[n % starts.len()]))
        .collect();

    // A second request that stalls, on a connection whose first was answered.
    let mut reused = connect(&shop, whole);
    reused.read_exact(&mut [0; 12]).unwrap();
    reused.write_all(half_a_head.as_bytes()).unwrap();
    connections.push(reused);

    assert_eq!(shop.validate(&shop.key(), "a").decision(), "ok");

    let replies: Vec<_> = connections.into_iter().map(rest).collect();
    assert!(replies[2].contains("did not arrive in time"));
}
