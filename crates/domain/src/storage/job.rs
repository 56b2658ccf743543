//! Turns a use case's closure into a job, and the job's end into a pending result.

use std::any::Any;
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
    mut work: impl FnMut(&mut UnitOfWork) -> Option<Result<T, Error<R>>> + Send + 'static,
) -> Pending<Result<T, R>> {
    let work: Work = Box::new(move |unit| work(unit).map(Answer::of));
    typed(submit_work(cx, mode, subject, work))
}

/// A use case's closure. Its types are hidden so that the job is compiled once, not for each use case.
type Work = Box<dyn FnMut(&mut UnitOfWork) -> Option<Result<Answer, Fault>> + Send>;

/// A use case's value or its refusal.
struct Answer {
    verdict: Verdict,
    result: Box<dyn Any + Send>,
}

impl Answer {
    fn of<T: Send + 'static, R: Send + 'static>(
        result: Result<T, Error<R>>,
    ) -> Result<Self, Fault> {
        let result: Result<T, R> = split_fault(result)?;
        let verdict = match result {
            Ok(_) => Verdict::Keep,
            Err(_) => Verdict::Undo,
        };

        Ok(Self {
            verdict,
            result: Box::new(result),
        })
    }
}

/// Gives an answer its type back.
fn typed<T: Send + 'static>(
    answer: impl Future<Output = Result<Answer, Fault>> + Send + 'static,
) -> Pending<T> {
    Pending::new(async move {
        match answer.await?.result.downcast() {
            Ok(result) => Ok(*result),
            Err(_) => Err(Fault::internal("a job answered with another type")),
        }
    })
}

fn submit_work(
    cx: &Context,
    mode: Mode,
    subject: Option<Subject>,
    work: Work,
) -> impl Future<Output = Result<Answer, Fault>> + Send + use<> {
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

    async move {
        if let Some(errand) = errand {
            for _ in 0..yields {
                yield_now().await;
            }
            errand();
        }

        receiver
            .await
            .unwrap_or_else(|_| Err(Fault::internal("the storage dropped a job")))
    }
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

struct ClosureJob {
    cx: Context,
    mode: Mode,
    subject: Option<Subject>,
    work: Work,
    result: Option<Result<Answer, Fault>>,
    reply: Arc<Reply>,
}

impl ClosureJob {
    fn verdict(&self) -> Verdict {
        match &self.result {
            Some(Ok(answer)) => answer.verdict,
            Some(Err(_)) | None => Verdict::Undo,
        }
    }
}

/// Takes the first answer: the job's own, or its interrupter's.
struct Reply(Mutex<Option<oneshot::Sender<Result<Answer, Fault>>>>);

impl Reply {
    fn send(&self, result: Result<Answer, Fault>) {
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

impl Job for ClosureJob {
    fn run(&mut self, repositories: &mut dyn Repositories) -> Verdict {
        let mut unit = UnitOfWork {
            repositories,
            cx: &self.cx,
            now: self.cx.now(),
            mode: self.mode,
            has_met_taken_key: false,
        };
        self.result = (self.work)(&mut unit);

        if unit.has_met_taken_key && self.verdict() == Verdict::Keep {
            let fault = Fault::internal("a use case went on after a key was taken");
            self.result = Some(Err(fault));
        }

        self.verdict()
    }

    fn finish(self: Box<Self>, stored: Result<(), Fault>) {
        let Self { result, reply, .. } = *self;
        let result = match (stored, result) {
            (Err(fault), _) => Err(fault),
            (Ok(()), Some(result)) => result,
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
