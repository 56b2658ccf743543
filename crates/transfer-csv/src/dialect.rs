//! Other products' exports: how each is known, and what its words mean.

use crate::columns::Field::{self, *};
use crate::columns::{EXPIRY, SEAT_LIMIT, plain};

/// Whose export a file is.
pub(crate) struct Dialect {
    pub(crate) name: &'static str,
    /// A file must have one of these headings, and a second from these or from `also_has`.
    known_by: &'static [&'static str],
    also_has: &'static [&'static str],
    /// Headings that would be unclear in another file.
    pub(crate) headings: &'static [(Field, &'static str)],
    /// Columns that look as if they could stop or limit a key, and do not.
    pub(crate) harmless: &'static [&'static str],
    /// The state of a good key that nobody has used, or not lately.
    pub(crate) word_for_unused: Option<&'static str>,
    /// The column in which 0 seats is no limit.
    pub(crate) zero_is_unlimited_in: Option<&'static str>,
}

const PLAIN: Dialect = Dialect {
    name: "table",
    known_by: &[],
    also_has: &[],
    headings: &[],
    harmless: &[],
    word_for_unused: None,
    zero_is_unlimited_in: None,
};

pub(crate) static TABLE: Dialect = PLAIN;

pub(crate) static LIST: Dialect = Dialect {
    name: "list of keys",
    ..PLAIN
};

/// Our own export, whose keys and names are right however odd they look.
pub(crate) static KEYSTILE: Dialect = Dialect {
    known_by: &["trial_machine"],
    also_has: &["lease_seconds"],
    ..PLAIN
};

/// Only these headings count in it, because buyers fill in the columns that follow them.
#[rustfmt::skip]
pub(crate) static GUMROAD: Dialect = Dialect {
    name: "Gumroad",
    known_by: &["fully refunded", "dispute won", "license key enabled", "purchase id"],
    also_has: &["purchase email", "item name"],
    headings: &[
        (Key, "license key"), (Email, "purchase email"), (Email, "buyer email"), (Name, "buyer name"),
        (OrderId, "purchase id"), (CreatedAt, "purchase date"), (EXPIRY, "subscription end date"),
        (Product, "item name"), (Refunded, "refunded"), (FullyRefunded, "fully refunded"), (Disputed, "disputed"),
        (DisputeWon, "dispute won"), (Revoked, "access revoked"), (Enabled, "license key enabled"),
    ],
    harmless: &[
        "partial refund", "buyer refunded total", "variants", "recurring charge", "free trial purchase",
        "pre-order authorization", "custom fields", "quantity", "recurrence", "discover", "cancellation date",
        "purchasing power parity discounted", "upsold", "utm term",
    ],
    ..PLAIN
};

pub(crate) static WOOCOMMERCE: Dialect = Dialect {
    name: "License Manager for WooCommerce",
    known_by: &["times_activated", "times_activated_max", "valid_for"],
    also_has: &["license_key", "product_id", "user_id"],
    zero_is_unlimited_in: Some("times_activated_max"),
    ..PLAIN
};

static EASY_DIGITAL_DOWNLOADS: Dialect = Dialect {
    name: "Easy Digital Downloads",
    known_by: &["license status", "activated urls"],
    also_has: &["license id", "activation limit", "activation count"],
    word_for_unused: Some("inactive"),
    zero_is_unlimited_in: Some("activation limit"),
    ..PLAIN
};

static SERIAL_NUMBERS: Dialect = Dialect {
    name: "Serial Numbers for WooCommerce",
    known_by: &["serial_key"],
    also_has: &["validity", "expire_date", "vendor_id"],
    headings: &[(ValidDays, "validity"), (CreatedAt, "order_date")],
    zero_is_unlimited_in: Some("activation_limit"),
    ..PLAIN
};

static SOFTWARE_LICENSE_MANAGER: Dialect = Dialect {
    name: "Software License Manager",
    known_by: &["lic_status", "max_allowed_domains", "date_expiry"],
    harmless: &["date_renewed", "manual_reset_count"],
    word_for_unused: Some("pending"),
    ..PLAIN
};

static LEMON_SQUEEZY: Dialect = Dialect {
    name: "Lemon Squeezy",
    known_by: &["instances_count", "key_short", "activation_usage"],
    also_has: &["activation_limit", "store_id"],
    headings: &[(Name, "user_name")],
    harmless: &["status_formatted", "activation_usage"],
    word_for_unused: Some("inactive"),
    ..PLAIN
};

#[rustfmt::skip]
static KEYGEN: Dialect = Dialect {
    name: "Keygen",
    known_by: &["maxMachines"],
    also_has: &["suspended", "lastValidated", "requireHeartbeat", "maxCores", "maxProcesses"],
    harmless: &["protected", "encrypted", "strict", "floating", "requireHeartbeat", "requireCheckIn", "nextCheckIn"],
    word_for_unused: Some("inactive"),
    ..PLAIN
};

static POLAR: Dialect = Dialect {
    name: "Polar",
    known_by: &["limit_activations", "limit_usage"],
    also_has: &["usage", "benefit_id", "validations"],
    headings: &[(Term("uses"), "usage")],
    ..PLAIN
};

#[rustfmt::skip]
static FREEMIUS: Dialect = Dialect {
    name: "Freemius",
    known_by: &["quota", "license_quantity"],
    also_has: &["is_cancelled", "activated_local", "is_free_localhost", "secret_key", "license_expires_at"],
    headings: &[(SEAT_LIMIT, "quota"), (SEAT_LIMIT, "license_quantity"), (Disabled, "is_cancelled")],
    harmless: &["activated", "activated_local", "is_free_localhost", "is_block_features", "is_whitelabeled"],
    ..PLAIN
};

static CRYPTOLENS: Dialect = Dialect {
    name: "Cryptolens",
    known_by: &["MaxNoOfMachines"],
    also_has: &["Block", "GlobalId", "TrialActivation"],
    headings: &[(Disabled, "Block")],
    harmless: &["SignDate"],
    zero_is_unlimited_in: Some("MaxNoOfMachines"),
    ..PLAIN
};

static KNOWN: [&Dialect; 11] = [
    &KEYSTILE,
    &GUMROAD,
    &LEMON_SQUEEZY,
    &SERIAL_NUMBERS,
    &EASY_DIGITAL_DOWNLOADS,
    &WOOCOMMERCE,
    &SOFTWARE_LICENSE_MANAGER,
    &KEYGEN,
    &POLAR,
    &FREEMIUS,
    &CRYPTOLENS,
];

impl Dialect {
    /// `headings` are [`plain`].
    pub(crate) fn of(headings: &[String]) -> &'static Self {
        let count = |names: &[&str]| {
            names
                .iter()
                .filter(|name| headings.contains(&plain(name)))
                .count()
        };

        for dialect in KNOWN {
            let telling = count(dialect.known_by);
            if telling >= 1 && telling + count(dialect.also_has) >= 2 {
                return dialect;
            }
        }
        &TABLE
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
