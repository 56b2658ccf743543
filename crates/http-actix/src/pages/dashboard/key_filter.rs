//! The filters of the list of keys, which its download and its bulk actions take too.

use domain::license::{LicenseFilter, LooseSearch};
use domain::{Invalid, time};
use maud::{Markup, html};

use crate::pages::form::Form;

const FIELDS: [&str; 6] = [
    "q",
    "project_id",
    "item_id",
    "status",
    "batch",
    "expires_before",
];

pub(super) fn parse(form: &Form) -> Result<LicenseFilter, Invalid> {
    let mut filter = LicenseFilter::default();
    filter.search = LooseSearch::parse(form.raw("q"))?;
    filter.project_id = form.choice("project_id")?;
    filter.item_id = form.choice("item_id")?;
    filter.status = form.choice("status")?;

    // A batch from the API may have spaces at its ends.
    filter.batch = form.text("batch").map(|_| form.raw("batch").to_owned());
    if let Some(text) = form.text("expires_before") {
        filter.expires_before = Some(time::parse_start("expires_before", &text)?);
    }
    Ok(filter)
}

fn given(form: &Form) -> impl Iterator<Item = &'static str> {
    FIELDS.into_iter().filter(|name| form.text(name).is_some())
}

pub(super) fn is_empty(form: &Form) -> bool {
    given(form).next().is_none()
}

pub(super) fn query(form: &Form) -> String {
    let pairs = given(form).map(|name| (name, form.raw(name)));
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}

pub(super) fn batch_query(batch: &str) -> String {
    query(&Form::default().with("batch", batch))
}

pub(super) fn hidden_fields(form: &Form) -> Markup {
    html! { @for name in given(form) { (form.hidden(name)) } }
}
