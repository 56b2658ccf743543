//! A storage whose repositories are mocks.

use std::sync::{Arc, Mutex, MutexGuard};

use domain::Fault;
use domain::access::{
    Challenge, LoginRepository, ResetLink, SecondFactorRepository, SetupLinkRepository,
    TokenRepository, UserCredentials, UserRepository,
};
use domain::activation::{ActivationRepository, FormerSeats, Sighting, TrialIndex, UsageLog};
use domain::buyer::BuyerRecords;
use domain::catalog::{ItemRepository, LogoRepository, ProjectRepository, Removal};
use domain::event::EventRepository;
use domain::housekeeping::HistoryPruning;
use domain::license::{BulkRuns, ExpiryNotices, IssueLog, LicenseRepository, LicenseSearch};
use domain::outbox::{DeliveryRepository, MailLog, WebhookRepository};
use domain::overview::TotalsRepository;
use domain::purchase::{
    BillingRepository, CustomerRepository, Ledger, NoticeLog, PurchaseRepository, ShopLedger,
    UnmatchedSales,
};
use domain::release::{LooseFiles, ReleaseRepository};
use domain::repeat::Receipts;
use domain::signing::SigningKeyRepository;
use domain::storage::{Errand, Job, Locks, Mode, Repositories, Storage, Verdict};
use domain::throttle::Tallies;
use domain::transfer::BulkLicenses;

use super::releases::*;
use super::repositories::*;
use super::sales::*;
use super::seats::*;
use super::support::*;

macro_rules! mock_repositories {
    ($($name:ident: $port:path = $mock:ty,)+) => {
        /// A mock of every repository. Each panics on a call that it was not told to expect.
        #[derive(Default)]
        #[non_exhaustive]
        pub struct MockRepositories {
            $(pub $name: $mock,)+
        }

        impl Repositories for MockRepositories {
            $(fn $name(&mut self) -> Result<&mut dyn $port, Fault> {
                Ok(&mut self.$name)
            })+
        }
    };
}

mock_repositories! {
    locks: Locks = MockLocks,
    projects: ProjectRepository = MockProjectRepository,
    items: ItemRepository = MockItemRepository,
    signing_keys: SigningKeyRepository = MockSigningKeyRepository,
    licenses: LicenseRepository = MockLicenseRepository,
    license_search: LicenseSearch = MockLicenseSearch,
    issue_log: IssueLog = MockIssueLog,
    bulk_licenses: BulkLicenses = MockBulkLicenses,
    activations: ActivationRepository = MockActivationRepository,
    former_seats: FormerSeats = MockFormerSeats,
    trials: TrialIndex = MockTrialIndex,
    usage_log: UsageLog = MockUsageLog,
    tallies: Tallies = MockTallies,
    events: EventRepository = MockEventRepository,
    history_pruning: HistoryPruning = MockHistoryPruning,
    tokens: TokenRepository = MockTokenRepository,
    users: UserRepository = MockUserRepository,
    logins: LoginRepository = MockLoginRepository,
    setup_links: SetupLinkRepository = MockSetupLinkRepository,
    second_factors: SecondFactorRepository = MockSecondFactorRepository,
    challenges: UserCredentials<Challenge> = MockChallenges,
    reset_links: UserCredentials<ResetLink> = MockResetLinks,
    totals: TotalsRepository = MockTotalsRepository,
    purchases: PurchaseRepository = MockPurchaseRepository,
    ledger: Ledger = MockLedger,
    billings: BillingRepository = MockBillingRepository,
    shop_ledger: ShopLedger = MockShopLedger,
    customers: CustomerRepository = MockCustomerRepository,
    unmatched_sales: UnmatchedSales = MockUnmatchedSales,
    notice_log: NoticeLog = MockNoticeLog,
    logos: LogoRepository = MockLogoRepository,
    mail_log: MailLog = MockMailLog,
    receipts: Receipts = MockReceipts,
    bulk_runs: BulkRuns = MockBulkRuns,
    expiry_notices: ExpiryNotices = MockExpiryNotices,
    buyer_records: BuyerRecords = MockBuyerRecords,
    removal: Removal = MockRemoval,
    releases: ReleaseRepository = MockReleaseRepository,
    loose_files: LooseFiles = MockLooseFiles,
    webhooks: WebhookRepository = MockWebhookRepository,
    deliveries: DeliveryRepository = MockDeliveryRepository,
}

impl MockRepositories {
    /// A storage that runs every job on these mocks.
    pub fn into_storage(self) -> Arc<MockStorage> {
        Arc::new(MockStorage {
            repositories: Mutex::new(self),
            verdicts: Mutex::default(),
            sightings: Mutex::default(),
        })
    }
}

/// Runs each job at once, on the calling thread.
pub struct MockStorage {
    repositories: Mutex<MockRepositories>,
    verdicts: Mutex<Vec<Verdict>>,
    sightings: Mutex<Vec<Sighting>>,
}

impl MockStorage {
    /// The mocks, for more expectations.
    pub fn repositories(&self) -> MutexGuard<'_, MockRepositories> {
        self.repositories.lock().unwrap()
    }

    /// Whether each write so far was to be kept or undone.
    pub fn verdicts(&self) -> Vec<Verdict> {
        self.verdicts.lock().unwrap().clone()
    }

    /// The last-seen times that were noted.
    pub fn sightings(&self) -> Vec<Sighting> {
        self.sightings.lock().unwrap().clone()
    }
}

impl Storage for MockStorage {
    fn submit(&self, mode: Mode, mut job: Box<dyn Job>) -> Option<Errand> {
        let verdict = job.run(&mut *self.repositories());
        if mode == Mode::Write {
            self.verdicts.lock().unwrap().push(verdict);
        }

        job.finish(Ok(()));
        None
    }

    fn note_seen(&self, sighting: Sighting) {
        self.sightings.lock().unwrap().push(sighting);
    }
}
