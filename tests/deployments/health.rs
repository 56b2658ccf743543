//! `keystile health`.

use std::process::Command;

use xtask::programs::output;

use crate::support::*;

fn health(db: &Database, server: &Process) -> Command {
    let mut command = keystile(db, "health");
    command.env(
        "KEYSTILE_LISTEN",
        server.url.replace("http://127.0.0.1", "0.0.0.0"),
    );
    command
}

#[test]
fn health_succeeds_only_while_the_server_runs_and_uses_no_proxy() {
    let db = Database::sqlite();
    let mut server = Process::start(&db, &[]);
    let proxy = Receiver::start(|_| 200);

    output(health(&db, &server).env("http_proxy", &proxy.url)).unwrap();
    server.terminate();

    let message = failure(health(&db, &server).env("http_proxy", &proxy.url));
    assert_has(&message, "no server answers");
}

#[test]
fn health_fails_while_postgres_is_silent() {
    let db = Database::postgres();
    let relay = Relay::to(&db);
    let server = Process::start(&db, &[("KEYSTILE_DATABASE_URL", &relay.url)]);

    relay.set_silent(true);

    assert_has(&failure(&mut health(&db, &server)), "not ready: 503");
}
