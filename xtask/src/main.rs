//! Keystile's development tasks: `cargo xtask --help`.

mod bench;
mod dist;
mod lint;
mod semver;
mod test;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Keystile's development tasks")]
enum Task {
    /// Run every test, on a throwaway PostgreSQL too if its programs are installed
    Test {
        /// Passed on to the test binaries, such as a part of a test's name
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Check formatting, lints and documentation
    Lint,
    /// Check that the latest release's public Rust items are all still there
    Semver,
    /// Measure the release binary under load
    Bench(bench::Options),
    /// Build a tarball, a Debian package and a container image, with TLS for PostgreSQL
    Dist,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Test { arguments } => test::run(&arguments),
        Task::Dist => dist::run(),
        Task::Lint => lint::run(),
        Task::Semver => semver::run(),
        Task::Bench(options) => bench::run(&options),
    }
}
