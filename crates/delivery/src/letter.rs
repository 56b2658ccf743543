//! The words of a mail. It is plain text, so nothing that a buyer typed can become markup.

use domain::access::ResetMail;
use domain::outbox::{Mail, Occasion};

pub(crate) fn subject(mail: &Mail) -> String {
    match (mail.occasion, mail.keys.first()) {
        (Occasion::Purchase, Some(first)) => {
            format!("Your {} for {}", noun(mail), one_line(&first.item))
        }
        (Occasion::Replacement, Some(first)) => {
            format!("Your new {} for {}", noun(mail), one_line(&first.item))
        }
        _ => format!("Your {}", noun(mail)),
    }
}

pub(crate) fn body(mail: &Mail, portal_url: &str) -> String {
    let mut text = match mail.name.as_deref().map(one_line) {
        Some(name) if !name.is_empty() => format!("Hello {name},\n\n"),
        _ => "Hello,\n\n".to_owned(),
    };
    text += match mail.occasion {
        Occasion::Purchase => "Thank you for your purchase.\n",
        Occasion::Replacement => {
            "Your payment stands again. Your earlier key no longer works, so please use this in its place.\n"
        }
        _ => {
            "Someone asked for the keys that belong to this address. If it was not you, ignore this mail.\n"
        }
    };

    for keys in mail.keys.chunk_by(|a, b| a.item == b.item) {
        text += &format!("\n{}\n\n", one_line(&keys[0].item));
        for entry in keys {
            text += &format!("    {}\n", entry.key.expose());
        }
    }

    text + &format!(
        "\nTo see your machines or free a seat, enter your key at:\n\n    {portal_url}\n"
    )
}

pub(crate) const RESET_SUBJECT: &str = "Choose a new Keystile password";

pub(crate) fn reset_body(mail: &ResetMail) -> String {
    format!(
        "Hello,\n\n\
         Someone asked for a new password for {}. If it was not you, ignore this mail.\n\n\
         This link works once, for an hour:\n\n    {}\n",
        mail.to,
        mail.url.expose()
    )
}

fn noun(mail: &Mail) -> &'static str {
    if mail.keys.len() == 1 {
        "license key"
    } else {
        "license keys"
    }
}

fn one_line(text: &str) -> String {
    let words = text
        .split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
