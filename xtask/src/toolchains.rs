//! The packages that build, test and lint what is not Rust.

use std::path::PathBuf;
use std::process::Command;

use crate::programs::{output, target_dir, workspace};

/// The folder of the examples.
pub fn examples() -> PathBuf {
    workspace().join("docs/examples")
}

/// One of the programs that [`install_python`] installs.
pub fn python_program(name: &str) -> PathBuf {
    target_dir().join("python/bin").join(name)
}

/// Makes a virtual environment with the pinned packages, unless it has them.
pub fn install_python() -> anyhow::Result<()> {
    let wanted = examples().join("requirements.txt");
    let folder = target_dir().join("python");

    unless_installed(wanted.clone(), folder.join("installed"), || {
        output(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        output(
            Command::new(python_program("pip"))
                .args(["install", "--quiet", "-r"])
                .arg(&wanted),
        )
    })
}

/// One of the programs that [`install_node`] installs.
pub fn node_program(name: &str) -> PathBuf {
    examples().join("node_modules/.bin").join(name)
}

/// Installs the locked npm packages of the examples and of the client, unless they are there.
pub fn install_node() -> anyhow::Result<()> {
    output(Command::new("node").arg("--version"))?;

    for folder in [examples(), workspace().join("crates/client-js")] {
        let mut install = Command::new("npm");
        install
            .args(["ci", "--no-audit", "--no-fund"])
            .current_dir(&folder);

        unless_installed(
            folder.join("package-lock.json"),
            folder.join("node_modules/.installed"),
            || output(&mut install),
        )?;
    }
    Ok(())
}

fn unless_installed(
    list: PathBuf,
    stamp: PathBuf,
    install: impl FnOnce() -> anyhow::Result<String>,
) -> anyhow::Result<()> {
    let wanted = std::fs::read(list)?;
    if std::fs::read(&stamp).ok().as_ref() != Some(&wanted) {
        install()?;
        std::fs::write(stamp, wanted)?;
    }
    Ok(())
}
