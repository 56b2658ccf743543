//! The resellers' program, on both databases.

#![allow(clippy::unwrap_used)]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use domain::access::{Grant, Role};
use testkit::{Client, Response, TestDatabase, TestServer, at_once, json, on_both_databases};

on_both_databases!(
    fifty_racing_orders_never_overspend,
    a_refused_order_leaves_no_debit,
    a_failure_after_the_debit_leaves_neither_key_nor_debit,
    only_an_admin_adds_a_reseller,
    an_admin_adds_to_a_balance_on_the_page,
    a_backup_carries_the_balances,
    a_copy_carries_the_balances,
    a_low_balance_is_logged,
    a_servers_error_is_logged_under_its_request_id,
);

/// A server, and the secret of a reseller there who has ten keys left.
fn with_reseller(db: &TestDatabase) -> (TestServer, String) {
    let server = TestServer::on(db, resellers::keystile());
    let added = add_reseller(&server, &server.admin()).expect(201);
    (server, added["secret"].as_str().unwrap().to_owned())
}

fn add_reseller(server: &TestServer, client: &Client) -> Response {
    let reseller = json!({"name": "Acme", "item_id": server.item().id.to_string(), "balance": 10});
    client.post("/api/v1/admin/ext/resellers", reseller)
}

fn order(client: &Client, secret: &str, count: u32) -> Response {
    client.post(
        "/api/v1/ext/orders",
        json!({"secret": secret, "count": count}),
    )
}

fn count(server: &TestServer, list: &str) -> usize {
    let page = server
        .admin()
        .get(&format!("/api/v1/admin/{list}"))
        .expect(200);
    page["data"].as_array().unwrap().len()
}

#[track_caller]
fn assert_balance(server: &TestServer, keys: u32) {
    let page = server
        .user(Grant::new(Role::Viewer, None))
        .get("/admin/ext/resellers")
        .text;
    assert!(page.contains(&format!("Acme: {keys} keys left")), "{page}");
}

fn program(db: &TestDatabase, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_resellers"));
    command
        .env_clear()
        .args(arguments)
        .args(["--database-url", db.url()]);
    command
}

/// The program as a process of its own, which is killed when this is dropped.
struct Serving {
    child: Child,
    client: Client,
    log: mpsc::Receiver<String>,
}

impl Serving {
    fn start(db: &TestDatabase) -> Self {
        let mut serve = program(db, &["serve", "--listen", "127.0.0.1:0"]);
        let mut child = serve
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();

        let (sender, log) = mpsc::channel();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        std::thread::spawn(move || {
            lines
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });

        let greeting = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        let client = Client::new(greeting.rsplit(' ').next().unwrap());
        Self { child, client, log }
    }

    fn logged(&self, part: &str) -> String {
        let mut lines = std::iter::from_fn(|| self.log.recv_timeout(Duration::from_secs(30)).ok());
        lines.find(|line| line.contains(part)).unwrap()
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn fifty_racing_orders_never_overspend(db: &TestDatabase) {
    let (server, secret) = with_reseller(db);

    let mut statuses = at_once(50, |_| order(&server.stranger(), &secret, 3).status);

    statuses.sort_unstable();
    assert_eq!(statuses, [vec![201; 3], vec![409; 47]].concat());
    assert_eq!(count(&server, "keys"), 9);
    assert_eq!(count(&server, "events?type=resellers.balance.spent"), 3);
    assert_balance(&server, 1);
}

fn a_refused_order_leaves_no_debit(db: &TestDatabase) {
    let (server, secret) = with_reseller(db);

    let order = json!({"secret": secret, "count": 2, "email": "no address"});
    server
        .stranger()
        .post("/api/v1/ext/orders", order)
        .expect(422);

    assert_balance(&server, 10);
    assert_eq!(count(&server, "events?type=resellers.balance.spent"), 0);
}

fn a_failure_after_the_debit_leaves_neither_key_nor_debit(db: &TestDatabase) {
    let (server, secret) = with_reseller(db);
    // Counting the new keys is the last thing that an order does.
    db.execute("DROP TABLE daily_totals");

    order(&server.stranger(), &secret, 2).expect(500);

    assert_eq!(count(&server, "keys"), 0);
    assert_balance(&server, 10);
}

fn only_an_admin_adds_a_reseller(db: &TestDatabase) {
    let server = TestServer::on(db, resellers::keystile());
    let support = server.token(Grant::new(Role::Support, None));

    assert_eq!(add_reseller(&server, &server.stranger()).status, 401);
    assert_eq!(add_reseller(&server, &support).status, 403);
}

fn an_admin_adds_to_a_balance_on_the_page(db: &TestDatabase) {
    let (server, _) = with_reseller(db);
    let admin = server.user(Grant::new(Role::Admin, None));
    let page = admin.get("/admin/ext/resellers").text;
    let action = page
        .split('"')
        .find(|part| part.ends_with("/credit"))
        .unwrap();

    assert_eq!(admin.submit(action, &[("keys", "5")]).status, 303);

    assert_balance(&server, 15);
}

fn a_backup_carries_the_balances(db: &TestDatabase) {
    let (_server, secret) = with_reseller(db);
    let backup = TestDatabase::sqlite();

    assert!(
        program(db, &["backup", backup.url()])
            .status()
            .unwrap()
            .success()
    );

    let restored = TestServer::on(&backup, resellers::keystile());
    order(&restored.stranger(), &secret, 4).expect(201);
    assert_balance(&restored, 6);
}

fn a_copy_carries_the_balances(db: &TestDatabase) {
    let source = TestDatabase::sqlite();
    let (_server, secret) = with_reseller(&source);

    assert!(
        program(&source, &["copy", "--to", db.url()])
            .status()
            .unwrap()
            .success()
    );

    let moved = TestServer::on(db, resellers::keystile());
    order(&moved.stranger(), &secret, 4).expect(201);
    assert_balance(&moved, 6);
}

fn a_low_balance_is_logged(db: &TestDatabase) {
    let (_, secret) = with_reseller(db);
    let serving = Serving::start(db);

    order(&serving.client, &secret, 6).expect(201);

    assert!(serving.logged("balance is low").contains("reseller:Acme"));
}

fn a_servers_error_is_logged_under_its_request_id(db: &TestDatabase) {
    let serving = Serving::start(db);
    db.execute("DROP TABLE resellers");

    let failed = order(&serving.client, "rsl_secret", 1);

    assert_eq!(failed.status, 500);
    let line = serving.logged(failed.header("x-request-id").unwrap());
    assert!(line.contains("resellers"), "{line}");
}
