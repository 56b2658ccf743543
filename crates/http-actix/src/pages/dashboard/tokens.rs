//! Creating and deleting API tokens.

use domain::access::{self, TokenId};
use maud::html;

use super::team::{grant, grant_fields};
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{copyable, notice};

pub(crate) async fn new_token(visit: Visit, form: Form) -> Reply {
    let grant = grant_fields(&visit, &form).await?;

    let content = html! {
        form.card method="post" {
            div.fields {
                (form.field("name", "Name").hint("The audit log shows it.").required()) (grant)
                (form.field("expires_at", "Valid through")
                    .hint("Such as 2040-06-26, in UTC. Empty is for ever."))
            }
            div { button { "Create token" } }
        }
    };
    Ok(visit.form_page(&form, "Create an API token", html! {}, content))
}

pub(crate) async fn create_token(visit: Visit, form: Form) -> Reply {
    let name = form.text("name").unwrap_or_default();
    let grant = grant(&form)?;

    let created = match form.end("expires_at") {
        Ok(end) => access::create_token_until(&visit.cx, visit.actor(), name, grant, end).await?,
        Err(invalid) => Err(invalid.into()),
    };
    let text = match created {
        Ok((_, text)) => text,
        Err(rejection) => return new_token(visit, form.refused(rejection)?).await,
    };

    let content = html! {
        section.card {
            (notice("warn", "Copy the token now. It is not shown again."))
            (copyable("the token", text.expose()))
            div { a.button href="/admin/team" { "Done" } }
        }
    };
    Ok(visit.page("Token created", html! {}, content))
}

pub(crate) async fn delete_token(visit: Visit, PathId(id): PathId<TokenId>) -> Reply {
    access::delete_token(&visit.cx, visit.actor(), id).await??;
    Ok(go_to("/admin/team?saved"))
}
