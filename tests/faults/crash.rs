//! `kill -9` loses nothing that was acknowledged.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustix::process::Signal;

use crate::support::*;

on_both_empty_databases!(every_acknowledged_change_survives_a_kill);

const WORKERS: usize = 8;

/// What a client was told. A request that got no answer may have gone either way.
#[derive(Default)]
struct Acknowledged {
    /// Whether each machine holds a seat, by the index of its key.
    seated: BTreeMap<(usize, String), bool>,
    revoked: Vec<usize>,
}

fn every_acknowledged_change_survives_a_kill(db: &Database) {
    let mut shop = Shop::open(db);
    for round in 0..10 {
        let issued = shop
            .admin
            .post("/keys", json!({"item_id": shop.item, "count": 24}))
            .expect(201);
        let keys: Vec<_> = issued["data"]
            .as_array()
            .unwrap()
            .iter()
            .map(Key::of)
            .collect();

        let steps = AtomicUsize::new(0);
        let told = at_once(WORKERS, |_| {
            let mut told = Acknowledged::default();
            while let step @ ..2000 = steps.fetch_add(1, Ordering::Relaxed) {
                if step == 40 + round * 9 {
                    shop.server.signal(Signal::KILL);
                }

                if take_step(&shop, &keys, step, &mut told).is_err() {
                    break;
                }
            }

            told
        });

        shop.server.wait();
        shop.move_to(Process::start(db, &[]));

        let machines = |key| {
            shop.seats(key)
                .iter()
                .map(|seat| text(&seat["machine_id"]))
                .collect::<Vec<_>>()
        };

        let seats: Vec<_> = keys.iter().map(machines).collect();
        assert!(told.iter().map(|it| it.seated.len()).sum::<usize>() > 10);

        for Acknowledged { seated, revoked } in told {
            for ((key, machine), is_seated) in seated {
                assert_eq!(
                    seats[key].contains(&machine),
                    is_seated,
                    "{machine} in round {round}"
                );
            }

            assert!(
                revoked
                    .into_iter()
                    .all(|key| shop.read(&keys[key])["status"] == "revoked")
            );
        }

        let rows = "(SELECT count(*) FROM activations WHERE license_id = licenses.id)";
        assert_eq!(
            db.count(&format!(
                "licenses WHERE seat_rows <> {rows} OR seat_rows > max_activations"
            )),
            0
        );

        let events = |kind| db.count(&format!("events WHERE kind = 'activation.{kind}'"));
        assert_eq!(
            events("created") - events("removed"),
            db.count("activations")
        );
        assert_eq!(db.count("last_seen"), db.count("activations"));

        if db.is_sqlite() {
            assert_eq!(
                db.values("SELECT integrity_check AS value FROM pragma_integrity_check"),
                ["ok"]
            );
        }
    }
}

fn take_step(
    shop: &Shop,
    keys: &[Key],
    step: usize,
    told: &mut Acknowledged,
) -> Result<(), ureq::Error> {
    let index = step / 2 % keys.len();
    let machine = format!("machine-{step}");
    if step % 13 == 12 {
        shop.admin
            .try_send("POST", &keys[index].path("/revoke"), "")?
            .expect(200);
        told.revoked.push(index);
        return Ok(());
    }

    let body = json!({"key": keys[index].text, "machine_id": machine}).to_string();
    let mut is_seated = shop
        .public
        .try_send("POST", "/keys/validate", &body)?
        .decision()
        == "ok";
    if is_seated && step.is_multiple_of(3) {
        is_seated = shop
            .public
            .try_send("POST", "/keys/deactivate", &body)?
            .decision()
            != "ok";
    }

    told.seated.insert((index, machine), is_seated);
    Ok(())
}
