//! A seller's daily support.

mod webhooks;
