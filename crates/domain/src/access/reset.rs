//! Replacing a forgotten password, by a link that is mailed to its user.

use chrono::TimeDelta;

use super::caller::{lock_access, share_access_lock};
use super::password::hash_new;
use super::password_check::forget_guesses;
use super::user::set_password;
use super::{ResetLink, User};
use crate::error::refuse_if_unsupported;
use crate::license::fold_email;
use crate::outbox::{Parcel, Sent, post_mail};
use crate::throttle::Throttle;
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, Rejection, Secret, UnitOfWork, check};

const LINK_LIFETIME: TimeDelta = TimeDelta::hours(1);

const REQUESTS: Throttle = Throttle {
    name: "password reset",
    most: 3,
    window: TimeDelta::hours(1),
};

/// A mail to a user who has forgotten their password.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResetMail {
    /// The user's address.
    pub to: String,
    /// The whole link.
    pub url: Secret,
}

/// Sends users such mail.
pub trait ResetMailer: Send + Sync {
    /// Makes one attempt.
    fn send_reset(&self, mail: &ResetMail) -> Sent;
}

/// Mails a user a link, at most three times an hour. The result never tells whether there is one.
pub fn request_password_reset(cx: &Context, email: &str) -> Outcome<()> {
    let email = fold_email(email);

    cx.write(move |unit| {
        if !unit.cx.sends_reset_mail() {
            return Err(Rejection::NotFound("mail service").into());
        }

        refuse_if_unsupported(unit.reset_links())?;
        check::email("email", &email)?;

        // Counted for unknown addresses too, so that both take as long.
        let is_allowed = REQUESTS.spend(unit, &email)?.is_ok();
        if is_allowed && unit.users()?.find_by_email(&email)?.is_some() {
            post_mail(unit, Parcel::PasswordReset(email))?;
        }

        Ok(())
    })
}

/// Makes a link and mails it. The link is made only now, so that the outbox holds none.
pub(crate) fn send_reset_mail(cx: &Context, email: String, asked_at: Time) -> Result<Sent, Fault> {
    let Some((mailer, page_url)) = cx.reset_mailer() else {
        return Ok(Sent::given_up("this server sends no such mail"));
    };

    let expires_at = asked_at + LINK_LIFETIME;
    if expires_at <= cx.now() {
        return Ok(Sent::given_up("its link would have expired"));
    }

    let link = Secret::generate("", cx.entropy())?;
    let digest = ResetLink::hash(&link);
    let stored = cx.write(move |unit| {
        share_access_lock(unit)?;
        let Some((user, _)) = unit.users()?.find_by_email(&email)? else {
            return Ok(None);
        };

        unit.reset_links()?.insert(digest, user.id, expires_at)?;
        Ok(Some(user))
    });
    let Some(user) = stored.infallible().wait()? else {
        return Ok(Sent::given_up("its user has been removed"));
    };

    let url = format!("{page_url}?token={}", link.expose()).into();
    let mail = ResetMail {
        to: user.email,
        url,
    };
    Ok(mailer.send_reset(&mail))
}

/// Whose link this is, if it can still be used. Looking does not use it up, as mail scanners look.
pub fn check_reset_link(cx: &Context, link: Secret) -> Outcome<User> {
    cx.look_up(move |unit| user_of(unit, &link))
}

/// Sets the password of the link's user, and ends their logins and links. It signs nobody in, so a
/// second factor is still asked for. It blocks.
pub fn reset_password_by_link(
    cx: &Context,
    link: Secret,
    password: &Secret,
    origin: &str,
) -> Result<Result<(), Rejection>, Fault> {
    if let Err(rejection) = check_reset_link(cx, link.clone()).wait()? {
        return Ok(Err(rejection));
    }

    let hash = hash_new(cx, password)?;
    let origin = origin.to_owned();

    cx.write(move |unit| {
        lock_access(unit)?;
        let user = user_of(unit, &link)?;

        forget_guesses(unit, &user.email, &origin)?;
        Ok(set_password(unit, user.actor().name(), &user, &hash?)?)
    })
    .wait()
}

fn user_of(unit: &mut UnitOfWork, link: &Secret) -> Result<User, Error> {
    let now = unit.now;
    let user = refuse_if_unsupported(unit.reset_links())?.user(ResetLink::hash(link), now)?;

    let reason = "this link has been used or has expired; ask for a new one when you sign in";
    Ok(user.ok_or(Rejection::Forbidden(reason.into()))?)
}
