//! Users and API tokens.

use domain::access::{self, Grant, Permission, TokenId};
use domain::{Invalid, PageRequest};
use maud::{Markup, html};

use super::account::PASSWORD_HINT;
use super::visit::{Visit, project_choices, project_name};
use crate::deadline::blocking;
use crate::error::{ApiError, Reply};
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{badge, card, confirmed, copyable, day, notice, table};

const ROLES: [(&str, &str); 3] = [
    ("viewer", "Viewer: reads, with keys masked"),
    ("support", "Support: manages keys and seats"),
    ("admin", "Admin: everything"),
];

pub(crate) async fn show(visit: Visit) -> Reply {
    let users =
        access::list_users(&visit.cx, visit.actor(), PageRequest::large(None)).await??.entries;
    let tokens =
        access::list_tokens(&visit.cx, visit.actor(), PageRequest::large(None)).await??.entries;
    let projects = visit.projects().await?;
    let grant_cells = |grant: Grant| html! { td { (badge("", grant.role.as_str())) } td { (project_name(&projects, grant.project_id)) } };
    let buttons = html! { a.button.quiet href="/admin/team/password" { "Change your password" } };
    Ok(visit.page("Team", buttons, html! {
        section.card {
            div.head { h2 { "Users" } @if visit.is_admin() { a.button.quiet href="/admin/team/users/new" { "Add a user" } } }
            (table(&["E-mail", "Role", "Scope", "Added", ""], &users, "", |user| html! {
                td { (user.email) } (grant_cells(user.grant)) td.muted { (day(user.created_at)) }
                td { @if visit.is_admin() {
                    a href={ "/admin/team/user?" (serde_urlencoded::to_string([("email", &user.email)]).unwrap_or_default()) } { "Manage" }
                } }
            }))
        }
        section.card {
            div.head { h2 { "API tokens" } @if visit.is_admin() { a.button.quiet href="/admin/team/tokens/new" { "Create a token" } } }
            (table(&["Name", "Role", "Scope", "Created", ""], &tokens, "Create a token to let a shop or a script use the admin API.", |token| html! {
                td { (token.name) } (grant_cells(token.grant)) td.muted { (day(token.created_at)) }
                td { @if visit.is_admin() {
                    (confirmed("Delete", &format!("/admin/team/tokens/{}/delete", token.id), "It stops working at once.", "Delete the token"))
                } }
            }))
        }
    }))
}

async fn grant_fields(visit: &Visit, form: &Form) -> Result<Markup, ApiError> {
    visit.actor().require(Permission::Administer)?;
    let everything = visit.actor().require_all_projects().is_ok().then_some("All projects");
    let scopes = project_choices(&visit.projects().await?, everything);
    Ok(
        html! { (form.field("role", "Role").choice(ROLES)) (form.field("project_id", "Scope").choice(scopes)) },
    )
}

fn grant(form: &Form) -> Result<Grant, Invalid> {
    Ok(Grant { role: form.required_choice("role")?, project_id: form.choice("project_id")? })
}

pub(crate) async fn new_user(visit: Visit, form: Form) -> Reply {
    let grant = grant_fields(&visit, &form).await?;
    Ok(visit.form_page(&form, "Add a user", html! {}, html! {
        form.card method="post" {
            div.fields {
                (form.field("email", "E-mail address").required())
                (form.field("password", "First password").password("new-password").hint(PASSWORD_HINT).required())
                (grant)
            }
            div { button { "Add user" } }
        }
    }))
}

pub(crate) async fn create_user(visit: Visit, form: Form) -> Reply {
    let (actor, email, password, grant) =
        (visit.actor(), form.raw("email").to_owned(), form.secret("password"), grant(&form)?);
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
    Ok(visit.form_page(&form, &user.email, html! {}, html! {
        (card("Reset the password", html! {
            form.stack method="post" action="/admin/team/user" {
                (form.hidden("email"))
                (form.field("password", "New password").password("new-password").hint(PASSWORD_HINT).required())
                div { button { "Reset and sign out everywhere" } }
            }
        }))
        section.card {
            (confirmed("Remove this user", "/admin/team/user/remove", html! { (form.hidden("email")) "They are signed out at once." }, "Remove the user"))
        }
    }))
}

pub(crate) async fn reset_password(visit: Visit, form: Form) -> Reply {
    let (actor, email, password) =
        (visit.actor(), form.raw("email").to_owned(), form.secret("password"));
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

pub(crate) async fn new_token(visit: Visit, form: Form) -> Reply {
    let grant = grant_fields(&visit, &form).await?;
    Ok(visit.form_page(&form, "Create an API token", html! {}, html! {
        form.card method="post" {
            div.fields { (form.field("name", "Name").hint("The audit log shows it.").required()) (grant) }
            div { button { "Create token" } }
        }
    }))
}

pub(crate) async fn create_token(visit: Visit, form: Form) -> Reply {
    match access::create_token(
        &visit.cx,
        visit.actor(),
        form.text("name").unwrap_or_default(),
        grant(&form)?,
    )
    .await?
    {
        Ok((_, text)) => Ok(visit.page(
            "Token created",
            html! {},
            html! {
                section.card {
                    (notice("warn", "Copy the token now. It is not shown again."))
                    (copyable("the token", text.expose()))
                    div { a.button href="/admin/team" { "Done" } }
                }
            },
        )),
        Err(rejection) => new_token(visit, form.refused(rejection)?).await,
    }
}

pub(crate) async fn delete_token(visit: Visit, PathId(id): PathId<TokenId>) -> Reply {
    access::delete_token(&visit.cx, visit.actor(), id).await??;
    Ok(go_to("/admin/team?saved"))
}
