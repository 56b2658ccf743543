//! No seat is sold twice.

use crate::support::*;

on_both_empty_databases!(racing_machines_get_exactly_the_seats_there_are);

fn racing_machines_get_exactly_the_seats_there_are(db: &Database) {
    race_for_seats(db, &[]);
}

/// On PostgreSQL the race is across two processes, which start together on the empty database.
pub(crate) fn race_for_seats(db: &Database, settings: &[(&str, &str)]) {
    let processes = if db.is_sqlite() { 1 } else { 2 };
    let servers = at_once(processes, |_| Process::start(db, settings));
    let nodes: Vec<_> = servers
        .iter()
        .map(|server| Api::new(format!("{}/api/v1", server.url)))
        .collect();
    let shop = Shop::on(db, servers[0].url.clone(), ());

    let race = |key: &Key, machine: fn(usize) -> String| {
        at_once(50, |n| {
            let route = if n % 4 < 2 { "validate" } else { "verify" };
            nodes[n % nodes.len()]
                .use_key(route, &key.text, &machine(n))
                .decision()
                .to_owned()
        })
    };
    let count =
        |decisions: &[String], wanted: &str| decisions.iter().filter(|it| *it == wanted).count();

    for _ in 0..3 {
        let key = shop.key();
        let decisions = race(&key, |n| format!("machine-{n}"));
        assert_eq!(count(&decisions, "ok"), 3);
        assert_eq!(count(&decisions, "activation_limit_reached"), 47);
        assert_eq!(shop.seats(&key).len(), 3);
        assert_eq!(shop.read(&key)["activation_count"], 3);

        let key = shop.key();
        assert_eq!(count(&race(&key, |_| "same".into()), "ok"), 50);
        assert_eq!(shop.history(&key), ["key.issued", "activation.created"]);
        assert_eq!(shop.read(&key)["activation_count"], 1);

        shop.act(&key, "revoke");
        for node in &nodes {
            assert_eq!(
                node.use_key("validate", &key.text, "same").decision(),
                "key_revoked"
            );
        }
    }
}
