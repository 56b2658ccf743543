//! A buyer: whoever has an address on a project's keys and sales. There is no other record of them.

mod address;
mod erasure;
mod port;
mod profile;

pub use address::{AddressChange, change_address};
pub(crate) use erasure::forget_people_in;
pub use erasure::{Erased, erase};
pub use port::BuyerRecords;
pub use profile::{Profile, profile};

use crate::catalog::ProjectId;
use crate::license::{License, Mailbox, fold_email};
use crate::purchase::Purchase;
use crate::{Fault, UnitOfWork};

/// One address in one project.
struct Buyer {
    project: ProjectId,
    mailbox: Mailbox,
    folded: String,
}

impl Buyer {
    fn new(project: ProjectId, email: &str) -> Self {
        Self {
            project,
            mailbox: Mailbox::of(email),
            folded: fold_email(email),
        }
    }

    fn has(&self, email: &Option<String>) -> bool {
        email
            .as_deref()
            .is_some_and(|it| Mailbox::of(it) == self.mailbox)
    }

    /// The newest `limit`, revoked ones too.
    fn licenses(&self, unit: &mut UnitOfWork, limit: u32) -> Result<Vec<License>, Fault> {
        let now = unit.now;
        let mut licenses =
            unit.buyer_records()?
                .licenses(self.project, &self.folded, limit, now)?;
        licenses.retain(|license| self.has(&license.settings.email));
        Ok(licenses)
    }

    /// All of them, locked. The caller holds the project's payment lock.
    fn lock_licenses(&self, unit: &mut UnitOfWork) -> Result<Vec<License>, Fault> {
        let now = unit.now;
        let mut locked = Vec::new();
        for license in self.licenses(unit, u32::MAX)? {
            locked.extend(unit.licenses()?.lock(license.id, now)?);
        }
        Ok(locked)
    }

    /// Newest first.
    fn purchases(&self, unit: &mut UnitOfWork) -> Result<Vec<Purchase>, Fault> {
        let mut purchases = unit
            .buyer_records()?
            .purchases(self.project, &self.folded)?;
        purchases.retain(|purchase| self.has(&purchase.order.email));
        purchases.sort_by_key(|purchase| std::cmp::Reverse(purchase.id));
        Ok(purchases)
    }
}
