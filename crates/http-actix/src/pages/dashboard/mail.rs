//! Mail: its preview and test, and what became of it.

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_SECURITY_POLICY, ContentType};
use domain::Rejection;
use domain::catalog::ProjectId;
use domain::outbox::{self, DeliveryState, LoggedMail, Occasion, Sent};
use maud::{Markup, html};

use super::brand;
use super::visit::Visit;
use crate::deadline::blocking;
use crate::error::{ApiError, Reply};
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::widgets::{badge, card, counted, moment, notice, table};

/// A mail has inline styles, which no page of ours may have. So it is framed, with no rights at all.
const PREVIEW_POLICY: &str = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src *; \
    frame-ancestors 'self'";

const TROUBLE_LISTED: usize = 5;

pub(super) async fn section(
    visit: &Visit,
    project: ProjectId,
    form: &Form,
) -> Result<Markup, ApiError> {
    if !visit.cx.sends_mail() {
        return Ok(card("Mail", set_up_advice()));
    }

    let letter = outbox::preview_mail(&visit.cx, visit.actor(), project).await??;
    let form = match form.has("to") {
        true => form.clone(),
        false => Form::default().with("to", &visit.user.email),
    };

    let path = format!("/admin/projects/{project}/mail");
    Ok(card(
        "Mail",
        html! {
            @if let Some(letter) = letter {
                p { span.muted { "Subject: " } (letter.subject) }
                iframe.letter src={ (path) "/preview" } title="The mail that a buyer gets" {}
                details { summary { "As plain text" } pre { (letter.text) } }
            }
            form.inline method="post" action={ (path) "/test" } {
                (form.field("to", "Send a test mail to").email().required())
                button.quiet { "Send" }
            }
        },
    ))
}

pub(super) fn set_up_advice() -> Markup {
    html! {
        p.muted {
            "This server sends no mail yet. Start it with " code { "KEYSTILE_SMTP_URL" } ", "
            code { "KEYSTILE_MAIL_FROM" } " and " code { "KEYSTILE_PUBLIC_URL" } "."
        }
    }
}

pub(crate) async fn preview(visit: Visit, PathId(project): PathId<ProjectId>) -> Reply {
    let letter = outbox::preview_mail(&visit.cx, visit.actor(), project).await??;
    let letter = letter.ok_or(Rejection::NotFound("preview"))?;

    Ok(HttpResponse::Ok()
        .content_type(ContentType::html())
        .insert_header((CONTENT_SECURITY_POLICY, PREVIEW_POLICY))
        .body(letter.html))
}

pub(crate) async fn send_test(
    visit: Visit,
    PathId(project): PathId<ProjectId>,
    form: Form,
) -> Reply {
    // Without the form's ticket, so that a reload tries again.
    let actor = visit.user.actor();
    let to = form.text("to").unwrap_or_default();
    let sent = blocking(&visit.cx, move |cx| {
        outbox::send_test_mail(cx, actor, project, to)
    });

    let form = match sent.await? {
        Ok(
            Sent::Failed { cause, .. }
            | Sent::Hopeless { cause, .. }
            | Sent::Postponed { cause, .. },
        ) => form.failed(
            StatusCode::CONFLICT,
            format!("the mail was not sent: {cause}"),
        ),
        Ok(_) => {
            let news = "The mail server has taken it. If it lands among spam, check your domain's SPF and DKIM.";
            return brand::page(&visit, project, form, notice("good", news)).await;
        }
        Err(rejection) => form.refused(rejection)?,
    };
    brand::page(&visit, project, form, html! {}).await
}

/// A key's mails, and what became of each.
pub(super) fn log(mails: &[LoggedMail]) -> Markup {
    table(
        &["To", "State", "When"],
        mails,
        "No mail of this key is on record.",
        |mail| {
            let occasion = match mail.occasion {
                Occasion::Purchase => "With the sale",
                Occasion::Recovery => "The buyer asked for it",
                Occasion::Replacement | Occasion::Rotation => "As a new key",
                _ => "Sent by hand",
            };
            let (tone, state) = match mail.state {
                DeliveryState::Succeeded => ("good", "sent"),
                DeliveryState::Failed if mail.last_error.is_none() => ("", "not sent"),
                DeliveryState::Failed => ("bad", "failed"),
                _ if mail.last_error.is_some() => ("warn", "will be retried"),
                _ => ("", "waiting"),
            };

            html! {
                td {
                    bdi { (mail.recipient) }
                    small { (occasion) @if let Some(error) = &mail.last_error { ": " (error) } }
                }
                td { (badge(tone, state)) }
                td.muted { (moment(mail.created_at)) }
            }
        },
    )
}

/// The overview's warnings about mail.
pub(super) fn trouble(mails: &[LoggedMail]) -> Markup {
    let (failed, retried): (Vec<_>, Vec<_>) = mails
        .iter()
        .partition(|mail| mail.state == DeliveryState::Failed);

    html! {
        @if !failed.is_empty() {
            (notice("warn", html! {
                (counted(failed.len() as u64, "mail")) " did not reach a buyer: "
                @for mail in failed.iter().take(TROUBLE_LISTED) {
                    a href={ "/admin/keys/" (mail.license_id) } { bdi { (mail.recipient) } } ", "
                }
                a href="/admin/events?type=mail.failed" { "see why" } "."
            }))
        }
        @if let Some(newest) = retried.first() {
            (notice("warn", html! {
                (counted(retried.len() as u64, "mail")) " will be tried again. For the newest, to "
                a href={ "/admin/keys/" (newest.license_id) } { bdi { (newest.recipient) } } ", "
                (newest.last_error.as_deref().unwrap_or_default())
            }))
        }
    }
}
