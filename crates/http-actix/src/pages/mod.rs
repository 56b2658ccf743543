//! Pages for people, rendered on the server. They work without scripts.

pub(crate) mod assets;
pub(crate) mod brand;
pub(crate) mod claim;
pub(crate) mod cookie;
pub(crate) mod dashboard;
pub(crate) mod downloads;
mod fields;
mod form;
pub(crate) mod layout;
pub(crate) mod lost;
mod machines;
pub(crate) mod once;
mod plain_terms;
pub(crate) mod portal;
pub(crate) mod reference;
mod widgets;

pub use dashboard::Visit;
pub use form::Form;
