//! The storage's ports for sales.

use domain::catalog::{ItemId, ProjectId};
use domain::license::LicenseId;
use domain::purchase::{
    Billing, BillingRepository, Customer, CustomerRepository, Fact, Ledger, LoggedNotice,
    NoticeLog, Purchase, PurchaseId, PurchaseRepository, ShopFact, ShopLedger, UnmatchedSale,
    UnmatchedSaleId, UnmatchedSales,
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
        fn with_shop_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<Purchase>, Fault>;
        fn delete_refund(&mut self, item: ItemId, order_id: &str) -> Result<(), Fault>;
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

mock! {
    pub ShopLedger {}
    impl ShopLedger for ShopLedger {
        fn add(&mut self, project: ProjectId, fact: &ShopFact) -> Result<bool, Fault>;
        fn about(&mut self, project: ProjectId, ids: &[String]) -> Result<Vec<ShopFact>, Fault>;
        fn mentioned(&mut self, project: ProjectId, ids: &[String]) -> Result<Vec<String>, Fault>;
    }
}

mock! {
    pub CustomerRepository {}
    impl CustomerRepository for CustomerRepository {
        fn find(&mut self, project: ProjectId, id: &str) -> Result<Option<Customer>, Fault>;
        fn save(&mut self, project: ProjectId, customer: &Customer) -> Result<(), Fault>;
        fn delete(&mut self, project: ProjectId, id: &str) -> Result<(), Fault>;
    }
}

mock! {
    pub UnmatchedSales {}
    impl UnmatchedSales for UnmatchedSales {
        fn save(&mut self, sale: &UnmatchedSale) -> Result<(), Fault>;
        fn find(&mut self, id: UnmatchedSaleId) -> Result<Option<UnmatchedSale>, Fault>;
        fn with_shop_id(&mut self, project: ProjectId, id: &str) -> Result<Vec<UnmatchedSale>, Fault>;
        fn list(
            &mut self,
            project: Option<ProjectId>,
            page: PageRequest,
        ) -> Result<Vec<UnmatchedSale>, Fault>;
        fn delete(&mut self, id: UnmatchedSaleId) -> Result<(), Fault>;
    }
}

mock! {
    pub NoticeLog {}
    impl NoticeLog for NoticeLog {
        fn save(&mut self, notice: &LoggedNotice) -> Result<(), Fault>;
        fn list(&mut self, project: Option<ProjectId>) -> Result<Vec<LoggedNotice>, Fault>;
    }
}
