//! Becoming the owner, and changing one's password.

use actix_web::{HttpRequest, HttpResponse, web};
use domain::{PageRequest, access, catalog};
use maud::html;

use super::sign_in::go_with;
use super::visit::Visit;
use crate::deadline::hashing;
use crate::error::Reply;
use crate::extract::Cx;
use crate::gate::Gate;
use crate::pages::form::Form;
use crate::pages::layout::{centered_page, respond};

pub(crate) async fn setup_form(cx: Cx, form: Form) -> Reply {
    access::check_invitation(&cx, form.secret("token")).await??;

    let content = html! {
        p.muted { "Create the owner's account. You can add your team later." }
        (form.problem_notice())
        form.card method="post" action="/admin/setup" {
            (form.hidden("token"))
            (form.field("email", "E-mail address").email().required())
            (form.field("password", "Password").new_password())
            div { button { "Create account" } }
        }
    };
    let page = centered_page("Welcome to Keystile", content);
    Ok(respond(form.status(), page))
}

pub(crate) async fn setup(cx: Cx, request: HttpRequest, form: Form) -> Reply {
    let link = form.secret("token");
    let email = form.raw("email").to_owned();
    let password = form.secret("password");

    let created = hashing(&request, move |cx| {
        access::create_owner(cx, link, email, &password)
    });
    let login = match created.await? {
        Ok(login) => login,
        Err(rejection) => return setup_form(cx, form.refused(rejection)?).await,
    };

    let actor = access::Actor::operator("setup");
    let projects = catalog::list_projects(&cx, actor, PageRequest::default()).await??;
    let next = if projects.entries.is_empty() {
        "/admin/projects/new"
    } else {
        "/admin"
    };
    Ok(go_with(&request, Some(&login), next))
}

pub(crate) async fn password_form(visit: Visit, form: Form) -> HttpResponse {
    let content = html! {
        form.card method="post" {
            div.fields {
                (form.field("current_password", "Current password")
                    .password("current-password")
                    .required())
                (form.field("password", "New password").new_password())
            }
            p.muted { "This signs you out everywhere else." }
            div { button { "Change password" } }
        }
    };
    visit.form_page(&form, "Change your password", html! {}, content)
}

pub(crate) async fn change_password(visit: Visit, gate: web::Data<Gate>, form: Form) -> Reply {
    let user = visit.user.clone();
    let current = form.secret("current_password");
    let new = form.secret("password");
    let origin = gate.client(&visit.request).to_string();

    let changed = hashing(&visit.request, move |cx| {
        access::change_password(cx, user, &current, &new, &origin)
    });
    match changed.await? {
        Ok(login) => Ok(go_with(&visit.request, Some(&login), "/admin/team?saved")),
        Err(rejection) => Ok(password_form(visit, form.refused(rejection)?).await),
    }
}
