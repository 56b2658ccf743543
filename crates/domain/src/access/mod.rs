//! Who is acting, and what they may do.

mod actor;
mod caller;
mod credential;
mod enrolment;
mod login;
mod password;
mod password_check;
mod removal;
mod reset;
mod second_factor;
mod setup;
mod setup_fallback;
mod sign_in;
mod token;
mod user;

pub use actor::{Actor, Grant, Permission, Role};
pub use credential::{Challenge, Hashed, RecoveryCode, ResetLink, SetupLink, UserCredentials};
pub use enrolment::{
    Enrolled, Enrolment, prepare_enrolment, recovery_codes_left, remove_second_factor,
    replace_recovery_codes, turn_off_second_factor, turn_on_second_factor,
};
pub use login::{LOGIN_LIFETIME, LoginRepository, sign_out, signed_in_user};
pub use password::{PasswordHasher, SHORTEST_PASSWORD};
pub use password_check::change_password;
pub use removal::{TheirTokens, change_grant, remove_user, remove_user_and, tokens_made_by};
pub(crate) use reset::send_reset_mail;
pub use reset::{
    ResetMail, ResetMailer, check_reset_link, request_password_reset, reset_password_by_link,
};
pub use second_factor::{SecondFactorRepository, Totp};
pub use setup::{SetupLinkRepository, awaits_owner, check_invitation, create_owner, invite_owner};
pub use sign_in::{SignIn, SignInRefusal, begin_sign_in, finish_sign_in, sign_in};
#[cfg(test)]
pub(crate) use token::MockTokenRepository;
pub use token::{
    ApiToken, TOKEN_PREFIX, TokenId, TokenRepository, authenticate, create_token,
    create_token_until, delete_token, list_tokens, note_token_use,
};
pub use user::{User, UserId, UserRepository, create_user, get_user, list_users, reset_password};
