//! Cargo does not see the migrations that a macro embeds.

fn main() {
    println!("cargo::rerun-if-changed=../../migrations");
}
