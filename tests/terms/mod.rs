//! License terms, on a clock that the tests set.

mod air_gap;
mod availability;
mod expiry;
mod floating;
mod history;
mod ladder;
mod moving;
mod rotation;
mod trials;
mod usage;
