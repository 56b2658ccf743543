//! Editing a key.

use domain::Invalid;
use domain::access::Permission;
use domain::license::{self, LicenseId, LicenseSettings, Terms};
use maud::{Markup, html};

use super::term_fields::{self, take_changes, with_terms};
use super::visit::Visit;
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
    with_terms(Form::default(), &settings.terms)
        .with_some("email", settings.email.as_ref())
        .with_some("name", settings.name.as_ref())
        .with_some("metadata", settings.metadata.as_ref())
        .with_some("subscription_id", settings.subscription_id.as_ref())
        .with_some("payment_id", settings.payment_id.as_ref())
        .remembered()
}

fn apply(form: Form, settings: &mut LicenseSettings) -> Result<(), Invalid> {
    form.take_text("email", &mut settings.email);
    form.take_text("name", &mut settings.name);
    form.take_text("metadata", &mut settings.metadata);
    form.take_text("subscription_id", &mut settings.subscription_id);
    form.take_text("payment_id", &mut settings.payment_id);

    take_changes(&form, &mut settings.terms)
}

pub(crate) async fn edit(visit: Visit, PathId(id): PathId<LicenseId>) -> Reply {
    let view = license::get(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::ManageKeys)?;

    Ok(edit_page(&visit, &filled(&view.license.settings)))
}

fn edit_page(visit: &Visit, form: &Form) -> actix_web::HttpResponse {
    let content = html! {
        form.stack method="post" {
            (form.remembered_fields())
            (card("Buyer", html! {
                div.fields { (buyer_fields(form)) }
                (form.field("metadata", "Metadata")
                    .lines(3)
                    .hint("Any JSON object. Apps and buyers never see it."))
            }))
            (card("In the shop", html! {
                div.fields {
                    (form.field("subscription_id", "Subscription")
                        .hint("Renewals reach the key by it. Such as sub_… or lemonsqueezy:41."))
                    (form.field("payment_id", "Payment")
                        .hint("Refunds reach the key by it. Such as pi_…, txn_… or lemonsqueezy:41."))
                }
            }))
            (card("Terms", term_fields::fields::<Terms>(form)))
            div { button { "Save" } }
        }
    };
    visit.form_page(form, "Edit key", html! {}, content)
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let typed = form.clone();
    let updated = license::update(&visit.cx, visit.actor(), id, |settings| {
        apply(typed, settings)
    });

    match updated.await? {
        Ok(_) => Ok(go_to(format!("/admin/keys/{id}?saved"))),
        Err(rejection) => Ok(edit_page(&visit, &form.refused(rejection)?)),
    }
}
