//! `cargo xtask semver`: no public Rust item of a release has gone or changed.

use std::path::Path;
use std::process::Command;

use anyhow::ensure;
use xtask::programs::{self, cargo, output, target_dir, workspace};

/// The commit of the latest release.
const RELEASE: &str = "695bc06";

/// The libraries that it has.
const PACKAGES: [&str; 8] = [
    "app",
    "delivery",
    "domain",
    "http-actix",
    "keystile-client",
    "signing-jwt",
    "storage-diesel",
    "transfer-csv",
];

pub(crate) fn run() -> anyhow::Result<()> {
    ensure!(
        output(&mut cargo("semver-checks --version")).is_ok(),
        "this needs `cargo install --locked cargo-semver-checks`"
    );

    let folder = target_dir().join("semver");
    let released_source = folder.join(RELEASE);
    unpack_release(&released_source)?;
    describe(&released_source, &folder.join("released"))?;
    describe(workspace(), &folder.join("current"))?;

    let mut broken = Vec::new();
    for package in PACKAGES {
        let mut check = cargo("semver-checks --release-type minor");
        check
            .arg("--baseline-rustdoc")
            .arg(folder.join("released").join(file_name(package)));
        check
            .arg("--current-rustdoc")
            .arg(folder.join("current").join(file_name(package)));

        eprintln!("{package}:");
        if !check.status()?.success() {
            broken.push(package);
        }
    }

    ensure!(
        broken.is_empty(),
        "the check failed for {}",
        broken.join(", ")
    );
    Ok(())
}

fn file_name(package: &str) -> String {
    format!("{}.json", package.replace('-', "_"))
}

fn unpack_release(folder: &Path) -> anyhow::Result<()> {
    std::fs::create_dir_all(folder)?;
    let archive = folder.with_extension("tar");

    programs::run(
        Command::new("git")
            .args(["archive", RELEASE, "--output"])
            .arg(&archive)
            .current_dir(workspace()),
    )?;
    programs::run(
        Command::new("tar")
            .arg("-xf")
            .arg(&archive)
            .current_dir(folder),
    )
}

/// Writes rustdoc's JSON for each package.
///
/// cargo-semver-checks could do this itself, but it would build every dependency anew for each
/// package, C libraries included.
fn describe(source: &Path, into: &Path) -> anyhow::Result<()> {
    let flags = "-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow";
    let mut doc = cargo("doc --no-deps --lib --locked");
    doc.args(PACKAGES.map(|package| format!("--package={package}")));
    doc.current_dir(source)
        .env("CARGO_TARGET_DIR", target_dir());

    // Both trees share the target folder. Another profile keeps cargo from taking one for the other.
    if source != workspace() {
        doc.args(
            PACKAGES
                .map(|package| format!("--config=profile.dev.package.{package}.codegen-units=1")),
        );
    }
    // Naming the crates leaves the builds of their dependencies as they are.
    let crates = PACKAGES.join(",").replace('-', "_");
    programs::run(
        doc.env("RUSTC_BOOTSTRAP", crates)
            .env("RUSTDOCFLAGS", flags),
    )?;

    std::fs::create_dir_all(into)?;
    for file in PACKAGES.map(file_name) {
        std::fs::rename(target_dir().join("doc").join(&file), into.join(&file))?;
    }
    Ok(())
}
