//! What the dashboard and the buyer's page both show of a license's machines.

use actix_web::HttpResponse;
use actix_web::http::header::CONTENT_DISPOSITION;
use domain::Invalid;
use domain::activation::{
    Activation, ActivationView, Label, MachineId, OfflineRequest, SignedToken, TokenOptions,
};
use domain::time::Time;
use maud::{Markup, html};

use super::form::Form;
use super::widgets::{badge, moment, table};

pub(super) fn list(
    seats: &[ActivationView],
    now: Time,
    free_button: impl Fn(&Activation) -> Markup,
) -> Markup {
    let headings = ["Machine", "Last seen", ""];
    let if_empty = "No machine uses this key. Each one that activates it shows here.";

    table(&headings, seats, if_empty, |view| {
        let seat = &view.activation;
        html! {
            td {
                div {
                    bdi { (seat.label.as_deref().unwrap_or("Unnamed machine")) }
                    @if seat.is_locked(now) { " " (badge("warn", "air-gapped")) }
                }
                code.muted { (seat.machine_id) }
            }
            td.muted { (moment(view.last_seen_at)) }
            td { (free_button(seat)) }
        }
    })
}

pub(super) fn offline_fields(form: &Form) -> Markup {
    html! {
        p.muted { "This takes a seat. Until the token expires, only the seller can free it." }
        (form.field("machine_fingerprint", "Machine id")
            .hint("As the app shows it on that machine.")
            .required())
        (form.field("label", "Name for the machine"))
        (form.field("kid", "Signing key id").hint("Only if the app shows one."))
        div { button { "Download token" } }
    }
}

pub(super) fn offline_request(form: &Form) -> Result<OfflineRequest, Invalid> {
    let machine = form.text("machine_fingerprint").unwrap_or_default();
    let machine = MachineId::new("machine_fingerprint", machine)?;

    let mut request = OfflineRequest::new(machine);
    if let Some(label) = form.text("label") {
        request.label = Some(Label::new(label)?);
    }
    request.options = TokenOptions::new(form.text("kid"), None)?;

    Ok(request)
}

pub(super) fn download(token: SignedToken) -> HttpResponse {
    let attachment = (CONTENT_DISPOSITION, "attachment; filename=\"license.jwt\"");
    HttpResponse::Ok()
        .content_type("application/jwt")
        .insert_header(attachment)
        .body(token.token)
}
