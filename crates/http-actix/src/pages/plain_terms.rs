//! Terms in plain words.

use domain::license::{Offer, Terms};
use maud::{Markup, html};

use super::widgets::{counted, day, number};

pub(super) fn of_key(terms: &Terms) -> Markup {
    html! {
        ul {
            @if terms.trial { li { "A trial." } }
            @if terms.test { li { "A test key, which nobody paid for." } }
            (seats(terms.max_activations, terms.lease_seconds))
            li { @match terms.expires_at {
                Some(end) => { "Valid through " (day(end)) (grace(terms.grace_days)) "." }
                None => "Never expires.",
            } }
            @if let Some(end) = terms.updates_until {
                li { "Covers versions built through " (day(end)) "." }
            }
            @if let Some(quota) = terms.max_uses {
                li { (number(terms.uses)) " of " (counted(quota, "use")) " spent." }
            }
            (extras(&terms.entitlements, terms.offline_days))
        }
    }
}

pub(super) fn of_item(offer: &Offer) -> Markup {
    html! {
        ul {
            (seats(offer.max_activations, offer.lease_seconds))
            li { @match offer.valid_days {
                Some(days) => { "Valid for " (counted(days, "day")) (grace(offer.grace_days)) "." }
                None => "Never expires.",
            } }
            @if let Some(days) = offer.updates_days {
                li { "Covers versions built within " (counted(days, "day")) "." }
            }
            @if let Some(quota) = offer.max_uses { li { "Allows " (counted(quota, "use")) @if offer.refill_uses { " in each paid period" } "." } }
            (extras(&offer.entitlements, offer.offline_days))
            @if let Some(days) = offer.trial_days {
                li { "Any machine can try it for " (counted(days, "day")) "." }
            }
        }
    }
}

fn seats(limit: Option<u32>, lease_seconds: Option<u32>) -> Markup {
    let machines = match limit {
        Some(limit) => counted(limit, "machine"),
        None => "any number of machines".to_owned(),
    };

    html! {
        li { "Works on " (machines) "." }
        @if let Some(seconds) = lease_seconds {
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

fn extras(entitlements: &Option<Vec<String>>, offline_days: Option<u32>) -> Markup {
    html! {
        @if let Some(names) = entitlements.as_ref().filter(|names| !names.is_empty()) {
            li { "Unlocks " (names.join(", ")) "." }
        }
        @if let Some(days) = offline_days {
            li { "Air-gapped machines get a token for " (counted(days, "day")) "." }
        }
    }
}
