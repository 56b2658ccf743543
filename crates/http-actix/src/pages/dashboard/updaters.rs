//! How to publish, and each updater's settings, with an item's own values filled in.

use domain::catalog::Item;
use maud::{Markup, html};

use super::visit::Visit;
use crate::pages::widgets::copyable;

/// Each has a name, and a text that the manual has too.
const SETTINGS: [(&str, &str); 5] = [
    (
        "Publish with curl",
        include_str!("../../../../../docs/examples/updaters/publish.txt"),
    ),
    (
        "electron-updater",
        include_str!("../../../../../docs/examples/updaters/electron.txt"),
    ),
    (
        "Tauri",
        include_str!("../../../../../docs/examples/updaters/tauri.txt"),
    ),
    (
        "Sparkle and WinSparkle",
        include_str!("../../../../../docs/examples/updaters/sparkle.txt"),
    ),
    (
        "pip and uv",
        include_str!("../../../../../docs/examples/updaters/pip.txt"),
    ),
];

pub(super) fn settings(visit: &Visit, item: &Item) -> Markup {
    let url = visit.base_url();
    let fill = |text: &str| {
        text.trim_end()
            .replace(
                "https://license:$KEY@YOUR_HOST",
                &url.replacen("://", "://license:$KEY@", 1),
            )
            .replace("YOUR_SERVER_URL", &url)
            .replace("YOUR_ITEM_ID", &item.id.to_string())
    };

    html! {
        @for (name, text) in SETTINGS {
            details { summary { (name) } (copyable(name, &fill(text))) }
        }
    }
}
