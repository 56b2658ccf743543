//! The ways a request can end without success.

use crate::activation::Refusal;

/// The server could not do its work. A fault says nothing about the request or its key.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The storage is unreachable, full or overloaded. The same request may succeed later.
    #[error("unavailable: {0}")]
    Unavailable(String),
    /// A bug or damaged data. The text is for the log, not for the caller.
    #[error("{0}")]
    Internal(String),
    /// The server was put together without the named port.
    #[error("this server has no {0}")]
    Unsupported(&'static str),
}

impl Fault {
    /// An [`Internal`](Self::Internal) fault with this cause.
    pub fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    /// An [`Unavailable`](Self::Unavailable) fault with this cause.
    pub fn unavailable(cause: impl ToString) -> Self {
        Self::Unavailable(cause.to_string())
    }
}

/// A value that breaks a rule, with the name of the field that held it.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{field} {problem}")]
pub struct Invalid {
    /// The field's name in the API.
    pub field: &'static str,
    /// The rest of a sentence that starts with the field's name.
    pub problem: String,
}

impl Invalid {
    /// Says that `field` has `problem`.
    pub fn new(field: &'static str, problem: impl Into<String>) -> Self {
        Self {
            field,
            problem: problem.into(),
        }
    }
}

/// Why a seller's request was turned down.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// A field breaks a rule.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// The named kind of thing does not exist, or lies outside the actor's project.
    #[error("no such {0}")]
    NotFound(&'static str),
    /// The actor may not do this.
    #[error("{0}")]
    Forbidden(String),
    /// The present state does not allow this.
    #[error("{0}")]
    Conflict(String),
    /// The actor's token or login has ended since it was presented.
    #[error("this token or login has ended")]
    AccessEnded,
}

impl Rejection {
    /// A [`Conflict`](Self::Conflict) with this reason.
    pub fn conflict(reason: impl Into<String>) -> Self {
        Self::Conflict(reason.into())
    }
}

/// Why a unit of work ended early. None of it is stored.
///
/// It lets `?` pass on both kinds. The caller of a use case gets them apart again.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error<R = Rejection> {
    /// The answer to the request is no.
    #[error("{0}")]
    Refused(R),
    /// The server could not find an answer.
    #[error(transparent)]
    Failed(Fault),
}

impl<R> From<Fault> for Error<R> {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault)
    }
}

impl From<Refusal> for Error<Refusal> {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        Self::Refused(rejection)
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        Self::Refused(invalid.into())
    }
}

/// Sets a step's refusal apart from its fault.
pub(crate) fn split_fault<T, R>(step: Result<T, Error<R>>) -> Result<Result<T, R>, Fault> {
    match step {
        Ok(value) => Ok(Ok(value)),
        Err(Error::Refused(refusal)) => Ok(Err(refusal)),
        Err(Error::Failed(fault)) => Err(fault),
    }
}

/// A port that an adapter may leave out: `None` if it has.
pub(crate) fn if_supported<T>(result: Result<T, Fault>) -> Result<Option<T>, Fault> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Fault::Unsupported(_)) => Ok(None),
        Err(fault) => Err(fault),
    }
}

/// A seller who asks for what this server was put together without is told so.
pub(crate) fn refuse_if_unsupported<T>(result: Result<T, Fault>) -> Result<T, Error> {
    result.map_err(|fault| match fault {
        Fault::Unsupported(_) => Rejection::conflict(fault.to_string()).into(),
        fault => fault.into(),
    })
}
