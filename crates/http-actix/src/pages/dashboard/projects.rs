//! The list of projects, and making one.

use domain::Invalid;
use domain::access::Permission;
use domain::catalog::{self, ProjectSettings};
use maud::{Markup, html};

use super::frame::asked_page;
use super::visit::Visit;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{badge, day, switch_badge, table};

const ALGORITHMS: [(&str, &str); 3] = [
    ("EdDSA", "EdDSA (recommended)"),
    ("ES256", "ES256, for platforms without Ed25519"),
    ("HS256", "HS256, for your own servers only"),
];

pub(crate) async fn list(visit: Visit, query: Form) -> Reply {
    let page = catalog::list_projects(&visit.cx, visit.actor(), asked_page(&query)?).await??;

    let may_create = visit.is_admin() && visit.actor().require_all_projects().is_ok();
    let buttons = html! {
        @if may_create { a.button href="/admin/projects/new" { "New project" } }
    };

    let headings = ["Name", "Verification", "Shops", "Created"];
    let if_empty = "A project groups the items that share a signing key. Create one to begin.";
    let content = html! {
        section.card {
            (table(&headings, &page.entries, if_empty, |project| html! {
                td { a href={ "/admin/projects/" (project.id) } { (project.settings.name) } }
                td { (switch_badge("verification", project.settings.verification_enabled)) }
                td {
                    @for shop in visit.cx.shop_profiles() {
                        @if project.settings.shop_secret(shop.name).is_some() { (badge("good", shop.title)) " " }
                    }
                }
                td.muted { (day(project.created_at)) }
            }))
            (visit.pager(&page))
        }
    };
    Ok(visit.page("Projects", buttons, content))
}

pub(super) fn settings_fields(form: &Form) -> Markup {
    html! {
        (form.field("name", "Name").required())
        (form.field("verification_enabled", "Verification")
            .check()
            .hint("Lets apps get a signed token, and so work offline."))
    }
}

pub(super) fn apply(
    form: &Form,
) -> impl FnOnce(&mut ProjectSettings) -> Result<(), Invalid> + use<> {
    let name = form.text("name").unwrap_or_default();
    let is_verifying = form.flag("verification_enabled");

    move |settings| {
        settings.name = name;
        settings.verification_enabled = is_verifying;
        Ok(())
    }
}

pub(crate) async fn new(visit: Visit) -> Reply {
    let form = Form::default().with_flag("verification_enabled", true);
    new_page(&visit, &form).await
}

async fn new_page(visit: &Visit, form: &Form) -> Reply {
    visit.actor().require(Permission::Administer)?;
    visit.actor().require_all_projects()?;

    let advice = "A project groups the things that you sell. One is enough for most sellers.";
    let step = visit.first_run_step(1, advice).await?;

    let warning =
        "Fixed from now on. An HS256 secret that is shipped in an app lets anyone make tokens.";
    let content = html! {
        (step)
        form.card method="post" {
            (settings_fields(form))
            (form.field("token_algorithm", "Token algorithm").choice(ALGORITHMS).hint(warning))
            div { button { "Create project" } }
        }
    };
    Ok(visit.form_page(form, "New project", html! {}, content))
}

pub(crate) async fn create(visit: Visit, form: Form) -> Reply {
    let algorithm = form.choice("token_algorithm")?.unwrap_or_default();
    let created = catalog::create_project(&visit.cx, visit.actor(), algorithm, apply(&form));

    match created.await? {
        Ok(project) if visit.is_first_run().await? => {
            Ok(go_to(format!("/admin/items/new?project_id={}", project.id)))
        }
        Ok(project) => Ok(go_to(format!("/admin/projects/{}", project.id))),
        Err(rejection) => new_page(&visit, &form.refused(rejection)?).await,
    }
}
