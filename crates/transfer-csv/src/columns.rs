//! The headings that mean the same in every file.

use std::collections::HashSet;
use std::sync::LazyLock;

use domain::license::{TermSet, Terms};

use self::Field::*;
use crate::unused::mentions_dead_key;
use crate::values::comparable;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Key,
    Email,
    Name,
    Status,
    OrderId,
    SubscriptionId,
    PaymentId,
    CreatedAt,
    TrialMachine,
    Metadata,
    Activations,
    /// One of a key's terms, by its name.
    Term(&'static str),
    Product,
    ActivatedUrls,
    /// A span in days, in place of an end date.
    ValidDays,
    Refunded,
    FullyRefunded,
    Disputed,
    DisputeWon,
    Revoked,
    Enabled,
    Disabled,
}

impl Field {
    /// What a seller calls it in `--column`.
    pub(crate) fn name(self) -> &'static str {
        // Its best heading is a longer one, since "product" alone may hold an id.
        if self == Product {
            return "product";
        }

        let all = all_headings();
        all.iter()
            .find(|(field, _)| *field == self)
            .map_or("", |(_, names)| names[0])
    }

    /// The field that has this name or heading.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let all = all_headings();
        let (field, _) = all
            .iter()
            .find(|(_, names)| names.iter().any(|it| is_same(it, name)))?;
        Some(*field)
    }

    /// Whether it matters so much that every column for it is read, and not only the best.
    pub(crate) fn takes_every_column(self) -> bool {
        matches!(
            self,
            Key | Email | Status | Term(_) | Refunded | Disputed | Revoked | Enabled | Disabled
        )
    }
}

pub(crate) const SEAT_LIMIT: Field = Term("max_activations");
pub(crate) const EXPIRY: Field = Term("expires_at");

/// Each field's headings, best first. The first of each is our own name for it. Our export has
/// them in this order, and then any further terms.
#[rustfmt::skip]
const OWN_HEADINGS: &[(Field, &[&str])] = &[
    (Key, &["key", "license key", "licence key", "serial key", "product key", "license code", "licence code",
        "activation key", "serial number", "serial", "keys", "license keys", "licence keys"]),
    (Email, &["email", "purchase email", "customer email", "buyer email", "email address", "mail", "user email"]),
    (Name, &["name", "customer name", "buyer name", "full name", "customer", "buyer"]),
    (Status, &["status", "license status", "licence status", "key status", "lic_status"]),
    (SEAT_LIMIT, &["max_activations", "activation limit", "activations limit", "limit activations",
        "allowed activations", "times_activated_max", "max seats", "seats", "seat limit", "max machines",
        "max devices", "max_allowed_domains", "max no of machines"]),
    (EXPIRY, &["expires_at", "expiration date", "subscription end date", "expiry date", "expire date", "date expiry",
        "license expires at", "expires on", "expires", "expiry", "expiration", "valid until"]),
    (OrderId, &["order_id", "purchase id", "order number", "order"]),
    (CreatedAt, &["created_at", "purchase date", "created on", "created", "date created", "issued at"]),
    (Term("grace_days"), &["grace_days"]),
    (Term("lease_seconds"), &["lease_seconds"]),
    (Term("entitlements"), &["entitlements", "features"]),
    (Term("updates_until"), &["updates_until"]),
    (Term("max_uses"), &["max_uses", "limit usage", "usage limit"]),
    (Term("uses"), &["uses"]),
    (Term("trial"), &["trial"]),
    (TrialMachine, &["trial_machine"]),
    (Term("offline_days"), &["offline_days"]),
    (Metadata, &["metadata"]),
    (Activations, &["activations"]),
    (SubscriptionId, &["subscription_id", "stripe subscription id"]),
    (PaymentId, &["payment_id", "payment intent id", "payment intent", "stripe payment intent id"]),
];

/// The same, for the fields that only other programs write.
#[rustfmt::skip]
const OTHERS_HEADINGS: &[(Field, &[&str])] = &[
    (ValidDays, &["valid_days", "valid_for"]),
    (Enabled, &["enabled", "license key enabled", "active", "is active", "is enabled"]),
    (Disabled, &["suspended", "disabled", "blocked", "banned", "is suspended", "is disabled", "is blocked",
        "suspended at", "disabled at"]),
    (Revoked, &["revoked", "access revoked", "is revoked", "revoked at", "revoked on"]),
    (Refunded, &["refunded"]),
    (FullyRefunded, &["fully_refunded"]),
    (Disputed, &["disputed"]),
    (DisputeWon, &["dispute_won"]),
    (Product, &["item name", "product name", "product", "product_id"]),
    (ActivatedUrls, &["activated_urls"]),
];

/// These head other things too, so they count only in a file with no better heading for its keys.
#[rustfmt::skip]
pub(crate) const VAGUE_KEY_HEADINGS: &[&str] = &[
    "code", "codes", "license", "licence", "licenses", "secret_key", "activation code", "registration code",
    "registration key", "unlock code", "license number", "lizenzschlüssel", "schlüssel", "seriennummer",
    "clé", "clé de licence", "clave", "clave de licencia",
];

/// The columns of our own export, each with its headings.
pub(crate) fn own_headings() -> Vec<(Field, Vec<&'static str>)> {
    let mut own: Vec<_> = OWN_HEADINGS
        .iter()
        .map(|(field, names)| (*field, names.to_vec()))
        .collect();

    for (name, _) in Terms::kinds() {
        if !own.iter().any(|(field, _)| *field == Term(name)) {
            own.push((Term(name), vec![name]));
        }
    }

    own
}

/// Every field, with its headings.
pub(crate) fn all_headings() -> Vec<(Field, Vec<&'static str>)> {
    let mut all = own_headings();
    for (field, names) in OTHERS_HEADINGS {
        all.push((*field, names.to_vec()));
    }

    all
}

/// Whether any file might have this above its keys.
pub(crate) fn is_key_heading(text: &str) -> bool {
    static PLAIN: LazyLock<HashSet<String>> = LazyLock::new(|| {
        let (_, headings) = OWN_HEADINGS[0];
        headings
            .iter()
            .chain(VAGUE_KEY_HEADINGS)
            .map(|name| plain(name))
            .collect()
    });

    PLAIN.contains(&plain(text))
}

/// A heading without its case, spacing and punctuation, and without a remark in brackets.
pub(crate) fn plain(heading: &str) -> String {
    let heading = comparable(heading);

    // "Seats (used)" is not the limit, nor "Order (status)" the order.
    let name = match heading.split_once('(') {
        Some((name, remark)) if !changes_meaning(remark) => name,
        _ => &heading,
    };
    name.chars().filter(|c| c.is_alphanumeric()).collect()
}

fn changes_meaning(remark: &str) -> bool {
    // One that explains values, as in "Status (active or revoked)", does not.
    let is_one_phrase = !remark.contains([',', '/', '=', ':']) && !remark.contains(" or ");

    is_one_phrase
        && (remark.contains("use") || remark.contains("stat") || mentions_dead_key(remark))
}

pub(crate) fn is_same(heading: &str, name: &str) -> bool {
    plain(heading) == plain(name)
}
