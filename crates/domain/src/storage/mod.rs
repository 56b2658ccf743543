//! The unit-of-work port, through which every repository is reached.
//!
//! A use case hands the storage a synchronous [`Job`] and gets a [`Pending`] result. The adapter
//! chooses the thread and may commit many jobs together, so no caller holds a thread while it
//! waits for the disk.

mod job;
mod pending;

pub(crate) use job::{submit, submit_about};
pub use pending::Pending;

use crate::access::{
    Challenge, LoginRepository, ResetLink, SecondFactorRepository, SetupLinkRepository,
    TokenRepository, UserCredentials, UserRepository,
};
use crate::activation::{
    ActivationRepository, FormerSeats, MachineId, Sighting, TrialIndex, UsageLog,
};
use crate::buyer::BuyerRecords;
use crate::catalog::{ItemRepository, LogoRepository, ProjectRepository, Removal};
use crate::event::EventRepository;
use crate::housekeeping::HistoryPruning;
use crate::license::{
    BulkRuns, ExpiryNotices, IssueLog, LicenseRepository, LicenseSearch, PresentedKey,
};
use crate::outbox::{DeliveryRepository, MailLog, WebhookRepository};
use crate::overview::TotalsRepository;
use crate::purchase::{
    BillingRepository, CustomerRepository, Ledger, NoticeLog, PurchaseRepository, ShopLedger,
    UnmatchedSales,
};
use crate::release::{LooseFiles, ReleaseRepository};
use crate::repeat::Receipts;
use crate::signing::SigningKeyRepository;
use crate::throttle::Tallies;
use crate::transfer::BulkLicenses;
use crate::{Context, Digest, Error, Fault};

/// Runs jobs against stored data.
pub trait Storage: Send + Sync {
    /// Takes on `job` and calls its [`finish`](Job::finish) exactly once, now or later.
    ///
    /// A job sees every write that finished before it was submitted, on any node.
    fn submit(&self, mode: Mode, job: Box<dyn Job>) -> Option<Errand>;

    /// Does what [`ActivationRepository::mark_seen`] does within two seconds, and at the latest on
    /// shutdown. It does not wait.
    fn note_seen(&self, sighting: Sighting);
}

/// Work that the storage leaves to the thread that waits for a job.
///
/// That thread first lets its other tasks submit their jobs, so one errand can run many at once.
#[doc(alias("Callback", "Deferred"))]
pub type Errand = Box<dyn FnOnce() + Send>;

/// What a job does, so that an adapter can choose where to run it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Reads a few rows by their keys. An in-process store may run it on the calling thread.
    Lookup,
    /// Reads many rows.
    Read,
    /// Changes rows, atomically and durably.
    Write,
}

/// One use case's work on the repositories.
pub trait Job: Send {
    /// Does the work. A write runs once; a read may be run again on a fresh connection.
    fn run(&mut self, repositories: &mut dyn Repositories) -> Verdict;

    /// Releases the job's result, or replaces it with the fault that kept it from being stored.
    ///
    /// For a write, call it only once the transaction is durable.
    fn finish(self: Box<Self>, stored: Result<(), Fault>);

    /// Whether nobody waits for the result any more, so that the job need not be started.
    fn is_abandoned(&self) -> bool;

    /// A way to answer whoever waits from another thread, in case this one never comes back from
    /// the database.
    fn interrupter(&self) -> Option<Interrupter> {
        None
    }

    /// What it will read first, so that an adapter may read for many jobs at once.
    fn subject(&self) -> Option<&Subject> {
        None
    }
}

/// The one license that a job is about. A write locks and changes no other.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Subject {
    /// The digest of its key.
    pub key: Digest,
    /// The machine whose seat is read too.
    pub machine: Option<MachineId>,
    /// The usage request that is looked for in the license's log.
    pub usage_request: Option<Digest>,
}

