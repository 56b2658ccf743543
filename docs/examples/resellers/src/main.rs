//! The program. It has all of `keystile`'s commands.

fn main() -> std::process::ExitCode {
    resellers::keystile().main()
}
