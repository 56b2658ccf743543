//! What the storage ports promise, as tests that any adapter can run.
//!
//! ```
//! # fn my_empty_storage() -> std::sync::Arc<dyn domain::storage::Storage> { unreachable!() }
//! fn empty() -> testkit::suite::Subject {
//!     testkit::suite::Subject::new(my_empty_storage())
//! }
//!
//! testkit::storage_suite!(empty);
//! ```
//!
//! That makes a test for each port. For an adapter that has only some, name them:
//! `storage_suite!(empty; jobs, licenses, activations, events)`. A port's cases also use the ports
//! of the things that its rows refer to.

mod access;
mod activations;
mod catalog;
mod credentials;
mod former_seats;
mod history;
mod jobs;
mod licenses;
mod outbox;
mod releases;
mod sales;
mod search;
mod shops;
mod subject;
mod support;

use self::subject::Case;
pub use self::subject::Subject;

/// Makes a test for each port, from a function that gives a new [`Subject`](crate::suite::Subject).
#[macro_export]
macro_rules! storage_suite {
    ($empty:expr) => {
        $crate::storage_suite!($empty;
            jobs, locks, projects, items, signing_keys, licenses, license_search, issue_log,
            bulk_licenses, activations, trials, usage_log, tallies, events, tokens, users, logins,
            setup_links, second_factors, challenges, reset_links, totals, purchases, ledger,
            webhooks, deliveries, history_pruning, billings,
            shop_ledger, customers, unmatched_sales, notice_log, logos, mail_log,
            receipts, bulk_runs, expiry_notices, buyer_records, removal, former_seats,
            releases, loose_files,
        );
    };
    ($empty:expr; $($port:ident),+ $(,)?) => {$(
        #[test]
        fn $port() {
            $crate::suite::run(stringify!($port), $empty);
        }
    )+};
}

/// Runs the cases of the port with this name in [`Repositories`](domain::storage::Repositories), or
/// those of `jobs`. Each gets a subject of its own.
pub fn run(port: &str, empty: impl Fn() -> Subject) {
    for case in cases(port) {
        case(&empty());
    }
}

fn cases(port: &str) -> &'static [Case] {
    match port {
        "jobs" => jobs::JOBS,
        "locks" => jobs::LOCKS,
        "projects" => catalog::PROJECTS,
        "items" => catalog::ITEMS,
        "signing_keys" => catalog::SIGNING_KEYS,
        "licenses" => licenses::LICENSES,
        "license_search" => search::LICENSE_SEARCH,
        "issue_log" => licenses::ISSUE_LOG,
        "bulk_licenses" => licenses::BULK_LICENSES,
        "activations" => activations::ACTIVATIONS,
        "former_seats" => former_seats::FORMER_SEATS,
        "trials" => licenses::TRIALS,
        "usage_log" => licenses::USAGE_LOG,
        "tallies" => history::TALLIES,
        "events" => history::EVENTS,
        "history_pruning" => history::HISTORY_PRUNING,
        "tokens" => access::TOKENS,
        "users" => access::USERS,
        "logins" => access::LOGINS,
        "setup_links" => credentials::SETUP_LINKS,
        "second_factors" => credentials::SECOND_FACTORS,
        "challenges" => credentials::CHALLENGES,
        "reset_links" => credentials::RESET_LINKS,
        "totals" => history::TOTALS,
        "purchases" => sales::PURCHASES,
        "ledger" => sales::LEDGER,
        "webhooks" => outbox::WEBHOOKS,
        "deliveries" => outbox::DELIVERIES,
        "billings" => shops::BILLINGS,
        "shop_ledger" => shops::SHOP_LEDGER,
        "customers" => shops::CUSTOMERS,
        "unmatched_sales" => shops::UNMATCHED_SALES,
        "notice_log" => shops::NOTICE_LOG,
        "logos" => support::LOGOS,
        "mail_log" => support::MAIL_LOG,
        "receipts" => support::RECEIPTS,
        "bulk_runs" => support::BULK_RUNS,
        "expiry_notices" => support::EXPIRY_NOTICES,
        "buyer_records" => support::BUYER_RECORDS,
        "removal" => support::REMOVAL,
        "releases" => releases::RELEASES,
        "loose_files" => releases::LOOSE_FILES,
        _ => panic!("no port is called `{port}`"),
    }
}
