//! What a call came to, before it is laid out for C.

use keystile_client::{Error, KeyStatus, Machine, State, Usage};

use crate::KeystileState;

pub(crate) enum Outcome {
    State(State),
    SeatFreed,
    Usage(Usage),
    Status(KeyStatus),
    Machines(Vec<Machine>),
}

#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) state: KeystileState,
    pub(crate) code: String,
    pub(crate) message: String,
    pub(crate) cause: String,
}

impl Failure {
    pub(crate) fn bad_argument(name: &str, problem: &str) -> Self {
        Self::error("bad_argument", format!("The argument `{name}` {problem}."))
    }

    pub(crate) fn internal() -> Self {
        Self::error(
            "internal_error",
            "The license could not be checked, because of a bug.".into(),
        )
    }

    fn error(code: &str, message: String) -> Self {
        Self {
            state: KeystileState::Error,
            code: code.to_owned(),
            message,
            cause: String::new(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let mut failure = Self::error(error.code(), error.to_string());

        match error {
            Error::Refused(_) => failure.state = KeystileState::Refused,
            Error::Outage(outage) => {
                failure.state = if outage.is_untrusted_certificate {
                    KeystileState::UntrustedCertificate
                } else {
                    KeystileState::Unreachable
                };
                failure.cause = outage.cause;
            }
            _ => {}
        }
        failure
    }
}
