//! The seller's dashboard. Each page calls the same use cases as the admin API.

pub(crate) mod account;
pub(crate) mod brand;
mod chart;
mod choices;
pub(crate) mod events;
pub(crate) mod forgotten_password;
mod frame;
mod import_choices;
pub(crate) mod interrupted;
pub(crate) mod item_form;
pub(crate) mod items;
pub(crate) mod key;
pub(crate) mod key_actions;
pub(crate) mod key_files;
pub(crate) mod key_form;
pub(crate) mod key_issue;
pub(crate) mod keys;
pub(crate) mod mail;
pub(crate) mod overview;
pub(crate) mod project;
pub(crate) mod project_actions;
pub(crate) mod projects;
pub(crate) mod second_factor;
pub(crate) mod shops;
pub(crate) mod sign_in;
mod signing_keys;
mod snippets;
pub(crate) mod team;
mod term_fields;
pub(crate) mod tokens;
pub(crate) mod unmatched;
pub(crate) mod users;
mod visit;
pub(crate) mod webhooks;

pub use visit::Visit;
