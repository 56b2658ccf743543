//! How a project's seller appears to buyers.

use std::io::{Read, Seek};

use actix_multipart::Multipart;
use domain::access::Permission;
use domain::catalog::{self, Brand, Logo, Project, ProjectId};
use domain::{Fault, Invalid, Rejection};
use maud::{Markup, html};

use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::brand::logo_path;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{action, card, copyable};
use crate::transfer::read_form;

fn filled(form: Form, brand: &Brand) -> Form {
    form.with_some("seller_name", brand.seller_name.as_ref())
        .with_some("support_email", brand.support_email.as_ref())
        .with_some("website_url", brand.website_url.as_ref())
        .with_some("accent_color", brand.accent_color)
        .with_some("mail_text", brand.mail_text.as_ref())
}

fn apply(form: &Form, brand: &mut Brand) -> Result<(), Invalid> {
    brand.seller_name = form.text("seller_name");
    brand.support_email = form.text("support_email");
    brand.website_url = form.text("website_url");
    let with_hash = |text: String| format!("#{}", text.trim_start_matches('#')).parse();
    brand.accent_color = form.text("accent_color").map(with_hash).transpose()?;
    brand.mail_text = form.text("mail_text");
    Ok(())
}

pub(crate) async fn show(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    page(&visit, id, Form::default(), html! {}).await
}

pub(super) async fn page(visit: &Visit, id: ProjectId, mut form: Form, news: Markup) -> Reply {
    let project = catalog::get_project(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::Administer)?;
    if !form.has("seller_name") {
        form = filled(form, &project.settings.brand);
    }

    let mail = super::mail::section(visit, id, &form).await?;

    let portal = format!("/portal?project={id}");
    let buttons = html! {
        a.button.quiet href={ "/admin/projects/" (id) } { "Back to the project" }
        a.button.quiet href=(portal) { "See the buyers' page" }
    };
    let content = html! {
        (news)
        div.columns {
            (brand_form(id, &form))
            div.stack {
                (card("Logo", logo_forms(&project)))
                (card("Link for buyers", copyable("the link", &(visit.base_url() + &portal))))
            }
        }
        (mail)
    };
    Ok(visit.form_page(&form, "Buyers' pages and mail", buttons, content))
}

fn brand_form(id: ProjectId, form: &Form) -> Markup {
    html! {
        form.card method="post" action={ "/admin/projects/" (id) "/brand" } {
            div.fields {
                (form.field("seller_name", "Your name").hint("Mail is sent in this name too."))
                (form.field("support_email", "Support address").hint("Buyers' replies go here."))
                (form.field("website_url", "Website").hint("Such as https://example.com."))
                (form.field("accent_color", "Colour").hint("Such as #4f46e5. Text on it stays readable."))
            }
            (form.field("mail_text", "Your words in each mail")
                .lines(5)
                .hint("Plain text, below the key. Say where to download, or how to begin."))
            div { button { "Save" } }
        }
    }
}

fn logo_forms(project: &Project) -> Markup {
    let path = format!("/admin/projects/{}/logo", project.id);

    html! {
        @if let Some(id) = project.logo_id {
            div.head {
                img.logo src=(logo_path(id)) alt="Your logo";
                (action(&format!("{path}/remove"), "Remove"))
            }
        }
        form.stack method="post" action=(path) enctype="multipart/form-data" {
            div.field {
                label for="logo" { "A PNG, JPEG or WebP of at most 256 KiB" }
                input #logo type="file" name="file" accept="image/png,image/jpeg,image/webp" required;
            }
            div { button.quiet { "Upload" } }
        }
    }
}

async fn saved(
    visit: &Visit,
    id: ProjectId,
    form: Form,
    result: Result<Project, Rejection>,
) -> Reply {
    match result {
        Ok(_) => Ok(go_to(format!("/admin/projects/{id}/brand?saved"))),
        Err(rejection) => page(visit, id, form.refused(rejection)?, html! {}).await,
    }
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<ProjectId>, form: Form) -> Reply {
    let typed = form.clone();
    let updated = catalog::update_project(&visit.cx, visit.actor(), id, move |settings| {
        apply(&typed, &mut settings.brand)
    });
    saved(&visit, id, form, updated.await?).await
}

pub(crate) async fn upload_logo(
    visit: Visit,
    PathId(id): PathId<ProjectId>,
    upload: Multipart,
) -> Reply {
    catalog::get_project(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::Administer)?;

    let (_, mut file) = read_form(upload).await?;
    file.rewind().map_err(Fault::unavailable)?;
    let mut picture = Vec::new();
    let mut start = file.take(Logo::LARGEST as u64 + 1);
    start
        .read_to_end(&mut picture)
        .map_err(Fault::unavailable)?;

    let result = match Logo::new(picture) {
        Ok(logo) => catalog::set_logo(&visit.cx, visit.actor(), id, Some(logo)).await?,
        Err(invalid) => Err(invalid.into()),
    };
    saved(&visit, id, Form::default(), result).await
}

pub(crate) async fn remove_logo(visit: Visit, PathId(id): PathId<ProjectId>) -> Reply {
    let result = catalog::set_logo(&visit.cx, visit.actor(), id, None).await?;
    saved(&visit, id, Form::default(), result).await
}
