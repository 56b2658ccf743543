//! `cargo xtask lint`.

use xtask::programs::{self, cargo};

pub(crate) fn run() -> anyhow::Result<()> {
    programs::run(&mut cargo("fmt --all --check"))?;
    programs::run(&mut cargo("clippy --workspace --all-targets --locked -- -D warnings"))?;
    programs::run(
        cargo("doc --workspace --no-deps --lib --locked").env("RUSTDOCFLAGS", "-D warnings"),
    )
}
