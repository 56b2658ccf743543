//! What became of each mail, for the key's page.

use std::collections::BTreeSet;

use chrono::TimeDelta;

use super::{Delivery, DeliveryId, DeliveryState, Mail, Occasion, Sent};
use crate::access::Actor;
use crate::catalog::ProjectId;
use crate::error::if_supported;
use crate::event::{EventType, NewEvent, SYSTEM, record_event};
use crate::license::{License, LicenseId, find_license};
use crate::masking::masked_for;
use crate::time::Time;
use crate::{Context, Fault, Outcome, Page, PageRequest, UnitOfWork};

/// A mail that has not arrived is news for this long.
const TROUBLE_SHOWN: TimeDelta = TimeDelta::days(30);
const MOST_TROUBLE_READ: u32 = 1000;

/// One key's place in one mail.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoggedMail {
    /// The delivery that carries it.
    pub id: DeliveryId,
    /// The key.
    pub license_id: LicenseId,
    /// The key's project.
    pub project_id: ProjectId,
    /// Why it is sent.
    pub occasion: Occasion,
    /// Where it was last sent, or is to go.
    pub recipient: String,
    /// Whether the mail server has taken it.
    pub state: DeliveryState,
    /// Why the last attempt failed, if it did.
    pub last_error: Option<String>,
    /// When it was asked for.
    pub created_at: Time,
}

impl LoggedMail {
    /// A mail that is yet to be tried.
    pub fn new(
        id: DeliveryId,
        license_id: LicenseId,
        project_id: ProjectId,
        occasion: Occasion,
        recipient: String,
        created_at: Time,
    ) -> Self {
        Self {
            id,
            license_id,
            project_id,
            occasion,
            recipient,
            state: DeliveryState::Pending,
            last_error: None,
            created_at,
        }
    }
}

/// Stores the log. It outlives the deliveries.
pub trait MailLog {
    /// Adds entries, each in place of the one with its delivery and license.
    fn save(&mut self, entries: &[LoggedMail]) -> Result<(), Fault>;
    /// A delivery's entries.
    fn of_delivery(&mut self, id: DeliveryId) -> Result<Vec<LoggedMail>, Fault>;
    /// A license's entries.
    fn list(&mut self, license: LicenseId, page: PageRequest) -> Result<Vec<LoggedMail>, Fault>;
    /// Up to `limit` entries from `since` on that have an error, and are their license's newest.
    fn last_with_error(
        &mut self,
        project: Option<ProjectId>,
        since: Time,
        limit: u32,
    ) -> Result<Vec<LoggedMail>, Fault>;
}

/// Lists the mails that a key was in.
pub fn list_mails(
    cx: &Context,
    actor: Actor,
    id: LicenseId,
    page: PageRequest,
) -> Outcome<Page<LoggedMail>> {
    cx.read_as(actor, move |unit, actor| {
        find_license(unit, actor, id)?;

        let mut entries = Vec::new();
        if let Some(log) = if_supported(unit.mail_log())? {
            entries = log.list(id, page)?;
        }
        Ok(masked_for(unit, actor, page.cut(entries, |it| it.id))?)
    })
}

/// One entry for each recent mail that has not got through, unless its key was mailed again.
pub(crate) fn troubled_mails(
    unit: &mut UnitOfWork,
    project: Option<ProjectId>,
) -> Result<Vec<LoggedMail>, Fault> {
    let since = unit.now - TROUBLE_SHOWN;
    let Some(log) = if_supported(unit.mail_log())? else {
        return Ok(Vec::new());
    };

    let mut entries = log.last_with_error(project, since, MOST_TROUBLE_READ)?;
    let mut seen = BTreeSet::new();
    entries.retain(|entry| seen.insert(entry.id));
    Ok(entries)
}

pub(super) fn log_posted(
    unit: &mut UnitOfWork,
    id: DeliveryId,
    occasion: Occasion,
    licenses: &[License],
) -> Result<(), Fault> {
    let now = unit.now;
    let Some(log) = if_supported(unit.mail_log())? else {
        return Ok(());
    };

    let entry = |license: &License| {
        let to = license.settings.email.clone().unwrap_or_default();
        LoggedMail::new(id, license.id, license.project_id, occasion, to, now)
    };
    log.save(&licenses.iter().map(entry).collect::<Vec<_>>())
}

/// Leaves out those that an earlier attempt has settled.
pub(super) fn unsettled(
    unit: &mut UnitOfWork,
    id: DeliveryId,
    mut mails: Vec<Mail>,
) -> Result<Vec<Mail>, Fault> {
    let Some(log) = if_supported(unit.mail_log())? else {
        return Ok(mails);
    };

    let entries = log.of_delivery(id)?;
    let settled = entries
        .iter()
        .filter(|it| it.state != DeliveryState::Pending);
    let settled: BTreeSet<_> = settled.map(|it| it.license_id).collect();

    mails.retain(|mail| !mail.license_ids.iter().all(|id| settled.contains(id)));
    Ok(mails)
}

/// `delivery` is as this attempt has left it.
pub(super) fn log_attempt(
    unit: &mut UnitOfWork,
    delivery: &Delivery,
    tried: &[(Mail, Sent)],
) -> Result<(), Fault> {
    if if_supported(unit.mail_log())?.is_none() {
        return Ok(());
    }

    for (mail, sent) in tried {
        log_mail(unit, delivery, mail, sent)?;
    }
    if delivery.state == DeliveryState::Pending {
        return Ok(());
    }

    let mut left_out = unit.mail_log()?.of_delivery(delivery.id)?;
    left_out.retain(|entry| entry.state == DeliveryState::Pending);
    for entry in &mut left_out {
        entry.state = DeliveryState::Failed;
        entry.last_error = None;
    }
    unit.mail_log()?.save(&left_out)
}

fn log_mail(
    unit: &mut UnitOfWork,
    delivery: &Delivery,
    mail: &Mail,
    sent: &Sent,
) -> Result<(), Fault> {
    let state = match sent {
        Sent::Delivered { .. } => DeliveryState::Succeeded,
        Sent::Hopeless { .. } => DeliveryState::Failed,
        _ => delivery.state,
    };

    // The buyer may have been erased while the mail was under way.
    let now = unit.now;
    let Some(first) = mail.license_ids.first() else {
        return Ok(());
    };
    let license = unit.licenses()?.lock(*first, now)?;
    let Some(project) = license
        .filter(|it| it.settings.email.is_some())
        .map(|it| it.project_id)
    else {
        return Ok(());
    };

    let entry = |id: &LicenseId| LoggedMail {
        state,
        last_error: sent.printable_cause(),
        ..LoggedMail::new(
            delivery.id,
            *id,
            project,
            mail.occasion,
            mail.to.clone(),
            delivery.created_at,
        )
    };
    let entries: Vec<_> = mail.license_ids.iter().map(entry).collect();
    unit.mail_log()?.save(&entries)?;

    if state == DeliveryState::Failed {
        let event = NewEvent::new(EventType::MailFailed, project)
            .about(*first)
            .with("email", &mail.to)
            .with("error", sent.printable_cause());
        record_event(unit, SYSTEM, event)?;
    }
    Ok(())
}
