use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::Digest;
use crate::license::{LicenseKey, PresentedKey};

fn digest(text: &str) -> Digest {
    PresentedKey::new(text).unwrap().digest()
}

/// A character of a generated key, and a way that someone might type it.
fn typed_character() -> impl Strategy<Value = (char, String)> {
    let noise = select(
        &[
            "", "", " ", "-", "–", "‑", "−", "\r\n", "\u{200B}", "\u{AD}", "\u{3000}", "－",
        ][..],
    );
    let byte = select(&b"0123456789ABCDEFGHJKMNPQRSTVWXYZ"[..]);
    let flips = any::<[bool; 4]>();

    (byte, flips, noise).prop_map(|(byte, flips, noise)| {
        let [confused, as_l, lower, wide] = flips;

        let mut typed = match byte {
            b'0' if confused => b'O',
            b'1' if confused && as_l => b'L',
            b'1' if confused => b'I',
            _ => byte,
        };
        if lower {
            typed = typed.to_ascii_lowercase();
        }

        let full_width_offset = if wide { 0xFEE0 } else { 0 };
        let typed = char::from_u32(u32::from(typed) + full_width_offset).unwrap();

        (byte.into(), format!("{typed}{noise}"))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_spelling_of_a_key_matches_it(
        characters in prop::collection::vec(typed_character(), 16),
        (open, close) in select(&[("", ""), ("\"", "\""), (" '", "'\n"), ("“", "”"), ("« ", " »")][..]),
    ) {
        let (issued, typed): (String, String) = characters.into_iter().unzip();
        let key = LicenseKey::new(&issued).unwrap().digest();

        prop_assert_eq!(digest(&format!("{open}{typed}{close}")), key);
        prop_assert_ne!(digest(&typed.repeat(2)), key);
    }

    #[test]
    fn different_keys_stay_different(a in "[0-9A-HJKMNP-TV-Z]{1,16}", b in "[0-9A-HJKMNP-TV-Z]{1,16}") {
        prop_assert_eq!(digest(&a) == digest(&b), a == b);
    }

    #[test]
    fn any_text_that_can_be_issued_opens_its_license(text: String) {
        if let Ok(key) = LicenseKey::new(&text) {
            prop_assert_eq!(key.digest(), digest(&text));
            prop_assert!(key.masked().starts_with("****"));
        }
    }
}

/// Stored keys are found by these digests. If this fails, undo the change to the folding tables.
#[test]
fn no_character_has_changed_its_fold() {
    let all: Vec<char> = ('\u{1}'..=char::MAX).collect();

    let digests: Vec<_> = all
        .chunks(2000)
        .map(|chunk| format!("{:?}", digest(&String::from_iter(chunk))))
        .collect();
    let sum = u128::from_be_bytes(Digest::of(&[&digests.concat()]).into());

    assert_eq!(format!("{sum:032x}"), "fc6b2b58b216b23bc62b3b83b3b59b7f");
}
