//! Names the shared library, so that a program which links it finds it again wherever it is installed.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("windows") => {}
        Ok("macos" | "ios") => {
            println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libkeystile_c.dylib");
        }
        _ => println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libkeystile_c.so"),
    }
}
