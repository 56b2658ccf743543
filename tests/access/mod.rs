//! Who gets in, for how long, and what they see.

mod removal;
mod setup;
