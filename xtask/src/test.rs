//! `cargo xtask test`.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use anyhow::ensure;
use xtask::postgres::{self, Cluster, Durability};
use xtask::programs::{self, cargo};
use xtask::{image, scratch, toolchains};

/// Threads beyond one for each core. Many tests wait for a timeout, which would leave cores idle.
const WAITING_TESTS: usize = 6;

/// Tests that need more than Rust.
struct Suite {
    /// Every test of the suite has this in its name, and no other test does.
    name: &'static str,
    is_available: bool,
    how_to_get: &'static str,
}

fn installed(result: anyhow::Result<()>) -> bool {
    result.inspect_err(|error| eprintln!("{error:#}")).is_ok()
}

fn needing_program(name: &'static str) -> Suite {
    Suite {
        name,
        is_available: programs::find(name).is_some(),
        how_to_get: "install the program of that name",
    }
}

/// Root in an ordinary container may not.
fn may_mount() -> bool {
    let in_own_namespace = programs::output(Command::new("unshare").args(["--mount", "true"]));
    rustix::process::geteuid().is_root() && in_own_namespace.is_ok()
}

fn suites() -> Vec<Suite> {
    let has_postgres = postgres::find_programs().is_some();
    let locales = programs::output(Command::new("locale").arg("-a")).unwrap_or_default();

    vec![
        Suite {
            name: "postgres",
            is_available: has_postgres,
            how_to_get: "install PostgreSQL's server programs (Debian: apt install postgresql)",
        },
        Suite {
            name: "frozen",
            is_available: has_postgres && programs::find("pgrep").is_some(),
            how_to_get: "install pgrep and PostgreSQL (Debian: apt install procps)",
        },
        Suite {
            name: "chromium",
            is_available: ["chromium", "chromedriver"]
                .iter()
                .all(|name| programs::find(name).is_some()),
            how_to_get: "put chromium and chromedriver on the PATH (Debian: apt install chromium chromium-driver)",
        },
        Suite {
            name: "pgbouncer",
            is_available: has_postgres && programs::find("pgbouncer").is_some(),
            how_to_get: "install PgBouncer and PostgreSQL (Debian: apt install pgbouncer)",
        },
        Suite {
            name: "speaks_german",
            is_available: locales.contains("de_DE.utf8"),
            how_to_get: "add the locale de_DE.UTF-8 (Debian: dpkg-reconfigure locales)",
        },
        Suite {
            name: "as_root",
            is_available: may_mount(),
            how_to_get: "run the tests as root on Linux, since these mount a disk and change owners",
        },
        needing_program("curl"),
        needing_program("nginx"),
        needing_program("caddy"),
        Suite {
            name: "podman",
            is_available: programs::find("podman").is_some()
                && programs::find("runc").is_some()
                && Path::new(image::CERTIFICATES).exists(),
            how_to_get: "install podman, runc and ca-certificates",
        },
        needing_program("strace"),
        Suite {
            name: "cmake",
            is_available: ["cmake", "c++", "pkg-config"]
                .iter()
                .all(|name| programs::find(name).is_some()),
            how_to_get: "install CMake, a C++ compiler and pkg-config (Debian: apt install cmake g++ pkg-config)",
        },
        Suite {
            name: "python",
            is_available: installed(toolchains::install_python()),
            how_to_get: "install Python 3.10 or later with venv (Debian: apt install python3-venv)",
        },
        Suite {
            name: "nodejs",
            is_available: installed(toolchains::install_node()),
            how_to_get: "install Node.js 20.19, 22.13 or later, with npm",
        },
    ]
}

pub(crate) fn run(arguments: &[String]) -> anyhow::Result<()> {
    let skipped: Vec<_> = suites()
        .into_iter()
        .filter(|suite| !suite.is_available)
        .collect();
    let notes: String = skipped
        .iter()
        .map(|suite| format!("skipped the {} suite: {}\n", suite.name, suite.how_to_get))
        .collect();

    let is_ci = std::env::var("CI").is_ok_and(|value| value == "true");
    ensure!(
        !is_ci || skipped.is_empty(),
        "with CI=true no suite may be skipped\n{notes}"
    );

    let mut tests = cargo("test --workspace --locked --no-fail-fast --");
    tests
        .args(arguments)
        .args(skipped.iter().flat_map(|suite| ["--skip", suite.name]));

    if std::env::var_os("RUST_TEST_THREADS").is_none() {
        let cores = std::thread::available_parallelism()?.get();
        tests.env("RUST_TEST_THREADS", (cores + WAITING_TESTS).to_string());
    }

    // A Python that may keep no bytecode compiles its library anew for each of a hundred apps.
    tests.env_remove("PYTHONDONTWRITEBYTECODE").env(
        "PYTHONPYCACHEPREFIX",
        programs::target_dir().join("pycache"),
    );

    // Ctrl-C ends the tests. This process lives on, to stop the cluster and remove the files.
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::default())?;

    let temporary_files = scratch::folder_for_tests()?;
    tests.env("TMPDIR", temporary_files.path());

    let cluster = match postgres::find_programs() {
        Some(_) => Some(Cluster::start(Durability::Unsynced)?),
        None => None,
    };
    if let Some(cluster) = &cluster {
        tests.env("KEYSTILE_TEST_POSTGRES", cluster.url());
    }

    let result = programs::run(&mut tests);
    eprint!("{notes}");
    result
}
