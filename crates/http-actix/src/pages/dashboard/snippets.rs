//! The examples of the manual, with an item's own values filled in.

use domain::catalog::{Item, Project};
use domain::signing;
use maud::{Markup, html};

use super::visit::Visit;
use crate::error::ApiError;
use crate::pages::widgets::{copyable, notice};

/// Each language, what it needs, and its example.
const EXAMPLES: [(&str, &str, &str); 5] = [
    (
        "Rust",
        "Needs the crate in crates/client.",
        include_str!("../../../../../docs/examples/launch.rs"),
    ),
    (
        "Python",
        "Needs the package in crates/client-python.",
        include_str!("../../../../../docs/examples/launch.py"),
    ),
    (
        "Node and Electron",
        "Needs the package in crates/client-js.",
        include_str!("../../../../../docs/examples/launch.js"),
    ),
    (
        "Web page",
        "Needs dist/keystile.js from the package in crates/client-js, and HTTPS.",
        include_str!("../../../../../docs/examples/launch.html"),
    ),
    (
        "C and C++",
        "Needs the library in crates/client-c.",
        include_str!("../../../../../docs/examples/launch.cpp"),
    ),
];

pub(super) async fn for_item(
    visit: &Visit,
    project: &Project,
    item: &Item,
) -> Result<Markup, ApiError> {
    let keyring = signing::list_signing_keys(&visit.cx, visit.actor(), project.id).await??;
    let active = keyring.into_iter().find(|entry| entry.active);
    let Some(public_key) = active.and_then(|entry| entry.public_key) else {
        return Ok(notice(
            "warn",
            "This project signs with a shared secret, which must never be shipped in an app.",
        ));
    };

    let fill = |example: &str| {
        example
            .trim_end()
            .replace("YOUR_SERVER_URL", &visit.base_url())
            .replace("YOUR_ITEM_ID", &item.id.to_string())
            .replace("YOUR_PUBLIC_KEY", public_key.pem.trim_end())
    };

    Ok(html! {
        @if !project.settings.verification_enabled {
            (notice("warn", "Turn verification on in the project first."))
        }
        @for (language, needs, example) in EXAMPLES {
            details open[language == "Rust"] {
                summary { (language) }
                div.field { (copyable(language, &fill(example))) small { (needs) } }
            }
        }
    })
}
