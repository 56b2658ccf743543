//! Mail that a seller asks for: a key sent by hand, a preview and a test.

use chrono::TimeDelta;

use super::posting::post_key_mail;
use super::{Letter, Mail, MailedKey, Occasion, Sent};
use crate::access::{Actor, Permission};
use crate::catalog::{ProjectId, find_project};
use crate::license::{License, LicenseId, LicenseKey, license_to_change};
use crate::purchase::ensure_billing_is_stored;
use crate::throttle::Throttle;
use crate::{Context, Error, Fault, Outcome, PageRequest, Pending, Rejection, UnitOfWork, check};

const TEST_MAILS: Throttle = Throttle {
    name: "test mail",
    most: 20,
    window: TimeDelta::hours(1),
};

fn no_mail() -> Rejection {
    Rejection::conflict("this server sends no mail; set KEYSTILE_SMTP_URL")
}

/// Mails a key to its present address.
pub fn mail_key(cx: &Context, actor: Actor, id: LicenseId) -> Outcome<()> {
    cx.write_as(actor, move |unit, actor| {
        mail_key_in(unit, actor, id, Occasion::Resend)
    })
}

/// As [`mail_key`], within a unit of work, and in the words of `occasion`.
pub fn mail_key_in(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
    occasion: Occasion,
) -> Result<(), Error> {
    unit.ensure_writing()?;
    let license = license_to_change(unit, actor, id)?;
    mail_licenses(unit, occasion, &[license])
}

/// Queues one mail, or refuses to if it could not be sent.
pub(crate) fn mail_licenses(
    unit: &mut UnitOfWork,
    occasion: Occasion,
    licenses: &[License],
) -> Result<(), Error> {
    for license in licenses {
        license.ensure_not_revoked()?;
        if license.settings.email.is_none() {
            return Err(
                Rejection::conflict("the key has no e-mail address to be mailed to").into(),
            );
        }
    }
    if !unit.cx.sends_mail() {
        return Err(no_mail().into());
    }
    ensure_billing_is_stored(unit)?;

    let ids = licenses.iter().map(|license| license.id).collect();
    Ok(post_key_mail(unit, occasion, ids, unit.now)?)
}

/// A sale's mail for the project's newest item, with a key that opens nothing.
fn sample_mail(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: ProjectId,
    to: String,
) -> Result<Mail, Error> {
    let project = find_project(unit, actor, id)?;
    actor.require(Permission::Administer)?;

    let items = unit
        .items()?
        .list(Some(id), PageRequest::new(Some(1), None)?)?;
    let item = items
        .first()
        .map_or("Your product", |item| &item.settings.name);
    let key = MailedKey::new(item.to_owned(), LicenseKey::new("XXXX-XXXX-XXXX-XXXX")?);

    Ok(Mail {
        seller: Some(project.into()),
        ..Mail::new(Occasion::Purchase, to, vec![key])
    })
}

/// The mail that a buyer of this project would get, if the mailer can show it.
pub fn preview_mail(cx: &Context, actor: Actor, project: ProjectId) -> Outcome<Option<Letter>> {
    let to = "buyer@example.com";
    let mail = cx.read_as(actor, move |unit, actor| {
        sample_mail(unit, actor, project, to.to_owned())
    });

    let cx = cx.clone();
    Pending::from_steps(async move {
        let mail = mail.await??;
        Ok(cx.mailer().and_then(|mailer| mailer.preview(&mail)))
    })
}

/// Makes one attempt at such a mail, past the outbox. It blocks until the mail server has answered.
pub fn send_test_mail(
    cx: &Context,
    actor: Actor,
    project: ProjectId,
    to: String,
) -> Result<Result<Sent, Rejection>, Fault> {
    let written = cx.write_as(actor, move |unit, actor| {
        let mail = sample_mail(unit, actor, project, to)?;
        check::email("to", &mail.to)?;

        if TEST_MAILS.spend(unit, &project.to_string())?.is_err() {
            let reason = format!(
                "a project can send {} test mails in an hour",
                TEST_MAILS.most
            );
            return Err(Rejection::conflict(reason).into());
        }
        Ok(Mail {
            is_test: true,
            ..mail
        })
    });

    Ok(written
        .wait()?
        .and_then(|mail| Ok(cx.mailer().ok_or_else(no_mail)?.send(&mail))))
}
