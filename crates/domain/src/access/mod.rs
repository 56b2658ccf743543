//! Who is acting, and what they may do.

mod actor;
mod token;

pub use actor::{Actor, Grant, Permission, Role};
pub use token::{
    ApiToken, TokenId, TokenRepository, authenticate, create_token, delete_token, list_tokens,
};
