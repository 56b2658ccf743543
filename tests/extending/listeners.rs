//! A team's own listeners.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use app::Keystile;
use domain::access::Actor;
use domain::event::{Event, EventType};
use domain::license::{self, IssueRequest};
use domain::outbox::{Listener, ListenerError};
use domain::{Context, Outcome, Rejection};
use testkit::TestServer;

use crate::support::*;

on_both_databases!(
    a_listener_finds_the_change_stored,
    a_listener_hears_nothing_of_a_change_that_was_undone,
    a_listener_that_blocks_holds_up_no_request,
    a_listener_that_fails_or_panics_is_never_given_up_on,
    an_event_waits_through_a_server_without_its_listener,
    a_listener_that_outlasts_its_lease_is_done_when_it_succeeds,
);

/// Hears of issued keys.
struct OnIssue<F>(F);

impl<F: Fn(&Context, &Event) -> Result<(), ListenerError> + Send + Sync> Listener for OnIssue<F> {
    fn name(&self) -> &str {
        "on-issue"
    }

    fn wants(&self, event: &Event) -> bool {
        event.kind == EventType::KeyIssued
    }

    fn handle(&self, cx: &Context, event: &Event) -> Result<(), ListenerError> {
        self.0(cx, event)
    }
}

fn serve(
    db: &Database,
    handle: impl Fn(&Context, &Event) -> Result<(), ListenerError> + Send + Sync + 'static,
) -> TestServer {
    TestServer::on(db, Keystile::new().with_listener(OnIssue(handle)))
}

fn issue(server: &TestServer) -> Value {
    let key = json!({"item_id": server.item().id.to_string()});
    server.admin().post("/api/v1/admin/keys", key).expect(201)["data"][0].take()
}

#[track_caller]
fn wait_for_delivery(db: &Database, condition: &str) {
    eventually(condition, || {
        db.count(&format!("deliveries WHERE {condition}")) == 1
    });
}

fn a_listener_finds_the_change_stored(db: &Database) {
    let (sender, heard) = mpsc::channel();
    let server = serve(db, move |cx, event| {
        let view =
            license::get(cx, Actor::operator("listener"), event.license_id.unwrap()).wait()??;
        Ok(sender.send(view.license.key.expose().to_owned())?)
    });

    let key = issue(&server);

    assert_eq!(
        heard.recv_timeout(Duration::from_secs(30)).unwrap(),
        key["key"]
    );
    assert_eq!(db.count("deliveries"), 1);
}

fn a_listener_hears_nothing_of_a_change_that_was_undone(db: &Database) {
    let server = serve(db, |_, _| Ok(()));
    let request = IssueRequest::new(server.item().id);

    let refused: Outcome<()> =
        server
            .context()
            .write_as(Actor::operator("tests"), move |unit, actor| {
                license::issue_in(unit, actor, &request, |_| Ok(()))?;
                Err(Rejection::conflict("no").into())
            });

    assert!(refused.wait().unwrap().is_err());
    assert_eq!(db.count("deliveries"), 0);
}

fn a_listener_that_blocks_holds_up_no_request(db: &Database) {
    let (release, released) = mpsc::channel::<()>();
    let released = Mutex::new(released);
    let server = serve(db, move |_, _| Ok(released.lock().unwrap().recv()?));
    issue(&server);
    wait_for_delivery(db, "attempts = 1");

    assert_eq!(issue(&server)["status"], "active");
    drop(release);
}

fn a_listener_that_fails_or_panics_is_never_given_up_on(db: &Database) {
    let calls = AtomicUsize::new(0);
    let server = serve(db, move |_, _| match calls.fetch_add(1, Ordering::SeqCst) {
        0 => Err("the CRM is down".into()),
        1 => panic!("a bug in a listener, on purpose"),
        _ => Ok(()),
    });
    issue(&server);
    wait_for_delivery(db, "last_error LIKE '%on-issue%the CRM is down'");

    // More than a webhook gets.
    db.execute("UPDATE deliveries SET attempts = 50");
    server.clock().pass_seconds(60);
    wait_for_delivery(db, "last_error LIKE '%panicked'");
    server.clock().pass_seconds(2 * 3600);

    wait_for_delivery(db, "state = 'succeeded'");
}

fn an_event_waits_through_a_server_without_its_listener(db: &Database) {
    let failing = serve(db, |_, _| Err("not now".into()));
    issue(&failing);
    wait_for_delivery(db, "last_error IS NOT NULL");
    drop(failing);

    let without = TestServer::on(db, Keystile::new());
    without.clock().pass_days(1);
    assert_eq!(
        domain::outbox::due_channels(without.context()).wait(),
        Ok(Vec::new())
    );
    drop(without);

    let mended = serve(db, |_, _| Ok(()));
    mended.clock().pass_days(1);
    wait_for_delivery(db, "state = 'succeeded'");
}

fn a_listener_that_outlasts_its_lease_is_done_when_it_succeeds(db: &Database) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = calls.clone();
    let server = serve(db, move |_, _| {
        if counted.fetch_add(1, Ordering::SeqCst) > 0 {
            return Err("the first call is still under way".into());
        }
        eventually("it is called again", || counted.load(Ordering::SeqCst) > 1);
        Ok(())
    });
    issue(&server);
    eventually("it is called", || calls.load(Ordering::SeqCst) == 1);

    server.clock().pass_seconds(60);

    wait_for_delivery(db, "state = 'succeeded'");
}

#[test]
fn two_listeners_of_one_name_stop_the_start() {
    let db = Database::sqlite();
    let listener = || OnIssue(|_: &Context, _: &Event| Ok(()));
    let keystile = Keystile::new()
        .with_listener(listener())
        .with_listener(listener());

    let error = keystile
        .start(["--listen", "127.0.0.1:0", "--database-url", db.url()])
        .err()
        .unwrap();

    assert_eq!(error.to_string(), "two listeners are called `on-issue`");
}
