//! Who is acting, and what they may do.

mod actor;
mod caller;
mod credential;
mod login;
mod password;
mod removal;
mod setup;
mod setup_fallback;
mod token;
mod user;

pub use actor::{Actor, Grant, Permission, Role};
pub use credential::{Hashed, SetupLink};
pub use login::{
    LOGIN_LIFETIME, LoginRepository, SignInRefusal, change_password, sign_in, sign_out,
    signed_in_user,
};
pub use password::{PasswordHasher, SHORTEST_PASSWORD};
pub use removal::{TheirTokens, change_grant, remove_user, remove_user_and, tokens_made_by};
pub use setup::{SetupLinkRepository, awaits_owner, check_invitation, create_owner, invite_owner};
#[cfg(test)]
pub(crate) use token::MockTokenRepository;
pub use token::{
    ApiToken, TokenId, TokenRepository, authenticate, create_token, create_token_until,
    delete_token, list_tokens, note_token_use,
};
pub use user::{User, UserId, UserRepository, create_user, get_user, list_users, reset_password};
