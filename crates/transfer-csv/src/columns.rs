//! The headings that we know, and whose export they point to.

use domain::license::{TermSet, Terms};

use self::Field::*;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Key,
    Email,
    Name,
    Status,
    OrderId,
    CreatedAt,
    TrialMachine,
    Metadata,
    Activations,
    /// One of a key's terms, by its name.
    Term(&'static str),
    Product,
    ActivatedUrls,
    ValidFor,
    Refunded,
    FullyRefunded,
    Disputed,
    DisputeWon,
    Revoked,
    Enabled,
    Disabled,
}

/// Each field's headings, best first. The first of each is our own name for it. Our export has
/// them in this order, and then any further terms.
#[rustfmt::skip]
const OWN_HEADINGS: &[(Field, &[&str])] = &[
    (Key, &["key", "license key", "licence key", "serial key", "product key", "license code", "activation key", "serial number", "serial", "keys", "license keys", "licence keys"]),
    (Email, &["email", "purchase email", "customer email", "buyer email", "email address", "mail"]),
    (Name, &["name", "customer name", "buyer name", "full name", "customer", "buyer"]),
    (Status, &["status", "license status", "key status"]),
    (Term("max_activations"), &["max_activations", "activation limit", "times_activated_max", "max seats", "seats", "max machines"]),
    (Term("expires_at"), &["expires_at", "expiration date", "subscription end date", "expiry date", "expires on", "expires", "expiry", "expiration", "valid until"]),
    (OrderId, &["order_id", "purchase id", "order number", "order"]),
    (CreatedAt, &["created_at", "purchase date", "created on", "created", "date created", "issued at"]),
    (Term("grace_days"), &["grace_days"]),
    (Term("lease_seconds"), &["lease_seconds"]),
    (Term("entitlements"), &["entitlements", "features"]),
    (Term("updates_until"), &["updates_until"]),
    (Term("max_uses"), &["max_uses"]),
    (Term("uses"), &["uses"]),
    (Term("trial"), &["trial"]),
    (TrialMachine, &["trial_machine"]),
    (Term("offline_days"), &["offline_days"]),
    (Metadata, &["metadata"]),
    (Activations, &["activations"]),
];

/// The same, for the fields that only other programs write.
#[rustfmt::skip]
const OTHERS_HEADINGS: &[(Field, &[&str])] = &[
    (Product, &["item name", "product name", "product", "product_id"]),
    (ActivatedUrls, &["activated urls"]),
    (ValidFor, &["valid_for"]),
    (Refunded, &["refunded"]),
    (FullyRefunded, &["fully refunded"]),
    (Disputed, &["disputed"]),
    (DisputeWon, &["dispute won"]),
    (Revoked, &["revoked", "access revoked"]),
    (Enabled, &["enabled", "license key enabled", "active"]),
    (Disabled, &["disabled", "suspended"]),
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

/// Those of the headings that are Gumroad's own.
#[rustfmt::skip]
pub(crate) const GUMROAD: &[&str] = &[
    "license key", "purchase id", "item name", "buyer name", "purchase email", "buyer email", "purchase date",
    "refunded", "fully refunded", "disputed", "dispute won", "subscription end date", "access revoked",
    "license key enabled",
];

/// Whose export a file is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    List,
    Table,
    Gumroad,
    WooCommerce,
    EasyDigitalDownloads,
}

impl Dialect {
    pub(crate) fn of(headings: &[String]) -> Self {
        let has_any = |names: &[&str]| {
            headings
                .iter()
                .any(|heading| names.iter().any(|name| is_same(heading, name)))
        };

        let is_gumroad = has_any(&["purchase email", "fully refunded"])
            || (has_any(&["purchase id"]) && has_any(&["item name"]));
        if is_gumroad {
            return Self::Gumroad;
        }

        let is_easy_digital_downloads = has_any(&["activated urls"])
            || (has_any(&["license status"])
                && has_any(&["license id", "activation limit", "activation count"]));
        if is_easy_digital_downloads {
            return Self::EasyDigitalDownloads;
        }

        let is_woocommerce = has_any(&["times_activated", "times_activated_max", "valid_for"])
            || (has_any(&["license_key"]) && has_any(&["product_id", "user_id"]));
        if is_woocommerce {
            return Self::WooCommerce;
        }

        Self::Table
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::List => "list of keys",
            Self::Table => "table",
            Self::Gumroad => "Gumroad",
            Self::WooCommerce => "License Manager for WooCommerce",
            Self::EasyDigitalDownloads => "Easy Digital Downloads",
        }
    }
}

/// Compares headings whatever their case, spacing and punctuation, and any remark in brackets.
pub(crate) fn is_same(heading: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .take_while(|c| *c != '(')
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
    }

    letters(heading).eq(letters(name))
}
