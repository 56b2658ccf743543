//! A seller's daily support.

mod brand;
mod mail;
mod webhooks;
