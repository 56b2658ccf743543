//! A result that the storage is still working on.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use crate::Fault;

/// What a use case returns: a value or a [`Fault`], once the storage has done its part.
///
/// Call [`wait`](Self::wait) from a thread that may block, or `.await` it on any runtime.
#[must_use = "dropping a pending result may cancel its work"]
pub struct Pending<T>(Pin<Box<dyn Future<Output = Result<T, Fault>> + Send>>);

impl<T: Send + 'static> Pending<T> {
    pub(crate) fn new(future: impl Future<Output = Result<T, Fault>> + Send + 'static) -> Self {
        Self(Box::pin(future))
    }

    pub(crate) fn ready(value: T) -> Self {
        Self::new(std::future::ready(Ok(value)))
    }

    /// Blocks this thread until the result is there.
    pub fn wait(self) -> Result<T, Fault> {
        pollster::block_on(self)
    }

    /// Goes on with more work, on the caller's thread and after every lock is released.
    pub(crate) fn then<U: Send + 'static>(
        self,
        next: impl FnOnce(T) -> Pending<U> + Send + 'static,
    ) -> Pending<U> {
        Pending::new(async move { next(self.await?).await })
    }
}

impl<T: Send + 'static, R: Send + 'static> Pending<Result<T, R>> {
    /// Converts a success, on the caller's thread and after every lock is released.
    pub(crate) fn finish_with<U: Send + 'static>(
        self,
        convert: impl FnOnce(T) -> Result<U, Fault> + Send + 'static,
    ) -> Pending<Result<U, R>> {
        Pending::new(async move {
            match self.await? {
                Ok(value) => convert(value).map(Ok),
                Err(refusal) => Ok(Err(refusal)),
            }
        })
    }
}

impl<T: Send + 'static> Pending<Result<T, Infallible>> {
    /// The result of work that nothing refuses.
    pub(crate) fn certain(self) -> Pending<T> {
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
