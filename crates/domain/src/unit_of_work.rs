//! The unit of work that a use case runs in, and the three ways to start one.

use std::ops::{Deref, DerefMut};

use crate::Context;
use crate::Pending;
use crate::error::Error;
use crate::storage::{self, Mode, Repositories};
use crate::time::Time;

/// A running unit of work: the repositories, and the one moment at which it all happens.
pub(crate) struct UnitOfWork<'a> {
    pub(crate) repositories: &'a mut dyn Repositories,
    pub(crate) cx: &'a Context,
    pub(crate) now: Time,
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
    /// Reads a few rows by their keys.
    pub(crate) fn look_up<T: Send + 'static, R: Send + 'static>(
        &self,
        work: impl Fn(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        storage::submit(self, Mode::Lookup, move |unit| Some(work(unit)))
    }

    /// Reads many rows.
    pub(crate) fn read<T: Send + 'static, R: Send + 'static>(
        &self,
        work: impl Fn(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        storage::submit(self, Mode::Read, move |unit| Some(work(unit)))
    }

    /// Stores all of `work`'s changes, or none of them if it stops with a refusal or a fault.
    pub(crate) fn write<T: Send + 'static, R: Send + 'static>(
        &self,
        work: impl FnOnce(&mut UnitOfWork) -> Result<T, Error<R>> + Send + 'static,
    ) -> Pending<Result<T, R>> {
        let mut work = Some(work);
        storage::submit(self, Mode::Write, move |unit| work.take().map(|work| work(unit)))
    }
}
