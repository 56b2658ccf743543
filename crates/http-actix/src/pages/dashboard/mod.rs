//! The seller's dashboard. Each page calls the same use cases as the admin API.

pub(crate) mod account;
mod chart;
pub(crate) mod events;
pub(crate) mod item_form;
pub(crate) mod items;
pub(crate) mod key;
pub(crate) mod key_actions;
pub(crate) mod key_files;
pub(crate) mod key_form;
pub(crate) mod keys;
pub(crate) mod overview;
pub(crate) mod project;
pub(crate) mod projects;
mod snippets;
pub(crate) mod team;
mod term_fields;
mod visit;
pub(crate) mod webhooks;
