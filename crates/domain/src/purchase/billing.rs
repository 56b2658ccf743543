//! What a key remembers of its sale.

use serde::{Deserialize, Serialize};

use crate::catalog::{ItemId, ProjectId};
use crate::error::{if_supported, refuse_if_unsupported};
use crate::license::{License, LicenseId};
use crate::{Digest, Error, Fault, UnitOfWork};

/// What a license was sold as.
///
/// Only the domain reads it. Store it as serde writes it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Billing {
    /// The item that the license had before it first moved.
    pub(crate) sold_as: Option<ItemId>,
}

/// Stores each license's [`Billing`]. Changes need the project's payment lock.
///
/// By offering this port, an adapter says that it stores all that sales gained after 0.1.0: a
/// license's new item, `subscription_id`, `payment_id` and `test`. Without it, a request that needs
/// any of that is refused.
pub trait BillingRepository {
    /// A license's billing, if one was saved.
    fn find(&mut self, license: LicenseId) -> Result<Option<Billing>, Fault>;
    /// Adds or replaces a license's billing.
    fn save(&mut self, license: LicenseId, billing: &Billing) -> Result<(), Fault>;
}

/// False for a storage that has only the ports of 0.1.0.
pub(crate) fn stores_billing(unit: &mut UnitOfWork) -> Result<bool, Fault> {
    Ok(if_supported(unit.billings())?.is_some())
}

/// Refuses a request that such a storage would lose a part of.
pub(crate) fn ensure_billing_is_stored(unit: &mut UnitOfWork) -> Result<(), Error> {
    refuse_if_unsupported(unit.billings())?;
    Ok(())
}

/// Two notices of one sale may have no id in common, so nothing narrower can be locked. Take it
/// before an order's lock or a license's.
pub(crate) fn lock_payments(unit: &mut UnitOfWork, project: ProjectId) -> Result<(), Fault> {
    unit.locks()?
        .lock(Digest::of(&["payments", &project.to_string()]))
}

pub(crate) fn billing_of(unit: &mut UnitOfWork, license: &License) -> Result<Billing, Fault> {
    Ok(unit.billings()?.find(license.id)?.unwrap_or_default())
}
