//! What one seller's request may not do to others.

use std::sync::mpsc;
use std::time::Duration;

use domain::Digest;
use domain::storage::{self, Mode};

use crate::support::*;

on_both_databases!(buyers_are_answered_while_every_long_read_is_busy);

/// Starts a job that does `first` and then stays under way, until the result is dropped.
fn hold(
    shop: &TimedShop,
    mode: Mode,
    first: impl Fn(&mut dyn storage::Repositories) + Send + 'static,
) -> impl Sized {
    let (began, has_begun) = mpsc::channel();
    let (release, released) = mpsc::channel::<()>();
    let job = storage::run(shop.server.context(), mode, move |db| {
        first(db);
        let _ = began.send(());
        let _ = released.recv_timeout(Duration::from_secs(20));
        Ok(())
    });

    has_begun.recv().unwrap();
    (release, job)
}

fn buyers_are_answered_while_every_long_read_is_busy(db: &Database) {
    let (shop, _) = Shop::timed(db);
    let key = shop.key();
    let _busy = [(); 2].map(|()| hold(&shop, Mode::Read, |_| ()));

    let download = format!("/items/{}/downloads/1.0.0/a.exe", shop.item);
    assert_eq!(shop.public.with_token(&key.text).get(&download).status, 404);
    assert_eq!(
        shop.public
            .get(&format!("/items/{}/jwks.json", shop.item))
            .status,
        200
    );
    assert_eq!(
        shop.public
            .get(&format!("/items/{}/public-key.pem", shop.item))
            .status,
        200
    );
    assert_eq!(
        shop.root.submit("/portal", &[("key", &key.text)]).status,
        200
    );
}

#[test]
fn signing_out_waits_for_no_other_write_on_postgres() {
    let db = Database::postgres();
    let (shop, _) = Shop::timed(&db);
    let viewer = shop.user("ada@example.com", "viewer", None);
    let _writing = hold(&shop, Mode::Write, |db| {
        db.locks()
            .unwrap()
            .lock_shared(Digest::of(&["access"]))
            .unwrap()
    });

    assert_eq!(viewer.submit("/admin/sign-out", &[]).status, 303);
}

#[test]
fn a_webhook_is_not_deleted_under_its_sender_on_postgres() {
    let db = Database::postgres();
    let keystile = app::Keystile::new();
    let shop = Shop::in_process(&db, keystile, "--webhook-allow 127.0.0.1");
    let id = text(&shop.add_webhook(&Receiver::start(|_| 410), json!(null))["id"]);
    let queue = Digest::of(&["channel", &id]);
    let sending = hold(&shop, Mode::Write, move |db| {
        db.locks().unwrap().lock(queue).unwrap()
    });

    std::thread::scope(|scope| {
        let deleting = scope.spawn(|| shop.admin.delete(&format!("/webhooks/{id}")).status);
        eventually("the deletion waits", || {
            db.count(
                "pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'",
            ) == 1
        });
        drop(sending);

        assert_eq!(deleting.join().unwrap(), 204);
    });
}
