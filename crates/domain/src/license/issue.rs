//! Making new licenses.

use super::generator::new_key;
use super::port::find_license;
use super::search::check_batch;
use super::{IssueRecord, KeyTaken, License, LicenseKey, LicenseSettings, LicenseView};
use crate::access::{Actor, Permission};
use crate::catalog::{Item, ItemId, find_item};
use crate::event::{EventType, record_events};
use crate::outbox::{Occasion, mail_licenses};
use crate::purchase::{ensure_billing_is_stored, link_keys, stores_billing};
use crate::repeat::name_is_taken;
use crate::{Context, Digest, Error, Fault, Invalid, Outcome, Rejection, UnitOfWork, check};

pub(crate) const MOST_AT_ONCE: u32 = 10_000;

/// Which keys to issue.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct IssueRequest {
    /// The item whose terms the keys get.
    pub item_id: ItemId,
    /// How many, up to 10,000.
    pub count: u32,
    /// A chosen text, in place of a random one.
    pub key: Option<LicenseKey>,
    /// Makes a repeat return the same keys.
    pub idempotency: Option<Idempotency>,
    /// Whether to mail them to their buyer, in one mail.
    pub send_mail: bool,
    /// A name by which to find them again.
    pub batch: Option<String>,
    /// Whether several keys without a `batch` get the time as theirs, if the storage has a place for it.
    pub names_batch: bool,
}

impl IssueRequest {
    /// Asks for one random key.
    pub fn new(item_id: ItemId) -> Self {
        Self {
            item_id,
            count: 1,
            key: None,
            idempotency: None,
            send_mail: false,
            batch: None,
            names_batch: false,
        }
    }

    fn check(&self) -> Result<(), Invalid> {
        check::within("count", self.count, 1..=MOST_AT_ONCE)?;
        if self.key.is_some() && self.count > 1 {
            return Err(Invalid::new("count", "must be 1 when the key is chosen"));
        }

        if let Some(batch) = &self.batch {
            check_batch(batch)?;
        }
        if let Some(idempotency) = &self.idempotency {
            check::idempotency_key(&idempotency.name)?;
        }
        Ok(())
    }
}

/// Makes a request safe to repeat.
#[derive(Debug, Clone)]
pub struct Idempotency {
    /// The caller's name for the request, unique within a project.
    pub name: String,
    /// A digest of all that was asked, to catch a name used for something else.
    pub request: Digest,
}

/// Issues keys on the item's terms, as changed by `edit`.
pub fn issue(
    cx: &Context,
    actor: Actor,
    request: IssueRequest,
    edit: impl FnOnce(&mut LicenseSettings) -> Result<(), Invalid> + Send + 'static,
) -> Outcome<Vec<LicenseView>> {
    cx.write_as(actor, move |unit, actor| {
        issue_in(unit, actor, &request, edit)
    })
}

/// As [`issue`], within a unit of work.
pub fn issue_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    request: &IssueRequest,
    edit: impl FnOnce(&mut LicenseSettings) -> Result<(), Invalid>,
) -> Result<Vec<LicenseView>, Error> {
    unit.ensure_writing()?;
    let item = find_item(unit, actor, request.item_id)?;
    actor.require(Permission::ManageKeys)?;
    request.check()?;

    let issue = |unit: &mut UnitOfWork| issue_anew(unit, actor, &item, request, edit);
    let licenses = match &request.idempotency {
        Some(idempotency) => issue_once(unit, actor, &item, idempotency, issue)?,
        None => issue(unit)?,
    };

    let views = licenses
        .into_iter()
        .map(|license| license.view(actor, unit.now))
        .collect();
    Ok(views)
}

fn issue_anew(
    unit: &mut UnitOfWork,
    actor: &Actor,
    item: &Item,
    request: &IssueRequest,
    edit: impl FnOnce(&mut LicenseSettings) -> Result<(), Invalid>,
) -> Result<Vec<License>, Error> {
    item.ensure_has_keys()?;

    let offer = &item.settings.offer;
    let mut settings = LicenseSettings {
        terms: offer.dated_terms(unit.now),
        ..Default::default()
    };
    edit(&mut settings)?;
    offer.defer_dates(&mut settings.terms, unit.now);
    settings.check()?;
    if settings.need_billing() || request.batch.is_some() {
        ensure_billing_is_stored(unit)?;
    }

    let batch = batch_name(unit, request)?;
    let mut licenses = Vec::new();
    for _ in 0..request.count {
        let mut license = draft_license(unit, item, request.key.clone(), settings.clone())?;
        license.batch.clone_from(&batch);
        licenses.push(license);
    }

    add_licenses(unit, actor.name(), &licenses)?.map_err(Rejection::from)?;
    if settings.subscription_id.is_some() || settings.payment_id.is_some() {
        link_keys(unit, actor.name(), &mut licenses)?;
    }
    if request.send_mail {
        mail_licenses(unit, Occasion::Issue, &licenses)?;
    }
    Ok(licenses)
}

fn batch_name(unit: &mut UnitOfWork, request: &IssueRequest) -> Result<Option<String>, Fault> {
    let wants_name = request.names_batch && request.count > 1 && request.batch.is_none();
    if wants_name && stores_billing(unit)? {
        return Ok(Some(unit.now.format("%Y-%m-%d %H:%M:%S").to_string()));
    }

    Ok(request.batch.clone())
}

fn issue_once(
    unit: &mut UnitOfWork,
    actor: &Actor,
    item: &Item,
    idempotency: &Idempotency,
    issue_anew: impl FnOnce(&mut UnitOfWork) -> Result<Vec<License>, Error>,
) -> Result<Vec<License>, Error> {
    let name = Digest::of(&["issue", &item.project_id.to_string(), &idempotency.name]);
    unit.locks()?.lock(name)?;

    if let Some(earlier) = unit.issue_log()?.find(name)? {
        if earlier.request != idempotency.request {
            return Err(name_is_taken().into());
        }

        return earlier
            .license_ids
            .into_iter()
            .map(|id| find_license(unit, actor, id))
            .collect();
    }

    let licenses = issue_anew(unit)?;

    let license_ids = licenses.iter().map(|license| license.id).collect();
    let record = IssueRecord {
        request: idempotency.request,
        license_ids,
        created_at: unit.now,
    };
    unit.issue_log()?.insert(name, &record)?;
    Ok(licenses)
}

impl From<KeyTaken> for Rejection {
    fn from(KeyTaken: KeyTaken) -> Self {
        Self::conflict("a key that matches this one is in use or reserved")
    }
}

pub(crate) fn draft_license(
    unit: &UnitOfWork,
    item: &Item,
    key: Option<LicenseKey>,
    settings: LicenseSettings,
) -> Result<License, Fault> {
    let key = match key {
        Some(chosen) => chosen,
        None => new_key(unit, item)?,
    };

    Ok(License {
        settings,
        ..License::new(unit.new_id(), key, item.project_id, item.id, unit.now)
    })
}

pub(crate) fn add_licenses(
    unit: &mut UnitOfWork,
    actor: &str,
    licenses: &[License],
) -> Result<Result<(), KeyTaken>, Fault> {
    if let Err(taken) = unit.licenses()?.insert(licenses)? {
        unit.has_met_taken_key = true;
        return Ok(Err(taken));
    }

    let events = licenses.iter().map(|license| {
        let event = license
            .event(EventType::KeyIssued)
            .with("key", license.key.masked())
            .with_some("batch", license.batch.as_ref());
        event.in_batch(licenses[0].id.into(), licenses.len() as u64)
    });
    record_events(unit, actor, events)?;
    Ok(Ok(()))
}
