//! Making and editing an item.

use domain::Invalid;
use domain::access::Permission;
use domain::catalog::{self, ItemId, ItemSettings};
use domain::license::Offer;
use domain::time::Time;
use maud::{Markup, html};

use super::choices::project_choices;
use super::term_fields::{self, take_changes, with_terms};
use super::visit::Visit;
use crate::error::Reply;
use crate::extract::PathId;
use crate::pages::form::Form;
use crate::pages::layout::go_to;
use crate::pages::widgets::card;

fn filled(form: Form, settings: &ItemSettings) -> Form {
    let agreement = &settings.agreement;

    with_terms(form, &settings.offer)
        .with("name", &settings.name)
        .with_flag("keys_enabled", settings.keys_enabled)
        .with_some("stripe_payment_link", settings.stripe_payment_link.as_ref())
        .with_some(
            "shop_ids",
            settings.shop_ids.as_ref().map(|ids| ids.join("\n")),
        )
        .with_some("license_text", agreement.license_text.as_ref())
        .with_some("license_spdx", agreement.license_spdx.as_ref())
        .with_some("license_holder", agreement.license_holder.as_ref())
}

fn apply(form: Form, settings: &mut ItemSettings) -> Result<(), Invalid> {
    if form.changed("name") {
        settings.name = form.text("name").unwrap_or_default();
    }
    if form.changed("keys_enabled") {
        settings.keys_enabled = form.flag("keys_enabled");
    }
    form.take_text("stripe_payment_link", &mut settings.stripe_payment_link);
    if form.changed("shop_ids") {
        settings.shop_ids = form.lines("shop_ids");
    }

    let agreement = &mut settings.agreement;
    form.take_text("license_spdx", &mut agreement.license_spdx);
    form.take_text("license_holder", &mut agreement.license_holder);
    if form.changed("license_text") {
        let verbatim = form.raw("license_text");
        agreement.license_text = if verbatim.trim().is_empty() {
            None
        } else {
            Some(verbatim.to_owned())
        };
    }

    take_changes(&form, &mut settings.offer)
}

/// How an item is sold, with its label and its hint.
const MODELS: [(&str, &str, &str); 3] = [
    ("once", "Once", "A key works for ever, on 3 machines."),
    (
        "subscription",
        "By subscription",
        "A key works while it is paid for.",
    ),
    (
        "floating",
        "As floating seats",
        "Any 3 machines at a time share a key.",
    ),
];

const PERIODS: [(&str, &str); 2] = [("30", "Month"), ("365", "Year")];
const GRACE_DAYS: u32 = 3;
const LEASE_SECONDS: u32 = 300;

/// Fills in the terms that go with the way of selling, unless they were typed.
fn apply_model(form: &Form, offer: &mut Offer) -> Result<(), Invalid> {
    match form.raw("sold") {
        "subscription" => {
            offer.valid_days = offer.valid_days.or(form.number("period")?);
            offer.grace_days.get_or_insert(GRACE_DAYS);
        }
        "floating" => offer.lease_seconds = offer.lease_seconds.or(Some(LEASE_SECONDS)),
        _ => {}
    }
    Ok(())
}

fn model_fields(form: &Form) -> Markup {
    let chosen = form.text("sold").unwrap_or("once".to_owned());

    html! {
        fieldset {
            legend { "How is it sold?" }
            div.models {
                @for (value, label, hint) in MODELS {
                    label {
                        input type="radio" name="sold" value=(value) checked[value == chosen];
                        strong { (label) } small { (hint) }
                    }
                }
            }
        }
        div.fields.period {
            (form.field("period", "Billed every").choice(PERIODS).hint("A connected shop sets each key's own dates."))
        }
    }
}

