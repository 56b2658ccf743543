//! The port that makes new keys.

use super::LicenseKey;
use crate::catalog::{Item, ItemId};
use crate::purchase::stores_billing;
use crate::{Entropy, Fault, UnitOfWork};

/// Makes the text of new keys, in place of `XXXX-XXXX-XXXX-XXXX`.
pub trait KeyGenerator: Send + Sync {
    /// A new key for `item`. This runs within the change, so it must do no I/O.
    ///
    /// Give it 80 random bits or more, which letter case does not count towards. The item's
    /// `key_prefix` is put before it afterwards. A key that matches an earlier one fails its request.
    fn generate(&self, item: &Item, entropy: &dyn Entropy) -> Result<LicenseKey, Fault>;
}

pub(super) fn new_key(unit: &UnitOfWork, item: &Item) -> Result<LicenseKey, Fault> {
    let key = match unit.cx.key_generator() {
        Some(generator) => generator.generate(item, unit.cx.entropy())?,
        None => LicenseKey::generate(unit.cx.entropy())?,
    };

    match &item.settings.offer.key_prefix {
        Some(prefix) => {
            LicenseKey::new(&format!("{prefix}-{}", key.expose())).map_err(Fault::internal)
        }
        None => Ok(key),
    }
}

/// A new key for a license that has one. Only a generator needs a storage that has items.
pub(super) fn replacement_key(unit: &mut UnitOfWork, item: ItemId) -> Result<LicenseKey, Fault> {
    if unit.cx.key_generator().is_none() && !stores_billing(unit)? {
        return LicenseKey::generate(unit.cx.entropy());
    }

    let item = unit
        .items()?
        .find(item)?
        .ok_or_else(|| Fault::internal("a key's item is gone"))?;
    new_key(unit, &item)
}
