//! `cargo xtask lint`.

use std::path::PathBuf;
use std::process::Command;

use xtask::programs::{self, cargo, target_dir, workspace};
use xtask::toolchains::{self, node_program, python_program};

pub(crate) fn run() -> anyhow::Result<()> {
    programs::run(&mut cargo("fmt --all --check"))?;
    programs::run(&mut cargo(
        "clippy --workspace --all-targets --locked -- -D warnings",
    ))?;
    programs::run(
        cargo("doc --workspace --no-deps --lib --locked").env("RUSTDOCFLAGS", "-D warnings"),
    )?;
    programs::run(&mut cargo(
        "package --quiet --package keystile-client --no-verify --allow-dirty --locked",
    ))?;

    toolchains::install_python()?;
    toolchains::install_node()?;

    check_python()?;
    check_javascript()?;
    check_c()?;
    check(
        python_program("shellcheck"),
        ".ci/run xtask/package/postinst xtask/package/prerm",
    )
}

fn check_python() -> anyhow::Result<()> {
    let everything = "--no-cache --config docs/examples/ruff.toml crates docs/examples tests";

    check(python_program("ruff"), &format!("check {everything}"))?;
    check(
        python_program("ruff"),
        &format!("format --check {everything}"),
    )?;
    check(
        python_program("mypy"),
        "--strict --python-version 3.10 crates/client-python/src/keystile docs/examples/launch.py",
    )
}

fn check_javascript() -> anyhow::Result<()> {
    check(
        node_program("eslint"),
        "--config docs/examples/eslint.config.js --max-warnings 0 crates docs tests",
    )?;
    check(node_program("tsc"), "--project docs/examples")?;
    check(node_program("tsc"), "--project crates/client-js --noEmit")
}

fn check_c() -> anyhow::Result<()> {
    check(
        python_program("cppcheck"),
        "--quiet --error-exitcode=1 --enable=warning,portability -Icrates/client-c/include \
         docs/examples/launch.cpp tests/client/drivers",
    )?;
    check(
        python_program("cmakelint"),
        "--linelength=100 crates/client-c/CMakeLists.txt crates/client-c/cmake/keystile-config.cmake \
         crates/client-c/cmake/keystile-targets.cmake tests/client/drivers/CMakeLists.txt",
    )
}

fn check(program: PathBuf, arguments: &str) -> anyhow::Result<()> {
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(workspace())
        .env("MYPY_CACHE_DIR", target_dir().join("mypy"));

    programs::run(&mut command)
}
