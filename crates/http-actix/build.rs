//! Takes those files of Swagger UI that are served under `/docs`, and keeps them compressed. As it
//! comes, it would add megabytes.

use std::error::Error;
use std::fs::File;
use std::io::{self, Cursor};
use std::path::PathBuf;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;

const WANTED: [&str; 3] = [
    "swagger-ui.css",
    "swagger-ui-bundle.js",
    "swagger-ui-standalone-preset.js",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);

    let mut archive = zip::ZipArchive::new(Cursor::new(SWAGGER_UI_VENDORED))?;
    let root = archive
        .root_dir(|_| true)?
        .ok_or("the archive has no root folder")?;

    for name in WANTED {
        let mut source = archive.by_name(&format!("{}/dist/{name}", root.display()))?;
        let file = File::create(folder.join(name))?;

        let mut encoder = DeflateEncoder::new(file, Compression::default());
        io::copy(&mut source, &mut encoder)?;
        encoder.finish()?;
    }
    Ok(())
}
