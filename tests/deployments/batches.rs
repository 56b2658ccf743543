//! On PostgreSQL, apps' requests that wait together share their statements.

use std::thread;
use std::time::Duration;

use diesel::connection::SimpleConnection;
use diesel::{Connection, PgConnection};

use crate::support::*;

const KEYS: usize = 24;

/// A shop with a second node, which has one writer and is some way from the database.
struct Crowd {
    shop: Shop,
    keys: Vec<Key>,
    relay: Relay,
    far: Api,
    _node: Process,
}

impl Crowd {
    fn new(db: &Database, terms: Value) -> Self {
        let shop = Shop::with_settings(db, &[Receiver::ALLOW]);
        let keys = (0..KEYS).map(|_| shop.issue(terms.clone())).collect();
        Self::around(db, shop, keys)
    }

    fn around(db: &Database, shop: Shop, keys: Vec<Key>) -> Self {
        let relay = Relay::with_delay(db.url(), Duration::from_millis(2));
        let settings = [
            ("KEYSTILE_DATABASE_URL", relay.url.as_str()),
            ("KEYSTILE_DATABASE_CONNECTIONS", "4"),
            Receiver::ALLOW,
        ];
        let node = Process::start(db, &settings);
        let far = Api::new(format!("{}/api/v1", node.url));

        Self {
            shop,
            keys,
            relay,
            far,
            _node: node,
        }
    }

    fn seat_all(&self, machine: &str) {
        for key in &self.keys {
            self.shop.validate(key, machine).expect(200);
        }
    }

    /// Every key's reply, and the round trips that they took together.
    fn all_at_once(&self, route: &str, machine: &str) -> (Vec<Reply>, usize) {
        let before = self.relay.round_trips();
        let replies = self.piled_up(|n| self.far.use_key(route, &self.keys[n].text, machine));
        (replies, self.relay.round_trips() - before)
    }

    /// The database falls silent until all the requests have come.
    fn piled_up(&self, request: impl Fn(usize) -> Reply + Sync) -> Vec<Reply> {
        self.relay.set_silent(true);

        // One more thread ends the silence, and starts its wait as the others send.
        let replies = at_once(KEYS + 1, |n| {
            if n < KEYS {
                return Some(request(n));
            }

            thread::sleep(Duration::from_millis(500));
            self.relay.set_silent(false);
            None
        });
        replies.into_iter().flatten().collect()
    }
}

fn make_fail(db: &Database, table: &str, license_column: &str, key: &Key) {
    let id = key.id.replace('-', "");
    db.execute(&format!(
        "CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'broken'; END $$;
         CREATE TRIGGER fail BEFORE INSERT OR UPDATE ON {table} FOR EACH ROW
         WHEN (NEW.{license_column} = '\\x{id}') EXECUTE FUNCTION fail()"
    ));
}

#[test]
fn lookups_share_a_query_and_each_gets_its_own_answer_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));
    crowd.seat_all("a");
    for key in crowd.keys.iter().step_by(2) {
        crowd.shop.act(key, "revoke");
    }

    for route in ["status", "validate", "verify"] {
        let (replies, round_trips) = crowd.all_at_once(route, "a");

        let decisions: Vec<_> = replies.iter().map(Reply::decision).collect();
        assert_eq!(decisions, ["key_revoked", "ok"].repeat(KEYS / 2));
        assert!(round_trips < KEYS, "{route}: {round_trips}");
    }
}

#[test]
fn new_machines_share_a_transaction_and_each_has_its_seat_event_and_webhook_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));
    let receiver = Receiver::start(|_| 200);
    crowd
        .shop
        .add_webhook(&receiver, json!(["activation.created"]));

    let (replies, _) = crowd.all_at_once("validate", "a");

    for (key, reply) in crowd.keys.iter().zip(replies) {
        assert_eq!(reply.decision(), "ok");
        assert_eq!(crowd.shop.machines(key), ["a"]);
        assert_eq!(crowd.shop.read(key)["activation_count"], 1);
        assert_eq!(
            crowd.shop.history(key),
            ["key.issued", "activation.created"]
        );
    }
    assert_eq!(receiver.wait_for(KEYS).len(), KEYS);
    assert_eq!(
        db.values("SELECT sum(seats)::text AS value FROM daily_totals"),
        [KEYS.to_string()]
    );
    assert!(db.count("(SELECT DISTINCT xmin::text FROM activations) AS transactions") < KEYS / 2);
}

