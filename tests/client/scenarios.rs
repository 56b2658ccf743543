//! Every client goes through the same scenarios, which are in the folder `scenarios`.

use super::apps::{Language, open_page};
use super::stage::Stage;

const EVERYWHERE: &str = include_str!("scenarios/everywhere.txt");
const FOLDERS: &str = include_str!("scenarios/folders.txt");
const NETWORK: &str = include_str!("scenarios/network.txt");
const STORAGE: &str = include_str!("scenarios/storage.txt");
const SYSTEM: &str = include_str!("scenarios/system.txt");

/// Each module is named for the suite that it needs.
macro_rules! on_a_computer {
    ($($suite:ident: $language:ident),+) => {$(
        mod $suite {
            use super::*;

            #[test]
            fn everywhere() {
                Stage::new().run(&Language::$language, EVERYWHERE);
            }

            #[test]
            fn with_folders() {
                Stage::new().run(&Language::$language, FOLDERS);
            }

            #[test]
            fn with_the_system_as_root() {
                Stage::new().run(&Language::$language, SYSTEM);
            }

            #[test]
            fn behind_caddy_once_curl_can_reach_it() {
                Stage::behind_caddy().run(&Language::$language, NETWORK);
            }
        }
    )+};
}

on_a_computer!(rust: Rust, python: Python, nodejs: Node, cmake: Cpp);

#[test]
fn nodejs_with_a_storage() {
    Stage::new().run(&Language::Node, STORAGE);
}

#[test]
fn the_nodejs_package_in_chromium_on_another_origin() {
    let page = r#"<script src="/keystile.js"></script>"#;
    let language = Language::Page(open_page(page.into()).into());

    for file in [EVERYWHERE, STORAGE] {
        Stage::new().run(&language, file);
    }
}
