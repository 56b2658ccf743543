//! The license text that buyers of an item agree to.

use chrono::Datelike;

use super::ItemId;
use super::standard_licenses::standard_text;
use crate::time::Time;
use crate::{Context, Invalid, Outcome, Rejection, check};

const LONGEST_TEXT: usize = 200_000;

/// The standard licenses that name a holder and a year. In others, such as the GPL, similar
/// placeholders belong to the instructions and must stay as they are.
const NAMING_A_HOLDER: [&str; 4] = ["MIT", "ISC", "BSD-2-Clause", "BSD-3-Clause"];

/// A seller's own text, a standard license, or neither.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// The seller's own text, served byte for byte.
    pub license_text: Option<String>,
    /// The SPDX id of a standard license.
    pub license_spdx: Option<String>,
    /// The copyright holder, for standard licenses that name one.
    pub license_holder: Option<String>,
}

impl Agreement {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        check::optional_text("license_text", &self.license_text, LONGEST_TEXT)?;
        check::optional_text("license_holder", &self.license_holder, check::NAME_LENGTH)?;

        let Some(id) = &self.license_spdx else {
            return Ok(());
        };

        if self.license_text.is_some() {
            return Err(Invalid::new(
                "license_spdx",
                "cannot be set beside license_text; clear one of them",
            ));
        }
        if standard_text(id).is_none() {
            return Err(Invalid::new(
                "license_spdx",
                "must be an SPDX id such as MIT or Apache-2.0",
            ));
        }

        let has_holder = self
            .license_holder
            .as_ref()
            .is_some_and(|name| !name.trim().is_empty());
        if NAMING_A_HOLDER.contains(&id.as_str()) && !has_holder {
            return Err(Invalid::new(
                "license_holder",
                format!("is needed for the {id} license"),
            ));
        }

        Ok(())
    }

    /// The text that buyers see, for an item made at `created_at`.
    pub fn text(&self, created_at: Time) -> Option<String> {
        let Some(id) = &self.license_spdx else {
            return self.license_text.clone();
        };

        let template = standard_text(id)?;
        if !NAMING_A_HOLDER.contains(&id.as_str()) {
            return Some(template);
        }

        let holder = self.license_holder.as_deref().unwrap_or_default();
        let placeholder = if id == "MIT" {
            "<copyright holders>"
        } else {
            "<owner>"
        };

        let dated = template.replacen("<year>", &created_at.year().to_string(), 1);
        Some(dated.replacen(placeholder, holder, 1))
    }
}

/// An item's agreement, for anyone who knows the item's id.
pub fn agreement_text(cx: &Context, id: ItemId) -> Outcome<String> {
    cx.look_up(move |unit| {
        let item = unit.items()?.find(id)?.ok_or(Rejection::NotFound("item"))?;
        let text = item.settings.agreement.text(item.created_at);
        Ok(text.ok_or(Rejection::NotFound("license text for this item"))?)
    })
}
