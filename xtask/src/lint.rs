//! `cargo xtask lint`.

use std::path::PathBuf;
use std::process::Command;

use xtask::programs::{self, cargo, target_dir, workspace};
use xtask::toolchains::{self, examples, python_program};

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
    let node_program = |name| examples().join("node_modules/.bin").join(name);

    check(
        python_program("ruff"),
        "check --no-cache --config docs/examples/ruff.toml docs tests",
    )?;
    check(
        python_program("ruff"),
        "format --check --no-cache --config docs/examples/ruff.toml docs/examples tests",
    )?;
    check(
        python_program("mypy"),
        "--strict docs/examples/keystile.py docs/examples/launch.py",
    )?;
    check(
        node_program("eslint"),
        "--config docs/examples/eslint.config.js --max-warnings 0 crates docs tests",
    )?;
    check(node_program("tsc"), "--project docs/examples")?;
    check(
        python_program("shellcheck"),
        ".ci/run xtask/package/postinst xtask/package/prerm",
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