impl Subject {
    pub(crate) fn of_key(key: PresentedKey) -> Self {
        Self {
            key: key.digest(),
            machine: None,
            usage_request: None,
        }
    }
}

/// Gives a job's caller a fault at once, unless the job has finished. The job itself may still
/// run on, and be stored.
pub type Interrupter = Box<dyn FnOnce(Fault) + Send>;

/// What becomes of a job's changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[doc(alias("Commit", "Rollback"))]
pub enum Verdict {
    /// Store them all.
    Keep,
    /// Store none of them.
    Undo,
}

/// Exclusive access to things that have no row to lock yet.
pub trait Locks {
    /// Waits until no other write holds `name`, and holds it to the end of this one.
    fn lock(&mut self, name: Digest) -> Result<(), Fault>;

    /// As `lock`, except that writes which all ask this way need not wait for each other.
    fn lock_shared(&mut self, name: Digest) -> Result<(), Fault> {
        self.lock(name)
    }
}

macro_rules! repositories {
    ($($name:ident: $port:path,)+) => {
        /// The repositories of one unit of work.
        ///
        /// An adapter offers those that its use cases need. The others fail when asked for, so a
        /// port added in a later release breaks no adapter.
        pub trait Repositories {
            $(
                #[doc = concat!("The `", stringify!($port), "`.")]
                fn $name(&mut self) -> Result<&mut dyn $port, Fault> {
                    Err(Fault::Unsupported(stringify!($port)))
                }
            )+

            /// The adapter's own connection, for its own functions to find again.
            fn adapter(&mut self) -> Option<&mut dyn std::any::Any> {
                None
            }
        }
    };
}

repositories! {
    locks: Locks,
    projects: ProjectRepository,
    items: ItemRepository,
    signing_keys: SigningKeyRepository,
    licenses: LicenseRepository,
    license_search: LicenseSearch,
    issue_log: IssueLog,
    bulk_licenses: BulkLicenses,
    activations: ActivationRepository,
    former_seats: FormerSeats,
    trials: TrialIndex,
    usage_log: UsageLog,
    tallies: Tallies,
    events: EventRepository,
    history_pruning: HistoryPruning,
    tokens: TokenRepository,
    users: UserRepository,
    logins: LoginRepository,
    setup_links: SetupLinkRepository,
    second_factors: SecondFactorRepository,
    challenges: UserCredentials<Challenge>,
    reset_links: UserCredentials<ResetLink>,
    totals: TotalsRepository,
    purchases: PurchaseRepository,
    ledger: Ledger,
    billings: BillingRepository,
    shop_ledger: ShopLedger,
    customers: CustomerRepository,
    unmatched_sales: UnmatchedSales,
    notice_log: NoticeLog,
    logos: LogoRepository,
    mail_log: MailLog,
    receipts: Receipts,
    bulk_runs: BulkRuns,
    expiry_notices: ExpiryNotices,
    buyer_records: BuyerRecords,
    removal: Removal,
    releases: ReleaseRepository,
    loose_files: LooseFiles,
    webhooks: WebhookRepository,
    deliveries: DeliveryRepository,
}

/// Runs `work` as one job on the bare repositories. A use case takes [`Context::write`] instead.
///
/// If it returns a fault or meets [`KeyTaken`](crate::license::KeyTaken), none of it is stored.
pub fn run<T: Send + 'static>(
    cx: &Context,
    mode: Mode,
    mut work: impl FnMut(&mut dyn Repositories) -> Result<T, Fault> + Send + 'static,
) -> Pending<T> {
    submit(cx, mode, move |unit| {
        let result: Result<T, Error<_>> = work(unit.repositories).map_err(Error::Failed);
        Some(result)
    })
    .infallible()
}

/// Succeeds if the storage answers a query.
pub fn check_ready(cx: &Context) -> Pending<()> {
    let now = cx.now();
    run(cx, Mode::Lookup, move |db| {
        db.licenses()?.find(uuid::Uuid::nil().into(), now)?;
        Ok(())
    })
}
