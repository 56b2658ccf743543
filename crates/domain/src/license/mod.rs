//! Licenses: their keys, their terms, and what sellers do with them.

mod bulk;
mod bulk_request;
mod case_table;
mod email;
mod expiry;
mod first_use;
mod fold;
mod generator;
mod issue;
mod key;
mod lifecycle;
mod loose_search;
mod manage;
mod model;
mod moving;
mod offer;
mod port;
mod published;
mod search;
mod term;
mod terms;
mod transition;

pub use bulk::{BulkRun, BulkRuns, change_many};
pub use bulk_request::{BulkAction, BulkRequest};
pub(crate) use email::Mailbox;
pub use email::fold_email;
pub use expiry::{ExpiryNotice, ExpiryNotices};
pub(crate) use expiry::{announce_expiries, mark_expired_as_announced};
pub(crate) use first_use::start_license;
pub(crate) use fold::{fold, push_folded};
pub use generator::KeyGenerator;
pub use issue::{Idempotency, IssueRequest, issue, issue_in};
pub(crate) use issue::{MOST_AT_ONCE, add_licenses, draft_license};
pub(crate) use key::GENERATED_LENGTH;
pub use key::{LicenseKey, PresentedKey};
pub use lifecycle::{
    Renewal, renew, renew_in, resume, resume_in, rotate, rotate_and_mail, rotate_in, suspend,
    suspend_in,
};
pub use loose_search::LooseSearch;
pub use manage::{get, get_in, revoke, revoke_in, update, update_in};
pub(crate) use manage::{revoke_license, save_license};
pub use model::{License, LicenseId, LicenseSettings, LicenseView, Status};
pub(crate) use moving::move_license;
pub use moving::{move_to, move_to_in};
pub use offer::Offer;
#[cfg(test)]
pub(crate) use port::MockLicenseRepository;
pub use port::{IssueLog, IssueRecord, KeyTaken, LicenseRepository};
pub(crate) use port::{find_license, license_to_change};
pub use published::PublishedTerms;
pub(crate) use search::scoped;
pub use search::{LicenseFilter, LicenseSearch, SearchText, list};
pub use term::{Term, TermKind, TermSet};
pub use terms::Terms;
pub(crate) use terms::{MOST_DAYS, MOST_USES};
