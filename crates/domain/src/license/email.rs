//! Comparing e-mail addresses.

/// The form by which addresses are indexed and searched.
///
/// A few different addresses share one such form, so it never decides who gets a mail.
pub fn fold_email(email: &str) -> String {
    email.trim().to_lowercase()
}

/// An address, reduced so that two are equal exactly if they reach the same person.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mailbox(String);

impl Mailbox {
    pub(crate) fn of(email: &str) -> Self {
        let mut reduced = String::new();
        for piece in email.trim().split_inclusive(is_look_alike) {
            let ordinary = piece.trim_end_matches(is_look_alike);
            reduced += &ordinary.to_lowercase();
            reduced += &piece[ordinary.len()..];
        }

        Self(reduced)
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

/// Whether a character's lower case belongs to another letter, as the Kelvin sign's `k` does.
fn is_look_alike(c: char) -> bool {
    let is_changed = !c.to_lowercase().eq([c]);
    is_changed && !c.to_lowercase().flat_map(char::to_uppercase).eq([c])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letter_case_does_not_matter_in_any_script() {
        assert_eq!(
            Mailbox::of(" Иван@ПОЧТА.Example"),
            Mailbox::of("иван@почта.example")
        );
    }

    #[test]
    fn a_sign_that_looks_like_a_letter_is_not_that_letter() {
        for (sign, letter) in [('\u{212A}', 'k'), ('\u{212B}', 'å'), ('\u{2126}', 'ω')] {
            assert_ne!(
                Mailbox::of(&format!("{sign}@a")),
                Mailbox::of(&format!("{letter}@a"))
            );
        }
    }
}
