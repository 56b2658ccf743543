//! Pages for people, rendered on the server. They work without scripts.

pub(crate) mod assets;
pub(crate) mod claim;
pub(crate) mod layout;
mod widgets;
