//! The storage's ports for sales.

use domain::catalog::{ItemId, ProjectId};
use domain::license::LicenseId;
use domain::purchase::{
    Billing, BillingRepository, Fact, Ledger, Purchase, PurchaseId, PurchaseRepository,
};
use domain::time::Time;
use domain::{Fault, PageRequest};
use mockall::mock;

mock! {
    pub PurchaseRepository {}
    impl PurchaseRepository for PurchaseRepository {
        fn insert(&mut self, purchase: &Purchase) -> Result<(), Fault>;
        fn update(&mut self, purchase: &Purchase) -> Result<(), Fault>;
        fn find(&mut self, id: PurchaseId) -> Result<Option<Purchase>, Fault>;
        fn with_order(
            &mut self,
            project: ProjectId,
            order_id: &str,
        ) -> Result<Vec<Purchase>, Fault>;
        fn with_stripe_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<Purchase>, Fault>;
        fn list(
            &mut self,
            project: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<Purchase>, Fault>;
        fn insert_refund(&mut self, item: ItemId, order_id: &str, at: Time) -> Result<(), Fault>;
        fn refunded<'a>(
            &mut self,
            item: ItemId,
            order_ids: &[&'a str],
        ) -> Result<Vec<String>, Fault>;
    }
}

mock! {
    pub Ledger {}
    impl Ledger for Ledger {
        fn add(&mut self, project: ProjectId, fact: &Fact) -> Result<bool, Fault>;
        fn about(&mut self, project: ProjectId, id: &str) -> Result<Vec<Fact>, Fault>;
    }
}

mock! {
    pub BillingRepository {}
    impl BillingRepository for BillingRepository {
        fn find(&mut self, license: LicenseId) -> Result<Option<Billing>, Fault>;
        fn save(&mut self, license: LicenseId, billing: &Billing) -> Result<(), Fault>;
    }
}
