//! Adding and managing users.

use domain::access::{self, Permission};
use maud::html;

use super::team::{grant, grant_fields};
use super::visit::Visit;
use crate::deadline::blocking;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{card, confirmed};

pub(crate) async fn new_user(visit: Visit, form: Form) -> Reply {
    let grant = grant_fields(&visit, &form).await?;
    Ok(visit.form_page(
        &form,
        "Add a user",
        html! {},
        html! {
            form.card method="post" {
                div.fields {
                    (form.field("email", "E-mail address").required())
                    (form.field("password", "First password").new_password())
                    (grant)
                }
                div { button { "Add user" } }
            }
        },
    ))
}

pub(crate) async fn create_user(visit: Visit, form: Form) -> Reply {
    let actor = visit.actor();
    let email = form.raw("email").to_owned();
    let password = form.secret("password");
    let grant = grant(&form)?;
    match blocking(&visit.cx, move |cx| access::create_user(cx, actor, email, &password, grant))
        .await?
    {
        Ok(_) => Ok(go_to("/admin/team?saved")),
        Err(rejection) => new_user(visit, form.refused(rejection)?).await,
    }
}

pub(crate) async fn user(visit: Visit, form: Form) -> Reply {
    let user = access::get_user(&visit.cx, visit.actor(), form.raw("email").to_owned()).await??;
    visit.actor().require(Permission::Administer)?;
    Ok(visit.form_page(
        &form,
        &user.email,
        html! {},
        html! {
            (card("Reset the password", html! {
                form.stack method="post" action="/admin/team/user" {
                    (form.hidden("email"))
                    (form.field("password", "New password").new_password())
                    div { button { "Reset and sign out everywhere" } }
                }
            }))
            section.card {
                (confirmed(
                    "Remove this user",
                    "/admin/team/user/remove",
                    html! { (form.hidden("email")) "They are signed out at once." },
                    "Remove the user",
                ))
            }
        },
    ))
}

pub(crate) async fn reset_password(visit: Visit, form: Form) -> Reply {
    let actor = visit.actor();
    let email = form.raw("email").to_owned();
    let password = form.secret("password");
    match blocking(&visit.cx, move |cx| access::reset_password(cx, actor, email, &password)).await?
    {
        Ok(()) => Ok(go_to("/admin/team?saved")),
        Err(rejection) => user(visit, form.refused(rejection)?).await,
    }
}

pub(crate) async fn remove_user(visit: Visit, form: Form) -> Reply {
    match access::remove_user(&visit.cx, visit.actor(), form.raw("email").to_owned()).await? {
        Ok(()) => Ok(go_to("/admin/team?saved")),
        Err(rejection) => user(visit, form.refused(rejection)?).await,
    }
}
