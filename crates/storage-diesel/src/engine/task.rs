//! What a lane carries: a use case's job, or the adapter's own writing of last-seen times.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crossbeam_channel::Sender;
use domain::activation::{ActivationRepository, Sighting};
use domain::storage::{Interrupter, Job, Subject, Verdict};
use domain::{Digest, Fault};
use tracing::Span;

use crate::connection::{Db, UndoReason};

pub(super) enum Task {
    Job {
        job: Box<dyn Job>,
        /// That of whoever submitted the job, for the job's own log lines.
        span: Span,
        /// Takes the place of the job's own result.
        fault: Option<Fault>,
    },
    /// Hands back the sightings that could not be stored.
    Sightings {
        batch: Vec<Sighting>,
        done: Sender<Vec<Sighting>>,
        has_failed: bool,
    },
}

impl Task {
    pub(super) fn of_job(job: Box<dyn Job>) -> Self {
        Self::Job {
            job,
            span: Span::current(),
            fault: None,
        }
    }

    /// A job that panics is undone and gets a fault; its thread and its neighbours go on.
    pub(super) fn run(&mut self, db: &mut Db) -> Verdict {
        match self {
            Self::Job { job, span, .. } => {
                let _entered = span.enter();
                catch_unwind(AssertUnwindSafe(|| job.run(db))).unwrap_or(Verdict::Undo)
            }
            Self::Sightings {
                batch, has_failed, ..
            } => {
                *has_failed = db.mark_seen(batch).is_err();
                if *has_failed {
                    Verdict::Undo
                } else {
                    Verdict::Keep
                }
            }
        }
    }

    /// As `run`, and undoes a job that would keep changes which it can only have made in part.
    pub(super) fn run_as_write(&mut self, db: &mut Db) -> Verdict {
        db.undo_reason = None;
        db.is_writing = true;
        let verdict = self.run(db);
        db.is_writing = false;

        let Some(undo_reason) = db.undo_reason.take() else {
            return verdict;
        };

        if verdict == Verdict::Keep
            && undo_reason == UndoReason::FailedStatement
            && let Self::Job { fault, .. } = self
        {
            *fault = Some(Fault::internal("a job went on after a failed statement"));
        }
        Verdict::Undo
    }

    pub(super) fn finish(self, stored: Result<(), Fault>) {
        match self {
            Self::Job {
                job,
                fault: Some(fault),
                ..
            } => job.finish(Err(fault)),
            Self::Job {
                job, fault: None, ..
            } => job.finish(stored),
            Self::Sightings {
                mut batch,
                done,
                has_failed,
            } => {
                if !has_failed && stored.is_ok() {
                    batch.clear();
                }
                let _ = done.try_send(batch);
            }
        }
    }

    pub(super) fn interrupter(&self) -> Option<Interrupter> {
        match self {
            Self::Job { job, .. } => job.interrupter(),
            Self::Sightings { batch, done, .. } => {
                let (batch, done) = (batch.clone(), done.clone());
                Some(Box::new(move |_| drop(done.try_send(batch))))
            }
        }
    }

    pub(super) fn subject(&self) -> Option<&Subject> {
        match self {
            Self::Job { job, .. } => job.subject(),
            Self::Sightings { .. } => None,
        }
    }

    pub(super) fn key(&self) -> Option<Digest> {
        self.subject().map(|subject| subject.key)
    }

    pub(super) fn is_abandoned(&self) -> bool {
        matches!(self, Self::Job { job, .. } if job.is_abandoned())
    }
}

/// What a worker runs next.
pub(super) enum Batch {
    Alone(Task),
    /// Each of these has a subject.
    Shared(Vec<Task>),
}

impl Batch {
    pub(super) fn tasks(&self) -> &[Task] {
        match self {
            Self::Alone(task) => std::slice::from_ref(task),
            Self::Shared(tasks) => tasks,
        }
    }

    pub(super) fn into_tasks(self) -> Vec<Task> {
        match self {
            Self::Alone(task) => vec![task],
            Self::Shared(tasks) => tasks,
        }
    }
}

pub(super) fn finish_all(tasks: Vec<Task>, stored: &Result<(), Fault>) {
    for task in tasks {
        task.finish(stored.clone());
    }
}