#[test]
fn heartbeats_share_their_statements_and_renew_every_lease_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({"lease_seconds": 600}));
    crowd.seat_all("a");
    db.execute(
        "UPDATE activations SET lapses_at = lapses_at - 500; UPDATE last_seen SET seen_at = 0",
    );

    let (_, round_trips) = crowd.all_at_once("validate", "a");

    assert_eq!(
        db.count("activations WHERE lapses_at > extract(epoch FROM now()) + 500"),
        KEYS
    );
    assert_eq!(db.count("last_seen WHERE seen_at > 0"), KEYS);
    assert!(round_trips < 3 * KEYS, "{round_trips}");
}

#[test]
fn uses_share_their_statements_and_each_key_gets_its_own_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));

    crowd.piled_up(|n| {
        crowd.far.post(
            "/keys/usage",
            json!({"key": crowd.keys[n].text, "amount": n + 1}),
        )
    });

    for (n, key) in crowd.keys.iter().enumerate() {
        assert_eq!(crowd.shop.read(key)["uses"], n + 1);
    }
    assert!(
        db.count("(SELECT DISTINCT (xmin, cmin)::text FROM licenses) AS statements") < KEYS / 2
    );
}

#[test]
fn uses_with_ids_share_their_statements_and_each_is_counted_once_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));
    let usage = |n: usize| json!({"key": crowd.keys[n].text, "amount": 3, "request_id": "job"});
    for n in (0..KEYS).step_by(2) {
        crowd.shop.public.post("/keys/usage", usage(n)).expect(200);
    }

    let before = crowd.relay.round_trips();
    let replies = crowd.piled_up(|n| crowd.far.post("/keys/usage", usage(n)));
    let round_trips = crowd.relay.round_trips() - before;

    for (key, reply) in crowd.keys.iter().zip(replies) {
        assert_eq!(reply.json["uses"], 3);
        assert_eq!(crowd.shop.read(key)["uses"], 3);
    }
    assert_eq!(db.count("usage_log"), KEYS);
    assert!(round_trips < 2 * KEYS, "{round_trips}");
}

#[test]
fn a_use_that_is_repeated_within_one_batch_is_counted_once_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));

    let replies = crowd.piled_up(|n| {
        let usage = json!({"key": crowd.keys[n / 2].text, "amount": 3, "request_id": "job"});
        crowd.far.post("/keys/usage", usage)
    });

    for reply in replies {
        assert_eq!(reply.json["uses"], 3);
    }
    assert_eq!(db.count("licenses WHERE uses = 3"), KEYS / 2);
}

/// In one transaction they would run one after another, and none be answered before the last.
#[test]
fn few_jobs_with_statements_of_their_own_share_a_transaction_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({"max_transfers": 5}));
    db.execute("ALTER TABLE activations ADD COLUMN written_by bigint DEFAULT txid_current()");

    crowd.all_at_once("validate", "a");

    assert_eq!(db.count("activations"), KEYS);
    let crowded = "(SELECT FROM activations GROUP BY written_by HAVING count(*) > 3) AS crowded";
    assert_eq!(db.count(crowded), 0);
}

#[test]
fn a_lapsed_seat_is_given_to_a_newcomer_and_a_held_one_is_not_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({"lease_seconds": 600, "max_activations": 1}));
    crowd.seat_all("a");
    for key in crowd.keys.iter().step_by(2) {
        let id = key.id.replace('-', "");
        db.execute(&format!(
            "UPDATE activations SET lapses_at = 1 WHERE license_id = '\\x{id}'"
        ));
    }

    let (replies, _) = crowd.all_at_once("validate", "b");

    let decisions: Vec<_> = replies.iter().map(Reply::decision).collect();
    assert_eq!(
        decisions,
        ["ok", "activation_limit_reached"].repeat(KEYS / 2)
    );
    let holders: Vec<_> = crowd
        .keys
        .iter()
        .flat_map(|key| crowd.shop.machines(key))
        .collect();
    assert_eq!(holders, ["b", "a"].repeat(KEYS / 2));
}

