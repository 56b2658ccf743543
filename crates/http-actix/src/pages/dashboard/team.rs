//! The list of users and API tokens, and the fields for what either may do.

use domain::access::{self, Grant, Permission};
use domain::{Invalid, PageRequest};
use maud::{Markup, html};

use super::choices::{project_choices, project_name};
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::pages::form::Form;
use crate::pages::widgets::{badge, confirmed, day, table};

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

pub(super) async fn grant_fields(visit: &Visit, form: &Form) -> Result<Markup, ApiError> {
    visit.actor().require(Permission::Administer)?;
    let everything = visit.actor().require_all_projects().is_ok().then_some("All projects");
    let scopes = project_choices(&visit.projects().await?, everything);
    Ok(
        html! { (form.field("role", "Role").choice(ROLES)) (form.field("project_id", "Scope").choice(scopes)) },
    )
}

pub(super) fn grant(form: &Form) -> Result<Grant, Invalid> {
    Ok(Grant::new(form.required_choice("role")?, form.choice("project_id")?))
}
