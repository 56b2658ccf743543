//! The `keystile` program.

fn main() -> std::process::ExitCode {
    app::Keystile::new().main()
}
