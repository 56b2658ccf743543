//! A seller's daily support.

mod brand;
mod bulk;
mod chromium;
mod erasure;
mod expiry;
mod forms;
mod mail;
mod removal;
mod repeats;
mod search;
mod webhooks;
