//! Editing a key.

use domain::Invalid;
use domain::access::Permission;
use domain::license::{self, LicenseId, LicenseSettings};
use maud::{Markup, html};

use super::term_fields::{self, flag, remembered, show_terms, take_changes, take_terms, text};
use super::visit::Visit;
use crate::admin::metadata;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::card;

pub(super) fn buyer_fields(form: &Form) -> Markup {
    html! {
        (form.field("email", "Buyer's e-mail address")
            .hint("Optional. Lets you find the key, and the buyer recover it."))
        (form.field("name", "Buyer's name"))
    }
}

fn filled(settings: &LicenseSettings) -> Form {
    let terms = &settings.terms;
    show_terms!(Form::default(), terms)
        .with_some("email", settings.email.as_ref())
        .with_some("name", settings.name.as_ref())
        .with_some("metadata", settings.metadata.as_ref())
        .with_end("expires_at", terms.expires_at)
        .with_end("updates_until", terms.updates_until)
        .with("uses", terms.uses)
        .with_flag("trial", terms.trial)
        .remembered()
}

fn apply(form: Form, settings: &mut LicenseSettings) -> Result<(), Invalid> {
    let json = |form: &Form, name| form.text(name).as_deref().map(metadata).transpose();
    let count = |form: &Form, name| form.number(name).map(Option::unwrap_or_default);
    take_changes!(form, settings; email: text, name: text, metadata: json);
    take_terms!(form, settings.terms);
    take_changes!(form, settings.terms;
        expires_at: Form::end, updates_until: Form::end, uses: count, trial: flag);
    Ok(())
}

pub(crate) async fn edit(visit: Visit, PathId(id): PathId<LicenseId>) -> Reply {
    let view = license::get(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::ManageKeys)?;
    Ok(edit_page(&visit, &filled(&view.license.settings)))
}

fn edit_page(visit: &Visit, form: &Form) -> actix_web::HttpResponse {
    visit.form_page(
        form,
        "Edit key",
        html! {},
        html! {
            form.stack method="post" {
                (remembered(form))
                (card("Buyer", html! {
                    div.fields { (buyer_fields(form)) }
                    (form.field("metadata", "Metadata")
                        .lines(3)
                        .hint("Any JSON object. Apps and buyers never see it."))
                }))
                (card("Terms", html! {
                    (term_fields::fields(form, html! {
                        (form.field("expires_at", "Valid through")
                            .hint("Such as 2040-06-26, in UTC. Empty is for ever."))
                        (form.field("updates_until", "Updates through")
                            .hint("Versions that are built later are refused."))
                        (form.field("uses", "Uses spent").number())
                    }))
                    (form.field("trial", "This is a trial")
                        .check()
                        .hint("A trial works only on the machine that started it."))
                }))
                div { button { "Save" } }
            }
        },
    )
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let typed = form.clone();
    match license::update(&visit.cx, visit.actor(), id, |settings| apply(typed, settings)).await? {
        Ok(_) => Ok(go_to(format!("/admin/keys/{id}?saved"))),
        Err(rejection) => Ok(edit_page(&visit, &form.refused(rejection)?)),
    }
}
