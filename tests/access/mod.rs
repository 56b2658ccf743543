//! Who gets in, for how long, and what they see.

mod late_reset_mail;
mod masking;
mod neighbours;
mod password_reset;
mod passwords;
mod removal;
mod role_change;
mod scope;
mod second_factor;
mod second_factor_reuse;
mod secrets;
mod setup;
mod team;
mod token_lifetime;
