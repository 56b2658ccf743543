//! Mailing buyers the keys that they have lost.

use std::collections::BTreeMap;

use chrono::TimeDelta;

use super::mail::{mailbox_of, write_mail};
use super::posting::post_mail;
use super::{Mail, Occasion, Parcel};
use crate::license::{License, Mailbox, fold_email};
use crate::throttle::Throttle;
use crate::{Context, Fault, Outcome, PageRequest, Rejection, UnitOfWork, check};

const RECOVERIES: Throttle = Throttle {
    name: "recovery",
    most: 1,
    window: TimeDelta::hours(1),
};

/// An address whose keys have changed may ask again, but only so often.
const ALL_RECOVERIES: Throttle = Throttle {
    name: "any recovery",
    most: 5,
    window: TimeDelta::hours(1),
};

/// How many of an address's newest keys are looked at for such a change.
const KEYS_COMPARED: u32 = 20;

const MOST_KEYS_IN_A_MAIL: usize = 1000;

/// Mails an address its keys, at most once an hour while they stay the same. The result never tells
/// whether it has any.
pub fn recover_keys(cx: &Context, email: &str) -> Outcome<()> {
    let mailbox = Mailbox::of(email);
    cx.write(move |unit| {
        let email = mailbox.as_str();
        if unit.cx.mailer().is_none() {
            return Err(Rejection::NotFound("mail service").into());
        }

        check::email("email", email)?;

        let now = unit.now;
        let licenses = unit
            .license_search()?
            .with_email(&fold_email(email), KEYS_COMPARED, now)?;

        // Counted for unknown addresses too, so that both take as long.
        let keys: Vec<_> = licenses.iter().map(|it| it.key.expose()).collect();
        let request = format!("{email} {}", keys.join(" "));
        if RECOVERIES.spend(unit, &request)?.is_err() || ALL_RECOVERIES.spend(unit, email)?.is_err()
        {
            return Ok(());
        }

        if !licenses.is_empty() {
            post_mail(unit, Parcel::RecoveryMail(email.to_owned()))?;
        }
        Ok(())
    })
}

/// One mail for each project, so that no seller's keys or words get into another's.
pub(super) fn recovery_mails(unit: &mut UnitOfWork, email: &str) -> Result<Vec<Mail>, Fault> {
    let mailbox = Mailbox::of(email);
    let folded = fold_email(email);
    let now = unit.now;

    let mut by_project = BTreeMap::<_, Vec<License>>::new();
    let mut page = PageRequest::large(None);
    loop {
        let licenses = unit.license_search()?.page_with_email(&folded, page, now)?;
        let Some(last) = licenses.last() else {
            break;
        };
        page = PageRequest::large(Some(last.id.into()));

        for license in licenses {
            if mailbox_of(&license).as_ref() != Some(&mailbox) {
                continue;
            }

            let newest = by_project.entry(license.project_id).or_default();
            if newest.len() < MOST_KEYS_IN_A_MAIL {
                newest.push(license);
            }
        }
    }

    by_project
        .into_values()
        .map(|licenses| write_mail(unit, Occasion::Recovery, &mailbox, licenses))
        .collect()
}
