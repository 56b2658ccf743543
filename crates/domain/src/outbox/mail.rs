//! Mail that brings buyers their keys.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::str::FromStr;

use strum::{IntoStaticStr, VariantArray};
use uuid::Uuid;

use super::Sent;
use crate::catalog::{Seller, seller_of};
use crate::license::{License, LicenseId, LicenseKey, Mailbox};
use crate::purchase::{PurchaseId, licenses_of};
use crate::{Fault, Invalid, UnitOfWork, check};

/// Why a mail is sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Occasion {
    /// A sale has issued these keys.
    Purchase,
    /// Someone asked for the keys of this address.
    Recovery,
    /// These keys replace revoked ones, whose money has come back.
    Replacement,
    /// A seller has issued these keys by hand.
    Issue,
    /// A seller has sent this key again.
    Resend,
    /// A seller has given this key a new text.
    Rotation,
}

impl Occasion {
    /// The name in the API and in storage.
    pub fn as_str(self) -> &'static str {
        self.into()
    }
}

impl FromStr for Occasion {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        check::one_of("occasion", text, Self::VARIANTS, Self::as_str)
    }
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
    /// Whom it is from.
    pub seller: Option<Seller>,
    /// Whether its keys come from a shop's test mode, or are samples.
    pub is_test: bool,
    /// The same on every attempt at it, and for no other mail.
    pub id: Option<Uuid>,
    pub(super) license_ids: Vec<LicenseId>,
}

impl Mail {
    /// A mail to a buyer who gave no name.
    pub fn new(occasion: Occasion, to: String, keys: Vec<MailedKey>) -> Self {
        Self {
            occasion,
            to,
            name: None,
            keys,
            seller: None,
            is_test: false,
            id: None,
            license_ids: Vec::new(),
        }
    }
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

impl MailedKey {
    /// A key of the item with this name.
    pub fn new(item: String, key: LicenseKey) -> Self {
        Self { item, key }
    }
}

/// Sends mail.
pub trait Mailer: Send + Sync {
    /// Makes one attempt.
    fn send(&self, mail: &Mail) -> Sent;

    /// What `send` would write, for a seller to look at.
    fn preview(&self, _mail: &Mail) -> Option<Letter> {
        None
    }
}

/// A mail's words.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Letter {
    /// Its subject.
    pub subject: String,
    /// Its body as plain text.
    pub text: String,
    /// The same as a whole HTML document.
    pub html: String,
}

impl Letter {
    /// A letter from its parts.
    pub fn new(subject: String, text: String, html: String) -> Self {
        Self {
            subject,
            text,
            html,
        }
    }
}

/// The keys of a purchase that its buyer still has.
pub(super) fn keys_to_mail(unit: &mut UnitOfWork, id: PurchaseId) -> Result<Vec<LicenseId>, Fault> {
    let Some(purchase) = unit.purchases()?.find(id)? else {
        return Ok(Vec::new());
    };

    let mut licenses = licenses_of(unit, &purchase)?;
    licenses.retain(|license| license.revoked_at.is_none());

    // One key of an order may have been handed on to someone else.
    let buyer = licenses.iter().find_map(mailbox_of);
    licenses.retain(|license| mailbox_of(license) == buyer);
    Ok(licenses.iter().map(|license| license.id).collect())
}

/// Those of the licenses that are not revoked and have an address.
pub(super) fn mailable(unit: &mut UnitOfWork, ids: &[LicenseId]) -> Result<Vec<License>, Fault> {
    let now = unit.now;
    let mut licenses = Vec::new();
    for id in ids {
        licenses.extend(unit.licenses()?.find(*id, now)?);
    }

    licenses.retain(|license| license.revoked_at.is_none() && license.settings.email.is_some());
    Ok(licenses)
}

/// One mail to each present address of these licenses.
pub(super) fn key_mails(
    unit: &mut UnitOfWork,
    occasion: Occasion,
    ids: &[LicenseId],
) -> Result<Vec<Mail>, Fault> {
    let mut rest = mailable(unit, ids)?;
    let mut mails = Vec::new();

    while let Some(mailbox) = rest.first().and_then(mailbox_of) {
        let theirs = rest
            .extract_if(.., |it| mailbox_of(it).as_ref() == Some(&mailbox))
            .collect();
        mails.push(write_mail(unit, occasion, &mailbox, theirs)?);
    }
    Ok(mails)
}

pub(super) fn mailbox_of(license: &License) -> Option<Mailbox> {
    license.settings.email.as_deref().map(Mailbox::of)
}

/// A mail with `licenses`, all of which belong to `mailbox`. The first gives the greeting.
pub(super) fn write_mail(
    unit: &mut UnitOfWork,
    occasion: Occasion,
    mailbox: &Mailbox,
    licenses: Vec<License>,
) -> Result<Mail, Fault> {
    let buyer = licenses
        .first()
        .map(|license| license.settings.clone())
        .unwrap_or_default();

    // A few servers mind letter case. No one key's spelling may choose where the others go.
    let is_one_spelling = licenses
        .iter()
        .all(|license| license.settings.email == buyer.email);
    let to = match buyer.email {
        Some(email) if is_one_spelling => email,
        _ => mailbox.as_str().to_owned(),
    };

    let license_ids = licenses.iter().map(|license| license.id).collect();
    let is_test = licenses.iter().all(|license| license.terms().test);
    let seller = match licenses.first() {
        Some(license) => seller_of(unit, license.project_id)?,
        None => None,
    };

    let mut item_names = BTreeMap::new();
    let mut keys = Vec::new();
    for License { item_id, key, .. } in licenses {
        let item_name = match item_names.entry(item_id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let item = unit.items()?.find(item_id)?;
                unknown.insert(item.map(|item| item.settings.name).unwrap_or_default())
            }
        };
        keys.push(MailedKey {
            item: item_name.clone(),
            key,
        });
    }

    Ok(Mail {
        name: buyer.name,
        seller,
        is_test,
        license_ids,
        ..Mail::new(occasion, to, keys)
    })
}
