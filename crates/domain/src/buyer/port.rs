//! What finding and erasing a buyer needs from storage.

use crate::Fault;
use crate::catalog::ProjectId;
use crate::event::Event;
use crate::license::{License, LicenseId};
use crate::purchase::Purchase;
use crate::time::Time;

/// Finds and removes what is stored under an address. Each `email` is [folded](crate::license::fold_email).
pub trait BuyerRecords {
    /// A project's newest `limit` licenses with this address.
    fn licenses(
        &mut self,
        project: ProjectId,
        email: &str,
        limit: u32,
        now: Time,
    ) -> Result<Vec<License>, Fault>;

    /// A project's purchases with this address.
    fn purchases(&mut self, project: ProjectId, email: &str) -> Result<Vec<Purchase>, Fault>;

    /// Stores an event's changed facts. Nothing else ever changes an event.
    fn rewrite_event(&mut self, event: &Event) -> Result<(), Fault>;

    /// Removes what else may tell of this address or of these locked licenses: their seats' labels, the
    /// project's customers and logged mails, recovery mails, the errors of deliveries, and the
    /// replies of receipts.
    fn erase_traces(
        &mut self,
        project: ProjectId,
        email: &str,
        licenses: &[LicenseId],
    ) -> Result<(), Fault>;
}
