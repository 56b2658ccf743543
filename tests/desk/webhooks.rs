//! A receiver's wish to wait, and changing a webhook's secret.

use crate::support::*;

on_both_databases!(
    a_receiver_that_asks_for_time_gets_it,
    a_former_secret_signs_beside_the_new_one_for_a_day,
    a_webhook_with_a_former_secret_can_be_deleted,
);

fn open(db: &Database) -> (TimedShop, std::sync::Arc<TestClock>) {
    Shop::timed_with(db, "--webhook-allow 127.0.0.1")
}

fn a_receiver_that_asks_for_time_gets_it(db: &Database) {
    let (shop, _) = open(db);

    for (retry_after, earliest, latest) in [
        ("600", "2040-01-01T00:10:00Z", "2040-01-01T00:11:00Z"),
        (
            "Sun, 01 Jan 2040 02:00:00 GMT",
            "2040-01-01T02:00:00Z",
            "2040-01-01T02:12:00Z",
        ),
        (
            "99999999999",
            "2040-01-02T00:00:00Z",
            "2040-01-02T02:24:00Z",
        ),
        ("soon", "2040-01-01T00:00:05Z", "2040-01-01T00:00:06Z"),
    ] {
        let receiver = Receiver::answering(move |_, _| (429, retry_after.into()));
        let webhook = text(&shop.add_webhook(&receiver, json!(["key.issued"]))["id"]);
        let delivery = || {
            shop.admin
                .all(&format!("/webhooks/{webhook}/deliveries"))
                .remove(0)
        };

        shop.key();
        eventually("the attempt has failed", || {
            delivery()["last_status"] == 429
        });

        let next = text(&delivery()["next_attempt_at"]);
        assert!(
            (earliest..=latest).contains(&next.as_str()),
            "{retry_after}: {next}"
        );
    }
}

/// Which of `secrets` the receiver's last request is signed with.
fn signers(receiver: &Receiver, count: usize, secrets: [&Value; 2]) -> [bool; 2] {
    let request = receiver.wait_for(count).pop().unwrap();
    let header = |name: &str| request.headers[name].to_str().unwrap();

    secrets.map(|secret| {
        let signer = standardwebhooks::Webhook::new(&text(secret)).unwrap();
        let time = header("webhook-timestamp").parse().unwrap();
        let expected = signer
            .sign(header("webhook-id"), time, request.body.as_bytes())
            .unwrap();
        header("webhook-signature")
            .split(' ')
            .any(|it| it == expected)
    })
}

fn a_former_secret_signs_beside_the_new_one_for_a_day(db: &Database) {
    let (shop, clock) = open(db);
    let receiver = Receiver::start(|_| 200);
    let old = shop.add_webhook(&receiver, json!(["key.issued"]));

    let new = shop
        .admin
        .post(&format!("/webhooks/{}/rotate", text(&old["id"])), json!({}))
        .expect(200);
    let secrets = [&old["secret"], &new["secret"]];
    assert_ne!(secrets[0], secrets[1]);

    clock.pass_seconds(86_399);
    shop.key();
    assert_eq!(signers(&receiver, 1, secrets), [true, true]);

    clock.pass_seconds(1);
    shop.key();
    assert_eq!(signers(&receiver, 2, secrets), [false, true]);
}

fn a_webhook_with_a_former_secret_can_be_deleted(db: &Database) {
    let (shop, _) = open(db);
    let webhook = shop.add_webhook(&Receiver::start(|_| 200), json!(["key.issued"]));
    let path = format!("/webhooks/{}", text(&webhook["id"]));
    shop.admin
        .post(&format!("{path}/rotate"), json!({}))
        .expect(200);

    assert_eq!(shop.admin.delete(&path).status, 204);

    assert_eq!(db.count("former_webhook_secrets"), 0);
}
