//! What each term is called in a form, and how the API's reference describes it.

#[derive(Clone, Copy)]
pub(crate) struct Words {
    pub(crate) name: &'static str,
    pub(crate) label: &'static str,
    pub(crate) hint: &'static str,
    pub(crate) description: &'static str,
}

/// In the order in which forms show them.
pub(crate) const WORDS: &[Words] = &[
    Words {
        name: "max_activations",
        label: "Machines",
        hint: "Empty is unlimited.",
        description: "The seats on a key. `null` is unlimited. A new item has 3.",
    },
    Words {
        name: "valid_days",
        label: "Valid for, in days",
        hint: "Empty is for ever.",
        description: "Keys expire this long after they are issued.",
    },
    Words {
        name: "expires_at",
        label: "Valid through",
        hint: "Such as 2040-06-26, in UTC. Empty is for ever.",
        description: "A time, or a date to mean through that day, UTC.",
    },
    Words {
        name: "pending_valid_days",
        label: "Or for days from first use",
        hint: "Becomes a date at the key's first use.",
        description: "Becomes `expires_at` at the key's first seat, use or download. It cannot go with that date.",
    },
    Words {
        name: "updates_days",
        label: "Updates for, in days",
        hint: "Later versions are refused; earlier ones work for ever.",
        description: "Keys cover builds made up to this long after they are issued.",
    },
    Words {
        name: "updates_until",
        label: "Updates through",
        hint: "Versions that are built later are refused.",
        description: "The last build date that the key covers, written as `expires_at` is.",
    },
    Words {
        name: "pending_updates_days",
        label: "Or updates for days from first use",
        hint: "Becomes a date at the key's first use.",
        description: "Becomes `updates_until` at the key's first seat, use or download. It cannot go with that date.",
    },
    Words {
        name: "trial_days",
        label: "Trial, in days",
        hint: "Empty is no trial.",
        description: "Lets each machine start one trial of this length.",
    },
    Words {
        name: "grace_days",
        label: "Days of grace",
        hint: "The key goes on working this long after it expires.",
        description: "How long a key goes on working after it expires.",
    },
    Words {
        name: "lease_seconds",
        label: "Floating lease, in seconds",
        hint: "A seat is free again after this much silence.",
        description: "Makes seats float: one that is not renewed for this long is free again.",
    },
    Words {
        name: "max_uses",
        label: "Quota of uses",
        hint: "Empty is unlimited.",
        description: "The quota of uses.",
    },
    Words {
        name: "uses",
        label: "Uses spent",
        hint: "",
        description: "Set it to 0 to refill a quota.",
    },
    Words {
        name: "offline_days",
        label: "Air-gapped days",
        hint: "Allows tokens for machines with no network.",
        description: "Allows air-gapped tokens that last this long.",
    },
    Words {
        name: "token_days",
        label: "Days without a connection",
        hint: "How long an app works between checks. Empty is 7.",
        description: "The life of verify's token: 1 to 365 days, and 7 if unset.",
    },
    Words {
        name: "max_transfers",
        label: "Changes of machine",
        hint: "In any 30 days. Empty is unlimited.",
        description: "In any 30 days, this many different machines may hold a seat beyond `max_activations`.",
    },
    Words {
        name: "key_prefix",
        label: "Key prefix",
        hint: "SYNTH gives keys such as SYNTH-7Q2M-9XKD-4TBW-H6RA.",
        description: "Goes before each generated key, with a dash. Up to 32 letters, digits and inner dashes.",
    },
    Words {
        name: "entitlements",
        label: "Features",
        hint: "One name on each line.",
        description: "The names of the features that a key unlocks.",
    },
    Words {
        name: "starts_on_activation",
        label: "Count the days from first use",
        hint: "For keys that are sold through resellers or as gifts.",
        description: "Whether the item's `valid_days` and `updates_days` count from a key's first seat, use or download.",
    },
    Words {
        name: "sites",
        label: "Machines are web sites",
        hint: "Spellings of one address share a seat. Local and staging sites take none.",
        description: "Whether machine ids are site addresses. Spellings of one share a seat, and sites for development take none.",
    },
    Words {
        name: "trial",
        label: "This is a trial",
        hint: "A trial works only on the machine that started it.",
        description: "Set it to false to make a trial a full license, which works on other machines too.",
    },
    Words {
        name: "trial_downloads",
        label: "Trials may download releases",
        hint: "Anyone can start a trial, and so get the files.",
        description: "Whether a trial's key may download releases.",
    },
    Words {
        name: "refill_uses",
        label: "Refill the quota with each paid period",
        hint: "",
        description: "Whether each period that is paid sets a key's `uses` to 0.",
    },
    Words {
        name: "test",
        label: "This is a test key",
        hint: "A sale in a shop's test mode makes one. It works like any other.",
        description: "Whether the key was sold in a shop's test mode. It works like any other.",
    },
];

pub(crate) fn words(name: &'static str) -> Words {
    let known = WORDS.iter().find(|words| words.name == name);
    known.copied().unwrap_or(Words {
        name,
        label: name,
        hint: "",
        description: "",
    })
}

#[cfg(test)]
mod tests {
    use domain::license::{Offer, TermSet, Terms};

    use super::*;

    #[test]
    fn every_term_has_its_words() {
        for (name, _) in [Terms::kinds(), Offer::kinds()].concat() {
            assert_ne!(words(name).description, "", "add {name} to WORDS");
        }
    }
}
