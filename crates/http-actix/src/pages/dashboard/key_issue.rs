//! Issuing keys.

use domain::access::Permission;
use domain::license::{self, Idempotency, IssueRequest, LicenseKey, LicenseSettings, LicenseView};
use domain::{Digest, Invalid};
use maud::html;

use super::key_filter::batch_query;
use super::key_form::buyer_fields;
use super::visit::Visit;
use crate::error::Reply;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::{copyable, counted};

pub(crate) async fn new(visit: Visit, query: Form) -> Reply {
    let form = query.with("count", 1);
    new_page(&visit, &form).await
}

async fn new_page(visit: &Visit, form: &Form) -> Reply {
    visit.actor().require(Permission::ManageKeys)?;

    let mut items = visit.items_to_choose(None).await?;
    items.retain(|item| item.settings.keys_enabled);
    if items.is_empty() {
        let next = if visit.is_admin() {
            "/admin/items/new"
        } else {
            "/admin/items"
        };
        return Ok(go_to(next));
    }

    let advice = "Issue a key to try it out.";
    let step = visit.first_run_step(3, advice).await?;

    let content = html! {
        (step)
        form.card method="post" {
            div.fields {
                (form.field("item_id", "Item")
                    .choice(items.iter().map(|item| (item.id, &item.settings.name)))
                    .hint("Keys get this item's terms."))
                (form.field("count", "How many").number().hint("Up to 10,000.").required())
                (form.field("key", "Chosen key").hint("Leave it empty for a random one."))
                (buyer_fields(form))
                (form.field("batch", "Batch").hint("A name by which to download or revoke them later."))
            }
            @if visit.cx.sends_mail() { (form.field("send_mail", "Mail it to the buyer").check()) }
            div { button { "Issue" } }
        }
    };
    Ok(visit.form_page(form, "Issue keys", html! {}, content))
}

fn issue_request(form: &Form) -> Result<IssueRequest, Invalid> {
    let mut request = IssueRequest::new(form.required_choice("item_id")?);
    request.count = form.number("count")?.unwrap_or(1);
    request.batch = form.text("batch");
    request.names_batch = true;
    request.send_mail = form.flag("send_mail");
    if let Some(key) = form.text("key") {
        request.key = Some(LicenseKey::new(&key)?);
    }

    // A reload shows the same keys again. Other values, as after going back, are another request.
    if form.flag("once") {
        let fields = [
            "once",
            "item_id",
            "count",
            "key",
            "email",
            "name",
            "batch",
            "send_mail",
        ];
        let digest = Digest::of(&fields.map(|field| form.raw(field)));
        let name = uuid::Uuid::from_bytes(digest.into()).to_string();
        request.idempotency = Some(Idempotency {
            name,
            request: digest,
        });
    }
    Ok(request)
}

pub(crate) async fn issue(visit: Visit, form: Form) -> Reply {
    let email = form.text("email");
    let name = form.text("name");
    let name_buyer = |settings: &mut LicenseSettings| {
        settings.email = email;
        settings.name = name;
        Ok(())
    };

    let issued = match issue_request(&form) {
        Ok(request) => license::issue(&visit.cx, visit.actor(), request, name_buyer).await?,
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

    let title = format!("{} issued", counted(keys.len() as u64, "key"));
    let batch = keys.first().and_then(|view| view.license.batch.as_deref());
    let buttons = html! {
        a.button.quiet href="/admin/keys" { "See all keys" }
        @if let Some(batch) = batch {
            a.button href={ "/admin/keys/export.csv?" (batch_query(batch)) } { "Download" }
        }
    };
    let content = html! { section.card { (copyable("the keys", &texts.join("\n"))) } };
    visit.page(&title, buttons, content)
}
