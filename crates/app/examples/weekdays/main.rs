//! Keystile with one more rule: `cargo run --example weekdays -- serve --demo`.

mod rule;

fn main() -> std::process::ExitCode {
    app::Keystile::new().with_rule(rule::WeekdaysOnly).main()
}
