//! Asking for a link by mail, and choosing a new password with it.

use actix_web::{HttpRequest, HttpResponse, web};
use domain::{Rejection, access};
use maud::html;

use crate::deadline::{hashing, with_deadline};
use crate::error::Reply;
use crate::extract::Cx;
use crate::gate::Gate;
use crate::pages::form::Form;
use crate::pages::layout::{centered_page, go_to, respond, show};
use crate::pages::widgets::notice;

const TITLE: &str = "Forgotten password";

pub(crate) async fn request_form(cx: Cx) -> Reply {
    if !cx.sends_reset_mail() {
        return Err(Rejection::NotFound("mail service").into());
    }

    Ok(request_page(&Form::default()))
}

fn request_page(form: &Form) -> HttpResponse {
    let content = html! {
        (form.problem_notice())
        form.card method="post" action="/admin/forgot" {
            (form.field("email", "E-mail address").email().required())
            div { button { "Mail me a link" } }
        }
        p { a href="/admin/sign-in" { "Back to signing in" } }
    };
    respond(form.status(), centered_page(TITLE, content))
}

pub(crate) async fn request_link(cx: Cx, form: Form) -> Reply {
    let requested = access::request_password_reset(&cx, form.raw("email"));
    if let Err(rejection) = with_deadline(requested).await? {
        return Ok(request_page(&form.refused(rejection)?));
    }

    let answer = "If that address has an account, a link is on its way. It works for an hour, and \
        at most three are sent in that time.";
    let content = html! {
        (notice("good", answer))
        p { a href="/admin/sign-in" { "Back to signing in" } }
    };
    Ok(show(centered_page(TITLE, content)))
}

pub(crate) async fn reset_form(cx: Cx, form: Form) -> Reply {
    let user = with_deadline(access::check_reset_link(&cx, form.secret("token"))).await??;

    let content = html! {
        p.muted { "For " (user.email) ". This signs you out everywhere." }
        (form.problem_notice())
        form.card method="post" action="/admin/reset" {
            (form.hidden("token"))
            (form.field("password", "New password").new_password())
            div { button { "Set password" } }
        }
    };
    let page = centered_page("Choose a new password", content);
    Ok(respond(form.status(), page))
}

pub(crate) async fn reset(
    cx: Cx,
    gate: web::Data<Gate>,
    request: HttpRequest,
    form: Form,
) -> Reply {
    let link = form.secret("token");
    let password = form.secret("password");
    let origin = gate.client(&request).to_string();

    let reset = hashing(&request, move |cx| {
        access::reset_password_by_link(cx, link, &password, &origin)
    });
    match reset.await? {
        Ok(()) => Ok(go_to("/admin/sign-in?reset")),
        Err(rejection) => reset_form(cx, form.refused(rejection)?).await,
    }
}
