//! The examples of the manual, with an item's own values filled in.

use domain::catalog::{Item, Project};
use domain::signing;
use maud::{Markup, html};

use super::visit::Visit;
use crate::error::ApiError;
use crate::pages::widgets::{copyable, notice};

/// Each language, what it needs, and its example.
const EXAMPLES: [(&str, &str, &str); 3] = [
    (
        "Rust",
        "Needs the keystile-client crate.",
        include_str!("../../../../../docs/examples/launch.rs"),
    ),
    (
        "Python",
        "Needs PyJWT[crypto] and docs/examples/keystile.py.",
        include_str!("../../../../../docs/examples/launch.py"),
    ),
    (
        "JavaScript",
        "Needs jose and docs/examples/keystile.js.",
        include_str!("../../../../../docs/examples/launch.js"),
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
            .replace("YOUR_KID", &project.default_kid)
            .replace("YOUR_ALGORITHM", project.token_algorithm.as_str())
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
