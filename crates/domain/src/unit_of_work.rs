//! The unit of work that a use case runs in, and the three ways to start one.

use std::ops::{Deref, DerefMut};

use uuid::Uuid;

use crate::storage::{self, Mode, Repositories, Subject};
use crate::time::Time;
use crate::{Context, Error, Fault, Pending, Secret};

/// One use case's work on the stored data. It gives access to all [`Repositories`].
///
/// It runs on the storage's thread, and on SQLite every other write waits for it. So it must call
/// no outside service, and start no other use case: use the functions that end in `_in`.
#[doc(alias("Transaction"))]
pub struct UnitOfWork<'a> {
    pub(crate) repositories: &'a mut dyn Repositories,
    pub(crate) cx: &'a Context,
    pub(crate) now: Time,
    pub(crate) mode: Mode,
    /// The storage undoes such a unit, so it must not end as a success.
    pub(crate) has_met_taken_key: bool,
}

impl UnitOfWork<'_> {
    /// The one moment at which all of this work happens.
    pub fn now(&self) -> Time {
        self.now
    }

    /// A read has no transaction, so nothing could undo a change that it made.
    pub(crate) fn ensure_writing(&self) -> Result<(), Fault> {
        if self.mode != Mode::Write {
            return Err(Fault::internal(
                "a use case that changes something must start with `write` or `write_as`",
            ));
        }
        Ok(())
    }

    /// A new id, which sorts after earlier ones.
    pub fn new_id<Id: From<Uuid>>(&self) -> Id {
        self.cx.new_id()
    }

    /// 200 random bits as text, after `prefix`.
    pub fn new_secret(&self, prefix: &str) -> Result<Secret, Fault> {
        Secret::generate(prefix, self.cx.entropy())
    }
}

impl<'a> Deref for UnitOfWork<'a> {
    type Target = dyn Repositories + 'a;

    fn deref(&self) -> &Self::Target {
        self.repositories
    }
}

impl DerefMut for UnitOfWork<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.repositories
    }
}

impl Context {
    /// Reads a few rows by their keys, for someone who is no seller. It may run on this thread.
    pub fn look_up<T: Send + 'static, R: Send + 'static>(
        &self,
        work: impl Fn(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        storage::submit(self, Mode::Lookup, move |unit| Some(work(unit)))
    }

    /// Reads many rows, for someone who is no seller.
    pub fn read<T: Send + 'static, R: Send + 'static>(
        &self,
        work: impl Fn(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        storage::submit(self, Mode::Read, move |unit| Some(work(unit)))
    }

    /// Stores all of `work`'s changes, or none of them if it ends in an error.
    pub fn write<T: Send + 'static, R: Send + 'static>(
        &self,
        work: impl FnOnce(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        let mut work = Some(work);
        storage::submit(self, Mode::Write, move |unit| {
            work.take().map(|work| work(unit))
        })
    }

    /// As [`Self::look_up`], for what apps ask so often that the storage should gather it.
    pub(crate) fn look_up_about<T: Send + 'static, R: Send + 'static>(
        &self,
        subject: Subject,
        work: impl Fn(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        storage::submit_about(self, Mode::Lookup, Some(subject), move |unit| {
            Some(work(unit))
        })
    }

    /// As [`Self::write`], for the same.
    pub(crate) fn write_about<T: Send + 'static, R: Send + 'static>(
        &self,
        subject: Subject,
        work: impl FnOnce(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        let mut work = Some(work);
        storage::submit_about(self, Mode::Write, Some(subject), move |unit| {
            work.take().map(|work| work(unit))
        })
    }
}
