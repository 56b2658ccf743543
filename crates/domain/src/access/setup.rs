//! Making the first user. Whoever can read the server's console is its owner, not whoever comes first.

use chrono::TimeDelta;

use super::caller::lock_access;
use super::login::start_login;
use super::password::hash_new;
use super::setup_fallback::LinksInTallies;
use super::user::{OWNER, add_user};
use super::{Hashed, SetupLink};
use crate::error::if_supported;
use crate::time::Time;
use crate::{Context, Error, Fault, Outcome, PageRequest, Pending, Rejection, Secret, UnitOfWork};

pub(super) const LINK_LIFETIME: TimeDelta = TimeDelta::hours(1);

/// Stores the set-up links that are open.
pub trait SetupLinkRepository {
    /// Adds a link.
    fn insert(&mut self, link: Hashed<SetupLink>, expires_at: Time) -> Result<(), Fault>;

    /// Whether the link is stored, and has not expired at `now`.
    fn is_open(&mut self, link: Hashed<SetupLink>, now: Time) -> Result<bool, Fault>;

    /// Removes every link.
    fn delete_all(&mut self) -> Result<(), Fault>;

    /// Removes the links that have expired at `now`.
    fn prune(&mut self, now: Time) -> Result<(), Fault>;
}

/// The secret of a new set-up link, if there is no user yet. It is good for an hour.
pub fn invite_owner(cx: &Context) -> Pending<Option<Secret>> {
    cx.write(|unit| {
        lock_access(unit)?;
        if has_users(unit)? {
            return Ok(None);
        }

        let link = unit.new_secret("")?;
        let now = unit.now;
        with_setup_links(unit, |links| {
            links.prune(now)?;
            links.insert(SetupLink::hash(&link), now + LINK_LIFETIME)
        })?;

        Ok(Some(link))
    })
    .infallible()
}

/// Whether there is no user yet.
pub fn awaits_owner(cx: &Context) -> Pending<bool> {
    cx.look_up(|unit| Ok(!has_users(unit)?)).infallible()
}

/// Succeeds if a set-up link can still be used.
pub fn check_invitation(cx: &Context, link: Secret) -> Outcome<()> {
    cx.look_up(move |unit| ensure_invited(unit, &link))
}

/// Makes the owner, which spends every set-up link, and returns their login. It blocks.
pub fn create_owner(
    cx: &Context,
    link: Secret,
    email: String,
    password: &Secret,
) -> Result<Result<Secret, Rejection>, Fault> {
    if let Err(rejection) = check_invitation(cx, link.clone()).wait()? {
        return Ok(Err(rejection));
    }

    let hash = hash_new(cx, password)?;

    cx.write(move |unit| {
        lock_access(unit)?;
        ensure_invited(unit, &link)?;

        let owner = add_user(unit, "setup", &email, OWNER, &hash?)?;
        Ok(start_login(unit, &owner)?)
    })
    .wait()
}

/// Ends every link, so that none opens again if all users leave.
pub(super) fn close_setup_links(unit: &mut UnitOfWork) -> Result<(), Fault> {
    let deleted = with_setup_links(unit, |links| links.delete_all());
    if_supported(deleted)?;
    Ok(())
}

fn with_setup_links<T>(
    unit: &mut UnitOfWork,
    work: impl FnOnce(&mut dyn SetupLinkRepository) -> Result<T, Fault>,
) -> Result<T, Fault> {
    match unit.setup_links() {
        Ok(links) => work(links),
        Err(Fault::Unsupported(_)) => work(&mut LinksInTallies(unit)),
        Err(fault) => Err(fault),
    }
}

fn has_users(unit: &mut UnitOfWork) -> Result<bool, Fault> {
    let users = unit.users()?.list(None, PageRequest::default())?;
    Ok(!users.is_empty())
}

fn ensure_invited(unit: &mut UnitOfWork, link: &Secret) -> Result<(), Error> {
    let now = unit.now;
    let is_open = with_setup_links(unit, |links| links.is_open(SetupLink::hash(link), now))?;
    if !is_open || has_users(unit)? {
        let reason = "this set-up link has been used or has expired; if there is no owner \
            yet, restart the server for a new one";
        return Err(Rejection::Forbidden(reason.into()).into());
    }

    Ok(())
}
