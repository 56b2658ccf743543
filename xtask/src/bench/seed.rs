//! The data that the benchmark runs on, made through the API.

use anyhow::Context;
use serde_json::{Value, json};

use super::load::{self, Traffic, Until};
use super::server::Server;

pub(super) const CROWD: u64 = 10_000;

pub(super) struct Seeded {
    /// Each has the machine `machine(0)` on a seat.
    pub(super) keys: Vec<String>,
    /// Has only `machine(0)`, and stays so.
    pub(super) lone_key: String,
    /// Has the machines `machine(0..CROWD)`.
    pub(super) crowded_key: String,
    /// The cursor of the last page of keys.
    pub(super) last_cursor: String,
}

/// As long as a systemd machine id.
pub(super) fn machine(number: u64) -> String {
    format!("{:032x}", u128::from(number).wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835))
}

pub(super) fn validate(request: &mut Vec<u8>, key: &str, machine: &str) {
    load::post(
        request,
        "/api/v1/keys/validate",
        &format!(r#"{{"key":"{key}","machine_id":"{machine}"}}"#),
    );
}

pub(super) fn seed(server: &Server, count: usize) -> anyhow::Result<Seeded> {
    let project =
        server.post("/projects", json!({"name": "Bench", "verification_enabled": true}))?;
    let item = server.post(
        "/items",
        json!({"project_id": project["id"], "name": "Bench", "max_activations": 1_000_000}),
    )?;
    let text = |value: &Value| value.as_str().map(str::to_owned).context("a member is missing");
    let (mut keys, mut last_cursor) = (Vec::new(), None);
    while keys.len() < count + 2 {
        let email = format!("buyer{}@example.com", keys.len());
        let batch = json!({"item_id": item["id"], "count": (count + 2 - keys.len()).min(1000), "email": email});
        let issued = server.post("/keys", batch)?;
        last_cursor = last_cursor.or(text(&issued["data"][50]["id"]).ok());
        for key in issued["data"].as_array().context("no keys were issued")? {
            keys.push(text(&key["key"])?);
        }
    }
    let lone_key = keys.pop().context("no keys were issued")?;
    let crowded_key = keys.pop().context("no keys were issued")?;
    let seat = |count, request: &(dyn Fn(u64, &mut Vec<u8>) + Sync)| {
        load::drive(
            server.address,
            &Traffic { request, success: r#"{"valid":true"# },
            Until::Sent(count),
        )
    };
    let first_machine = machine(0);
    seat(count as u64, &|n, request| validate(request, &keys[n as usize], &first_machine))?;
    seat(1, &|_, request| validate(request, &lone_key, &first_machine))?;
    seat(CROWD, &|n, request| validate(request, &crowded_key, &machine(n)))?;
    Ok(Seeded {
        keys,
        lone_key,
        crowded_key,
        last_cursor: last_cursor.context("too few keys for two pages")?,
    })
}
