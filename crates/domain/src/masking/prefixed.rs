//! Secrets that their first characters give away.

use super::HIDDEN;
use crate::access::TOKEN_PREFIX;
use crate::secret::visible_end;

/// Shorter ones are ordinary names, such as `wkst_0042` and `cs_test_lab`.
const SHORTEST_RANDOM_PART: usize = 24;
const SHORTEST_CHECKOUT: usize = 16;

/// Ours and Stripe's, Paddle's, and Polar's.
const WEBHOOK_SECRETS: [&str; 3] = ["whsec_", "pdl_ntfset_", "polar_whs_"];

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
    if ends_with_ignoring_case(before, TOKEN_PREFIX) {
        let token = leading(after, "");
        if token.len() < SHORTEST_RANDOM_PART {
            return None;
        }
        return Some((token.len(), HIDDEN.to_owned()));
    }

    if WEBHOOK_SECRETS
        .iter()
        .any(|prefix| ends_with_ignoring_case(before, prefix))
    {
        let secret = leading(after, "_+/=");
        if secret.is_empty() {
            return None;
        }
        return Some((secret.len(), HIDDEN.to_owned()));
    }

    if ends_with_ignoring_case(before, "cs_") {
        let id = leading(after, "_");
        if !is_checkout_id(id) {
            return None;
        }
        return Some((id.len(), format!("{HIDDEN}{}", visible_end(id))));
    }

    None
}

/// `id` is what follows `cs_`.
fn is_checkout_id(id: &str) -> bool {
    let names_a_mode = ["test_", "live_"]
        .iter()
        .any(|mode| id.to_ascii_lowercase().starts_with(mode));
    if names_a_mode && id.len() >= SHORTEST_CHECKOUT {
        return true;
    }

    leading(id, "").len() >= SHORTEST_RANDOM_PART
}

fn ends_with_ignoring_case(text: &str, suffix: &str) -> bool {
    let Some(start) = text.len().checked_sub(suffix.len()) else {
        return false;
    };

    text.get(start..)
        .is_some_and(|end| end.eq_ignore_ascii_case(suffix))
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
        assert_eq!(
            masked("checkout%3Dcs_live_a1B2c3D4wxyz&é"),
            "checkout%3Dcs_****wxyz&é"
        );
    }

    #[test]
    fn nothing_of_a_token_or_a_webhook_secret_is_shown() {
        let text = format!(
            "kst_{}, whsec_a+b/c=, pdl_ntfset_01_a+b, polar_whs_a.",
            "a1".repeat(20)
        );

        assert_eq!(
            masked(&text),
            "kst_****, whsec_****, pdl_ntfset_****, polar_whs_****."
        );
    }

    #[test]
    fn names_of_machines_orders_and_people_stay() {
        let text =
            "wkst_0042 cs_lab_machine_17 cs_test_lab CS_2026_00012345 cs_supportteam1@example.com";

        assert_eq!(masked(text), text);
    }

    #[test]
    fn ordinary_words_and_earlier_masks_stay() {
        let text = "é_ cs_CZ docs_and_design_team cs_****wxyz kst_****";

        assert_eq!(masked(text), text);
    }
}
