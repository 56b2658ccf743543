//! What sales need from storage.

use super::{Fact, Purchase, PurchaseId};
use crate::catalog::{ItemId, ProjectId};
use crate::time::Time;
use crate::{Fault, PageRequest};

/// Stores purchases, and which orders were refunded. Changes need the order's lock.
pub trait PurchaseRepository {
    /// Adds a purchase.
    fn insert(&mut self, purchase: &Purchase) -> Result<(), Fault>;
    /// Stores a purchase's changes.
    fn update(&mut self, purchase: &Purchase) -> Result<(), Fault>;
    /// The purchase with this id.
    fn find(&mut self, id: PurchaseId) -> Result<Option<Purchase>, Fault>;
    /// A project's purchases with this order id: at most one for each item.
    fn with_order(&mut self, project: ProjectId, order_id: &str) -> Result<Vec<Purchase>, Fault>;
    /// A project's purchases whose Stripe payment or subscription has this id.
    fn with_stripe_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<Purchase>, Fault>;
    /// All purchases, or those of `project`.
    fn list(
        &mut self,
        project: Option<ProjectId>,
        page: PageRequest,
    ) -> Result<Vec<Purchase>, Fault>;
    /// Remembers a refund, whether or not its purchase is known yet.
    fn insert_refund(&mut self, item: ItemId, order_id: &str, at: Time) -> Result<(), Fault>;
    /// Those of `order_ids` that were refunded for this item.
    fn refunded(&mut self, item: ItemId, order_ids: &[&str]) -> Result<Vec<String>, Fault>;

    /// A project's purchases from a [`shop`](Purchase::shop) whose payment, subscription or customer
    /// has this id. Only a storage with a [`BillingRepository`](super::BillingRepository) is asked.
    fn with_shop_id(&mut self, _project: ProjectId, _id: &str) -> Result<Vec<Purchase>, Fault> {
        Err(Fault::Unsupported("PurchaseRepository::with_shop_id"))
    }

    /// Forgets a refund. Only a storage with a [`BillingRepository`](super::BillingRepository) is asked.
    fn delete_refund(&mut self, _item: ItemId, _order_id: &str) -> Result<(), Fault> {
        Err(Fault::Unsupported("PurchaseRepository::delete_refund"))
    }
}

/// Stores what Stripe has said. Changes need the project's payment lock.
pub trait Ledger {
    /// Adds a fact, and says whether it was news.
    fn add(&mut self, project: ProjectId, fact: &Fact) -> Result<bool, Fault>;
    /// The facts in which either of the two ids is `id`.
    fn about(&mut self, project: ProjectId, id: &str) -> Result<Vec<Fact>, Fault>;
}
