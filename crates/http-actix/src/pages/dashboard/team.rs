//! The list of users and API tokens, and the fields for what either may do.

use domain::access::{self, ApiToken, Grant, Permission, User};
use domain::catalog::Project;
use domain::{Invalid, PageRequest};
use maud::{Markup, html};

use super::choices::{project_choices, project_name};
use super::visit::Visit;
use crate::error::{ApiError, Reply};
use crate::pages::form::Form;
use crate::pages::widgets::{badge, confirmed, day, moment, table};

const ROLES: [(&str, &str); 3] = [
    ("viewer", "Viewer: reads, with keys masked"),
    ("support", "Support: manages keys and seats"),
    ("admin", "Admin: everything"),
];

pub(crate) async fn show(visit: Visit) -> Reply {
    let page = PageRequest::large(None);
    let users = access::list_users(&visit.cx, visit.actor(), page).await??;
    let tokens = access::list_tokens(&visit.cx, visit.actor(), page).await??;
    let projects = visit.projects().await?;

    let buttons = html! {
        a.button.quiet href="/admin/team/password" { "Change your password" }
        a.button.quiet href="/admin/team/second-factor" { "Your second factor" }
    };
    let content = html! {
        (users_section(&visit, &users.entries, &projects))
        (tokens_section(&visit, &tokens.entries, &projects))
    };
    Ok(visit.page("Team", buttons, content))
}

fn users_section(visit: &Visit, users: &[User], projects: &[Project]) -> Markup {
    let cells = |user: &User| {
        let query = serde_urlencoded::to_string([("email", &user.email)]).unwrap_or_default();
        html! {
            td { (user.email) }
            (grant_cells(user.grant, projects))
            td.muted { (day(user.created_at)) }
            td { @if visit.is_admin() { a href={ "/admin/team/user?" (query) } { "Manage" } } }
        }
    };

    html! {
        section.card {
            div.head {
                h2 { "Users" }
                @if visit.is_admin() {
                    a.button.quiet href="/admin/team/users/new" { "Add a user" }
                }
            }
            (table(&["E-mail", "Role", "Scope", "Added", ""], users, "", cells))
        }
    }
}

fn tokens_section(visit: &Visit, tokens: &[ApiToken], projects: &[Project]) -> Markup {
    let if_empty = "Create a token to let a shop or a script use the admin API.";
    let headings = [
        "Name",
        "Role",
        "Scope",
        "Created",
        "Last used",
        "Valid through",
        "",
    ];

    let cells = |token: &ApiToken| {
        let path = format!("/admin/team/tokens/{}/delete", token.id);
        let delete = confirmed(
            "Delete",
            &path,
            "It stops working at once.",
            "Delete the token",
        );
        html! {
            td { (token.name) }
            (grant_cells(token.grant, projects))
            td.muted { (day(token.created_at)) }
            td.muted { @match token.last_used_at {
                Some(time) => (moment(time)),
                None => "Not used",
            } }
            td.muted { @match token.expires_at {
                _ if token.has_expired(visit.cx.now()) => (badge("bad", "expired")),
                Some(end) => (day(end)),
                None => "For ever",
            } }
            td { @if visit.is_admin() { (delete) } }
        }
    };

    html! {
        section.card {
            div.head {
                h2 { "API tokens" }
                @if visit.is_admin() {
                    a.button.quiet href="/admin/team/tokens/new" { "Create a token" }
                }
            }
            (table(&headings, tokens, if_empty, cells))
        }
    }
}

fn grant_cells(grant: Grant, projects: &[Project]) -> Markup {
    html! {
        td { (badge("", grant.role.as_str())) }
        td { (project_name(projects, grant.project_id)) }
    }
}

pub(super) async fn grant_fields(visit: &Visit, form: &Form) -> Result<Markup, ApiError> {
    visit.actor().require(Permission::Administer)?;

    let has_all_projects = visit.actor().require_all_projects().is_ok();
    let everything = has_all_projects.then_some("All projects");
    let scopes = project_choices(&visit.projects().await?, everything);

    Ok(html! {
        (form.field("role", "Role").choice(ROLES))
        (form.field("project_id", "Scope").choice(scopes))
    })
}

pub(super) fn grant(form: &Form) -> Result<Grant, Invalid> {
    let role = form.required_choice("role")?;
    let project = form.choice("project_id")?;
    Ok(Grant::new(role, project))
}
