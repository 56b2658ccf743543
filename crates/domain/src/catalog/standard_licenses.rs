//! The texts of the licenses that SPDX lists.

use std::io::read_to_string;

use flate2::bufread::DeflateDecoder;

/// Each id with its compressed text, as `build.rs` writes them.
const LICENSES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/standard_licenses.rs"));

pub(super) fn standard_text(id: &str) -> Option<String> {
    let (_, compressed) = LICENSES.iter().find(|(known, _)| *known == id)?;
    read_to_string(DeflateDecoder::new(*compressed)).ok()
}

#[cfg(test)]
mod tests {
    use super::standard_text;

    #[test]
    fn each_license_has_the_text_that_spdx_gives_it() {
        for license in spdx::identifiers::LICENSES {
            let id = license.name;
            if id == "NOASSERTION" || id.ends_with('+') {
                continue;
            }

            let text = spdx::license_id(id).unwrap().text();
            assert_eq!(standard_text(id).unwrap_or_default(), text, "{id}");
        }
    }

    #[test]
    fn what_names_no_one_license_has_no_text() {
        for id in ["NOASSERTION", "MIT+", "GPL-2.0+", "mit", ""] {
            assert_eq!(standard_text(id), None, "{id}");
        }
    }
}
