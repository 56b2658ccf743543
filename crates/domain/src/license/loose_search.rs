//! What a person types into a search box. Unlike a [`SearchText`], it may find more than was meant.

use super::key::MASKED_START;
use super::{License, SearchText, fold_email};
use crate::purchase::{qualified, spellings};
use crate::{Context, Invalid};

/// The further readings of a search. A license matches by any of them, or by `exact`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LooseSearch {
    /// A whole key or order id, or the start of an address.
    pub exact: SearchText,
    /// The start of a name, with A to Z in lower case. No database folds other letters alike, so
    /// those come in each usual case.
    pub name_starts: Vec<String>,
    /// A [folded](fold_email) address from its `@` on.
    pub domain: Option<String>,
    /// A whole order, payment or subscription id, in each of its spellings.
    pub sale_ids: Vec<String>,
    /// A key's last four characters, with a to z in upper case.
    pub key_end: Option<String>,
}

impl LooseSearch {
    /// Reads a search box. A blank one searches for nothing.
    pub fn parse(text: &str) -> Result<Option<Self>, Invalid> {
        let exact = SearchText::parse(text).map_err(|invalid| Invalid {
            field: "search",
            ..invalid
        })?;
        let Some(exact) = exact else {
            return Ok(None);
        };
        let text = text.trim();

        // A masked key may be pasted whole.
        let end = text.strip_prefix(MASKED_START).unwrap_or(text);

        Ok(Some(Self {
            exact,
            name_starts: usual_cases(text),
            domain: text.starts_with('@').then(|| fold_email(text)),
            sale_ids: vec![text.to_owned()],
            key_end: (end.chars().count() == 4).then(|| end.to_ascii_uppercase()),
        }))
    }

    /// A person may leave out a shop's name, or add one that the key lacks.
    pub(super) fn add_shops_spellings(&mut self, cx: &Context) {
        let id = &self.exact.order_id;

        self.sale_ids = spellings(cx, id);
        for shop in cx.shop_profiles() {
            self.sale_ids.push(qualified(shop.name, id));
        }
    }

    /// Whether `license` matches by one of the further readings.
    pub(super) fn matches_loosely(&self, license: &License) -> bool {
        let settings = &license.settings;
        let name = settings
            .name
            .as_deref()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let email = fold_email(settings.email.as_deref().unwrap_or_default());
        let key = license.key.expose().to_ascii_uppercase();
        let ids = [
            &license.order_id,
            &settings.payment_id,
            &settings.subscription_id,
        ];

        self.name_starts.iter().any(|start| name.starts_with(start))
            || self
                .domain
                .as_ref()
                .is_some_and(|domain| email.ends_with(domain))
            || self.key_end.as_ref().is_some_and(|end| key.ends_with(end))
            || ids
                .into_iter()
                .flatten()
                .any(|id| self.sale_ids.contains(id))
    }
}

fn usual_cases(text: &str) -> Vec<String> {
    let mut capitalised = String::new();
    for word in text.to_lowercase().split_inclusive([' ', '-', '\'']) {
        let mut letters = word.chars();
        capitalised.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        capitalised.extend(letters);
    }

    let cases = [
        text.to_owned(),
        text.to_lowercase(),
        text.to_uppercase(),
        capitalised,
    ];
    let mut cases = Vec::from(cases.map(|case| case.to_ascii_lowercase()));
    cases.sort();
    cases.dedup();
    cases
}
