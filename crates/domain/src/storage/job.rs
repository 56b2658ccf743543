//! Turns a use case's closure into a job, and the job's end into a pending result.

use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;

use futures_channel::oneshot;

use super::{Interrupter, Job, Mode, Pending, Repositories, Subject, Verdict};
use crate::error::split_fault;
use crate::{Context, Error, Fault, UnitOfWork};

/// Submits `work`, which answers `None` if it is asked to run more often than it can.
pub(crate) fn submit<T: Send + 'static, R: Send + 'static>(
    cx: &Context,
    mode: Mode,
    work: impl FnMut(&mut UnitOfWork) -> Option<Result<T, Error<R>>> + Send + 'static,
) -> Pending<Result<T, R>> {
    submit_about(cx, mode, None, work)
}

pub(crate) fn submit_about<T: Send + 'static, R: Send + 'static>(
    cx: &Context,
    mode: Mode,
    subject: Option<Subject>,
    work: impl FnMut(&mut UnitOfWork) -> Option<Result<T, Error<R>>> + Send + 'static,
) -> Pending<Result<T, R>> {
    let (reply, receiver) = oneshot::channel();
    let job = ClosureJob {
        cx: cx.clone(),
        mode,
        subject,
        work,
        result: None,
        reply: Arc::new(Reply(Mutex::new(Some(reply)))),
    };

    let errand = cx.storage().submit(mode, Box::new(job));
    let yields = cx.yields_before_errand();

    Pending::new(async move {
        if let Some(errand) = errand {
            for _ in 0..yields {
                yield_now().await;
            }
            errand();
        }

        receiver
            .await
            .unwrap_or_else(|_| Err(Fault::internal("the storage dropped a job")))
    })
}

/// Lets the thread's other tasks run.
fn yield_now() -> impl Future<Output = ()> {
    let mut has_yielded = false;
    std::future::poll_fn(move |task| {
        if has_yielded {
            return Poll::Ready(());
        }

        has_yielded = true;
        task.waker().wake_by_ref();
        Poll::Pending
    })
}

struct ClosureJob<F, T, R> {
    cx: Context,
    mode: Mode,
    subject: Option<Subject>,
    work: F,
    result: Option<Result<T, Error<R>>>,
    reply: Arc<Reply<Result<T, R>>>,
}

/// Takes the first answer: the job's own, or its interrupter's.
struct Reply<T>(Mutex<Option<oneshot::Sender<Result<T, Fault>>>>);

impl<T> Reply<T> {
    fn send(&self, result: Result<T, Fault>) {
        let sender = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();

        if let Some(sender) = sender {
            // The caller may have stopped waiting.
            let _ = sender.send(result);
        }
    }

    fn is_awaited(&self) -> bool {
        let sender = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        sender.as_ref().is_some_and(|sender| !sender.is_canceled())
    }
}

impl<F, T: Send + 'static, R: Send + 'static> Job for ClosureJob<F, T, R>
where
    F: FnMut(&mut UnitOfWork) -> Option<Result<T, Error<R>>> + Send,
{
    fn run(&mut self, repositories: &mut dyn Repositories) -> Verdict {
        let mut unit = UnitOfWork {
            repositories,
            cx: &self.cx,
            now: self.cx.now(),
            mode: self.mode,
            has_met_taken_key: false,
        };
        self.result = (self.work)(&mut unit);

        if unit.has_met_taken_key && matches!(self.result, Some(Ok(_))) {
            let fault = Fault::internal("a use case went on after a key was taken");
            self.result = Some(Err(fault.into()));
        }

        if matches!(self.result, Some(Ok(_))) {
            Verdict::Keep
        } else {
            Verdict::Undo
        }
    }

    fn finish(self: Box<Self>, stored: Result<(), Fault>) {
        let Self { result, reply, .. } = *self;
        let result = match (stored, result) {
            (Err(fault), _) => Err(fault),
            (Ok(()), Some(result)) => split_fault(result),
            (Ok(()), None) => Err(Fault::internal(
                "a job panicked, or was not run exactly once",
            )),
        };

        reply.send(result);
    }

    fn is_abandoned(&self) -> bool {
        !self.reply.is_awaited()
    }

    fn interrupter(&self) -> Option<Interrupter> {
        let reply = self.reply.clone();
        Some(Box::new(move |fault| reply.send(Err(fault))))
    }

    fn subject(&self) -> Option<&Subject> {
        self.subject.as_ref()
    }
}
