//! Secrets that their first characters give away.

use super::HIDDEN;
use crate::secret::visible_end;

/// Masks Stripe's checkout ids, API tokens and webhook secrets in `text`.
pub(crate) fn mask_prefixed_secrets(text: &mut String) {
    let mut searched = 0;
    while let Some(offset) = text[searched..].find('_') {
        let (before, after) = text.split_at(searched + offset + 1);
        searched = before.len();

        if let Some((length, mask)) = secret_between(before, after) {
            text.replace_range(searched..searched + length, &mask);
            searched += mask.len();
        }
    }
}

/// If `before` ends in a secret's prefix: how much of `after` is that secret, and its mask.
fn secret_between(before: &str, after: &str) -> Option<(usize, String)> {
    if strip_prefix(before, "kst_").is_some() || strip_prefix(before, "whsec_").is_some() {
        let secret = leading(after, "_+/=");
        return (!secret.is_empty()).then(|| (secret.len(), HIDDEN.to_owned()));
    }

    let earlier = strip_prefix(before, "cs_")?;
    let id = leading(after, "_");
    let names_a_mode = ["test_", "live_"].iter().any(|it| id.to_ascii_lowercase().starts_with(it));
    // Neither `docs_and_design` nor the locale `cs_CZ` is a checkout.
    let looks_random = !earlier.ends_with(char::is_alphanumeric) && id.len() >= 12;
    (names_a_mode || looks_random).then(|| (id.len(), format!("{HIDDEN}{}", visible_end(id))))
}

/// What stands before `prefix`, if `text` ends in that.
fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (earlier, end) = text.split_at_checked(text.len().checked_sub(prefix.len())?)?;
    end.eq_ignore_ascii_case(prefix).then_some(earlier)
}

/// The letters, digits and `marks` at the start of `text`.
fn leading<'a>(text: &'a str, marks: &str) -> &'a str {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !marks.contains(c));
    &text[..end.unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn masked(text: &str) -> String {
        let mut text = text.to_owned();
        mask_prefixed_secrets(&mut text);
        text
    }

    #[test]
    fn a_checkout_id_is_masked_even_in_an_encoded_link() {
        assert_eq!(masked("checkout%3Dcs_live_a1B2c3D4wxyz&é"), "checkout%3Dcs_****wxyz&é");
    }

    #[test]
    fn nothing_of_a_token_or_a_webhook_secret_is_shown() {
        assert_eq!(masked("kst_abc123, whsec_a+b/c=."), "kst_****, whsec_****.");
    }

    #[test]
    fn ordinary_words_and_earlier_masks_stay() {
        let text = "é_ cs_CZ docs_and_design_team cs_****wxyz kst_****";

        assert_eq!(masked(text), text);
    }
}
