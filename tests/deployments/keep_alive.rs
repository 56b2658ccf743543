//! Connections that a proxy keeps open between requests.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use rustix::process::Signal;

use crate::support::*;

const REQUEST: &str = "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n";

/// A connection whose first request has been answered.
fn used_connection(server: &Process) -> TcpStream {
    let mut connection = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
    connection
        .set_read_timeout(Some(Duration::from_secs(20)))
        .unwrap();

    assert_has(&send(&mut connection, REQUEST), "200 OK");
    connection
}

/// Returns the reply, which is empty if the connection was closed.
fn send(connection: &mut TcpStream, request: &str) -> String {
    connection.write_all(request.as_bytes()).unwrap();

    let mut reply = [0; 1000];
    let length = connection.read(&mut reply).unwrap();
    String::from_utf8_lossy(&reply[..length]).into_owned()
}

#[test]
fn a_connection_may_be_idle_for_longer_than_a_head_may_take() {
    let db = Database::sqlite();
    let server = Process::start(&db, &[]);
    let [mut idle, mut slow] = [(); 2].map(|()| used_connection(&server));

    let start = Instant::now();
    assert_has(&send(&mut slow, "GET /healthz HTTP/1.1\r\nHost"), "408");
    assert!(start.elapsed() < Duration::from_secs(8));

    std::thread::sleep(Duration::from_secs(1));
    assert_has(&send(&mut idle, REQUEST), "200 OK");
}

#[test]
fn an_idle_connection_is_closed_after_the_time_that_is_set() {
    let db = Database::sqlite();
    let server = Process::start(&db, &[("KEYSTILE_KEEP_ALIVE_SECONDS", "1")]);
    let mut connection = used_connection(&server);

    let start = Instant::now();
    assert_eq!(send(&mut connection, ""), "");

    assert!(start.elapsed() < Duration::from_secs(4));
}

#[test]
fn an_idle_connection_does_not_hold_up_the_shutdown() {
    let db = Database::sqlite();
    let mut server = Process::start(&db, &[]);
    let _connection = used_connection(&server);

    server.signal(Signal::TERM);

    assert!(server.wait_at_most(Duration::from_secs(4)).is_some());
}
