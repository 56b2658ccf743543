//! The signing keys on a project's page.

use domain::signing::KeyringEntry;
use maud::{Markup, html};

use super::visit::Visit;
use crate::pages::widgets::{badge, confirmed, copyable, day, notice};

pub(super) fn entry(visit: &Visit, project_path: &str, entry: &KeyringEntry) -> Markup {
    let path = format!("{project_path}/signing-keys/{}", entry.kid);
    html! {
        div.stack.entry {
            div.row {
                h3 { (entry.algorithm) }
                span.muted { (day(entry.created_at)) }
                @if entry.active { (badge("good", "default")) }
            }
            (copyable("the kid", &entry.kid))
            @if let Some(key) = &entry.public_key {
                (copyable("the public key", key.pem.trim_end()))
            }
            @if let Some(secret) = &entry.secret {
                details {
                    summary { "Show the secret" }
                    div.stack {
                        (notice("warn", "Shipped in an app, this secret lets anyone make tokens."))
                        (copyable("the secret", secret.expose()))
                    }
                }
            }
            @if visit.is_admin() && !entry.active {
                (confirmed(
                    "Make it the default",
                    &format!("{path}/activate"),
                    notice("warn", "This breaks apps that embed the old key and send no kid."),
                    "Make it the default",
                ))
                (confirmed(
                    "Withdraw it",
                    &format!("{path}/withdraw"),
                    notice("warn", "This is final. Apps that trust this key will get no more tokens."),
                    "Withdraw the key",
                ))
            }
        }
    }
}
