//! The header is generated from the source.

use std::path::Path;

#[test]
fn the_header_is_as_the_source_has_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let header = folder.join("include/keystile.h");
    let bindings = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap())
        .with_src(folder.join("src/lib.rs"))
        .generate()
        .unwrap();
    if std::env::var_os("KEYSTILE_WRITE_HEADER").is_some() {
        bindings.write_to_file(&header);
    }

    let mut generated = Vec::new();
    bindings.write(&mut generated);

    assert!(
        std::fs::read(header).unwrap() == generated,
        "run: KEYSTILE_WRITE_HEADER=1 cargo xtask test header"
    );
}
