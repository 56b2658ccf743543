//! A mail's words as HTML. Mail programs drop stylesheets, so each style is inline.

use domain::catalog::Color;
use maud::{DOCTYPE, Markup, html};

use crate::letter::Words;

const INDIGO: Color = Color::new(0x4f, 0x46, 0xe5);

const PAGE: &str = "margin:0;padding:24px 12px;background:#f2f4f7;color:#1a1f2b;\
    font:15px/1.55 -apple-system,'Segoe UI',Roboto,Arial,sans-serif";
const CARD: &str =
    "max-width:520px;margin:0 auto;padding:28px;background:#ffffff;border-radius:10px";
const KEY: &str = "margin:6px 0;padding:12px 14px;background:#f2f4f7;border-radius:8px;\
    font:600 16px Menlo,Consolas,monospace;word-break:break-all";
const FOOT: &str =
    "margin:24px 0 0;padding-top:16px;border-top:1px solid #e3e6ec;color:#5b6474;font-size:13px";

pub(crate) fn page(words: &Words) -> String {
    let brand = &words.brand;
    let color = brand.accent_color.unwrap_or(INDIGO);
    let link = format!("color:{}", color.readable_on(Color::WHITE));
    let button = format!(
        "display:inline-block;padding:10px 18px;border-radius:7px;background:{color};color:{};\
         font-weight:600;text-decoration:none",
        color.text_color()
    );

    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (words.subject) }
            }
            body style=(PAGE) { div style=(CARD) {
                (heading(words))
                p { "Hello" @if let Some(name) = &words.name { " " bdi { (name) } } "," }
                p { (words.opening) }
                @for (item, keys) in &words.items {
                    p style="margin:20px 0 0;font-weight:600" { bdi { (item) } }
                    @for key in keys { p style=(KEY) { (key) } }
                }
                @if let Some(own_words) = &brand.mail_text {
                    p dir="auto" style="margin-top:20px" { (with_links(own_words, &link)) }
                }
                p style="margin:24px 0 0" {
                    a href=(words.portal_url) style=(button) { "See your machines or free a seat" }
                }
                @if brand.support_email.is_some() || brand.website_url.is_some() {
                    p style=(FOOT) {
                        @if let Some(email) = &brand.support_email { "Need help? Write to " bdi { (email) } "." br; }
                        @if let Some(url) = &brand.website_url { a href=(url) style=(link) { (url) } }
                    }
                }
            } }
        }
    };
    page.into_string()
}

fn heading(words: &Words) -> Markup {
    html! {
        @if let Some(url) = &words.logo_url {
            img src=(url) alt="" height="40" style="display:block;height:auto;max-height:40px;max-width:100%;margin-bottom:10px";
        }
        @if let Some(name) = &words.brand.seller_name {
            p style="margin:0 0 20px;font-size:18px;font-weight:700" { bdi { (name) } }
        }
    }
}

/// Plain text with its line breaks, and its URLs as links.
fn with_links(text: &str, style: &str) -> Markup {
    html! {
        @for (number, line) in text.lines().enumerate() {
            @if number > 0 { br; }
            @for word in line.split_inclusive(' ') {
                @if let Some(start) = word.find("https://").or(word.find("http://")) {
                    @let url = word[start..].trim_end_matches([' ', '.', ',', ';', '!', ')', ']', '>', '"']);
                    (word[..start]) a href=(url) style=(style) { (url) } (word[start + url.len()..])
                } @else {
                    (word)
                }
            }
        }
    }
}
