//! The domain's repositories. Most files hold one table's row and its queries.

mod activations;
mod billings;
mod bulk_licenses;
mod bulk_runs;
mod buyer_records;
mod challenges;
mod customers;
mod deliveries;
mod events;
mod expiry_notices;
mod former_seats;
mod history_pruning;
mod issue_log;
mod items;
mod key_mails;
mod last_notices;
mod last_seen;
mod ledger;
mod license_filter;
mod license_row;
mod license_search;
mod licenses;
mod logos;
mod loose_files;
mod more_terms;
mod projects;
mod purchases;
#[cfg(test)]
mod query_plans;
mod read_ahead;
mod receipts;
mod release_files;
mod releases;
mod removal;
mod reset_links;
mod second_factors;
mod setup_links;
mod shared_write;
mod shop_facts;
mod signing_keys;
mod tallies;
mod tokens;
mod totals;
mod unmatched_sales;
mod usage_log;
mod users;
mod webhooks;

use diesel::dsl::{NotEq, not};
use diesel::expression::{AsExpression, TypedExpressionType};
use diesel::prelude::*;
use diesel::sql_types::{BoolOrNullableBool, Nullable, SingleValue, SqlType};
use domain::storage::{Locks, Repositories};
use domain::{Digest, Fault};

pub(crate) use self::read_ahead::ReadAhead;
pub(crate) use self::shared_write::SharedWrite;
use crate::connection::{Db, query};
use crate::prepared::{Prepared, Value};

macro_rules! offer {
    ($($name:ident: $port:path,)+) => {
        impl Repositories for Db {
            $(fn $name(&mut self) -> Result<&mut dyn $port, Fault> {
                Ok(self)
            })+

            fn adapter(&mut self) -> Option<&mut dyn std::any::Any> {
                Some(self)
            }
        }
    };
}

offer! {
    locks: Locks,
    projects: domain::catalog::ProjectRepository,
    items: domain::catalog::ItemRepository,
    signing_keys: domain::signing::SigningKeyRepository,
    licenses: domain::license::LicenseRepository,
    license_search: domain::license::LicenseSearch,
    issue_log: domain::license::IssueLog,
    bulk_licenses: domain::transfer::BulkLicenses,
    activations: domain::activation::ActivationRepository,
    former_seats: domain::activation::FormerSeats,
    trials: domain::activation::TrialIndex,
    usage_log: domain::activation::UsageLog,
    tallies: domain::throttle::Tallies,
    events: domain::event::EventRepository,
    history_pruning: domain::housekeeping::HistoryPruning,
    tokens: domain::access::TokenRepository,
    users: domain::access::UserRepository,
    logins: domain::access::LoginRepository,
    setup_links: domain::access::SetupLinkRepository,
    challenges: domain::access::UserCredentials<domain::access::Challenge>,
    second_factors: domain::access::SecondFactorRepository,
    reset_links: domain::access::UserCredentials<domain::access::ResetLink>,
    totals: domain::overview::TotalsRepository,
    purchases: domain::purchase::PurchaseRepository,
    ledger: domain::purchase::Ledger,
    billings: domain::purchase::BillingRepository,
    shop_ledger: domain::purchase::ShopLedger,
    customers: domain::purchase::CustomerRepository,
    unmatched_sales: domain::purchase::UnmatchedSales,
    notice_log: domain::purchase::NoticeLog,
    logos: domain::catalog::LogoRepository,
    mail_log: domain::outbox::MailLog,
    receipts: domain::repeat::Receipts,
    bulk_runs: domain::license::BulkRuns,
    expiry_notices: domain::license::ExpiryNotices,
    buyer_records: domain::buyer::BuyerRecords,
    removal: domain::catalog::Removal,
    releases: domain::release::ReleaseRepository,
    loose_files: domain::release::LooseFiles,
    webhooks: domain::outbox::WebhookRepository,
    deliveries: domain::outbox::DeliveryRepository,
}

/// SQLite's one writer holds the whole database already.
impl Locks for Db {
    fn lock(&mut self, name: Digest) -> Result<(), Fault> {
        self.advisory_lock("SELECT pg_advisory_xact_lock(?)", name)
    }

    fn lock_shared(&mut self, name: Digest) -> Result<(), Fault> {
        self.advisory_lock("SELECT pg_advisory_xact_lock_shared(?)", name)
    }
}

impl Db {
    fn advisory_lock(&mut self, sql: &'static str, name: Digest) -> Result<(), Fault> {
        let number = [Value::Number(u128::from_be_bytes(name.into()) as i64)];
        let lock = Prepared(sql, &number);
        query!(self, sqlite: |_| Ok(0), postgres: |conn| lock.execute(conn)).map(drop)
    }
}

/// Locks the rows that a query selects. SQLite's one writer holds the whole database already.
///
/// Read the rows with a new statement afterwards: only that sees all that the last holder wrote.
macro_rules! lock_rows {
    ($db:expr, $rows:expr) => {
        $crate::connection::query!($db,
            sqlite: |_| Ok(0),
            postgres: |conn| $rows.for_no_key_update().execute(conn),
        )
    };
}

/// Narrows a query to one page, newest first.
macro_rules! page_of {
    ($rows:expr, $id:expr, $page:expr) => {
        $rows
            .filter($id.lt($crate::column::Id::of($page.before())))
            .order($id.desc())
            .limit($page.fetch().into())
    };
}

/// Loads one page of a table: all of it, or the rows in which a column has an optional id.
macro_rules! list_page {
    ($db:expr, $table:ident, $column:ident == $id:expr, $page:expr) => {
        $crate::connection::query!($db, |conn| {
            let mut rows =
                $crate::repositories::page_of!($table::table, $table::id, $page).into_boxed();
            if let Some(id) = $id {
                rows = rows.filter($table::$column.eq($crate::column::Id::of(id)));
            }
            rows.load(conn)
        })
    };
}

use {list_page, lock_rows, page_of};

diesel::define_sql_function! {
    fn coalesce<T: SingleValue>(first: Nullable<T>, second: T) -> T;
}

/// `column = value`, written so that SQLite uses no index for it.
///
/// SQLite has no statistics here, and may walk a project's whole index to find one order. So only
/// the narrowest condition of a query is a plain `=`. PostgreSQL turns this back into one.
fn equals_without_index<Column, Value>(column: Column, value: Value) -> not<NotEq<Column, Value>>
where
    Column: ExpressionMethods<SqlType: SqlType + TypedExpressionType>,
    Value: AsExpression<Column::SqlType>,
    NotEq<Column, Value>: Expression<SqlType: BoolOrNullableBool>,
{
    not(column.ne(value))
}

fn convert_all<Row, T: TryFrom<Row, Error = Fault>>(rows: Vec<Row>) -> Result<Vec<T>, Fault> {
    rows.into_iter().map(T::try_from).collect()
}
