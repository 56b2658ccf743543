//! `cargo xtask bench`: the release binary under load on loopback.

mod bulk;
mod delay;
mod files;
mod load;
mod pages;
mod paths;
mod seed;
mod server;

use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use xtask::postgres::{self, Cluster, Durability};
use xtask::programs::{self, cargo, target_dir};

use self::load::Figures;
use self::paths::Path;
use self::seed::Seeded;
use self::server::Server;

#[derive(Args)]
pub(crate) struct Options {
    /// How many keys to seed
    #[arg(long, default_value_t = 100_000)]
    keys: usize,
    /// How long each path is driven in each round
    #[arg(long, default_value_t = 4)]
    seconds: u64,
    /// Figures are the medians of this many rounds
    #[arg(long, default_value_t = 3)]
    rounds: usize,
    /// Run on one database only
    #[arg(long)]
    only: Option<Engine>,
    /// Drive only these paths beside /healthz, and measure no pages or bulk action
    #[arg(long, value_delimiter = ',')]
    paths: Vec<Path>,
    /// Measure a 2 GiB upload and twenty downloads of it, on SQLite, and nothing else
    #[arg(long)]
    files: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Engine {
    Sqlite,
    Postgres,
}

/// Long enough for last-seen times to be written, so that one path's work is not charged to the next.
const REST: Duration = Duration::from_millis(1500);

pub(crate) fn run(options: &Options) -> anyhow::Result<()> {
    if cfg!(debug_assertions) {
        // An unoptimised load generator would flatter the server.
        programs::run(&mut cargo("build --release --locked --package app"))?;
        return programs::run(
            cargo("run --quiet --release --package xtask --").args(std::env::args().skip(1)),
        );
    }

    if options.files {
        return files::report(options);
    }

    if options.only != Some(Engine::Postgres) {
        let folder = tempfile::tempdir_in(target_dir())?;
        measure(
            "SQLite",
            &folder.path().join("bench.db").to_string_lossy(),
            None,
            options,
        )?;
    }

    if options.only != Some(Engine::Sqlite) {
        if postgres::find_programs().is_none() {
            println!("\nskipped PostgreSQL: its server programs are not installed");
            return Ok(());
        }

        let cluster = Cluster::start(Durability::Synced)?;
        measure("PostgreSQL", &cluster.url(), Some(&cluster), options)?;
    }
    Ok(())
}

fn measure(
    name: &str,
    database: &str,
    cluster: Option<&Cluster>,
    options: &Options,
) -> anyhow::Result<()> {
    println!(
        "\n## {name}, {} keys, {} connections\n",
        options.keys,
        load::CONNECTIONS
    );

    let seeded = seed::seed(&Server::start(database)?, database, options.keys)?;

    if let Some(cluster) = cluster {
        settle(cluster)?;
    }

    let server = Server::start(database)?;
    measure_paths(&server, &seeded, options)?;

    if let Some(cluster) = cluster {
        println!("\nWith 1 ms added to each round trip:");
        measure_paths(
            &Server::start(&delay::delayed_url(cluster)?)?,
            &seeded,
            options,
        )?;
    }
    if !options.paths.is_empty() {
        return Ok(());
    }

    let first = time_of(|| server.get("/keys").map(drop))?;
    let last = time_of(|| {
        server
            .get(&format!("/keys?cursor={}", seeded.last_cursor))
            .map(drop)
    })?;
    println!("List of keys: {first:.2} ms for the first page, {last:.2} ms for the last.");

    pages::report(&server, database, &seeded)?;
    bulk::report(&server, &seeded)
}

/// Does now what PostgreSQL would soon do by itself after an import, in the middle of a measurement.
fn settle(cluster: &Cluster) -> anyhow::Result<()> {
    for sql in ["VACUUM ANALYZE", "CHECKPOINT"] {
        programs::output(Command::new(cluster.program("psql")).args([&cluster.url(), "-Xc", sql]))?;
    }
    Ok(())
}

fn measure_paths(server: &Server, seeded: &Seeded, options: &Options) -> anyhow::Result<()> {
    thread::sleep(REST);
    let idle_memory = server.memory("VmRSS").unwrap_or(f64::NAN);

    let is_wanted = |path: &&Path| {
        **path == Path::Healthz || options.paths.is_empty() || options.paths.contains(path)
    };
    let mut rounds: Vec<_> = Path::value_variants()
        .iter()
        .filter(is_wanted)
        .map(|path| (*path, Vec::new()))
        .collect();

    let mut peak_memory = f64::NAN;
    for _ in 0..options.rounds {
        for (path, figures) in &mut rounds {
            let duration = Duration::from_secs(options.seconds);
            let measured = watching_memory(server, &mut peak_memory, || {
                path.drive(server, seeded, duration)
            })?;
            figures.push(measured);
            thread::sleep(REST);
        }
    }

    report(&rounds);
    println!(
        "\nMemory: {idle_memory:.1} MiB resident when idle, {peak_memory:.1} MiB of non-file memory at its peak."
    );
    Ok(())
}

fn watching_memory<T: Send>(server: &Server, peak: &mut f64, work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let worker = scope.spawn(work);
        while !worker.is_finished() {
            *peak = peak.max(server.memory("RssAnon").unwrap_or(f64::NAN));
            thread::sleep(Duration::from_millis(100));
        }

        worker
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn report(rounds: &[(Path, Vec<Figures>)]) {
    println!();
    println!(
        "| path | requests/s | share of `/healthz` | p50 ms | p99 ms |\n| --- | --- | --- | --- | --- |"
    );

    let baseline = median(rounds[0].1.iter().map(|it| it.per_second));
    for (path, figures) in rounds {
        let path = path.title();
        let of = |pick: fn(&Figures) -> f64| median(figures.iter().map(pick));
        let rate = of(|it| it.per_second);
        let p50 = of(|it| it.p50_ms);
        let p99 = of(|it| it.p99_ms);
        println!(
            "| {path} | {rate:.0} | {:.3} | {p50:.1} | {p99:.1} |",
            rate / baseline
        );
    }
}

/// The median of nine tries, in milliseconds.
fn time_of(request: impl Fn() -> anyhow::Result<()>) -> anyhow::Result<f64> {
    let mut times = Vec::new();
    for _ in 0..9 {
        let started = Instant::now();
        request()?;
        times.push(started.elapsed().as_secs_f64() * 1000.0);
    }

    Ok(median(times))
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
