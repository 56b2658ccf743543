//! License terms, on a clock that the tests set.

mod air_gap;
mod expiry;
mod floating;
mod ladder;
mod rotation;
mod trials;
mod usage;
