//! Issuing keys and editing one.

use domain::access::Permission;
use domain::license::{
    self, Idempotency, IssueRequest, LicenseId, LicenseKey, LicenseSettings, LicenseView,
};
use domain::{Digest, Invalid};
use maud::{Markup, html};

use super::term_fields::{self, flag, remembered, show_terms, take_changes, take_terms, text};
use super::visit::Visit;
use crate::admin::metadata;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{card, copyable, counted};

fn buyer_fields(form: &Form) -> Markup {
    html! {
        (form.field("email", "Buyer's e-mail address").hint("Optional. Lets you find the key, and the buyer recover it."))
        (form.field("name", "Buyer's name"))
    }
}

pub(crate) async fn new(visit: Visit, query: Form) -> Reply {
    // Sending the same form twice, as a reload does, then issues nothing more.
    new_page(&visit, &query.with("count", 1).with("once", uuid::Uuid::now_v7())).await
}

async fn new_page(visit: &Visit, form: &Form) -> Reply {
    visit.actor().require(Permission::ManageKeys)?;
    let items = visit.items().await?;
    if items.is_empty() {
        return Ok(go_to(if visit.is_admin() { "/admin/items/new" } else { "/admin/items" }));
    }
    let step = visit.first_run_step(3, "Issue a key to try it out.").await?;
    Ok(visit.form_page(form, "Issue keys", html! {}, html! {
        (step)
        form.card method="post" {
            (form.hidden("once"))
            div.fields {
                (form.field("item_id", "Item").choice(items.iter().map(|item| (item.id, &item.settings.name))).hint("Keys get this item's terms."))
                (form.field("count", "How many").number().hint("Up to 10,000.").required())
                (form.field("key", "Chosen key").hint("Leave it empty for a random one."))
                (buyer_fields(form))
            }
            div { button { "Issue" } }
        }
    }))
}

fn issue_request(form: &Form) -> Result<IssueRequest, Invalid> {
    let mut request = IssueRequest::new(form.required_choice("item_id")?);
    request.count = form.number("count")?.unwrap_or(1);
    request.key = form.text("key").as_deref().map(LicenseKey::new).transpose()?;
    let asked =
        Digest::of(&["item_id", "count", "key", "email", "name"].map(|name| form.raw(name)));
    request.idempotency = form.text("once").map(|name| Idempotency { name, request: asked });
    Ok(request)
}

pub(crate) async fn issue(visit: Visit, form: Form) -> Reply {
    let buyer = (form.text("email"), form.text("name"));
    let set_buyer = |settings: &mut LicenseSettings| {
        (settings.email, settings.name) = buyer;
        Ok(())
    };
    let issued = match issue_request(&form) {
        Ok(request) => license::issue(&visit.cx, visit.actor(), request, set_buyer).await?,
        Err(invalid) => Err(invalid.into()),
    };
    match issued {
        Ok(keys) if keys.len() == 1 => Ok(go_to(format!("/admin/keys/{}", keys[0].license.id))),
        Ok(keys) => Ok(issued_page(&visit, &keys)),
        Err(rejection) => new_page(&visit, &form.refused(rejection)?).await,
    }
}

fn issued_page(visit: &Visit, keys: &[LicenseView]) -> actix_web::HttpResponse {
    let texts: Vec<_> = keys.iter().map(|view| view.license.key.expose()).collect();
    let buttons = html! { a.button.quiet href="/admin/keys" { "See all keys" } };
    visit.page(
        &format!("{} issued", counted(keys.len() as u64, "key")),
        buttons,
        html! {
            section.card { (copyable("the keys", &texts.join("\n"))) }
        },
    )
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
    take_changes!(form, settings.terms; expires_at: Form::end, updates_until: Form::end, uses: count, trial: flag);
    Ok(())
}

pub(crate) async fn edit(visit: Visit, PathId(id): PathId<LicenseId>) -> Reply {
    let view = license::get(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::ManageKeys)?;
    Ok(edit_page(&visit, &filled(&view.license.settings)))
}

fn edit_page(visit: &Visit, form: &Form) -> actix_web::HttpResponse {
    visit.form_page(form, "Edit key", html! {}, html! {
        form.stack method="post" {
            (remembered(form))
            (card("Buyer", html! {
                div.fields { (buyer_fields(form)) }
                (form.field("metadata", "Metadata").lines(3).hint("Any JSON object. Apps and buyers never see it."))
            }))
            (card("Terms", html! {
                (term_fields::fields(form, html! {
                    (form.field("expires_at", "Valid through").hint("Such as 2040-06-26, in UTC. Empty is for ever."))
                    (form.field("updates_until", "Updates through").hint("Versions that are built later are refused."))
                    (form.field("uses", "Uses spent").number())
                }))
                (form.field("trial", "This is a trial").check().hint("A trial works only on the machine that started it."))
            }))
            div { button { "Save" } }
        }
    })
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<LicenseId>, form: Form) -> Reply {
    let typed = form.clone();
    match license::update(&visit.cx, visit.actor(), id, |settings| apply(typed, settings)).await? {
        Ok(_) => Ok(go_to(format!("/admin/keys/{id}?saved"))),
        Err(rejection) => Ok(edit_page(&visit, &form.refused(rejection)?)),
    }
}
