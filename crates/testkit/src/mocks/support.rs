//! The repositories behind a seller's daily support.

use domain::buyer::BuyerRecords;
use domain::catalog::{Item, Logo, LogoId, LogoRepository, ProjectId, Removal};
use domain::event::Event;
use domain::license::{BulkRun, BulkRuns, ExpiryNotice, ExpiryNotices, License, LicenseId};
use domain::outbox::{DeliveryId, LoggedMail, MailLog};
use domain::purchase::Purchase;
use domain::repeat::{Receipt, Receipts};
use domain::time::Time;
use domain::{Digest, Fault, PageRequest};
use mockall::mock;

mock! {
    pub LogoRepository {}
    impl LogoRepository for LogoRepository {
        fn insert(&mut self, id: LogoId, logo: &Logo) -> Result<(), Fault>;
        fn find(&mut self, id: LogoId) -> Result<Option<Logo>, Fault>;
        fn delete(&mut self, id: LogoId) -> Result<(), Fault>;
    }
}

mock! {
    pub MailLog {}
    impl MailLog for MailLog {
        fn save(&mut self, entries: &[LoggedMail]) -> Result<(), Fault>;
        fn of_delivery(&mut self, id: DeliveryId) -> Result<Vec<LoggedMail>, Fault>;
        fn list(&mut self, license: LicenseId, page: PageRequest) -> Result<Vec<LoggedMail>, Fault>;
        fn last_with_error(
            &mut self,
            project: Option<ProjectId>,
            since: Time,
            limit: u32,
        ) -> Result<Vec<LoggedMail>, Fault>;
    }
}

mock! {
    pub Receipts {}
    impl Receipts for Receipts {
        fn find(&mut self, name: Digest) -> Result<Option<Receipt>, Fault>;
        fn save(&mut self, receipt: &Receipt) -> Result<(), Fault>;
        fn delete(&mut self, name: Digest) -> Result<(), Fault>;
        fn prune(&mut self, time: Time) -> Result<(), Fault>;
    }
}

mock! {
    pub BulkRuns {}
    impl BulkRuns for BulkRuns {
        fn find(&mut self, name: Digest) -> Result<Option<BulkRun>, Fault>;
        fn save(&mut self, run: &BulkRun) -> Result<(), Fault>;
    }
}

mock! {
    pub ExpiryNotices {}
    impl ExpiryNotices for ExpiryNotices {
        fn add(&mut self, notice: ExpiryNotice) -> Result<bool, Fault>;
        fn lacking(
            &mut self,
            expires_by: Time,
            usable_since: Time,
            now: Time,
            limit: u32,
        ) -> Result<Vec<LicenseId>, Fault>;
    }
}

mock! {
    pub BuyerRecords {}
    impl BuyerRecords for BuyerRecords {
        fn licenses(
            &mut self,
            project: ProjectId,
            email: &str,
            limit: u32,
            now: Time,
        ) -> Result<Vec<License>, Fault>;
        fn purchases(&mut self, project: ProjectId, email: &str) -> Result<Vec<Purchase>, Fault>;
        fn rewrite_event(&mut self, event: &Event) -> Result<(), Fault>;
        fn erase_traces(
            &mut self,
            project: ProjectId,
            email: &str,
            licenses: &[LicenseId],
        ) -> Result<(), Fault>;
    }
}

mock! {
    pub Removal {}
    impl Removal for Removal {
        fn purchases_of(&mut self, item: &Item, limit: u32) -> Result<Vec<Purchase>, Fault>;
        fn remove_item(&mut self, item: &Item, licenses: &[LicenseId]) -> Result<(), Fault>;
        fn remove_project(&mut self, id: ProjectId) -> Result<(), Fault>;
    }
}
