//! Adding and managing users.

use domain::Rejection;
use domain::access::{self, ApiToken, Permission, TheirTokens};
use maud::{Markup, html};

use super::team::{grant, grant_fields};
use super::visit::Visit;
use crate::deadline::hashing;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{card, confirmed, day};

pub(crate) async fn new_user(visit: Visit, form: Form) -> Reply {
    let grant = grant_fields(&visit, &form).await?;

    let content = html! {
        form.card method="post" {
            div.fields {
                (form.field("email", "E-mail address").required())
                (form.field("password", "First password").new_password())
                (grant)
            }
            div { button { "Add user" } }
        }
    };
    Ok(visit.form_page(&form, "Add a user", html! {}, content))
}

pub(crate) async fn create_user(visit: Visit, form: Form) -> Reply {
    let actor = visit.actor();
    let email = form.raw("email").to_owned();
    let password = form.secret("password");
    let grant = grant(&form)?;

    let created = hashing(&visit.request, move |cx| {
        access::create_user(cx, actor, email, &password, grant)
    });
    match created.await? {
        Ok(_) => Ok(go_to("/admin/team?saved")),
        Err(rejection) => new_user(visit, form.refused(rejection)?).await,
    }
}

pub(crate) async fn user(visit: Visit, mut form: Form) -> Reply {
    let user = access::get_user(&visit.cx, visit.actor(), form.raw("email").to_owned()).await??;
    visit.actor().require(Permission::Administer)?;

    let tokens = access::tokens_made_by(&visit.cx, visit.actor(), user.email.clone()).await??;
    let codes_left = access::recovery_codes_left(&visit.cx, visit.actor(), user.email.clone());
    let has_second_factor = codes_left.await??.is_some();

    if !form.has("role") {
        form = form
            .with("role", user.grant.role)
            .with_some("project_id", user.grant.project_id);
    }
    let grant = grant_fields(&visit, &form).await?;

    let content = html! {
        (card("Role", html! {
            form.stack method="post" action="/admin/team/user/role" {
                (form.hidden("email"))
                div.fields { (grant) }
                @if !tokens.is_empty() {
                    p { "They made these API tokens. Any that can do more than the new role stops working." }
                    (token_list(&tokens))
                    (form.field("keep_stronger_tokens", "Keep them all working").check())
                }
                div { button { "Change role" } }
            }
        }))
        @if user.id != visit.user.id {
            (card("Reset the password", html! {
                form.stack method="post" action="/admin/team/user" {
                    (form.hidden("email"))
                    (form.field("password", "New password").new_password())
                    div { button { "Reset and sign out everywhere" } }
                }
            }))
        }
        section.card {
            @if has_second_factor && user.id != visit.user.id {
                (confirmed(
                    "Turn off their second factor",
                    "/admin/team/user/second-factor/off",
                    html! { (form.hidden("email")) "Their password alone will sign them in." },
                    "Turn it off",
                ))
            }
            (confirmed(
                "Remove this user",
                "/admin/team/user/remove",
                html! {
                    (form.hidden("email"))
                    p { "They are signed out at once." }
                    @if !tokens.is_empty() {
                        p { "These API tokens, which they made, stop working too:" }
                        (token_list(&tokens))
                        (form.field("keep_tokens", "Keep these tokens working")
                            .check()
                            .hint("The user may still have a copy of them."))
                    }
                },
                "Remove the user",
            ))
        }
    };
    Ok(visit.form_page(&form, &user.email, html! {}, content))
}

fn token_list(tokens: &[ApiToken]) -> Markup {
    html! {
        ul {
            @for token in tokens {
                li { (token.name) " " span.muted { (token.grant.role) ", " (day(token.created_at)) } }
            }
        }
    }
}

fn their_tokens(form: &Form, keep_field: &str) -> TheirTokens {
    if form.flag(keep_field) {
        TheirTokens::Keep
    } else {
        TheirTokens::End
    }
}

async fn saved<T>(visit: Visit, form: Form, result: Result<T, Rejection>) -> Reply {
    match result {
        Ok(_) => Ok(go_to("/admin/team?saved")),
        Err(rejection) => user(visit, form.refused(rejection)?).await,
    }
}

pub(crate) async fn change_role(visit: Visit, form: Form) -> Reply {
    let email = form.raw("email").to_owned();
    let tokens = their_tokens(&form, "keep_stronger_tokens");
    let grant = grant(&form)?;

    let result = access::change_grant(&visit.cx, visit.actor(), email, grant, tokens).await?;
    saved(visit, form, result).await
}

pub(crate) async fn reset_password(visit: Visit, form: Form) -> Reply {
    let actor = visit.actor();
    let email = form.raw("email").to_owned();
    let password = form.secret("password");

    let reset = hashing(&visit.request, move |cx| {
        access::reset_password(cx, actor, email, &password)
    });
    let result = reset.await?;
    saved(visit, form, result).await
}

pub(crate) async fn remove_second_factor(visit: Visit, form: Form) -> Reply {
    let email = form.raw("email").to_owned();

    let result = access::remove_second_factor(&visit.cx, visit.actor(), email).await?;
    saved(visit, form, result).await
}

pub(crate) async fn remove_user(visit: Visit, form: Form) -> Reply {
    let email = form.raw("email").to_owned();
    let tokens = their_tokens(&form, "keep_tokens");

    let result = access::remove_user_and(&visit.cx, visit.actor(), email, tokens).await?;
    saved(visit, form, result).await
}
