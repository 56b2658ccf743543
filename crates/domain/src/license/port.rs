//! What licenses need from storage.

use super::{License, LicenseId};
use crate::access::{Actor, Permission};
use crate::time::Time;
use crate::{Digest, Error, Fault, UnitOfWork};

/// Another license has, or once had, a key that matches.
///
/// It ends the job that meets it: the adapter stores none of that job, and fails its further calls.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct KeyTaken;

/// Stores licenses. A license that it returns counts the seats in use at `now`.
///
/// Every change to a license or its seats starts by locking it. That is all that keeps a seat from
/// being sold twice.
#[cfg_attr(test, mockall::automock)]
pub trait LicenseRepository {
    /// Adds licenses with no seats in use.
    fn insert(&mut self, licenses: &[License]) -> Result<Result<(), KeyTaken>, Fault>;
    /// The license with this id.
    fn find(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault>;
    /// The license whose key has this digest.
    fn find_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault>;
    /// Waits until no other write holds the license, holds it to the end of this one, and then
    /// reads it.
    fn lock(&mut self, id: LicenseId, now: Time) -> Result<Option<License>, Fault>;
    /// As `lock`, by the digest of the key.
    fn lock_by_key(&mut self, key: Digest, now: Time) -> Result<Option<License>, Fault>;
    /// Stores a locked license's changes, except to its key. Its item and order change only in a storage that
    /// has a [`BillingRepository`](crate::purchase::BillingRepository).
    fn update(&mut self, license: &License) -> Result<(), Fault>;
    /// As `update`, where only the count of uses has changed. A storage may write that alone.
    fn update_uses(&mut self, license: &License) -> Result<(), Fault> {
        self.update(license)
    }
    /// Stores a locked license's new key, and reserves the `old` one for ever.
    fn replace_key(
        &mut self,
        license: &License,
        old: Digest,
    ) -> Result<Result<(), KeyTaken>, Fault>;
}

/// What one request to issue keys asked for, and what it made.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct IssueRecord {
    /// A digest of all that was asked.
    pub request: Digest,
    /// The licenses that were issued, in order.
    pub license_ids: Vec<LicenseId>,
    /// When it was made.
    pub created_at: Time,
}

impl IssueRecord {
    /// A record from its stored parts.
    pub fn new(request: Digest, license_ids: Vec<LicenseId>, created_at: Time) -> Self {
        Self {
            request,
            license_ids,
            created_at,
        }
    }
}

/// Remembers requests to issue keys, so that a retry makes no more.
pub trait IssueLog {
    /// The record stored under `name`.
    fn find(&mut self, name: Digest) -> Result<Option<IssueRecord>, Fault>;
    /// Adds a record.
    fn insert(&mut self, name: Digest, record: &IssueRecord) -> Result<(), Fault>;
}

pub(crate) fn find_license(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
) -> Result<License, Error> {
    let now = unit.now;
    let found = unit.licenses()?.find(id, now)?;
    let license = actor.find_in_scope("key", found, |license| license.project_id)?;
    Ok(license)
}

pub(crate) fn license_to_change(
    unit: &mut UnitOfWork,
    actor: &Actor,
    id: LicenseId,
) -> Result<License, Error> {
    let now = unit.now;
    let found = unit.licenses()?.lock(id, now)?;
    let license = actor.find_in_scope("key", found, |license| license.project_id)?;

    actor.require(Permission::ManageKeys)?;
    Ok(license)
}
