//! Unpacks those files of Swagger UI that are served under `/docs`. The rest would add megabytes.

use std::error::Error;
use std::fs::File;
use std::io::{self, Cursor};
use std::path::PathBuf;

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
        let mut packed = archive.by_name(&format!("{}/dist/{name}", root.display()))?;
        io::copy(&mut packed, &mut File::create(folder.join(name))?)?;
    }
    Ok(())
}
