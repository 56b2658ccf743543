//! A seller's daily support.

mod brand;
mod bulk;
mod forms;
mod mail;
mod repeats;
mod search;
mod webhooks;
