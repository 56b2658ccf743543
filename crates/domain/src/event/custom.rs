//! Types of event that a team adds.

use super::EventType;
use crate::{Context, Invalid, check};

const LONGEST_NAME: usize = 100;

/// A type of event of your own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct CustomEventType(&'static str);

impl CustomEventType {
    /// Takes a name such as `resellers.balance.spent`: three or more parts, in lower case, with
    /// full stops between them. Keystile's own names have two, so no later one can be yours.
    ///
    /// # Panics
    ///
    /// On any other name. In a `const`, that stops the build.
    pub const fn new(name: &'static str) -> Self {
        assert!(
            is_good_name(name),
            "an event type's name must look like `team.thing.happened`"
        );
        Self(name)
    }

    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.0
    }
}

const fn is_good_name(name: &str) -> bool {
    let mut parts = 1;
    let mut part_length = 0;

    let mut rest = name.as_bytes();
    while let [byte, later @ ..] = rest {
        match byte {
            b'a'..=b'z' | b'0'..=b'9' | b'_' => part_length += 1,
            b'.' if part_length > 0 => {
                parts += 1;
                part_length = 0;
            }
            _ => return false,
        }
        rest = later;
    }

    parts >= 3 && part_length > 0 && name.len() <= LONGEST_NAME
}

/// The name of every type that a seller can choose: Keystile's own, and then those declared.
pub fn type_names(cx: &Context) -> Vec<&'static str> {
    let own = EventType::ALL.iter().map(|kind| kind.as_str());
    let custom = cx.event_types().iter().map(|kind| kind.as_str());
    own.chain(custom).collect()
}

pub(crate) fn check_type_name(
    cx: &Context,
    field: &'static str,
    name: &str,
) -> Result<(), Invalid> {
    check::one_of(field, name, &type_names(cx), |name| name)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_of_three_parts_is_good() {
        assert!(is_good_name("acme_2.balance.spent"));
    }

    #[test]
    fn no_name_of_keystiles_own_can_be_taken() {
        for kind in EventType::ALL {
            assert!(!is_good_name(kind.as_str()), "{kind}");
        }
    }

    #[test]
    fn a_malformed_name_is_refused() {
        for name in ["", "a..b", ".a.b", "a.b.", "a.b.C", "a.b.c d", "a.b.é"] {
            assert!(!is_good_name(name), "{name}");
        }
    }
}
