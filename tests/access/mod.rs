//! Who gets in, for how long, and what they see.

mod masking;
mod password_reset;
mod removal;
mod role_change;
mod scope;
mod second_factor;
mod secrets;
mod setup;
mod token_lifetime;
