//! Reduces every spelling of a key to one form.
//!
//! Keys are stored under the digest of this form, so no release may change these tables.

use super::case_table::to_capital;

pub(crate) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for c in text.chars() {
        push_folded(c, &mut folded);
    }
    folded.trim_matches(is_quote).to_owned()
}

/// Appends the form of one character, which may be nothing.
pub(crate) fn push_folded(c: char, folded: &mut String) {
    let c = narrow(c);
    if is_blank(c) || is_dash(c) {
        return;
    }

    match if c.is_ascii() {
        c.to_ascii_uppercase()
    } else {
        to_capital(c)
    } {
        'O' => folded.push('0'),
        'I' | 'L' | 'İ' => folded.push('1'),
        'ß' | 'ẞ' => folded.push_str("SS"),
        other => folded.push(other),
    }
}

/// Maps the full-width forms of East Asian keyboards to ASCII.
fn narrow(c: char) -> char {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    }
}

/// White space, controls, and the characters that Unicode says to draw as nothing.
#[rustfmt::skip]
fn is_blank(c: char) -> bool {
    matches!(c,
        '\0'..=' ' | '\u{7F}'..='\u{A0}' | '\u{AD}' | '\u{34F}' | '\u{61C}'
        | '\u{115F}'..='\u{1160}' | '\u{1680}' | '\u{17B4}'..='\u{17B5}' | '\u{180B}'..='\u{180F}'
        | '\u{2000}'..='\u{200F}' | '\u{2028}'..='\u{202F}' | '\u{205F}'..='\u{206F}' | '\u{2800}'
        | '\u{3000}' | '\u{3164}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{FFA0}'
        | '\u{FFF0}'..='\u{FFFB}' | '\u{1BCA0}'..='\u{1BCA3}' | '\u{1D173}'..='\u{1D17A}'
        | '\u{E0000}'..='\u{E0FFF}')
}

/// Hyphens, dashes and minus signs, and the long-vowel mark that Japanese input puts for one.
#[rustfmt::skip]
fn is_dash(c: char) -> bool {
    matches!(c,
        '-' | '\u{2D7}' | '\u{58A}' | '\u{5BE}' | '\u{1400}' | '\u{1806}' | '\u{2010}'..='\u{2015}'
        | '\u{2043}' | '\u{2053}' | '\u{207B}' | '\u{208B}' | '\u{2212}' | '\u{2500}' | '\u{2796}'
        | '\u{2E17}' | '\u{2E1A}' | '\u{2E3A}'..='\u{2E3B}' | '\u{2E40}' | '\u{2E5D}' | '\u{301C}'
        | '\u{3030}' | '\u{30A0}' | '\u{30FC}' | '\u{FE31}'..='\u{FE32}' | '\u{FE58}' | '\u{FE63}'
        | '\u{FF70}' | '\u{10D6E}' | '\u{10EAD}')
}

#[rustfmt::skip]
fn is_quote(c: char) -> bool {
    matches!(c,
        '"' | '\'' | '`' | '´' | '«' | '»' | '\u{2018}'..='\u{201F}' | '‹' | '›'
        | '\u{300C}'..='\u{300F}' | '\u{301D}'..='\u{301F}' | '\u{FF62}'..='\u{FF63}')
}
