//! Terms in plain words.

use domain::license::{Offer, Terms};
use domain::time::Time;
use maud::{Markup, html};

use super::widgets::{counted, day, number};

pub(super) fn of_key(terms: &Terms) -> Markup {
    html! {
        ul {
            @if terms.trial { li { "A trial." } }
            @if terms.test { li { "A test key, which nobody paid for." } }
            (seats(terms))
            li { @match (terms.expires_at, terms.pending_valid_days) {
                (Some(end), _) => { "Valid through " (day(end)) (grace(terms.grace_days)) "." }
                (None, Some(days)) => { "Valid for " (span(days, true)) (grace(terms.grace_days)) "." }
                (None, None) => "Never expires.",
            } }
            @if let Some(days) = terms.pending_updates_days {
                li { "Covers versions built within " (span(days, true)) "." }
            }
            @if let Some(end) = terms.updates_until {
                li { "Covers versions built through " (day(end)) "." }
            }
            @if let Some(quota) = terms.max_uses {
                li { (number(terms.uses)) " of " (counted(quota, "use")) " spent." }
            }
            (extras(terms))
        }
    }
}

pub(super) fn of_item(offer: &Offer) -> Markup {
    let terms = offer.terms(Time::UNIX_EPOCH);
    let span = |days| span(days, offer.starts_on_activation);

    html! {
        ul {
            (seats(&terms))
            li { @match offer.valid_days {
                Some(days) => { "Valid for " (span(days)) (grace(offer.grace_days)) "." }
                None => "Never expires.",
            } }
            @if let Some(days) = offer.updates_days {
                li { "Covers versions built within " (span(days)) "." }
            }
            @if let Some(quota) = offer.max_uses { li { "Allows " (counted(quota, "use")) @if offer.refill_uses { " in each paid period" } "." } }
            (extras(&terms))
            @if let Some(days) = offer.trial_days {
                li { "Any machine can try it for " (counted(days, "day")) @if offer.trial_downloads { ", and download its releases" } "." }
            }
            @if let Some(prefix) = &offer.key_prefix { li { "Starts with " (prefix) "-." } }
        }
    }
}

/// When a key ends, in a list of keys.
pub(super) fn expiry(terms: &Terms) -> Markup {
    html! {
        @match (terms.expires_at, terms.pending_valid_days) {
            (Some(end), _) => (day(end)),
            (None, Some(days)) => { (counted(days, "day")) " from first use" }
            (None, None) => "No expiry",
        }
    }
}

fn span(days: u32, is_from_first_use: bool) -> String {
    let start = if is_from_first_use {
        " from its first use"
    } else {
        ""
    };
    format!("{}{start}", counted(days, "day"))
}

fn seats(terms: &Terms) -> Markup {
    let machine = if terms.sites { "site" } else { "machine" };
    let machines = match terms.max_activations {
        Some(limit) => counted(limit, machine),
        None => format!("any number of {machine}s"),
    };

    html! {
            li {
                "Works on " (machines) "."
                @if terms.sites { " Local and staging sites do not count." }
            }
            @if let Some(most) = terms.most_machines() {
                li { "At most " (counted(most, &format!("different {machine}"))) " in any 30 days." }
            }
            @if let Some(seconds) = terms.lease_seconds {
    @let lease = if seconds.is_multiple_of(60) {
                    counted(seconds / 60, "minute")
                } else {
                    counted(seconds, "second")
                };
                li { "Seats float: one is free again after " (lease) " of silence." }
            }
        }
}

fn grace(days: Option<u32>) -> String {
    match days {
        Some(days) if days > 0 => format!(", plus {} of grace", counted(days, "day")),
        _ => String::new(),
    }
}

fn extras(terms: &Terms) -> Markup {
    html! {
        @if let Some(names) = terms.entitlements.as_ref().filter(|names| !names.is_empty()) {
            li { "Unlocks " (names.join(", ")) "." }
        }
        @if let Some(days) = terms.token_days {
            li { "Works offline for " (counted(days, "day")) " at a time." }
        }
        @if let Some(days) = terms.offline_days {
            li { "Air-gapped machines get a token for " (counted(days, "day")) "." }
        }
    }
}
