//! License terms, on a clock that the tests set.

mod air_gap;
mod availability;
mod expiry;
mod first_use;
mod floating;
mod history;
mod ladder;
mod moving;
mod prefixes;
mod rotation;
mod seat_terms;
mod sites;
mod tokens;
mod transfers;
mod trials;
mod usage;
