//! Small pieces that many pages share.

use domain::license::Status;
use domain::time::{self, Time};
use maud::{Markup, Render, html};

/// Text to be copied, with a button that the script reveals.
pub(super) fn copyable(what: &str, text: &str) -> Markup {
    html! {
        div.copyable {
            div.scroll tabindex=[text.contains('\n').then_some("0")] { code { (text) } }
            button.quiet type="button" data-copy aria-label={ "Copy " (what) } hidden { "Copy" }
        }
    }
}

/// Makes a sentence of one of the API's messages.
pub(super) fn sentence(message: &str) -> String {
    let mut characters = message.chars();
    let first = match characters.next() {
        Some(first) => first.to_uppercase().to_string(),
        None => String::new(),
    };
    format!("{first}{}.", characters.as_str().trim_end_matches('.'))
}

/// `tone` is `good`, `warn`, `bad` or empty.
pub(super) fn notice(tone: &str, text: impl Render) -> Markup {
    html! { p.notice.(tone) role=(if tone == "bad" { "alert" } else { "status" }) { (text) } }
}

pub(super) fn badge(tone: &str, text: impl Render) -> Markup {
    html! { span.badge.(tone) { (text) } }
}

pub(super) fn status_badge(status: Status) -> Markup {
    let tone = match status {
        Status::Active => "good",
        Status::Suspended => "warn",
        Status::Revoked => "bad",
        _ => "",
    };
    badge(tone, status.as_str())
}

/// Names its switch, because narrow screens show no table headings.
pub(super) fn switch_badge(name: &str, is_on: bool) -> Markup {
    if is_on {
        badge("good", format!("{name} on"))
    } else {
        badge("", format!("{name} off"))
    }
}

pub(super) fn day(time: Time) -> Markup {
    html! {
        time datetime=(time::format(time)) title=(time::format(time)) {
            (time.format("%-d %b %Y").to_string())
        }
    }
}

pub(super) fn moment(time: Time) -> Markup {
    html! {
        time data-moment datetime=(time::format(time)) {
            (time.format("%-d %b %Y, %H:%M UTC").to_string())
        }
    }
}

/// A whole number with its thousands set apart.
pub(super) fn number(value: impl Into<u64>) -> String {
    let digits = value.into().to_string();
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    groups.join(",")
}

/// An amount that is given in its currency's smallest unit.
pub(super) fn money(amount: u64, currency: Option<&str>) -> String {
    let code = currency.unwrap_or_default().to_uppercase();
    let decimals = match code.as_str() {
        "BIF" | "CLP" | "DJF" | "GNF" | "JPY" | "KMF" | "KRW" | "MGA" | "PYG" | "RWF" | "VND"
        | "VUV" | "XAF" | "XOF" | "XPF" => 0,
        "BHD" | "JOD" | "KWD" | "OMR" | "TND" => 3,
        _ => 2,
    };

    let unit = 10_u64.pow(decimals);
    let mut text = number(amount / unit);
    if decimals > 0 {
        text += &format!(".{:01$}", amount % unit, decimals as usize);
    }
    format!("{text} {code}").trim_end().to_owned()
}

/// A number with its noun, such as "1 seat" or "2 seats".
pub(super) fn counted(count: impl Into<u64>, noun: &str) -> String {
    let count = count.into();
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", number(count))
}

pub(super) fn seats(in_use: u32, limit: Option<u32>) -> String {
    match limit {
        Some(limit) => format!("{} of {}", number(in_use), number(limit)),
        None => format!("{} of unlimited", number(in_use)),
    }
}

pub(super) fn card(title: &str, content: Markup) -> Markup {
    html! { section.card { h2 { (title) } (content) } }
}

/// A table with a row for each entry, or else what to do about there being none.
pub(super) fn table<T>(
    headings: &[&str],
    entries: &[T],
    if_empty: impl Render,
    cells: impl Fn(&T) -> Markup,
) -> Markup {
    html! {
        @if entries.is_empty() {
            div.empty { (if_empty) }
        } @else {
            table {
                thead { tr { @for heading in headings {
                    th scope="col" {
                        @if heading.is_empty() { span.unseen { "Actions" } } @else { (heading) }
                    }
                } } }
                tbody { @for entry in entries { tr { (cells(entry)) } } }
            }
        }
    }
}

/// A button that posts to `action`.
pub(super) fn action(action: &str, text: &str) -> Markup {
    html! { form method="post" action=(action) { button.quiet { (text) } } }
}

/// An action that first unfolds to say what it will do.
pub(super) fn confirmed(
    summary: &str,
    action: &str,
    explanation: impl Render,
    button: &str,
) -> Markup {
    html! {
        details {
            summary { (summary) }
            form.stack method="post" action=(action) {
                (explanation) div { button.danger { (button) } }
            }
        }
    }
}

/// A file's size, as a browser's list of downloads gives it.
pub(super) fn size(bytes: u64) -> String {
    match bytes {
        0..1_000 => counted(bytes, "byte"),
        1_000..1_000_000 => format!("{} kB", bytes / 1_000),
        1_000_000..1_000_000_000 => format!("{:.1} MB", bytes as f64 / 1e6),
        _ => format!("{:.1} GB", bytes as f64 / 1e9),
    }
}
