//! Keeping secrets out of text that people wrote.
//!
//! Anyone may paste a key into a name, a note or a label, before or after that key exists. So what
//! a viewer reads is searched as it is read, and the storage is asked which parts are keys.

mod fields;
mod folded;
mod json;
mod live_keys;
mod prefixed;

pub(crate) use fields::FreeText;
pub(crate) use folded::replace_spellings;
pub(crate) use prefixed::mask_prefixed_secrets;

use crate::access::{Actor, Permission};
use crate::secret::visible_end;
use crate::{Fault, UnitOfWork};

/// Stands for a secret of which nothing is shown.
pub(crate) const HIDDEN: &str = "****";

/// `thing` as the actor may read it.
pub(crate) fn masked_for<T: FreeText>(
    unit: &mut UnitOfWork,
    actor: &Actor,
    thing: T,
) -> Result<T, Fault> {
    if actor.may(Permission::ManageKeys) {
        return Ok(thing);
    }

    without_secrets(unit, actor, thing)
}

/// Masks the secrets in `thing`. Keys outside the actor's scope are not looked for, because
/// masking one would tell that it exists.
pub(crate) fn without_secrets<T: FreeText>(
    unit: &mut UnitOfWork,
    actor: &Actor,
    mut thing: T,
) -> Result<T, Fault> {
    let mut texts = Vec::new();
    thing.visit_text(&mut |text| {
        mask_prefixed_secrets(text);
        texts.push(text.clone());
    });

    let replacements = live_keys::find(unit, actor.grant().project_id, texts)?;
    thing.visit_text(&mut |text| {
        if let Some(masked) = replacements.get(text) {
            text.clone_from(masked);
        }
    });

    Ok(thing)
}

/// Whoever knows a machine's id can share its seat, and fetch the key of its trial.
pub(crate) fn masked_machine_id(machine_id: &str) -> String {
    format!("{HIDDEN}{}", visible_end(machine_id))
}

/// Masks a machine's id in other text. A label is often the same host name.
pub(crate) fn mask_machine_id_within(text: &str, machine_id: &str) -> String {
    replace_spellings(text, machine_id, &masked_machine_id(machine_id))
}
