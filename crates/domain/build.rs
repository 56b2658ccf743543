//! Compresses the texts of the standard licenses, which would add 4 MB to the program as they are.

use std::error::Error;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use flate2::Compression;
use flate2::write::DeflateEncoder;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);

    let mut table = File::create(folder.join("standard_licenses.rs"))?;
    writeln!(table, "&[")?;

    for license in spdx::identifiers::LICENSES {
        let id = license.name;
        let Some(text) = text_of(id) else {
            continue;
        };

        let name = format!("{id}.deflate");
        let file = File::create(folder.join(&name))?;
        let mut encoder = DeflateEncoder::new(file, Compression::default());
        encoder.write_all(text.as_bytes())?;
        encoder.finish()?;

        writeln!(table, "({id:?}, include_bytes!({name:?})),")?;
    }

    writeln!(table, "]")?;
    Ok(())
}

/// The `spdx` crate also knows `GPL-2.0+` and `NOASSERTION`, which name no one license.
fn text_of(id: &str) -> Option<&'static str> {
    if id.ends_with('+') || id == "NOASSERTION" {
        return None;
    }

    let text = spdx::license_id(id)?.text();
    if text.is_empty() { None } else { Some(text) }
}