/// All that an item has beyond its name.
fn further_fields(form: &Form, created_at: Time) -> Markup {
    let mut draft = ItemSettings::default();
    draft.agreement.license_spdx = form.text("license_spdx");
    draft.agreement.license_holder = form.text("license_holder");
    draft.agreement.license_text = form.text("license_text");
    let preview = draft.agreement.text(created_at);

    html! {
        (card("In your shop", html! {
            (form.field("shop_ids", "Shop ids").lines(4).hint(
                "What sells it, one on each line: stripe:plink_…, stripe:price_…, paddle:pri_…, \
                 lemonsqueezy:VARIANT_ID or polar:PRODUCT_ID.",
            ))
            div.fields {
                (form.field("stripe_payment_link", "Stripe payment link")
                    .hint("Its id, plink_…. The same as listing it among the shop ids."))
            }
            (form.field("keys_enabled", "Each sale comes with a key").check())
        }))
        (card("Terms of a new key", term_fields::fields::<Offer>(form)))
        (card("License text", html! {
            div.fields {
                (form.field("license_spdx", "Standard license")
                    .hint("An SPDX id, such as MIT or Apache-2.0."))
                (form.field("license_holder", "Copyright holder"))
            }
            (form.field("license_text", "Or your own text").lines(5))
            @if form.has("preview") {
                pre.scroll #preview tabindex="0" {
                    (preview.as_deref().unwrap_or("There is no such license, and no text."))
                }
            }
            div {
                button.quiet name="preview" formaction="#preview" formnovalidate {
                    "Preview the license text"
                }
            }
        }))
    }
}

pub(crate) async fn new(visit: Visit, query: Form) -> Reply {
    new_page(&visit, &filled(query, &ItemSettings::default())).await
}

async fn new_page(visit: &Visit, form: &Form) -> Reply {
    visit.actor().require(Permission::Administer)?;

    let projects = visit.projects().await?;
    if projects.is_empty() {
        return Ok(go_to("/admin/projects/new"));
    }

    let advice = "An item is a thing that you sell. A name is all that it needs.";
    let step = visit.first_run_step(2, advice).await?;

    let is_unfolded = form.has("preview") || form.is_refused_for_other_than("name");

    // The Enter key presses a form's first button, so that is the one that saves.
    let content = html! {
        (step)
        form.stack method="post" {
            section.card {
                div.fields {
                    (form.field("name", "Name").required())
                    @match projects.as_slice() {
                        [only] => input type="hidden" name="project_id" value=(only.id);,
                        _ => (form.field("project_id", "Project").choice(project_choices(&projects, None))),
                    }
                }
                (model_fields(form))
                div { button { "Create item" } }
            }
            details open[is_unfolded] {
                summary { "Shop ids, terms and license text" }
                div.stack {
                    (further_fields(form, visit.cx.now()))
                    div { button { "Create item" } }
                }
            }
        }
    };
    Ok(visit.form_page(form, "New item", html! {}, content))
}

pub(crate) async fn create(visit: Visit, form: Form) -> Reply {
    if form.has("preview") {
        return new_page(&visit, &form).await;
    }

    let project = form.required_choice("project_id")?;
    let typed = form.clone();
    let created = catalog::create_item(&visit.cx, visit.actor(), project, move |settings| {
        apply(typed.clone(), settings)?;
        apply_model(&typed, &mut settings.offer)
    });

    match created.await? {
        Ok(item) if item.settings.keys_enabled && visit.is_first_run().await? => {
            Ok(go_to(format!("/admin/keys/new?item_id={}", item.id)))
        }
        Ok(item) => Ok(go_to(format!("/admin/items/{}", item.id))),
        Err(rejection) => new_page(&visit, &form.refused(rejection)?).await,
    }
}

pub(crate) async fn edit(visit: Visit, PathId(id): PathId<ItemId>) -> Reply {
    edit_page(&visit, id, None).await
}

async fn edit_page(visit: &Visit, id: ItemId, typed: Option<Form>) -> Reply {
    let item = catalog::get_item(&visit.cx, visit.actor(), id).await??;
    visit.actor().require(Permission::Administer)?;

    let form = typed.unwrap_or_else(|| filled(Form::default(), &item.settings).remembered());
    let title = format!("Edit {}", item.settings.name);
    let content = html! {
        p.muted { "Keys that were issued already keep their terms." }
        form.stack method="post" {
            (form.remembered_fields())
            div.card { div.inline { (form.field("name", "Name").required()) button { "Save" } } }
            (further_fields(&form, item.created_at))
            div { button { "Save" } }
        }
    };
    Ok(visit.form_page(&form, &title, html! {}, content))
}

pub(crate) async fn save(visit: Visit, PathId(id): PathId<ItemId>, form: Form) -> Reply {
    if form.has("preview") {
        return edit_page(&visit, id, Some(form)).await;
    }

    let typed = form.clone();
    let updated = catalog::update_item(&visit.cx, visit.actor(), id, |settings| {
        apply(typed, settings)
    });

    match updated.await? {
        Ok(_) => Ok(go_to(format!("/admin/items/{id}?saved"))),
        Err(rejection) => edit_page(&visit, id, Some(form.refused(rejection)?)).await,
    }
}
