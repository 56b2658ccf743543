//! Releases for the holders of keys: files, and each updater's view of what a key may have.

mod denial;
pub(crate) mod downloads;
pub(crate) mod electron;
mod file_body;
mod holder;
pub(crate) mod list;
mod ranges;
pub(crate) mod send;
pub(crate) mod simple_index;
pub(crate) mod sparkle;
pub(crate) mod tauri;
pub(crate) mod upload;

pub(crate) use denial::Denial;
pub(crate) use holder::path_of;

/// Sparkle and Electron apps show notes as HTML, so plain text is escaped. XML and YAML have no room
/// for the characters that are left out.
fn notes_as_html(release: &domain::release::Release) -> Option<String> {
    let is_unprintable = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
    };
    let notes = release.settings.notes.as_deref()?;

    let html = maud::html! {
        @for (number, line) in notes.lines().enumerate() {
            @if number > 0 { br; }
            (line.replace(is_unprintable, ""))
        }
    };
    Some(html.into_string())
}

/// Sparkle's signature is 64 bytes. Tauri's is a whole file, and longer.
fn is_sparkles(signature: &str) -> bool {
    signature.len() == 88
}
