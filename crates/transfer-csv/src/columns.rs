//! The headings that we know, and whose export they point to.

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Key,
    Email,
    Name,
    Status,
    MaxActivations,
    ExpiresAt,
    OrderId,
    CreatedAt,
    GraceDays,
    LeaseSeconds,
    Entitlements,
    UpdatesUntil,
    MaxUses,
    Uses,
    Trial,
    TrialMachine,
    OfflineDays,
    Metadata,
    Activations,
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

use Field::*;

/// How many entries of `HEADINGS` are the columns of our own export.
pub(crate) const OWN_COLUMNS: usize = 19;

/// Each field's headings, best first. The first of each is our own name for it.
#[rustfmt::skip]
pub(crate) const HEADINGS: [(Field, &[&str]); 29] = [
    (Key, &["key", "license key", "licence key", "serial key", "product key", "license code", "activation key", "serial number", "serial", "keys", "license keys", "licence keys"]),
    (Email, &["email", "purchase email", "customer email", "buyer email", "email address", "mail"]),
    (Name, &["name", "customer name", "buyer name", "full name", "customer", "buyer"]),
    (Status, &["status", "license status", "key status"]),
    (MaxActivations, &["max_activations", "activation limit", "times_activated_max", "max seats", "seats", "max machines"]),
    (ExpiresAt, &["expires_at", "expiration date", "subscription end date", "expiry date", "expires on", "expires", "expiry", "expiration", "valid until"]),
    (OrderId, &["order_id", "purchase id", "order number", "order"]),
    (CreatedAt, &["created_at", "purchase date", "created on", "created", "date created", "issued at"]),
    (GraceDays, &["grace_days"]),
    (LeaseSeconds, &["lease_seconds"]),
    (Entitlements, &["entitlements", "features"]),
    (UpdatesUntil, &["updates_until"]),
    (MaxUses, &["max_uses"]),
    (Uses, &["uses"]),
    (Trial, &["trial"]),
    (TrialMachine, &["trial_machine"]),
    (OfflineDays, &["offline_days"]),
    (Metadata, &["metadata"]),
    (Activations, &["activations"]),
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
            headings.iter().any(|heading| names.iter().any(|name| is_same(heading, name)))
        };
        if has_any(&["purchase email", "fully refunded"])
            || has_any(&["purchase id"]) && has_any(&["item name"])
        {
            Self::Gumroad
        } else if has_any(&["activated urls"])
            || has_any(&["license status"])
                && has_any(&["license id", "activation limit", "activation count"])
        {
            Self::EasyDigitalDownloads
        } else if has_any(&["times_activated", "times_activated_max", "valid_for"])
            || has_any(&["license_key"]) && has_any(&["product_id", "user_id"])
        {
            Self::WooCommerce
        } else {
            Self::Table
        }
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
