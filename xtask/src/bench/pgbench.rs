//! The server's own hot queries, run by pgbench with nothing in front of them.

use std::process::Command;

use anyhow::Context;
use xtask::postgres::Cluster;
use xtask::programs::output;

use super::load::CONNECTIONS;
use super::seed::machine;

fn psql(cluster: &Cluster, sql: &str) -> anyhow::Result<String> {
    output(Command::new(cluster.program("psql")).args([&cluster.url(), "-XAtc", sql]))
}

/// Does now what PostgreSQL would soon do by itself after an import, in the middle of a measurement.
pub(super) fn settle(cluster: &Cluster) -> anyhow::Result<()> {
    psql(cluster, "VACUUM ANALYZE")?;
    psql(cluster, "CHECKPOINT").map(drop)
}

/// The lookup that the server ran last, as PostgreSQL saw it.
pub(super) fn latest_lookup(cluster: &Cluster) -> anyhow::Result<String> {
    let latest = "SELECT query FROM pg_stat_activity WHERE query LIKE 'SELECT \"licenses\"%' ORDER BY query_start DESC LIMIT 1";
    psql(cluster, latest)
}

/// pgbench can draw only numbers, so this replaces each key's digest with one. It spoils the keys.
pub(super) fn number_the_keys(cluster: &Cluster) -> anyhow::Result<()> {
    let numbered = "SELECT id, row_number() OVER (ORDER BY key_digest) AS n FROM licenses";
    psql(
        cluster,
        &format!(
            "UPDATE licenses SET key_digest = int8send(n) FROM ({numbered}) AS k WHERE k.id = licenses.id"
        ),
    )?;
    psql(cluster, "VACUUM FULL ANALYZE licenses").map(drop)
}

pub(super) fn queries_per_second(
    cluster: &Cluster,
    query: &str,
    keys: usize,
    seconds: u64,
) -> anyhow::Result<f64> {
    let mut script = format!("\\set n random(1, {keys})\n");
    for (index, part) in query.split('$').enumerate() {
        if index > 0 {
            let value = match script.rsplit('"').nth(1) {
                Some("key_digest") => "int8send(:n)".to_owned(),
                Some("machine_id") => format!("'{}'", machine(0)),
                _ => "0".to_owned(),
            };
            script += &value;
        }

        script += part.trim_start_matches(|c: char| c.is_ascii_digit());
    }

    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, script)?;

    let options = format!("-n -M prepared -j 2 -c {CONNECTIONS} -T {seconds} -f");
    let report = output(
        Command::new(cluster.program("pgbench"))
            .args(options.split(' '))
            .arg(file.path())
            .arg(cluster.url()),
    )?;

    report
        .split_once("tps = ")
        .and_then(|(_, rest)| rest.split(' ').next()?.parse().ok())
        .context("pgbench reported no rate")
}
