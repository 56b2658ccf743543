//! `cargo xtask dist`: a tarball, a Debian package and a container image, for the machine that it runs on.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use anyhow::Context;
use xtask::programs::{self, cargo, output, target_dir, workspace};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Each shell, and where Debian keeps its completions.
const COMPLETIONS: [(&str, &str); 3] = [
    ("bash", "usr/share/bash-completion/completions/keystile"),
    ("zsh", "usr/share/zsh/vendor-completions/_keystile"),
    ("fish", "usr/share/fish/vendor_completions.d/keystile.fish"),
];

/// A file's place in the tarball, its place in the package, its mode and its contents.
type Entry = (String, String, u32, Vec<u8>);

pub(crate) fn run() -> anyhow::Result<()> {
    build()?;

    let entries = entries()?;
    let dist = target_dir().join("dist");
    fs::create_dir_all(&dist)?;

    tarball(&entries, &dist)?;
    match programs::find("dpkg-deb") {
        Some(_) => debian_package(&entries, &dist)?,
        None => eprintln!("skipped the Debian package: dpkg-deb is not installed"),
    }

    if cfg!(target_os = "linux") {
        let name = format!("keystile-{VERSION}-{}-image.tar", std::env::consts::ARCH);
        xtask::image::write(&target_dir().join("release/keystile"), &dist.join(name))?;
    } else {
        eprintln!("skipped the container image: it is made of a Linux machine's files");
    }

    println!("The packages are in {}", dist.display());
    Ok(())
}

/// Slower to build than a first `cargo run` should be, but smaller and faster.
fn build() -> anyhow::Result<()> {
    let mut build =
        cargo("rustc --release --locked --package app --bin keystile --features postgres-tls");
    build.env("CARGO_PROFILE_RELEASE_LTO", "fat");

    // The profile's `strip` would not reach `app`, which has settings of its own.
    build.args(["--", "-Cstrip=symbols"]);
    if glibc_version().is_some_and(|version| version >= (2, 36)) {
        build.arg("-Clink-arg=-Wl,-z,pack-relative-relocs");
    }

    programs::run(&mut build)
}

/// `None` on a machine with another C library.
fn glibc_version() -> Option<(u32, u32)> {
    let name = output(Command::new("getconf").arg("GNU_LIBC_VERSION")).ok()?;
    let mut numbers = name.trim().strip_prefix("glibc ")?.split('.');

    Some((numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?))
}

fn entries() -> anyhow::Result<Vec<Entry>> {
    let binary = target_dir().join("release/keystile");
    let source = |path: &str| fs::read(workspace().join(path));

    let mut entries = vec![
        (
            "keystile".into(),
            "usr/bin/keystile".into(),
            0o755,
            fs::read(&binary)?,
        ),
        (
            "keystile.service".into(),
            "lib/systemd/system/keystile.service".into(),
            0o644,
            source("xtask/package/keystile.service")?,
        ),
        (
            "keystile.env".into(),
            "etc/keystile/keystile.env".into(),
            0o600,
            source("xtask/package/keystile.env")?,
        ),
    ];

    for (shell, place) in COMPLETIONS {
        let script = output(Command::new(&binary).args(["completions", shell]))?;
        entries.push((
            format!("completions/keystile.{shell}"),
            place.into(),
            0o644,
            script.into(),
        ));
    }

    for page in manual()? {
        entries.push((
            page.clone(),
            format!("usr/share/doc/keystile/{page}"),
            0o644,
            source(&page)?,
        ));
    }

    Ok(entries)
}

/// The README, the pages, and the examples that sellers start their apps from.
fn manual() -> std::io::Result<Vec<String>> {
    let mut files = vec!["README.md".to_owned()];
    for (folder, name_start) in [("docs", ""), ("docs/examples", "launch.")] {
        for entry in fs::read_dir(workspace().join(folder))?.flatten() {
            let name = entry.file_name().display().to_string();
            if entry.path().is_file() && name.starts_with(name_start) {
                files.push(format!("{folder}/{name}"));
            }
        }
    }

    Ok(files)
}

fn put(path: &Path, mode: u32, contents: &[u8]) -> std::io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }

    fs::write(path, contents)?;
    fs::set_permissions(path, Permissions::from_mode(mode))
}

fn tarball(entries: &[Entry], dist: &Path) -> anyhow::Result<()> {
    let stage = tempfile::tempdir()?;
    let name = format!(
        "keystile-{VERSION}-{}-{}",
        std::env::consts::ARCH,
        std::env::consts::OS
    );

    for (place, _, mode, contents) in entries {
        put(&stage.path().join(&name).join(place), *mode, contents)?;
    }

    programs::run(
        Command::new("tar")
            .arg("-czf")
            .arg(dist.join(format!("{name}.tar.gz")))
            .arg(&name)
            .current_dir(&stage),
    )
}

fn debian_package(entries: &[Entry], dist: &Path) -> anyhow::Result<()> {
    let stage = tempfile::tempdir()?;
    let root = stage.path().join("root");
    for (_, place, mode, contents) in entries {
        put(&root.join(place), *mode, contents)?;
    }

    let architecture = output(Command::new("dpkg").arg("--print-architecture"))?;
    // The binary needs a C library as new as the one that it was linked against.
    let (major, minor) = glibc_version().context("the Debian package needs glibc")?;
    let control = format!(
        "Package: keystile\nVersion: {VERSION}\nArchitecture: {}\nMaintainer: The Keystile project\n\
         Depends: libc6 (>= {major}.{minor}), libgcc-s1, ca-certificates, passwd\nSection: net\nPriority: optional\n\
         Description: self-hosted license-key server\n",
        architecture.trim()
    );

    put(&root.join("DEBIAN/control"), 0o644, control.as_bytes())?;
    put(
        &root.join("DEBIAN/conffiles"),
        0o644,
        b"/etc/keystile/keystile.env\n",
    )?;
    for script in ["postinst", "prerm"] {
        put(
            &root.join("DEBIAN").join(script),
            0o755,
            &fs::read(workspace().join("xtask/package").join(script))?,
        )?;
    }

    programs::run(
        Command::new("dpkg-deb")
            .args(["--root-owner-group", "--build"])
            .arg(root)
            .arg(dist),
    )
}
