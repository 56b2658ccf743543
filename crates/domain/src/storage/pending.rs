//! A result that the storage is still working on.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use crate::error::split_fault;
use crate::{Error, Fault};

/// What a use case returns: a value or a [`Fault`], once the storage has done its part.
///
/// Call [`wait`](Self::wait) from a thread that may block, or `.await` it on any runtime.
#[must_use = "dropping a pending result may cancel its work"]
#[doc(alias("Future", "Promise"))]
pub struct Pending<T>(Pin<Box<dyn Future<Output = Result<T, Fault>> + Send>>);

impl<T: Send + 'static> Pending<T> {
    pub(crate) fn new(future: impl Future<Output = Result<T, Fault>> + Send + 'static) -> Self {
        Self(Box::pin(future))
    }

    /// Blocks this thread until the result is there.
    pub fn wait(self) -> Result<T, Fault> {
        pollster::block_on(self)
    }
}

impl<T: Send + 'static, R: Send + 'static> Pending<Result<T, R>> {
    /// A use case of several steps. Between them it runs on the caller's thread, with no lock held.
    pub(crate) fn from_steps(
        steps: impl Future<Output = Result<T, Error<R>>> + Send + 'static,
    ) -> Self {
        Self::new(async move { split_fault(steps.await) })
    }
}

impl<T: Send + 'static> Pending<Result<T, Infallible>> {
    /// The result of work that nothing refuses.
    pub(crate) fn infallible(self) -> Pending<T> {
        Pending::new(async move {
            let Ok(value) = self.await?;
            Ok(value)
        })
    }
}

impl<T> Future for Pending<T> {
    type Output = Result<T, Fault>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll(cx)
    }
}
