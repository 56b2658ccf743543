//! Mail that brings buyers their keys.

use std::collections::BTreeMap;

use chrono::TimeDelta;

use super::{Parcel, Sent};
use crate::license::{License, LicenseKey, fold_email};
use crate::throttle::Throttle;
use crate::unit::Unit;
use crate::{Context, Fault, Outcome, Rejection, check};

const RECOVERIES: Throttle = Throttle { name: "recovery", most: 1, window: TimeDelta::hours(1) };

/// Why a mail is sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Occasion {
    /// A sale has issued these keys.
    Purchase,
    /// Someone asked for the keys of this address.
    Recovery,
}

/// What a mail says. Names in it are strangers' text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mail {
    /// Why it is sent.
    pub occasion: Occasion,
    /// The buyer's address.
    pub to: String,
    /// The buyer's name.
    pub name: Option<String>,
    /// Never empty.
    pub keys: Vec<MailedKey>,
}

/// A key, and the name of the item that it opens.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MailedKey {
    /// The item's name.
    pub item: String,
    /// The key, in full.
    pub key: LicenseKey,
}

/// Sends mail.
pub trait Mailer: Send + Sync {
    /// Makes one attempt.
    fn send(&self, mail: &Mail) -> Sent;
}

/// Mails an address its keys, at most once an hour. The result never tells whether it has any.
pub fn recover_keys(cx: &Context, email: &str) -> Outcome<()> {
    let email = fold_email(email);
    cx.write(move |unit| {
        unit.cx.mailer().ok_or(Rejection::NotFound("mail service"))?;
        check::email("email", &email)?;
        let now = unit.now;
        // Counted for unknown addresses too, so that both take as long.
        if RECOVERIES.spend(unit, &email)?.is_ok()
            && !unit.license_search()?.with_email(&email, 1, now)?.is_empty()
        {
            unit.post_mail(Parcel::RecoveryMail(email))?;
        }
        Ok(())
    })
}

impl Unit<'_> {
    /// A mail with those of `licenses` that are not revoked, to their buyer's present address.
    pub(super) fn write_mail(
        &mut self,
        occasion: Occasion,
        mut licenses: Vec<License>,
    ) -> Result<Option<Mail>, Fault> {
        licenses.retain(|license| license.revoked_at.is_none() && license.settings.email.is_some());
        let Some(buyer) = licenses.first().map(|license| license.settings.clone()) else {
            return Ok(None);
        };
        let to = buyer.email.unwrap_or_default();
        // One key of an order may have been handed on to someone else.
        licenses.retain(|license| {
            license.settings.email.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(&to))
        });
        let (mut names, mut keys) = (BTreeMap::new(), Vec::new());
        for License { item_id, key, .. } in licenses {
            if !names.contains_key(&item_id) {
                names
                    .extend(self.items()?.find(item_id)?.map(|item| (item_id, item.settings.name)));
            }
            keys.push(MailedKey { item: names.get(&item_id).cloned().unwrap_or_default(), key });
        }
        Ok(Some(Mail { occasion, to, name: buyer.name, keys }))
    }
}
