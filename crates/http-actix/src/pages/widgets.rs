//! Small pieces that many pages share.

use maud::{Markup, html};

/// Text to be copied, with a button that the script reveals.
pub(super) fn copyable(what: &str, text: &str) -> Markup {
    html! {
        div.copyable {
            code { (text) }
            button.quiet type="button" data-copy aria-label={ "Copy " (what) } hidden { "Copy" }
        }
    }
}

/// Makes a sentence of one of the API's messages.
pub(super) fn sentence(message: &str) -> String {
    let mut characters = message.chars();
    let first = characters.next().map(|first| first.to_uppercase().to_string()).unwrap_or_default();
    format!("{first}{}.", characters.as_str().trim_end_matches('.'))
}
