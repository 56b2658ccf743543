//! A seller's daily support.

mod brand;
mod webhooks;
