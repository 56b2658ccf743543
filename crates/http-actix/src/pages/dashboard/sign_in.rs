//! Signing in and out.

use actix_web::http::StatusCode;
use actix_web::http::header::LOCATION;
use actix_web::{HttpRequest, HttpResponse, web};
use domain::access::{self, SignIn, SignInRefusal};
use domain::{Context, Fault, Secret};
use maud::html;

use super::interrupted;
use super::visit::Visit;
use crate::deadline::{hashing, with_deadline};
use crate::error::Reply;
use crate::extract::Cx;
use crate::gate::Gate;
use crate::pages::cookie;
use crate::pages::form::Form;
use crate::pages::layout::{centered_page, respond};
use crate::pages::widgets::notice;

/// Goes to `path`, with this login or with none.
pub(super) fn go_with(request: &HttpRequest, login: Option<&Secret>, path: &str) -> HttpResponse {
    HttpResponse::SeeOther()
        .insert_header(cookie::header(request, login))
        .insert_header((LOCATION, path))
        .finish()
}

pub(crate) async fn sign_in_form(cx: Cx, query: Form) -> Reply {
    let form = interrupted::from_link(&query).with_flag("reset", query.has("reset"));
    sign_in_page(&cx, &form).await
}

pub(super) async fn sign_in_page(cx: &Context, form: &Form) -> Reply {
    let awaits_owner = access::awaits_owner(cx).await?;

    let no_account = "There is no account yet. Open the set-up link that the server printed when \
        it started.";
    let content = html! {
        @if awaits_owner { (notice("warn", no_account)) }
        @if form.flag("reset") { (notice("good", "Your password is changed. Sign in with it.")) }
        (form.problem_notice())
        form.card method="post" action="/admin/sign-in" {
            (interrupted::hidden_fields(form))
            (form.field("email", "E-mail address").email().required())
            (form.field("password", "Password").password("current-password").required())
            div { button { "Sign in" } }
        }
        @if cx.sends_reset_mail() {
            p { a href="/admin/forgot" { "I forgot my password" } }
        } @else {
            p.muted {
                "Forgot it? Ask an admin, or run "
                code { "keystile user reset-password EMAIL" }
                " on the server."
            }
        }
    };
    let page = centered_page("Sign in to Keystile", content);
    Ok(respond(form.status(), page))
}

fn refused(form: Form, refusal: SignInRefusal) -> Form {
    match refusal {
        SignInRefusal::Throttled(_) => form.failed(StatusCode::TOO_MANY_REQUESTS, refusal),
        _ => form.failed(StatusCode::UNPROCESSABLE_ENTITY, refusal),
    }
}

pub(crate) async fn sign_in(
    cx: Cx,
    gate: web::Data<Gate>,
    request: HttpRequest,
    form: Form,
) -> Reply {
    let email = form.raw("email").to_owned();
    let password = form.secret("password");
    let origin = gate.client(&request).to_string();

    let begun = hashing(&request, move |cx| {
        access::begin_sign_in(cx, &email, &password, &origin)
    });
    match begun.await? {
        Ok(SignIn::Done(login)) => Ok(interrupted::resume(&request, &login, &form)),
        Ok(SignIn::NeedsCode(challenge)) => {
            let form = interrupted::carried_by(&form).with("challenge", challenge.expose());
            Ok(code_page(&form))
        }
        Ok(_) => Err(Fault::Unsupported("page for this step of signing in").into()),
        Err(refusal) => sign_in_page(&cx, &refused(form, refusal)).await,
    }
}

fn code_page(form: &Form) -> HttpResponse {
    let content = html! {
        (form.problem_notice())
        form.card method="post" action="/admin/sign-in/code" {
            (form.hidden("challenge"))
            (interrupted::hidden_fields(form))
            (form.field("code", "Code")
                .one_time_code()
                .hint("From your authenticator app, or one of your recovery codes."))
            div { button { "Sign in" } }
        }
        p.muted {
            "Lost both? Ask an admin, or run "
            code { "keystile user reset-password EMAIL" }
            " on the server."
        }
    };
    respond(form.status(), centered_page("Enter your code", content))
}

pub(crate) async fn give_code(cx: Cx, request: HttpRequest, form: Form) -> Reply {
    let finished = access::finish_sign_in(&cx, &form.secret("challenge"), form.secret("code"));
    match with_deadline(finished).await? {
        Ok(login) => Ok(interrupted::resume(&request, &login, &form)),
        Err(ended @ SignInRefusal::ChallengeEnded) => {
            sign_in_page(&cx, &refused(interrupted::carried_by(&form), ended)).await
        }
        Err(refusal) => Ok(code_page(&refused(form, refusal))),
    }
}

pub(crate) async fn sign_out(visit: Visit) -> Reply {
    if let Some(login) = cookie::login(&visit.request) {
        access::sign_out(&visit.cx, &login).await?;
    }
    Ok(go_with(&visit.request, None, "/admin/sign-in"))
}
