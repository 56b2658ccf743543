//! A user's own second factor.

use actix_web::{HttpResponse, web};
use base64::prelude::{BASE64_STANDARD, Engine};
use domain::access;
use domain::{Fault, Secret};
use maud::{Markup, html};
use qrcode::QrCode;
use qrcode::render::svg;

use super::visit::Visit;
use crate::deadline::hashing;
use crate::error::{ApiError, Reply};
use crate::gate::Gate;
use crate::pages::cookie;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{badge, copyable, counted, notice};

/// The query is not read, so that no link can choose the seed.
pub(crate) async fn show(visit: Visit) -> Reply {
    page(&visit, Form::default()).await
}

async fn page(visit: &Visit, form: Form) -> Reply {
    let email = visit.user.email.clone();
    let codes_left = access::recovery_codes_left(&visit.cx, visit.actor(), email).await??;

    let content = match codes_left {
        Some(codes_left) => settings(&form, codes_left),
        None => enrolment(visit, form.clone())?,
    };
    Ok(visit.form_page(&form, "Second factor", html! {}, content))
}

fn password_field(form: &Form) -> Markup {
    html! {
        (form.field("current_password", "Your password").password("current-password").required())
    }
}

fn enrolment(visit: &Visit, form: Form) -> Result<Markup, ApiError> {
    let shown = form.text("seed").map(Secret::from);
    let enrolment = access::prepare_enrolment(&visit.cx, &visit.user, shown)?;
    let form = form.with("seed", enrolment.seed.expose());
    let image = qr_image(enrolment.link.expose())?;

    Ok(html! {
        form.card method="post" action="/admin/team/second-factor" {
            (form.hidden("seed"))
            p { "Scan this with an authenticator app. Signing in will then ask for its code too." }
            img src=(image) alt="QR code for an authenticator app";
            div.field {
                small { "Or type this into the app." }
                (copyable("the seed", enrolment.seed.expose()))
            }
            div.fields {
                (form.field("code", "Code").one_time_code().hint("The six digits that it shows."))
                (password_field(&form))
            }
            p.muted { "This signs you out everywhere else." }
            div { button { "Turn on" } }
        }
    })
}

/// A `data:` URL. The image has its own white ground, which scanners need on a dark page.
fn qr_image(text: &str) -> Result<String, Fault> {
    let code = QrCode::new(text).map_err(Fault::internal)?;
    let image = code.render::<svg::Color>().min_dimensions(200, 200).build();
    let encoded = BASE64_STANDARD.encode(image);
    Ok(format!("data:image/svg+xml;base64,{encoded}"))
}

fn settings(form: &Form, codes_left: u64) -> Markup {
    html! {
        form.card method="post" action="/admin/team/second-factor/codes" {
            p { (badge("good", "on")) " You have " (counted(codes_left, "recovery code")) " left." }
            div.fields { (password_field(form)) }
            p.muted { "To move to another phone, turn it off and on again." }
            div.row {
                button { "Get new recovery codes" }
                button.quiet.danger formaction="/admin/team/second-factor/off" { "Turn off" }
            }
        }
    }
}

fn recovery_codes_page(visit: &Visit, codes: &[Secret]) -> HttpResponse {
    let codes: Vec<_> = codes.iter().map(Secret::expose).collect();
    let content = html! {
        section.card {
            (notice("warn", "Keep these somewhere safe. They are not shown again."))
            p { "Your second factor is on. If you lose the app, each of these signs you in once." }
            (copyable("the recovery codes", &codes.join("\n")))
            div { a.button href="/admin/team" { "Done" } }
        }
    };
    visit.page("Recovery codes", html! {}, content)
}

pub(crate) async fn turn_on(visit: Visit, gate: web::Data<Gate>, form: Form) -> Reply {
    let user = visit.user.clone();
    let password = form.secret("current_password");
    let origin = gate.client(&visit.request).to_string();
    let seed = form.secret("seed");
    let code = form.secret("code");

    let turned_on = hashing(&visit.request, move |cx| {
        access::turn_on_second_factor(cx, &user, &password, &origin, seed, code)
    });
    let enrolled = match turned_on.await? {
        Ok(enrolled) => enrolled,
        Err(rejection) => return page(&visit, form.refused(rejection)?).await,
    };

    let mut response = recovery_codes_page(&visit, &enrolled.recovery_codes);
    let (name, value) = cookie::header(&visit.request, Some(&enrolled.login));
    let value = value.try_into().map_err(Fault::internal)?;
    response.headers_mut().insert(name, value);
    Ok(response)
}

pub(crate) async fn replace_codes(visit: Visit, gate: web::Data<Gate>, form: Form) -> Reply {
    let user = visit.user.clone();
    let password = form.secret("current_password");
    let origin = gate.client(&visit.request).to_string();

    let replaced = hashing(&visit.request, move |cx| {
        access::replace_recovery_codes(cx, &user, &password, &origin)
    });
    match replaced.await? {
        Ok(codes) => Ok(recovery_codes_page(&visit, &codes)),
        Err(rejection) => page(&visit, form.refused(rejection)?).await,
    }
}

pub(crate) async fn turn_off(visit: Visit, gate: web::Data<Gate>, form: Form) -> Reply {
    let user = visit.user.clone();
    let password = form.secret("current_password");
    let origin = gate.client(&visit.request).to_string();

    let turned_off = hashing(&visit.request, move |cx| {
        access::turn_off_second_factor(cx, &user, &password, &origin)
    });
    match turned_off.await? {
        Ok(()) => Ok(go_to("/admin/team?saved")),
        Err(rejection) => page(&visit, form.refused(rejection)?).await,
    }
}
