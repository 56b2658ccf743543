//! Each client, packed and then installed elsewhere as its users would. That is done once for a run.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use xtask::programs::{output, target_dir, workspace};
use xtask::toolchains::python_program;

use crate::support::binary;

/// A fresh virtual environment with the wheel.
pub(super) static PYTHON: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = empty_folder("python");
    let pip = python_program("pip");
    let source = workspace().join("crates/client-python");
    let wheel = format!(
        "keystile_client-{}-py3-none-any.whl",
        env!("CARGO_PKG_VERSION")
    );

    run(
        Command::new(&pip).args(["wheel", "--no-deps"]).arg(source),
        &folder,
    );
    run(
        Command::new("python3").args(["-m", "venv", "--without-pip", "venv"]),
        &folder,
    );
    run(
        Command::new(&pip).args(["--python", "venv", "install", &wheel]),
        &folder,
    );

    folder.join("venv/bin/python")
});

/// A project with the npm package, and with the JavaScript drivers.
pub(super) static NPM_PROJECT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = empty_folder("npm");
    let source = workspace().join("crates/client-js");
    let tarball = format!("./keystile-client-{}.tgz", env!("CARGO_PKG_VERSION"));
    std::fs::write(folder.join("package.json"), r#"{"type": "module"}"#).unwrap();

    run(
        Command::new("npm")
            .args(["pack", "--pack-destination"])
            .arg(&folder),
        &source,
    );
    run(
        Command::new("npm").args(["install", "--no-audit", "--prefer-offline", &tarball]),
        &folder,
    );

    for name in ["driver.js", "node.js", "browser.js"] {
        std::fs::copy(drivers().join(name), folder.join(name)).unwrap();
    }
    folder
});

/// A folder with the C library installed under `prefix`, and programs that use it under `programs`.
pub(super) static C_LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = empty_folder("c");
    let source = workspace().join("crates/client-c");
    let built = binary().with_file_name("deps");
    let cmake = |arguments: &[&str]| run(Command::new("cmake").args(arguments), &folder);

    let library_dir = format!("-DKEYSTILE_LIBRARY_DIR={}", built.display());
    cmake(&[
        "-S",
        source.to_str().unwrap(),
        "-B",
        "library",
        &library_dir,
    ]);
    cmake(&["--install", "library", "--prefix", "prefix"]);

    let prefix = format!("-DCMAKE_PREFIX_PATH={}", folder.join("prefix").display());
    cmake(&["-S", drivers().to_str().unwrap(), "-B", "programs", &prefix]);
    cmake(&["--build", "programs"]);
    folder
});

pub(super) fn drivers() -> PathBuf {
    workspace().join("tests/client/drivers")
}

#[track_caller]
pub(super) fn run(command: &mut Command, folder: &Path) -> String {
    output(command.current_dir(folder)).unwrap()
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = target_dir().join("installed-clients").join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}