#[test]
fn a_job_whose_own_statement_fails_spares_its_neighbours_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));
    let broken = KEYS / 2;
    make_fail(&db, "activations", "license_id", &crowd.keys[broken]);

    // Counting transfers takes statements of the job's own.
    let path = crowd.keys[broken].path("");
    crowd
        .shop
        .admin
        .patch(&path, json!({"max_transfers": 5}))
        .expect(200);
    let (replies, _) = crowd.all_at_once("validate", "a");

    for (n, (key, reply)) in crowd.keys.iter().zip(replies).enumerate() {
        assert_eq!(reply.status == 200, n != broken);
        assert_eq!(crowd.shop.seats(key).len(), usize::from(n != broken));
        let history = crowd.shop.history(key);
        assert_eq!(history.last().unwrap() == "activation.created", n != broken);
    }
}

#[test]
fn when_shared_rows_cannot_be_stored_nobody_is_told_of_a_seat_that_is_not_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));
    make_fail(&db, "events", "license_id", &crowd.keys[KEYS / 2]);

    // A limit on transfers makes a job send what its neighbours have held back.
    for key in crowd.keys.iter().step_by(3) {
        crowd
            .shop
            .admin
            .patch(&key.path(""), json!({"max_transfers": 5}));
    }
    let (replies, _) = crowd.all_at_once("validate", "a");

    assert!(replies[KEYS / 2].status >= 500);
    for (key, reply) in crowd.keys.iter().zip(replies) {
        let seats = usize::from(reply.status == 200);
        assert_eq!(crowd.shop.seats(key).len(), seats);
        assert_eq!(crowd.shop.read(key)["activation_count"], seats);
    }
    assert_eq!(
        crowd
            .far
            .use_key("validate", &crowd.keys[0].text, "a")
            .decision(),
        "ok"
    );
}

#[test]
fn a_locked_key_waits_for_its_lock_and_holds_up_no_other_on_postgres() {
    let db = Database::postgres();
    let shop = Shop::open(&db);
    let keys: Vec<_> = (0..KEYS).map(|_| shop.key()).collect();
    let mut holder = PgConnection::establish(db.url()).unwrap();
    let id = keys[0].id.replace('-', "");
    holder
        .batch_execute(&format!(
            "BEGIN; UPDATE licenses SET revoked_at = 1 WHERE id = '\\x{id}'"
        ))
        .unwrap();

    let replies = thread::scope(|scope| {
        scope.spawn(|| {
            eventually("the others are seated", || {
                db.count("activations") == KEYS - 1
            });
            holder.batch_execute("COMMIT").unwrap();
        });
        at_once(KEYS, |n| shop.validate(&keys[n], "a"))
    });

    assert_eq!(replies[0].decision(), "key_revoked");
}

#[test]
fn a_crowd_that_waits_for_one_locked_key_takes_two_writers_on_postgres() {
    let db = Database::postgres();
    let shop = Shop::open(&db);
    let key = shop.issue(json!({"max_activations": null}));
    let mut holder = PgConnection::establish(db.url()).unwrap();
    holder
        .batch_execute("BEGIN; SELECT FROM licenses FOR UPDATE")
        .unwrap();
    let waiters = || {
        db.count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
    };

    let (replies, writers) = thread::scope(|scope| {
        let crowd = scope.spawn(|| at_once(KEYS, |n| shop.validate(&key, &n.to_string())));
        eventually("two writers wait", || waiters() >= 2);
        thread::sleep(Duration::from_millis(300));
        let writers = waiters();

        holder.batch_execute("COMMIT").unwrap();
        (crowd.join().unwrap(), writers)
    });

    assert_eq!(writers, 2);
    for reply in replies {
        assert_eq!(reply.decision(), "ok");
    }
}

#[test]
fn text_that_the_database_cannot_take_fails_only_its_own_request_on_postgres() {
    let db = Database::postgres();
    let crowd = Crowd::new(&db, json!({}));
    crowd.seat_all("a");
    db.execute("UPDATE pg_database SET encoding = pg_char_to_encoding('LATIN1') WHERE datname = current_database()");
    let crowd = Crowd::around(&db, crowd.shop, crowd.keys);

    for (label, stranger) in [
        ("one", json!({"machine_id": "😀"})),
        ("two", json!({"label": "😀"})),
    ] {
        let replies = crowd.piled_up(|n| {
            let usual = json!({"key": crowd.keys[n].text, "machine_id": "a", "label": label});
            let body = if n == KEYS / 2 {
                merged(usual, stranger.clone())
            } else {
                usual
            };
            crowd.far.post("/keys/validate", body)
        });

        let failed: Vec<_> = (0..KEYS).filter(|n| replies[*n].status != 200).collect();
        assert_eq!(failed, [KEYS / 2], "{stranger}");
    }
}
