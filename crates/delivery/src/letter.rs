//! The words of a mail, and their form as plain text.

use domain::access::ResetMail;
use domain::catalog::Brand;
use domain::outbox::{Letter, Mail, Occasion};

use crate::html;

const TEST_NOTE: &str = "This is a test. No money was paid.";

/// What both forms of a mail say.
pub(crate) struct Words<'a> {
    pub(crate) subject: String,
    pub(crate) name: Option<String>,
    pub(crate) opening: String,
    /// Each item's name, with its keys.
    pub(crate) items: Vec<(String, Vec<&'a str>)>,
    pub(crate) brand: Brand,
    pub(crate) portal_url: String,
    pub(crate) logo_url: Option<String>,
}

pub(crate) fn write(mail: &Mail, portal_url: &str) -> Letter {
    let mut items = Vec::new();
    for keys in mail.keys.chunk_by(|a, b| a.item == b.item) {
        let texts = keys.iter().map(|entry| entry.key.expose()).collect();
        items.push((one_line(&keys[0].item), texts));
    }

    let mut words = Words {
        subject: subject(mail),
        name: mail
            .name
            .as_deref()
            .map(one_line)
            .filter(|name| !name.is_empty()),
        opening: opening(mail),
        items,
        brand: Brand::default(),
        portal_url: portal_url.to_owned(),
        logo_url: None,
    };
    if let Some(seller) = &mail.seller {
        let server_url = portal_url.trim_end_matches("/portal");
        words.brand = seller.brand.clone();
        words.portal_url = format!("{portal_url}?project={}", seller.project_id);
        words.logo_url = seller.logo_id.map(|id| format!("{server_url}/logos/{id}"));
    }

    Letter::new(words.subject.clone(), text(&words), html::page(&words))
}

fn subject(mail: &Mail) -> String {
    let test = if mail.is_test { "[Test] " } else { "" };
    let new = match mail.occasion {
        Occasion::Replacement | Occasion::Rotation => "new ",
        _ => "",
    };

    let mut items: Vec<_> = mail
        .keys
        .iter()
        .map(|entry| one_line(&entry.item))
        .collect();
    items.dedup();
    let what = match items.as_slice() {
        _ if mail.occasion == Occasion::Recovery => String::new(),
        [] => String::new(),
        [only] => format!(" for {only}"),
        [first, second] => format!(" for {first} and {second}"),
        [first, rest @ ..] => format!(" for {first} and {} more", rest.len()),
    };

    format!("{test}Your {new}{}{what}", noun(mail))
}

fn opening(mail: &Mail) -> String {
    let opening = match mail.occasion {
        Occasion::Purchase => "Thank you for your purchase.",
        Occasion::Replacement => {
            "Your payment stands again. Your earlier key no longer works, so please use this in its place."
        }
        Occasion::Rotation => "Your earlier key no longer works, so please use this in its place.",
        Occasion::Recovery => {
            "Someone asked for the keys that belong to this address. If it was not you, ignore this mail."
        }
        _ if mail.keys.len() == 1 => "Here is your license key.",
        _ => "Here are your license keys.",
    };

    if mail.is_test {
        return format!("{opening} {TEST_NOTE}");
    }
    opening.to_owned()
}

fn text(words: &Words) -> String {
    let mut text = match &words.name {
        Some(name) => format!("Hello {name},\n\n"),
        None => "Hello,\n\n".to_owned(),
    };
    text += &format!("{}\n", words.opening);

    for (item, keys) in &words.items {
        text += &format!("\n{item}\n\n");
        for key in keys {
            text += &format!("    {key}\n");
        }
    }

    let brand = &words.brand;
    if let Some(own_words) = &brand.mail_text {
        text += &format!("\n{own_words}\n");
    }
    text += &format!(
        "\nTo see your machines or free a seat, enter your key at:\n\n    {}\n",
        words.portal_url
    );

    let signature = [&brand.seller_name, &brand.support_email, &brand.website_url];
    let signature: Vec<_> = signature
        .into_iter()
        .flatten()
        .map(String::as_str)
        .collect();
    if !signature.is_empty() {
        text += &format!("\n{}\n", signature.join("\n"));
    }
    text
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

pub(crate) fn one_line(text: &str) -> String {
    let words = text
        .split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
