//! The data that the benchmark runs on. Importing it is a measurement too.

use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::json;

use super::server::{Server, keystile, memory};

pub(super) const CROWD: u64 = 10_000;

const FLOATING_KEYS: usize = 10_000;

const FIRST_NAMES: [&str; 8] = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal"];

pub(super) struct Seeded {
    pub(super) item: String,
    /// Each has the machine `machine(0)` on a seat.
    pub(super) keys: Vec<String>,
    /// As `keys`, with leases that outlast the benchmark.
    pub(super) floating_keys: Vec<String>,
    /// Has only `machine(0)`, and stays so.
    pub(super) lone_key: String,
    /// Has the machines `machine(0..CROWD)`.
    pub(super) crowded_key: String,
    /// The cursor of the last page of keys.
    pub(super) last_cursor: String,
}

/// As long as a systemd machine id.
pub(super) fn machine(number: u64) -> String {
    format!(
        "{:032x}",
        u128::from(number).wrapping_mul(0x9E37_79B9_7F4A_7C15_F39C_C060_5CED_C835)
    )
}

fn key(number: usize) -> String {
    let digits = machine(number as u64 + 1).to_uppercase();
    format!(
        "{}-{}-{}-{}",
        &digits[..4],
        &digits[4..8],
        &digits[8..12],
        &digits[12..16]
    )
}

pub(super) fn seed(server: &Server, database: &str, count: usize) -> anyhow::Result<Seeded> {
    let project = server.post(
        "/projects",
        json!({"name": "Bench", "verification_enabled": true}),
    )?;
    let item = server.post(
        "/items",
        json!({"project_id": project["id"], "name": "Bench", "max_activations": 1_000_000}),
    )?;
    let item = item["id"].as_str().context("the item has no id")?;

    let file = tempfile::NamedTempFile::new()?;
    let mut rows = BufWriter::new(&file);
    writeln!(
        rows,
        "key,email,name,order_id,expires_at,lease_seconds,activations"
    )?;
    for number in 0..count + 2 {
        let seat_count = if number > count { CROWD } else { 1 };
        let seats =
            (0..seat_count).map(|seat| format!(r#"{{""machine_id"":""{}""}}"#, machine(seat)));

        // Each name and year has keys of one age, so that a search for the oldest must pass all the others.
        let age = number * FIRST_NAMES.len() / (count + 2);
        let name = FIRST_NAMES[age];
        writeln!(
            rows,
            "{},buyer{number}@example.com,{name} {number},{number},209{age}-01-01,,\"[{}]\"",
            key(number),
            Vec::from_iter(seats).join(",")
        )?;
    }

    let floating_keys: Vec<_> = (count + 2..).take(FLOATING_KEYS).map(key).collect();
    for (number, key) in (count + 2..).zip(&floating_keys) {
        writeln!(
            rows,
            r#"{key},buyer{number}@example.com,Ivy {number},{number},2099-01-01,86400,"[{{""machine_id"":""{}""}}]""#,
            machine(0)
        )?;
    }
    rows.flush()?;

    measure(
        "Import",
        keystile(database, &format!("import --item {item}")).arg(file.path()),
    )?;
    measure(
        "Export",
        &mut keystile(database, &format!("export --item {item}")),
    )?;

    let found = server.get(&format!("/keys?q={}", key(50)))?;
    let last_cursor = found["data"][0]["id"]
        .as_str()
        .context("too few keys")?
        .to_owned();

    Ok(Seeded {
        item: item.to_owned(),
        keys: (0..count).map(key).collect(),
        floating_keys,
        lone_key: key(count),
        crowded_key: key(count + 1),
        last_cursor,
    })
}

fn measure(name: &str, command: &mut Command) -> anyhow::Result<()> {
    let started = Instant::now();
    let mut child = command.stdout(Stdio::null()).spawn()?;

    let mut peak = f64::NAN;
    while child.try_wait()?.is_none() {
        peak = peak.max(memory(child.id(), "VmHWM").unwrap_or(f64::NAN));
        std::thread::sleep(Duration::from_millis(50));
    }

    ensure!(child.wait()?.success(), "{name} failed");
    println!(
        "{name}: {:.1} s, {peak:.0} MiB resident at its peak.",
        started.elapsed().as_secs_f64()
    );
    Ok(())
}
