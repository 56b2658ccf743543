//! Erasing a buyer.

use domain::access::Permission;
use domain::buyer;
use domain::catalog::ProjectId;
use maud::{Markup, html};

use super::choices::project_choices;
use super::visit::Visit;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::widgets::{counted, notice};

const PATH: &str = "/admin/buyers/erase";

fn warning_and_button() -> Markup {
    html! {
        (notice(
            "warn",
            "This is final. Their address, name, metadata and machine names leave all of their keys, \
             sales, mails and events in this project. Their keys keep working.",
        ))
        div { button.danger { "Erase for good" } }
    }
}

pub(super) fn form_for(project: ProjectId, email: &str) -> Markup {
    html! {
        form.stack method="post" action=(PATH) {
            input type="hidden" name="project_id" value=(project);
            input type="hidden" name="email" value=(email);
            (warning_and_button())
        }
    }
}

pub(crate) async fn ask(visit: Visit, form: Form) -> Reply {
    visit.actor().require(Permission::Administer)?;
    let projects = project_choices(&visit.projects().await?, None);

    let content = html! {
        form.card method="post" action=(PATH) {
            div.fields {
                (form.field("email", "Their e-mail address").required())
                (form.field("project_id", "Project").choice(projects))
            }
            (warning_and_button())
        }
    };
    Ok(visit.form_page(&form, "Erase a buyer", html! {}, content))
}

pub(crate) async fn erase(visit: Visit, form: Form) -> Reply {
    let project = form.required_choice("project_id")?;
    let email = form.raw("email").to_owned();

    let erased = match buyer::erase(&visit.cx, visit.actor(), project, email).await? {
        Ok(erased) => erased,
        Err(rejection) => return ask(visit, form.refused(rejection)?).await,
    };

    let content = html! {
        section.card {
            @if erased.keys + erased.sales == 0 {
                (notice("warn", "No key or sale of this project has that address."))
            } @else {
                (notice("good", format!("The buyer is erased from {} and {}.", counted(erased.keys, "key"), counted(erased.sales, "sale"))))
                p.muted { "Earlier backups still hold their details, as does your shop." }
            }
        }
    };
    Ok(visit.page("Erase a buyer", html! {}, content))
}
