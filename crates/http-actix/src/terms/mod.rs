//! Terms on the wire and in words. The domain says which there are.

mod members;
mod schema;
mod words;

pub(crate) use members::{AllTerms, BodyWithTerms, TermChanges};
pub(crate) use schema::{TermMembers, describe_terms};
pub(crate) use words::WORDS;
